"""Which case a complaint belongs to."""

from collections.abc import Collection
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.cases import services as cases
from apps.cases.models import Case
from apps.cases.selectors import open_case_about
from apps.complaints.models import Complaint
from apps.complaints.selectors import complaints_of
from apps.complaints.services.locks import lock, lock_desk
from apps.core.models import User
from apps.core.roles import Permission
from apps.core.text import both
from apps.facilities.models import Facility


def source_fields(complaint: Complaint, facility: Facility | None, source_kind: str) -> dict[str, Any]:
    """Every role reads a case, so it gets the neighbourhood and never the complainant's own place."""
    if facility:
        return {"facility": facility.current, "source_kind": source_kind}
    lat, lon = complaint.rough_point or (None, None)
    return {"source_kind": source_kind, "address": complaint.district, "lat": lat, "lon": lon}


def leave_case(complaint: Complaint, by: User) -> None:
    if case := complaint.current_case:
        summary = both(_("Complaint %(number)s was taken out of this case"), number=complaint.number)
        cases.write(cases.lock_open(case, by=by), summary, by=by, url=complaint.get_absolute_url())


def join(complaint: Complaint, case: Case, by: User) -> None:
    leave_case(complaint, by)
    complaint.save_by(by, case=case, settlement="", settled_at=None, resident_message="")
    # Without the channel: the timeline can be disclosed, and a councillor's referral hints at who complained.
    summary = both(_("Complaint %(number)s was received"), number=complaint.number)
    cases.write(case, summary, by=by, at=complaint.received_at, url=complaint.get_absolute_url())


@transaction.atomic
def file_complaint(
    complaint: Complaint,
    *,
    by: User,
    case: Case | None = None,
    facility: Facility | None = None,
    new_case: bool = False,
    source_kind: str = "",
) -> Case:
    """Puts it in `case`, or else in the facility's open case, or else in a new one. `new_case` insists on a new one."""
    by.require(Permission.LOG_COMPLAINTS)
    lock_desk(by.organisation)
    lock(complaint, by=by)
    if facility and facility.organisation_id != by.organisation_id:
        raise ValidationError({"facility": _("Choose a facility from your own register.")})
    if case and facility and (not case.current.facility or case.current.facility.current != facility.current):
        message = _("Case %(number)s is not about this facility. Clear the facility, or choose another case.")
        raise ValidationError({"facility": message % {"number": case.current.number}})
    if case is None and facility and not new_case:
        case = open_case_about(facility)
    if case is None:
        fields = source_fields(complaint, facility, source_kind or complaint.source_kind)
        case = cases.open_case(by=by, opened_on=timezone.localdate(complaint.received_at), **fields)
    case = cases.lock_open(case.current, by=by)
    if case != complaint.current_case:
        join(complaint, case, by)
    return case


@transaction.atomic
def settle(complaint: Complaint, *, by: User, settlement: str, resident_message: str = "") -> Complaint:
    """Ends a complaint that needs no case. Filing it in one undoes this."""
    by.require(Permission.LOG_COMPLAINTS)
    if settlement not in Complaint.Settlement.values or settlement == Complaint.Settlement.EARLIER:
        raise ValidationError({"settlement": _("Choose why it needs no case.")})
    leave_case(lock(complaint, by=by), by)
    settled_at = complaint.settled_at or timezone.now()
    return complaint.save_by(
        by, case=None, settlement=settlement, settled_at=settled_at, resident_message=resident_message
    )


@transaction.atomic
def split_case(
    case: Case,
    *,
    by: User,
    complaints: Collection[Complaint],
    facility: Facility | None = None,
    source_kind: str = Case.Source.UNKNOWN,
    title: str = "",
) -> Case:
    """Opens a case for a second source, and moves the complaints that are about it."""
    by.require(Permission.HANDLE_CASES)
    lock_desk(by.organisation)
    moving = sorted((lock(complaint, by=by) for complaint in complaints), key=lambda each: each.received_at)
    held = set(complaints_of(cases.lock_open(case, by=by)).values_list("pk", flat=True))
    if any(complaint.pk not in held for complaint in moving):
        raise ValidationError({"complaints": _("One of these is no longer in this case. Reload the page.")})
    fields: dict[str, Any] = {"facility": facility, "source_kind": source_kind}
    if moving:
        fields = source_fields(moving[0], facility, source_kind)
        fields["opened_on"] = timezone.localdate(moving[0].received_at)
    new = cases.split_off(case, by=by, title=title, **fields)
    for complaint in moving:
        join(complaint, new, by)
    return new
