"""What an office has yet to set up, and what waits for it today."""

from dataclasses import dataclass

from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.core.conditions import Condition
from apps.core.models import User
from apps.core.roles import Permission
from apps.licensing.models import Application, Bill, Kind, Licence, MisconductReport, Oversight, Revocation, Sitting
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
    """Empty once the office can work."""
    organisation, today = user.organisation, timezone.localdate()
    office, staff = office_of(organisation), User.objects.visible_to(user)
    duties = (Permission.RUN_LICENSING, Permission.PUBLISH_RESULTS, Permission.ACT_FOR_MINISTER)
    steps = [
        Condition(
            "staff",
            _("Invite a clerk, an approver of results, and someone who acts for the Minister"),
            all(staff.who_can(duty).exists() for duty in duties),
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
        Condition(
            "sitting",
            _("Plan the first sitting"),
            Sitting.objects.visible_to(user).exists(),
            detail=_("If a designated body holds it, the Minister records the designation first."),
            mend_url=_url("add_sitting"),
        ),
    ]
    if all(step.met for step in steps):
        return []
    has_register = Licence.objects.visible_to(user).exists()
    detail = _("Do this before issuing a licence, so that its number follows on.")
    return [*steps, Condition("register", _("Bring in the register"), has_register, "", detail, _url("upload_judges"))]


def tasks(user: User) -> list[Task]:
    organisation = user.organisation
    waiting = Application.objects.visible_to(user).filter(state=Application.State.RECEIVED)
    sittings, bills = Sitting.objects.visible_to(user), Bill.objects.visible_to(user)
    unchecked = waiting.filter(has_unchecked_paper())
    held = sittings.filter(state=Sitting.State.ANNOUNCED, held_on__lte=timezone.localdate())
    found = [
        Task(
            _("Results that wait for approval"),
            sittings.filter(state=Sitting.State.MARKED).count(),
            _url("sittings", "state=marked"),
        ),
        Task(_("Sittings whose results are to be entered"), held.count(), _url("sittings", "state=announced")),
        Task(_("Applications with papers to check"), unchecked.count(), _url("applications", "waits_for=check")),
        Task(_("Applications not yet decided"), waiting.count(), _url("applications", "state=received")),
        Task(_("Bank lines to match"), fees.unmatched_lines(organisation).count(), _url("bank_lines", "unmatched=yes")),
        Task(_("Fees to refund"), bills.filter(balance_yen__lt=0).count(), _url("fees", "balance=overpaid")),
        Task(_("Licences about to lapse"), register.about_to_lapse(organisation).count(), _url("lapsing")),
        Task(_("Licences not yet returned"), register.not_returned(organisation).count(), _url("unreturned")),
    ]
    if body := body_on(organisation, timezone.localdate()):
        demands = body.oversight.filter(kind=Oversight.Kind.DEMAND, answered_on=None)
        found += [
            Task(_("Results to report to the Minister"), unreported_sittings(body).count(), body.get_absolute_url()),
            Task(_("Demands that the body has yet to answer"), demands.count(), body.get_absolute_url()),
        ]
    if user.can(Permission.ACT_FOR_MINISTER):
        reports = MisconductReport.objects.visible_to(user).filter(closed_on=None)
        pending = Revocation.objects.visible_to(user).filter(state__in=Revocation.PENDING)
        found[:0] = [
            Task(_("Reports of misconduct to look into"), reports.count(), _url("misconduct_reports")),
            Task(_("Revocations not yet decided"), pending.count(), _url("revocations")),
        ]
    return [task for task in found if task.count]
