"""Designating the one body, and overseeing it."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.core import attachments, numbering
from apps.core.conditions import require
from apps.core.models import User
from apps.core.roles import Permission
from apps.licensing.models import Body, BodyPaper, InspectorCard, Oversight, Sitting
from apps.licensing.selectors import bodies
from apps.licensing.selectors.authority import minister
from apps.licensing.services.access import begin, locked
from apps.licensing.wording import dated
from apps.licensing.workflow import BODY

MINISTER = Permission.ACT_FOR_MINISTER
SUSPENSION_GROUNDS = (Oversight.Ground.STANDARDS, Oversight.Ground.FRAUD)


def _refusal(body: Body) -> ValidationError:
    return ValidationError(_("This cannot be done while the body is “%(state)s”.") % {"state": body.state_label})


def _in_state(body: Body, state: str, by: User) -> Body:
    body = locked(body, by, MINISTER)
    if body.state != state:
        raise _refusal(body)
    return body


def _overseen(body: Body, by: User) -> Body:
    body = locked(body, by, MINISTER)
    if not body.is_overseen:
        raise _refusal(body)
    return body


def _check_not_past(field: str, day: date) -> None:
    if day < timezone.localdate():
        raise ValidationError({field: _("This day has passed. Choose today or a later day.")})


def _decision(by: User) -> dict[str, Any]:
    return {"decided_on": timezone.localdate(), "decided_by": minister(by.organisation).signature}


@transaction.atomic
def enter_application(*, by: User, **fields: Any) -> Body:
    begin(by, MINISTER)
    return Body(organisation=by.organisation).save_by(by, **fields)


@transaction.atomic
def change_body(body: Body, *, by: User, **fields: Any) -> Body:
    """What it has issued, and its bills, keep the old name and account."""
    return locked(body, by, MINISTER).save_by(by, **fields)


@transaction.atomic
def add_papers(body: Body, *, by: User, papers: Mapping[str, Sequence[UploadedFile]]) -> Body:
    body = locked(body, by, MINISTER)
    for kind, uploads in papers.items():
        for upload in uploads:
            file = attachments.store_upload(upload, organisation=by.organisation, by=by)
            BodyPaper(organisation=by.organisation, body=body).save_by(by, kind=kind, file=file)
    return body


@transaction.atomic
def review(body: Body, *, by: User, **findings: Any) -> Body:
    return _in_state(body, Body.State.APPLIED, by).save_by(by, **findings)


@transaction.atomic
def designate(
    body: Body,
    *,
    by: User,
    first_day: date,
    last_day: date | None = None,
    keeps_licences: bool = True,
    conditions: str = "",
) -> Body:
    body = _in_state(body, Body.State.APPLIED, by)
    require(bodies.designation_conditions(body))
    if first_day < body.applied_on:
        raise ValidationError({"first_day": _("A designation cannot begin before it was applied for.")})
    if last_day and last_day < first_day:
        raise ValidationError({"last_day": _("The last day cannot be before the first day.")})
    if other := bodies.rival(body, first_day, last_day):
        message = _("%(name)s is designated in that period, and there can be only one body at a time.")
        raise ValidationError({"first_day": message % {"name": other.name}})
    terms = {"first_day": first_day, "last_day": last_day, "keeps_licences": keeps_licences, "conditions": conditions}
    BODY.move(body, Body.State.DESIGNATED, by=by, **terms, **_decision(by))
    return body


@transaction.atomic
def refuse(body: Body, *, by: User, reasons: str) -> Body:
    body = locked(body, by, MINISTER)
    require([bodies.minister_is_named(body)])
    BODY.move(body, Body.State.REFUSED, by=by, reasons=reasons, **_decision(by))
    return body


@transaction.atomic
def announce(body: Body, *, by: User, announced_on: date, gazette: str = "") -> Body:
    body = _in_state(body, Body.State.DESIGNATED, by)
    if announced_on < body.applied_on:
        raise ValidationError({"announced_on": _("A designation cannot be announced before it was applied for.")})
    return body.save_by(by, announced_on=announced_on, gazette=gazette)


def _oversee(body: Body, kind: str, by: User, **fields: Any) -> Oversight:
    signed_by = fields.pop("signed_by", None) or minister(by.organisation).signature
    return Oversight(organisation=by.organisation, body=body).save_by(by, kind=kind, signed_by=signed_by, **fields)


@transaction.atomic
def report_results(body: Body, *, by: User, sitting: Sitting) -> Oversight:
    """The clerk's report to the Minister: Ordinance 24(iv)."""
    body = locked(body, by)
    if not bodies.unreported_sittings(body).filter(pk=sitting.pk).exists():
        raise ValidationError({"sitting": _("Choose a published sitting of this body that has not been reported.")})
    today = timezone.localdate()
    return _oversee(body, Oversight.Kind.RESULTS, by, on=today, sitting=sitting, signed_by=body.signature)


