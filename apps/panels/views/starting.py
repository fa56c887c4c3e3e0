"""The ways from a sample to a panel test."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _

from apps.core.access import Request, allow
from apps.core.pages import back_to, form_page, get_visible
from apps.core.roles import Permission
from apps.measurements.measurers import Qualification
from apps.measurements.models import Sample
from apps.panels import services
from apps.panels.forms.running import AmbientPaperForm, StartForm, ThresholdPaperForm
from apps.panels.models import PanelTest
from apps.panels.selectors import has_index, screened_count
from odorcalc.olfactory.method import SMALLEST_PANEL

# These decide the index and its validity, so no default may stand in for what the sheet says.
FROM_THE_SHEET = {"tested_on": None, "first_dilution": None}


@allow(Permission.VIEW_RECORDS)
def sample_panel(request: Request, sample_id: int) -> HttpResponse:
    sample = get_visible(request, Sample, sample_id)
    tests = list(PanelTest.objects.filter(sample=sample))
    may_start = (
        request.user.can(Permission.HANDLE_CASES)
        and not any(test.is_running for test in tests)
        and not has_index(sample)
    )
    return render(request, "panels/_sample_panel.html", {"sample": sample, "tests": tests, "may_start": may_start})


@allow(Permission.HANDLE_CASES)
def new(request: Request, sample_id: int) -> HttpResponse:
    sample = get_visible(request, Sample, sample_id)
    method = PanelTest.METHOD_FOR_KIND[sample.kind]
    initial = _own_staff(request)
    if earlier := PanelTest.objects.filter(sample=sample).first():
        initial["panelists"] = list(earlier.seats.values_list("panelist", flat=True))
    form = StartForm.of(request, method=method, initial=initial)

    def start() -> PanelTest:
        chosen = {name: form.cleaned_data[name] for name in ("tested_on", "first_dilution")}
        panelists = list(form.cleaned_data["panelists"])
        return services.start_test(sample, by=request.user, panelists=panelists, measurer=form.measurer(), **chosen)

    return form_page(
        request,
        form,
        start,
        title=_("Start a panel test"),
        action=_("Start the test"),
        back=back_to(sample),
        intro=method.label,
        template="panels/start.html",
        lacks_panelists=screened_count(request.user) < SMALLEST_PANEL,
    )


@allow(Permission.HANDLE_CASES)
def paper(request: Request, sample_id: int) -> HttpResponse:
    sample = get_visible(request, Sample, sample_id)
    method = PanelTest.METHOD_FOR_KIND[sample.kind]
    form_class = AmbientPaperForm if method == PanelTest.Method.AMBIENT else ThresholdPaperForm
    form = form_class.of(request, initial=_own_staff(request) | {"sample": method.value} | FROM_THE_SHEET)

    def record() -> Sample:
        services.record_paper_test(
            sample,
            by=request.user,
            panelists=list(form.cleaned_data["panelists"]),
            measurer=form.measurer(),
            calculation=form.calculation,
            raw=form.given,
        )
        return sample

    return form_page(
        request,
        form,
        record,
        title=_("Enter a test done on paper"),
        action=_("Record and judge"),
        back=back_to(sample),
        intro=method.label,
        template="panels/start.html",
        lacks_panelists=screened_count(request.user) < SMALLEST_PANEL,
    )


def _own_staff(request: Request) -> dict[str, Any]:
    return {"measured_by": request.user.name, "qualification": Qualification.OWN_STAFF}
