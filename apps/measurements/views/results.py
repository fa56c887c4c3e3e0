"""Entering, correcting and voiding a sample's results."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from apps.calculators.forms import FORMS
from apps.core.access import Request, allow
from apps.core.pages import Link, back_to, form_page, get_visible
from apps.core.roles import Permission
from apps.measurements import services
from apps.measurements.forms.measurer import last_measurer
from apps.measurements.forms.results import HOW_TO_TYPE, CorrectionForm, ReportedForm, TestForm, VoidForm, fit_to_sample
from apps.measurements.models import Measurement, Sample
from apps.measurements.placing import place
from apps.measurements.results import calculation_for
from odorcalc import ODOR_INDEX, SUBSTANCES


def unmeasured_substances(sample: Sample) -> list[str]:
    measured = set(sample.measurements.current().values_list("item", flat=True))
    return [key for key in SUBSTANCES if key not in measured]


@allow(Permission.HANDLE_CASES)
def enter(request: Request, sample_id: int) -> HttpResponse:
    """It opens on the regime of the sample's zone."""
    sample = get_visible(request, Sample, sample_id)
    standards = place(sample).applied.standards
    has_index = sample.measurements.current().filter(item=ODOR_INDEX).exists()
    usual = "substances" if has_index else standards.regime if standards else "index"
    by_index = (request.POST.get("of") or request.GET.get("of") or usual) == "index"
    items = [ODOR_INDEX] if by_index else unmeasured_substances(sample)
    form = ReportedForm.of(request, sample=sample, items=items, initial=last_measurer(request.user, olfactory=by_index))
    url = reverse("measurements:enter", args=[sample.pk])
    other: Link | None
    if by_index:
        other = Link(_("Enter substances instead"), f"{url}?of=substances")
    else:
        other = None if has_index else Link(_("Enter an odor index instead"), f"{url}?of=index")

    def save() -> None:
        for result in form.results():
            services.record_measurement(sample, by=request.user, **result)

    return form_page(
        request,
        form,
        save,
        title=_("Enter reported results"),
        action=_("Save and judge"),
        back=back_to(sample),
        template="measurements/reported_form.html",
        other=other,
        how_to_type=HOW_TO_TYPE,
        regime="index" if by_index else "substances",
    )


@allow(Permission.HANDLE_CASES)
def analyse(request: Request, sample_id: int) -> HttpResponse:
    """From an amount, or from calibration points and a peak, with the calculator's own form."""
    sample = get_visible(request, Sample, sample_id)
    calculation = calculation_for(sample.kind, "hydrogen-sulfide")
    figures = FORMS[calculation].of(request)
    fit_to_sample(figures, unmeasured_substances(sample))
    initial = last_measurer(request.user, olfactory=False)
    test = TestForm.of(request, sample=sample, items=SUBSTANCES, without=["ph", "within_calibration"], initial=initial)

    def save() -> None:
        if test.is_valid():
            item = figures.given["substance"]
            with test.catching():
                services.record_measurement(sample, by=request.user, item=item, raw=figures.given, **test.about(item))
        if test.errors:
            figures.add_error(None, _("Nothing was saved. See the messages under “The test” and “Who measured”."))

    return form_page(
        request,
        figures,
        save,
        title=_("Work out an instrumental result"),
        action=_("Save and judge"),
        back=back_to(sample),
        template="measurements/analysis_form.html",
        test=test,
    )


@allow(Permission.HANDLE_CASES)
def correct(request: Request, measurement_id: int) -> HttpResponse:
    measurement = get_visible(request, Measurement, measurement_id)
    if request.method == "GET" and not measurement.is_current:
        return _already_ended(request, measurement)
    form = CorrectionForm.of(request, measurement=measurement)
    return form_page(
        request,
        form,
        lambda: services.correct_measurement(measurement, by=request.user, **form.changes).sample,
        title=_("Correct %(measurement)s") % {"measurement": measurement},
        intro=_("This makes a new version, which is judged afresh. The old version and its verdict are kept."),
        action=_("Save and judge"),
        back=back_to(measurement.sample),
    )


@allow(Permission.HANDLE_CASES)
def void(request: Request, measurement_id: int) -> HttpResponse:
    measurement = get_visible(request, Measurement, measurement_id)
    if request.method == "GET" and not measurement.is_current:
        return _already_ended(request, measurement)
    form = VoidForm.of(request)
    return form_page(
        request,
        form,
        lambda: services.void_measurement(measurement, by=request.user, **form.changes).sample,
        title=_("Void %(measurement)s") % {"measurement": measurement},
        warning=_("It stays on the record with your reason, and grounds nothing from now on. This cannot be undone."),
        action=_("Void the measurement"),
        back=back_to(measurement.sample),
        danger=True,
    )


def _already_ended(request: Request, measurement: Measurement) -> HttpResponse:
    messages.warning(request, _("This measurement has already been corrected or voided. Open its newest version."))
    return redirect(measurement.sample)
