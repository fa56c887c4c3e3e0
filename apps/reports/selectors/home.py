"""What the home page shows."""

from dataclasses import dataclass
from datetime import timedelta

from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.areas.models import Address, Designation
from apps.cases import selectors as cases
from apps.cases.models import Case, Deadline
from apps.core.calendar import OfficeCalendar
from apps.core.models import Job, User
from apps.core.roles import Permission
from apps.facilities.models import Facility

STOPPED_JOBS_TOLD_FOR = timedelta(days=7)


@dataclass(frozen=True)
class SetUpStep:
    label: StrOrPromise
    reason: StrOrPromise
    is_done: bool
    # Empty where this user's roles cannot take the step.
    url: str
    is_optional: bool = False


@dataclass(frozen=True)
class Work:
    case: Case
    deadlines: list[tuple[Deadline, cases.Countdown]]


def set_up_steps(user: User) -> list[SetUpStep]:
    """Empty once all that are needed are done."""

    def url(permission: Permission, name: str) -> str:
        return reverse(name) if user.can(permission) else ""

    areas = SetUpStep(
        _("Enter the regulated areas"),
        _("Their standards are what measurements are judged against."),
        Designation.objects.visible_to(user).filter(state=Designation.State.ANNOUNCED).exists(),
        url(Permission.MANAGE_AREAS, "areas:list"),
    )
    if user.organisation.is_prefecture:
        # It designates areas for its towns. Facilities and letters are the mayors' work.
        return [] if areas.is_done else [areas]
    steps = [
        SetUpStep(
            _("Invite an approver"),
            _("A letter is approved by someone who did not draft it."),
            User.objects.visible_to(user).who_can(Permission.APPROVE).exists(),
            url(Permission.ADMINISTER, "core:invite"),
        ),
        areas,
        SetUpStep(
            _("Load the address file"),
            _("A typed address then finds its place and its district. Without it, each place needs a pin on the map."),
            Address.objects.visible_to(user).exists(),
            url(Permission.SET_UP_CASEWORK, "areas:addresses"),
            is_optional=True,
        ),
        SetUpStep(
            _("Register a facility"),
            _("Its page then says which zone and standards apply."),
            Facility.objects.visible_to(user).exists(),
            url(Permission.HANDLE_CASES, "facilities:create"),
        ),
    ]
    return [] if all(step.is_done or step.is_optional for step in steps) else steps


def queue_of(user: User) -> list[Work]:
    calendar = OfficeCalendar(user.organisation)
    queue = {case.pk: Work(case, []) for case in cases.queue(user)}
    for deadline in cases.pending_deadlines(user.organisation).filter(case__in=list(queue)):
        queue[deadline.case_id].deadlines.append((deadline, cases.countdown(deadline.due_on, calendar)))
    return list(queue.values())


def left_behind(user: User) -> list[Case]:
    """Open cases that are in nobody's queue, as their officer has left or has lost the role."""
    officers = User.objects.visible_to(user).who_can(Permission.HANDLE_CASES)
    assigned = Case.objects.visible_to(user).open().filter(assignee__isnull=False)
    return list(assigned.exclude(assignee__in=officers).select_related("assignee"))


def stopped_jobs(user: User) -> int:
    """Those that no one started by hand, such as mail, have no page on which someone waits for them."""
    if not user.can(Permission.ADMINISTER):
        return 0
    lately = timezone.now() - STOPPED_JOBS_TOLD_FOR
    return Job.objects.visible_to(user).filter(state=Job.State.FAILED, started_by=None, touched_at__gt=lately).count()
