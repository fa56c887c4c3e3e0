"""Sheets for a laboratory that works on paper."""

import math
from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.utils import translation
from django.utils.translation import gettext_lazy as _

from apps.core.access import Request, allow
from apps.core.roles import Permission
from apps.letters.pdf import pdf_response, render_pdf
from apps.panels.dosing import dilution_after, dose_for, draw_bag
from apps.panels.forms.running import SheetsForm
from apps.panels.models import PanelTest
from odorcalc.olfactory.ambient import DETECTED_FROM, TRIALS
from odorcalc.olfactory.screening import STANDARD_ODORS

AMBIENT_ROUNDS = 3
THRESHOLD_DILUTIONS = 8
SCREENING_ROWS = 10
STYLESHEETS = ("css/panels-print.css",)


@allow(Permission.VIEW_LAB_WORK)
def sheets(request: Request) -> HttpResponse:
    form = SheetsForm(request.GET or None)
    if not form.is_valid():
        return render(request, "panels/sheets.html", {"title": _("Sheets for paper"), "form": form})
    method, size = PanelTest.Method(form.cleaned_data["method"]), form.cleaned_data["size"]
    context = {
        "method": method.label,
        "is_ambient": method == PanelTest.Method.AMBIENT,
        "uses_flasks": method == PanelTest.Method.WATER,
        "seats": range(1, size + 1),
        "enough": math.ceil(DETECTED_FROM * TRIALS * size),
        "sets": _drawn_sets(method, form.cleaned_data["first_dilution"], size),
    }
    return _pdf("panels/print/test.html", context, "panel-test.pdf")


@allow(Permission.VIEW_LAB_WORK)
def screening_sheet(request: Request) -> HttpResponse:
    context = {"odors": STANDARD_ODORS.values(), "rows": range(SCREENING_ROWS)}
    return _pdf("panels/print/screening.html", context, "panel-screening.pdf")


def _drawn_sets(method: str, dilution: int, size: int) -> list[dict[str, Any]]:
    rounds, repeats = (AMBIENT_ROUNDS, TRIALS) if method == PanelTest.Method.AMBIENT else (THRESHOLD_DILUTIONS, 1)
    sets = []
    for _round in range(rounds):
        for _repeat in range(repeats):
            bags = [draw_bag() for _seat in range(size)]
            sets.append({"dilution": dilution, "dose": dose_for(method, dilution), "bags": bags})
        dilution = dilution_after(method, dilution)
    return sets


def _pdf(template: str, context: dict[str, Any], filename: str) -> HttpResponse:
    pdf = render_pdf(template, context, language=translation.get_language() or "ja", stylesheets=STYLESHEETS)
    return pdf_response(pdf, filename)
