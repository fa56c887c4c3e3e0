from datetime import date
from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST

from apps.core.access import Request, allow
from apps.core.conditions import unmet
from apps.core.pages import back_to, get_visible
from apps.core.roles import Permission
from apps.facilities.views.advice import advice_page
from apps.measurements import charts, facts, selectors, services
from apps.measurements.models import Measurement, Verdict


def about(measurement: Measurement) -> dict[str, Any]:
    sample = measurement.sample
    return {
        "title": str(measurement),
        "back": back_to(sample),
        "measurement": measurement,
        "sample": sample,
        "facility": sample.facility.current,
        "measurement_facts": facts.of_measurement(measurement),
        "answers": facts.answers_table(measurement),
        "figures": charts.measurement_figures(measurement),
    }


@allow(Permission.VIEW_RECORDS)
def detail(request: Request, verdict_id: int) -> HttpResponse:
    verdict = get_visible(request, Verdict.objects.with_sample(), verdict_id)
    conditions = selectors.grounding_conditions(verdict)
    versions = [verdict.latest]
    while earlier := versions[-1].replaces:
        versions.append(earlier)
    context = {
        "verdict": verdict,
        "conditions": conditions,
        "can_ground": not unmet(conditions),
        "outdated": conditions[0].detail,
        "verdict_facts": facts.of_verdict(verdict),
        "limit_figure": charts.limit_figure(verdict),
        "versions": versions,
        "siblings": verdict.measurement.verdicts.current().exclude(pk__in=[each.pk for each in versions]),
    }
    return render(request, "measurements/verdict.html", about(verdict.measurement) | context)


@allow(Permission.VIEW_RECORDS)
def measurement(request: Request, measurement_id: int) -> HttpResponse:
    """A measurement is shown with its last verdict under the Act, once it has one."""
    found = get_visible(request, Measurement, measurement_id)
    if verdict := found.verdicts.statutory().last():
        return redirect(verdict)
    return render(request, "measurements/verdict.html", about(found))


@allow(Permission.VIEW_RECORDS)
def advice(request: Request, verdict_id: int) -> HttpResponse:
    """What it takes to comply."""
    verdict = get_visible(request, Verdict.objects.with_sample(), verdict_id)
    sample = verdict.measurement.sample
    doubts = (each.detail for each in selectors.grounding_conditions(verdict) if each.key in ("current", "valid"))
    return advice_page(
        request,
        sample.facility.current,
        verdict.reading,
        verdict.standards,
        date.fromisoformat(verdict.inputs["sampled_on"]),
        back_url=verdict.get_absolute_url(),
        point_name=sample.point_name,
        caution=" ".join(map(str, filter(None, doubts))),
    )


@allow(Permission.HANDLE_CASES)
@require_POST
def acknowledge(request: Request, verdict_id: int) -> HttpResponse:
    verdict = get_visible(request, Verdict, verdict_id)
    services.acknowledge(verdict, by=request.user)
    return redirect("measurements:home_panel" if request.htmx else verdict)
