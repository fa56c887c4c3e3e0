"""What an office has yet to set up, and what waits for each of its roles today."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.core.conditions import Condition
from apps.core.models import User
from apps.core.roles import Permission
from apps.licensing.models import (
    Application,
    Bill,
    Body,
    Kind,
    Licence,
    MisconductReport,
    Oversight,
    Revocation,
    Sitting,
)
from apps.licensing.selectors import fees, register
from apps.licensing.selectors.authority import body_on, office_of
from apps.licensing.selectors.bodies import unreported_sittings
from apps.licensing.selectors.completion import has_unchecked_paper


@dataclass(frozen=True)
class Task:
    label: str
    count: int
    url: str


def _url(name: str, query: str = "") -> str:
    return reverse(f"licensing:{name}") + (f"?{query}" if query else "")


def set_up_steps(user: User) -> list[Condition]:
    """The user's own, until they are all taken. A clerk also sees what the administrator has yet to do."""
    is_administrator, is_clerk = user.can(Permission.SET_UP_LICENSING), user.can(Permission.RUN_LICENSING)
    steps = _administrators_steps(user) if is_administrator or is_clerk else []
    if not is_administrator:
        steps = [replace(step, mend_url="") for step in steps if not step.met]
    if is_clerk:
        detail = _("If a designated body holds it, the Minister records the designation first.")
        has_sitting = Sitting.objects.visible_to(user).exists()
        steps.append(Condition("sitting", _("Plan the first sitting"), has_sitting, "", detail, _url("add_sitting")))
    if all(step.met for step in steps):
        return []
    if is_clerk:
        has_register = Licence.objects.visible_to(user).exists()
        detail = _("Do this before issuing a licence, so that its number follows on.")
        steps.append(Condition("register", _("Bring in the register"), has_register, "", detail, _url("upload_judges")))
    return steps


def _administrators_steps(user: User) -> list[Condition]:
    organisation, today = user.organisation, timezone.localdate()
    office, staff = office_of(organisation), User.objects.visible_to(user)
    return [
        Condition(
            "staff",
            _("Invite a clerk, an approver of results, and someone who acts for the Minister"),
            all(staff.who_can(duty).exists() for duty in TASKS),
            detail=_("The administrator does this. A clerk has the role “Officer”."),
            mend_url=reverse("core:staff"),
        ),
        Condition(
            "settings",
            _("Enter the Minister's name and how fees are paid, and open the portal"),
            bool(office.minister),
            detail=_("The administrator does this."),
            mend_url=_url("settings"),
        ),
        Condition(
            "fees",
            _("Set the fee schedule"),
            all(fees.rate_on(organisation, kind, today) for kind in Kind),
            detail=_("The administrator does this. The statutory amounts are offered."),
            mend_url=_url("schedule"),
        ),
    ]


def has_tasks(user: User) -> bool:
    return any(map(user.can, TASKS))


def tasks(user: User) -> list[Task]:
    """Only what the user can act on."""
    found = [task for duty, tasks_of in TASKS.items() if user.can(duty) for task in tasks_of(user)]
    return [task for task in dict.fromkeys(found) if task.count]


def _approvers_tasks(user: User) -> Iterator[Task]:
    marked = Sitting.objects.visible_to(user).filter(state=Sitting.State.MARKED)
    yield Task(_("Results that wait for approval"), marked.count(), _url("sittings", "state=marked"))


def _clerks_tasks(user: User) -> Iterator[Task]:
    organisation, today = user.organisation, timezone.localdate()
    waiting = Application.objects.visible_to(user).filter(state=Application.State.RECEIVED)
    unchecked = waiting.filter(has_unchecked_paper())
    held = Sitting.objects.visible_to(user).filter(state=Sitting.State.ANNOUNCED, held_on__lte=today)
    overpaid = Bill.objects.visible_to(user).filter(balance_yen__lt=0)
    yield Task(_("Sittings whose results are to be entered"), held.count(), _url("sittings", "state=announced"))
    yield Task(_("Applications with papers to check"), unchecked.count(), _url("applications", "waits_for=check"))
    yield Task(_("Applications not yet decided"), waiting.count(), _url("applications", "state=received"))
    yield Task(
        _("Bank lines to match"), fees.unmatched_lines(organisation).count(), _url("bank_lines", "unmatched=yes")
    )
    yield Task(_("Fees to refund"), overpaid.count(), _url("fees", "balance=overpaid"))
    yield Task(_("Licences about to lapse"), register.about_to_lapse(organisation).count(), _url("lapsing"))
    yield Task(_("Licences not yet returned"), register.not_returned(organisation).count(), _url("unreturned"))
    if body := body_on(organisation, today):
        yield Task(_("Results to report to the Minister"), unreported_sittings(body).count(), body.get_absolute_url())
        yield _demands(body)


def _ministers_tasks(user: User) -> Iterator[Task]:
    reports = MisconductReport.objects.visible_to(user).filter(closed_on=None)
    pending = Revocation.objects.visible_to(user).filter(state__in=Revocation.PENDING)
    bodies = Body.objects.visible_to(user)
    applied = bodies.filter(state=Body.State.APPLIED)
    yield Task(_("Reports of misconduct to look into"), reports.count(), _url("misconduct_reports"))
    yield Task(_("Revocations not yet decided"), pending.count(), _url("revocations"))
    yield Task(_("Applications for designation not yet decided"), applied.count(), _url("bodies", "state=applied"))
    for body in bodies.filter(state=Body.State.DESIGNATED, announced_on=None):
        yield Task(_("Designation to announce in the Official Gazette"), 1, body.get_absolute_url())
    if acting := body_on(user.organisation, timezone.localdate()):
        yield _demands(acting)


def _demands(body: Body) -> Task:
    """Either side may record the answer."""
    demands = body.oversight.filter(kind=Oversight.Kind.DEMAND, answered_on=None)
    return Task(_("Demands that the body has yet to answer"), demands.count(), body.get_absolute_url())


TASKS = {
    Permission.ACT_FOR_MINISTER: _ministers_tasks,
    Permission.PUBLISH_RESULTS: _approvers_tasks,
    Permission.RUN_LICENSING: _clerks_tasks,
}
