"""A measure's way from its draft to its service, each step under its guards."""

from datetime import date

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.cases import services as cases
from apps.core.conditions import require
from apps.core.models import User
from apps.core.text import both, display
from apps.enforcement import guards
from apps.enforcement.docket import Docket
from apps.enforcement.guards.others import nothing_rests_on
from apps.enforcement.kinds import Kind
from apps.enforcement.models import Measure
from apps.enforcement.services.common import open_docket
from apps.enforcement.services.upkeep import settle
from apps.letters import services as letters
from apps.letters.models import Letter
from odorcalc.periods import last_day


def _lock(measure: Measure, by: User) -> tuple[Docket, Measure]:
    docket = open_docket(measure.case, by)
    own = docket.own(measure)
    if own.letter is None:
        raise ValidationError(_("Spoken guidance has no letter."))
    return docket, own


def _write(measure: Measure, sentence: StrOrPromise, by: User, on: date | None = None, body: str = "") -> None:
    summary = both(sentence, kind=Kind(measure.kind).label, number=measure.number)
    cases.write(measure.case.current, summary, by=by, at=on, url=measure.get_absolute_url(), body=body)


def _settled(measure: Measure, by: User) -> Measure:
    settle(measure.case, by)
    measure.refresh_from_db()
    return measure


@transaction.atomic
def submit(measure: Measure, *, by: User) -> Measure:
    """An approver is never asked to approve what could not be issued."""
    docket, own = _lock(measure, by)
    if own.is_editable:
        require(guards.conditions(own, docket=docket))
    letters.submit(own.paper, by=by)
    _write(own, _("Sent for approval: %(kind)s"), by)
    return _settled(measure, by)


@transaction.atomic
def issue(measure: Measure, *, by: User, on: date | None = None) -> Measure:
    """A letter that bears an earlier day must meet its conditions both then and today."""
    docket, own = _lock(measure, by)
    today = timezone.localdate()
    on = on or today
    if own.is_editable and on <= today:
        for day in sorted({on, today}):
            require(guards.conditions(own, day, docket))
    letters.issue(own.paper, by=by, on=on)
    own.save_without_historical_record()  # type: ignore[attr-defined]  # so that a search finds its number
    _write(own, _("Issued: %(kind)s %(number)s"), by, on)
    if own.kind == Kind.WITHDRAWAL:
        strike(docket, own.earlier, by=by, on=on, reason=own.reason)
    return _settled(measure, by)


@transaction.atomic
def serve(
    measure: Measure, *, by: User, method: str, on: date | None = None, recipient: str = "", reference: str = ""
) -> Measure:
    docket, own = _lock(measure, by)
    if own.kind == Kind.INSPECTION:
        raise ValidationError(_("An inspection record is kept on file, and is not served."))
    on = on or timezone.localdate()
    if method == Letter.ServiceMethod.PUBLIC_NOTICE and own.issued_on:
        _check_posted_long_enough(own.issued_on, on)
    letters.serve(own.paper, by=by, on=on, method=method, recipient=recipient, reference=reference)
    _write(own, _("Served: %(kind)s %(number)s"), by, on)
    cases.responded(docket.case, on)
    return _settled(measure, by)


def _check_posted_long_enough(issued_on: date, on: date) -> None:
    """Administrative Procedure Act 15(3) and 31."""
    if on < (earliest := last_day(issued_on, 2, "weeks")):
        message = _("A posted notice counts as served two weeks after it went up, so not before %(day)s.")
        raise ValidationError({"on": message % {"day": display(earliest)}})


@transaction.atomic
def withdraw(measure: Measure, *, by: User, reason: str, on: date | None = None) -> Measure:
    """For a paper that has not reached its addressee. One that has is withdrawn by a notice, which is approved."""
    docket, own = _lock(measure, by)
    if own.served_on:
        raise ValidationError(_("This was served, so its addressee has to be told. Draft a notice of withdrawal."))
    if own.kind == Kind.WITHDRAWAL and own.issued_on:
        raise ValidationError(_("A withdrawal takes effect when it is issued, and cannot be undone."))
    require([nothing_rests_on(docket, own)])
    strike(docket, own, by=by, on=on or timezone.localdate(), reason=reason)
    return _settled(measure, by)


def strike(docket: Docket, measure: Measure, *, by: User, on: date, reason: str) -> None:
    """Withdraws the letter, and with it the drafts that rest on it."""
    letters.withdraw(measure.paper, by=by, on=on, reason=reason)
    _write(measure, _("Withdrawn: %(kind)s %(number)s"), by, on, reason)
    for follower in docket.followers(measure):
        if follower.is_editable:
            strike(docket, follower, by=by, on=timezone.localdate(), reason=reason)
