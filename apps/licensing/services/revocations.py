"""Revoking a licence, which is the Minister's alone: Ordinance 17(1), and 22(2), which does not pass it on."""

from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.core.conditions import require
from apps.core.models import User
from apps.core.roles import Permission
from apps.licensing import rules
from apps.licensing.models import Licence, MisconductReport, Revocation
from apps.licensing.models.licences import Status
from apps.licensing.selectors.authority import minister
from apps.licensing.selectors.bodies import minister_is_named
from apps.licensing.services import licences
from apps.licensing.services.access import locked
from apps.licensing.workflow import REVOCATION

MINISTER = Permission.ACT_FOR_MINISTER


def _require_unended(licence: Licence) -> None:
    if licence.ending:
        raise ValidationError(_("This licence has already ended."))


@transaction.atomic
def call_hearing(licence: Licence, *, by: User, report: MisconductReport | None = None, **notice: Any) -> Revocation:
    """Administrative Procedure Act 15."""
    licence, today = locked(licence, by, MINISTER), timezone.localdate()
    _require_unended(licence)
    require([minister_is_named(licence)])
    if licence.faces_revocation:
        raise ValidationError(_("A revocation is pending. It must be decided first."))
    if timezone.localdate(notice["hearing_at"]) <= today:
        raise ValidationError({"hearing_at": _("The notice must leave the holder time. Choose a later day.")})
    if report and not (report := locked(report, by, MINISTER)).closed_on:
        report.save_by(by, closed_on=today)
    person = licence.person
    return Revocation(organisation=by.organisation, licence=licence, report=report).save_by(
        by,
        notified_on=today,
        addressee=f"{person.address}\n{person.name}".strip(),
        notified_by=minister(by.organisation).signature,
        **notice,
    )


@transaction.atomic
def record_hearing(
    revocation: Revocation, *, by: User, served_on: date, heard_on: date, presided_by: str, hearing_record: str
) -> Revocation:
    revocation = locked(revocation, by, MINISTER)
    called_for = timezone.localdate(revocation.hearing_at)
    if not revocation.notified_on <= served_on < called_for:
        message = _("The notice must have reached the holder before the hearing. If it did not, call a new hearing.")
        raise ValidationError({"served_on": message})
    if not called_for <= heard_on <= timezone.localdate():
        raise ValidationError({"heard_on": _("Enter a day from that of the hearing to today.")})
    record = {"presided_by": presided_by, "hearing_record": hearing_record}
    REVOCATION.move(revocation, Revocation.State.HEARD, by=by, served_on=served_on, heard_on=heard_on, **record)
    return revocation


@transaction.atomic
def revoke(revocation: Revocation, *, by: User, reasons: str) -> Revocation:
    """It takes effect today, and starts the five days to return the licence and the year's bar."""
    revocation, today = locked(revocation, by, MINISTER), timezone.localdate()
    if not reasons.strip():
        raise ValidationError({"reasons": _("The decision must give its reasons.")})
    _require_unended(revocation.licence)
    signature = minister(by.organisation).signature
    REVOCATION.move(
        revocation, Revocation.State.REVOKED, by=by, decided_on=today, reasons=reasons, decided_by=signature
    )
    licences.end(revocation.licence, Status.REVOKED, today, by, return_due_on=rules.return_due(today))
    return revocation


@transaction.atomic
def drop(revocation: Revocation, *, by: User, reasons: str) -> Revocation:
    revocation = locked(revocation, by, MINISTER)
    if revocation.state == Revocation.State.REVOKED:
        raise ValidationError(_("This licence has already ended."))
    REVOCATION.move(revocation, Revocation.State.DROPPED, by=by, decided_on=timezone.localdate(), reasons=reasons)
    return revocation
