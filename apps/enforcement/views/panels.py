"""The fragments that the pages of a case and a verdict, and the home page, load."""

from django.db.models import Q
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse

from apps.cases.models import Case, Hold
from apps.core.access import Request, allow
from apps.core.pages import get_visible
from apps.core.roles import Permission
from apps.enforcement import kinds, offers
from apps.enforcement.docket import Docket
from apps.enforcement.kinds import Found
from apps.enforcement.models import Measure
from apps.enforcement.next_step import next_step
from apps.enforcement.services.upkeep import SUBMISSION_HOLD
from apps.letters.models import Letter
from apps.measurements.models import Verdict

RUNNING_SHOWN = 8


@allow(Permission.VIEW_RECORDS)
def next_step_card(request: Request, case_id: int) -> HttpResponse:
    case = get_visible(request, Case, case_id)
    if not case.is_open:
        return HttpResponse()
    step = next_step(Docket(case), request.user)
    return render(request, "enforcement/_next_step.html", {"step": step, "may_work": request.user.can(step.permission)})


@allow(Permission.VIEW_RECORDS)
def case_panel(request: Request, case_id: int) -> HttpResponse:
    case = get_visible(request, Case, case_id)
    docket = Docket(case)
    may_work = case.is_open and request.user.can(Permission.HANDLE_CASES)
    context = {
        "case": docket.case,
        "may_work": may_work,
        "measures": [(each, docket.deadline(each) if docket.is_open(each) else None) for each in docket.measures],
        "received": [(each, docket.is_pending(each)) for each in docket.submissions],
        "harm": docket.finding(Found.HARM),
        "limit": offers.why_guidance_only(docket) if case.is_open else "",
        "offers": list(offers.in_case(docket)) if may_work else [],
        "has_new_grounds": may_work and offers.has_new_grounds(docket),
    }
    return render(request, "enforcement/_case_panel.html", context)


@allow(Permission.HANDLE_CASES)
def verdict_offer(request: Request, verdict_id: int) -> HttpResponse:
    """To draft a recommendation, unless a measure has taken this exceedance up already."""
    verdict = get_visible(request, Verdict.objects.with_sample(), verdict_id)
    case = verdict.measurement.sample.case
    if case is None or not case.current.is_open:
        return HttpResponse()
    context = {
        "measure": offers.measure_about(Docket(case), verdict),
        "draft_url": reverse("enforcement:new_recommendation", args=[case.current.pk], query={"verdict": verdict.pk}),
    }
    return render(request, "enforcement/_verdict_offer.html", context)


@allow(Permission.VIEW_RECORDS)
def home_panel(request: Request) -> HttpResponse:
    """What operators sent and is not dealt with, the user's letters that can go on, and what is running."""
    waiting = Hold.objects.visible_to(request.user).filter(key__startswith=SUBMISSION_HOLD)
    running = Measure.objects.visible_to(request.user).filter(
        kind__in=kinds.BINDING, standing__in=[Measure.Standing.RUNNING, Measure.Standing.NOT_FOLLOWED]
    )
    in_hand = Measure.objects.visible_to(request.user).filter(
        Q(case__assignee=request.user) | Q(letter__drafted_by=request.user),
        standing=Measure.Standing.PREPARING,
        letter__state__in=[Letter.State.RETURNED, Letter.State.APPROVED, Letter.State.ISSUED],
    )
    context = {
        "in_hand": in_hand.select_related("case", "letter"),
        "waiting": waiting.select_related("case").order_by("-pk"),
        "running": running.select_related("case", "letter")[:RUNNING_SHOWN],
    }
    return render(request, "enforcement/_home_panel.html", context)
