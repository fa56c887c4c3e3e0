"""Opening a case, changing it, and saying whose it is."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.cases import selectors
from apps.cases.models import Case
from apps.cases.services.duties import expect_response
from apps.cases.services.timeline import lock_open, write
from apps.core import numbering
from apps.core.conditions import require
from apps.core.models import Organisation, User
from apps.core.roles import Permission
from apps.core.text import both


def check_assignee(assignee: User | None, by: User) -> None:
    if assignee and not (assignee.organisation_id == by.organisation_id and assignee.can(Permission.HANDLE_CASES)):
        raise ValidationError({"assignee": _("Choose someone in post who has the officer's role.")})


def save(case: Case, by: User | None, changes: dict[str, Any]) -> Case:
    for name, value in changes.items():
        setattr(case, name, value)
    if case.facility and case.facility.organisation_id != case.organisation_id:
        raise ValidationError({"facility": _("Choose a facility from your own register.")})
    if case.facility and case.source_kind == Case.Source.UNKNOWN:
        case.source_kind = Case.Source.BUSINESS
    case.title = case.title or (case.facility.name if case.facility else title_from_source(case))
    return case.save_by(by)


def title_with_place(case: Case) -> str:
    title = both(_("%(source)s %(place)s"), source=Case.Source(case.source_kind).label, place=case.address)
    return title["ja"].strip()[:200]


def title_from_source(case: Case) -> str:
    if case.address:
        return title_with_place(case)
    is_unknown = case.source_kind == Case.Source.UNKNOWN
    return both(_("Odor of unknown source") if is_unknown else Case.Source(case.source_kind).label)["ja"]


def create(organisation: Organisation, by: User | None, fields: dict[str, Any]) -> Case:
    opened_on = fields.pop("opened_on", None) or timezone.localdate()
    if opened_on > timezone.localdate():
        raise ValidationError({"opened_on": _("This is in the future. Check the date and the time.")})
    number = numbering.next_number(organisation, "case", opened_on)
    case = save(Case(organisation=organisation, number=number, opened_on=opened_on), by, fields)
    expect_response(case, opened_on)
    return case


@transaction.atomic
def open_case(*, by: User, **fields: Any) -> Case:
    """An officer's new case is their own, unless `assignee` says otherwise."""
    by.require(Permission.LOG_COMPLAINTS)
    fields.setdefault("assignee", by if by.can(Permission.HANDLE_CASES) else None)
    check_assignee(fields["assignee"], by)
    case = create(by.organisation, by, fields)
    write(case, both(_("Case opened")), by=by, at=case.opened_on)
    return case


@transaction.atomic
def split_off(case: Case, *, by: User, **fields: Any) -> Case:
    """Opens a case for a second source. The caller moves what belongs to it."""
    by.require(Permission.HANDLE_CASES)
    lock_open(case, by=by)
    new = open_case(by=by, **{"assignee": case.assignee, **fields})
    write(case, both(_("Case %(number)s was split off"), number=new.number), by=by, url=new.get_absolute_url())
    write(new, both(_("Split off from case %(number)s"), number=case.number), by=by, url=case.get_absolute_url())
    return new


@transaction.atomic
def change_case(case: Case, *, by: User, **changes: Any) -> Case:
    by.require(Permission.HANDLE_CASES)
    before = (lock_open(case, by=by).source_kind, case.facility)
    # A title that the program chose follows the source.
    chosen = {case.facility.name} if case.facility else {title_from_source(case), title_with_place(case)}
    if changes.get("title", case.title) in chosen:
        changes["title"] = ""
    if "assignee" in changes:
        assign(case, changes.pop("assignee"), by=by)
    save(case, by, changes)
    if (case.source_kind, case.facility) != before:
        require(selectors.hold_conditions(case))
        source = case.facility or Case.Source(case.source_kind).label
        write(case, both(_("The source is now: %(source)s"), source=source), by=by)
    return case


@transaction.atomic
def assign(case: Case, assignee: User | None, *, by: User, note: str = "") -> Case:
    by.require(Permission.ASSIGN_CASES)
    if lock_open(case, by=by).assignee != assignee:
        check_assignee(assignee, by)
        case.save_by(by, assignee=assignee)
        summary = both(_("Assigned to %(name)s"), name=assignee) if assignee else both(_("No one is in charge now"))
        write(case, summary, by=by, body=note)
    return case


@transaction.atomic
def hand_over(*, by: User, leaving: User, assignee: User, note: str = "") -> int:
    """Gives all of someone's open cases to another, and returns how many they were."""
    by.require(Permission.ASSIGN_CASES)
    if leaving == assignee:
        raise ValidationError({"assignee": _("Choose two different people.")})
    cases = Case.objects.visible_to(by).open().filter(assignee=leaving).order_by("pk")
    return len([assign(case, assignee, by=by, note=note) for case in cases])