@transaction.atomic
def demand_report(body: Body, *, by: User, details: str, until: date) -> Oversight:
    """Act 20(2)."""
    body, today = _overseen(body, by), timezone.localdate()
    _check_not_past("until", until)
    return _oversee(body, Oversight.Kind.DEMAND, by, on=today, until=until, details=details)


@transaction.atomic
def answer(demand: Oversight, *, by: User, answer: str) -> Oversight:
    """By the body's clerk, or by the Minister's staff from a paper."""
    demand = locked(demand, by, Permission.VIEW_LICENSING)
    if not (by.can(Permission.RUN_LICENSING) or by.can(MINISTER)):
        raise PermissionDenied
    if not demand.awaits_answer:
        raise ValidationError(_("This is not waiting for an answer."))
    return demand.save_by(by, answer=answer, answered_on=timezone.localdate())


@transaction.atomic
def issue_card(*, by: User, valid_until: date, **holder: Any) -> InspectorCard:
    begin(by, MINISTER)
    card, today = InspectorCard(organisation=by.organisation), timezone.localdate()
    require([bodies.minister_is_named(card)])
    _check_not_past("valid_until", valid_until)
    number = numbering.next_number(by.organisation, "ministers-inspector-card", today)
    signer = minister(by.organisation).signature
    return card.save_by(by, number=number, issued_on=today, valid_until=valid_until, signer=signer, **holder)


@transaction.atomic
def hand_in_card(card: InspectorCard, *, by: User) -> InspectorCard:
    card = locked(card, by, MINISTER)
    return card.save_by(by, returned_on=card.returned_on or timezone.localdate())


@transaction.atomic
def record_inspection(body: Body, *, by: User, on: date, card: InspectorCard, details: str) -> Oversight:
    """Act 20(2) and 20(3)."""
    body = _overseen(body, by)
    if body.first_day and on < body.first_day:
        raise ValidationError({"on": dated(str(_("The designation begins on %(day)s.")), day=body.first_day)})
    if not locked(card, by, MINISTER).covers(on):
        raise ValidationError({"card": _("This card was not valid on that day. Check the day and the inspector.")})
    return _oversee(body, Oversight.Kind.INSPECTION, by, on=on, inspector=str(card), details=details)


def _check_measure(body: Body, on: date, heard_on: date | None) -> None:
    if on < timezone.localdate():
        raise ValidationError({"on": _("It cannot take effect before today.")})
    if on > body.acts_until:
        raise ValidationError({"on": dated(str(_("The designation's last day is %(day)s.")), day=body.acts_until)})
    if heard_on is None:
        raise ValidationError({"heard_on": _("The body must be heard first: Administrative Procedure Act 13.")})


@transaction.atomic
def suspend(
    body: Body, *, by: User, on: date, until: date, ground: str, heard_on: date, details: str, work: str = ""
) -> Oversight:
    """Act 13(8): for a set period, of the whole of the examining or a part."""
    body = _overseen(body, by)
    _check_measure(body, on, heard_on)
    if ground not in SUSPENSION_GROUNDS:
        raise ValidationError({"ground": _("This is a ground for revoking, and not for suspending.")})
    if until < on:
        raise ValidationError({"until": _("The last day cannot be before the first day.")})
    order = {"until": until, "ground": ground, "heard_on": heard_on, "details": details, "work": work}
    return _oversee(body, Oversight.Kind.SUSPENSION, by, on=on, **order)


@transaction.atomic
def revoke(body: Body, *, by: User, on: date, ground: str, details: str, heard_on: date | None = None) -> Oversight:
    """A lost legal form is proved by the registry, and needs no hearing: Administrative Procedure Act 13(2)(ii)."""
    body = _in_state(body, Body.State.DESIGNATED, by)
    _check_measure(body, on, on if ground == Oversight.Ground.LEGAL_FORM else heard_on)
    BODY.move(body, Body.State.REVOKED, by=by, revoked_on=on, reasons=details)
    return _oversee(body, Oversight.Kind.REVOCATION, by, on=on, ground=ground, heard_on=heard_on, details=details)
