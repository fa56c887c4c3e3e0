from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.areas.selectors.awaiting import opinions_asked_of, requests_made_to
from apps.cases import selectors as cases
from apps.cases.models import Case
from apps.core.access import Request, allow
from apps.core.roles import Permission
from apps.letters import selectors as letters
from apps.reports.selectors.home import left_behind, queue_of, set_up_steps, stopped_jobs

MOST_SHOWN = 10


@allow(Permission.SIGNED_IN)
def home(request: Request) -> HttpResponse:
    user, today = request.user, timezone.localdate()
    context: dict[str, object] = {"title": _("Home"), "today": today, "stopped_jobs": stopped_jobs(user)}
    if user.can(Permission.VIEW_RECORDS):
        open_cases = Case.objects.visible_to(user).open()
        deadlines = cases.pending_deadlines(user.organisation)
        context |= {
            "set_up_steps": set_up_steps(user),
            "queue": queue_of(user),
            "to_approve": letters.waiting_for(user),
            "own_letters": letters.back_with(user),
            "open_count": open_cases.count(),
            "overdue_count": deadlines.filter(due_on__lt=today).values("case").distinct().count(),
            "unassigned": open_cases.filter(assignee=None),
            "left_behind": left_behind(user),
            "others_deadlines": cases.counted_down(
                deadlines.exclude(case__assignee=user)[:MOST_SHOWN], user.organisation
            ),
        }
        if user.can(Permission.MANAGE_AREAS):
            context["opinions_asked"] = opinions_asked_of(user) if user.organisation.prefecture_id else []
            context["area_requests"] = requests_made_to(user) if user.organisation.is_prefecture else []
    return render(request, "reports/home.html", context)
