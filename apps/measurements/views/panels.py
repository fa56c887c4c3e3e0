"""What the pages of a case, a facility, a designation and the home page show of measurements."""

from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from apps.areas.models import Designation
from apps.cases.models import Case
from apps.core.access import Request, allow
from apps.core.pages import back_to, get_visible
from apps.core.roles import Permission
from apps.facilities.models import Facility
from apps.measurements import charts, report, selectors
from apps.measurements.models import Measurement, Sample
from apps.measurements.selectors.forecast import forecast_under
from apps.measurements.selectors.freshness import is_being_judged

MOST_SAMPLES = 6
MOST_CHANGES = 5
MOST_FAILURES = 200
MOST_TRENDS = 2


def newest_results(samples: QuerySet[Sample]) -> dict[str, Any]:
    """A sample with many results shows only those that do not simply comply."""
    newest = list(samples[:MOST_SAMPLES])
    rows = selectors.result_rows(Measurement.objects.current().filter(sample__in=newest))
    groups = []
    for sample in newest:
        own = [row for row in rows if row.measurement.sample_id == sample.pk]
        shown = [row for row in own if row.needs_attention] if len(own) > 3 else own
        groups.append({"sample": sample, "rows": shown, "others": len(own) - len(shown)})
    return {"groups": groups, "count": samples.count(), "is_busy": is_being_judged(newest)}


@allow(Permission.VIEW_RECORDS)
def of_case(request: Request, case_id: int) -> HttpResponse:
    case = get_visible(request, Case, case_id).current
    samples = selectors.samples_of(case=case)
    if not case.facility_id and not samples.exists():
        return HttpResponse()
    context = {"case": case, "query": f"case={case.pk}", "facility": case.facility, **newest_results(samples)}
    return render(request, "measurements/_panel.html", context)


@allow(Permission.VIEW_RECORDS)
def of_facility(request: Request, facility_id: int) -> HttpResponse:
    facility = get_visible(request, Facility, facility_id).current
    context = {
        "facility": facility,
        "query": f"facility={facility.pk}",
        "trends": _trends(facility)[:MOST_TRENDS],
        **newest_results(selectors.samples_of(facility=facility)),
    }
    return render(request, "measurements/_panel.html", context)


@allow(Permission.VIEW_RECORDS)
def trends(request: Request, facility_id: int) -> HttpResponse:
    facility = get_visible(request, Facility, facility_id).current
    context = {"title": _("Results over time"), "back": back_to(facility), "facility": facility}
    return render(request, "measurements/trends.html", context | {"trends": _trends(facility)})


def _trends(facility: Facility) -> list[charts.Series]:
    return charts.trends_of(selectors.current_verdicts(facility=facility).statutory())


@allow(Permission.VIEW_RECORDS)
def case_report(request: Request, case_id: int) -> HttpResponse:
    samples = selectors.samples_of(case=get_visible(request, Case, case_id))
    return report.response_for(list(samples.reverse()), request.GET.get("language"))


@allow(Permission.VIEW_RECORDS)
def home(request: Request) -> HttpResponse:
    changed = selectors.changed_verdicts(request.user)
    return render(request, "measurements/_home.html", {"verdicts": changed[:MOST_CHANGES], "count": changed.count()})


@allow(Permission.VIEW_RECORDS)
def failing_under(request: Request, designation_id: int) -> HttpResponse:
    forecast = forecast_under(get_visible(request, Designation, designation_id), request.user)
    context = {"forecast": forecast, "failures": forecast.failures[:MOST_FAILURES]}
    return render(request, "measurements/_failing_under.html", context)
