"""The ways in which a case ends, and their undoing."""

from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.cases import selectors
from apps.cases.models import Case
from apps.cases.services import opening
from apps.cases.services.duties import expect_response
from apps.cases.services.timeline import lock, lock_open, write
from apps.cases.workflow import CASE_WORKFLOW
from apps.core.conditions import require
from apps.core.models import Organisation, User
from apps.core.roles import Permission
from apps.core.text import both, display


def end(case: Case, state: Case.State, *, by: User, on: date | None, **changes: Any) -> None:
    by.require(Permission.HANDLE_CASES)
    require(selectors.hold_conditions(lock_open(case, by=by)))
    on = on or timezone.localdate()
    if not case.opened_on <= on <= timezone.localdate():
        message = _("Choose a day from %(opened)s, when the case was opened, to today.")
        raise ValidationError({"ended_on": message % {"opened": display(case.opened_on)}})
    CASE_WORKFLOW.move(case, state, by=by, ended_on=on, ended_at=timezone.now(), **changes)


@transaction.atomic
def close(
    case: Case, *, by: User, outcome: str, ended_on: date | None = None, note: str = "", resident_message: str = ""
) -> Case:
    if outcome not in Case.Outcome.values:
        raise ValidationError({"outcome": _("Choose how the case ended.")})
    if outcome == Case.Outcome.OTHER and not note:
        raise ValidationError({"note": _("Say how the case ended.")})
    end(case, Case.State.CLOSED, by=by, on=ended_on, outcome=outcome, resident_message=resident_message)
    write(case, both(_("Closed: %(outcome)s"), outcome=Case.Outcome(outcome).label), by=by, at=ended_on, body=note)
    return case


@transaction.atomic
def transfer(
    case: Case,
    *,
    by: User,
    note: str,
    recipient: Organisation | None = None,
    office: str = "",
    ended_on: date | None = None,
    resident_message: str = "",
) -> Case:
    """A `recipient` in this installation gets a case of its own with the place and the note, and no complainant."""
    if bool(recipient) == bool(office):
        raise ValidationError({"office": _("Either choose an organisation or type an office's name.")})
    if recipient and (recipient == by.organisation or not recipient.is_local_government):
        raise ValidationError({"recipient": _("Choose another municipality or a prefecture.")})
    name = recipient.name if recipient else office
    end(case, Case.State.TRANSFERRED, by=by, on=ended_on, transferred_to=name, resident_message=resident_message)
    write(case, both(_("Transferred to %(office)s"), office=name), by=by, at=ended_on, body=note)
    if recipient:
        lat, lon = case.place or (None, None)
        address = case.facility.address if case.facility else case.address
        fields = {"title": case.title, "source_kind": case.source_kind, "address": address, "lat": lat, "lon": lon}
        received = opening.create(recipient, None, {**fields, "transferred_from": case})
        names = {"office": f"{by.organisation} {by.organisation.office}".strip(), "number": case.number}
        write(received, both(_("Received from %(office)s, its case %(number)s"), **names), by=None, body=note)
    return case


def resume(case: Case, by: User) -> None:
    cleared = {"outcome": "", "resident_message": "", "transferred_to": "", "merged_into": None}
    CASE_WORKFLOW.move(case, Case.State.OPEN, by=by, ended_on=None, ended_at=None, **cleared)


@transaction.atomic
def reopen(case: Case, *, by: User, reason: str) -> Case:
    by.require(Permission.LOG_COMPLAINTS)
    if lock(case, by=by).merged_into:
        raise ValidationError(_("This case was merged into another. Undo the merge instead."))
    resume(case, by)
    if case.assignee and not case.assignee.can(Permission.HANDLE_CASES):
        case.save_by(by, assignee=None)
    expect_response(case, timezone.localdate())
    write(case, both(_("Reopened")), by=by, body=reason)
    return case


@transaction.atomic
def merge(case: Case, *, into: Case, by: User) -> Case:
    """Moves nothing, so that it can be undone. Returns the case that goes on."""
    if case == into:
        raise ValidationError({"into": _("Choose another case.")})
    # In one order, so that two people merging in opposite directions cannot deadlock.
    for each in sorted([case, into], key=lambda each: each.pk):
        lock_open(each, by=by)
    if case.facility and (not into.facility or into.facility.current != case.facility.current):
        message = _("This case is about %(facility)s and that one is not. Correct the source of one of them first.")
        raise ValidationError({"into": message % {"facility": case.facility}})
    end(case, Case.State.MERGED, by=by, on=None, merged_into=into)
    summary = both(_("Case %(number)s was merged into case %(into)s"), number=case.number, into=into.number)
    write(case, summary, by=by, url=case.get_absolute_url())
    return into


@transaction.atomic
def undo_merge(case: Case, *, by: User) -> Case:
    by.require(Permission.HANDLE_CASES)
    into = lock(case, by=by).merged_into
    if into is None:
        raise ValidationError(_("This case is not merged into another."))
    # A measure in the other case may rest on this one's complaints or measurements.
    require(selectors.hold_conditions(lock(into.current, by=by)))
    resume(case, by)
    summary = both(
        _("The merge of case %(number)s into case %(into)s was undone"), number=case.number, into=into.number
    )
    write(case, summary, by=by)
    write(into, summary, by=by, url=case.get_absolute_url())
    return case
