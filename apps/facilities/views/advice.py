"""Advice for an operator whose measurement exceeds its limit. The app that holds the verdict gives it a URL."""

from datetime import date

from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.utils import timezone, translation
from django.utils.translation import gettext_lazy as _

from apps.core.access import Request
from apps.core.pages import Link
from apps.facilities.forms.estimates import SuspectedSubstancesForm
from apps.facilities.models import Facility
from apps.facilities.selectors import operator_on
from apps.letters.pdf import pdf_response, render_pdf
from odorcalc import Reading, Refusal, Standards
from odorcalc.emissions.advice import advise
from odorcalc.emissions.deodorizing import FIT_NAMES
from odorcalc.readings import KIND_NAMES
from odorcalc.substances import ITEM_NAMES
from odorcalc.verdicts.comparison import quantity


def advice_page(
    request: Request,
    facility: Facility,
    reading: Reading,
    standards: Standards | None,
    on: date,
    *,
    back_url: str,
    point_name: str = "",
    caution: str = "",
) -> HttpResponse:
    """The page, or with `?pdf=ja` or `?pdf=en` the paper. `caution` says why the measurement is in doubt, if it is."""
    form = SuspectedSubstancesForm(request.GET)
    suspected = form.cleaned_data["substances"] if form.is_valid() else []
    try:
        advice = advise(reading, standards, on, suspected)
    except Refusal:
        raise Http404 from None
    judgement, today = advice.judgement, timezone.localdate()
    context = {
        "title": _("What it takes to comply"),
        "facility": facility.current,
        "operator": operator_on(facility, today),
        "organisation": facility.organisation,
        "advice": advice,
        "reading": reading,
        "kind": KIND_NAMES[reading.kind],
        "point_name": point_name,
        "value": quantity(judgement.value, judgement.unit),
        "limit": quantity(judgement.limit or judgement.value, judgement.unit),
        "suspected": [ITEM_NAMES[key] for key in suspected],
        "methods": [(method, fit, FIT_NAMES[fit]) for method, fit in advice.methods],
        "sampled_on": on,
        "today": today,
        "caution": caution,
    }
    if "pdf" not in request.GET:
        return render(request, "facilities/advice.html", context | {"form": form, "back": Link(_("Verdict"), back_url)})
    language = "en" if request.GET["pdf"] == "en" else "ja"
    pdf = render_pdf(
        "facilities/print/advice.html", context, language=language, stylesheets=("css/facilities-print.css",)
    )
    with translation.override(language):
        return pdf_response(pdf, f"{_('Advice on reducing odor')} {today}.pdf")
