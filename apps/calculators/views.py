from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext_lazy as _

from apps.calculators.charts import figures_for, intensity_figure
from apps.calculators.forms import FORMS, GROUPS
from apps.core.access import Request, allow
from apps.core.pages import Link
from apps.core.roles import Permission
from apps.core.text import local
from odorcalc import CALCULATIONS, SUBSTANCES, calculate
from odorcalc.articles import instrumental_table
from odorcalc.instrumental.methods import AMOUNT_SYMBOLS, METHOD_OF, METHODS, Method
from odorcalc.intensity import INDEX_RANGES, SCALE
from odorcalc.limits.effluent import FLOW_BANDS
from odorcalc.olfactory.screening import STANDARD_ODORS
from odorcalc.substances import INTENSITIES
from odorcalc.validity import RULES

OLFACTORY_RULES = ("sampling-time", "test-day", "panel-size", "panel-fitness", "operator")
# A flow within each of the three bands.
SAMPLE_FLOWS_M3_S = ("0.001", "0.1", "1")
SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


@allow(Permission.SIGNED_IN)
def index(request: Request) -> HttpResponse:
    groups = [
        (title, [(form.calculation, CALCULATIONS[form.calculation].title, form.about) for form in forms])
        for title, forms in GROUPS
    ]
    intro = _("Each shows its working and its article. No case is needed, and nothing is recorded.")
    return render(request, "calculators/index.html", {"title": _("Calculators"), "intro": intro, "groups": groups})


@allow(Permission.SIGNED_IN)
def calculator(request: Request, name: str) -> HttpResponse:
    """The input travels in the address, so that a result can be bookmarked, reloaded or sent to a colleague."""
    if name not in FORMS:
        raise Http404
    form = FORMS[name](request.GET or None, user=request.user)
    context: dict[str, object] = {
        "title": local(CALCULATIONS[name].title),
        "intro": form.about,
        "back": Link(_("Calculators"), reverse("calculators:index")),
        "form": form,
        "example": urlencode(form.example),
    }
    if form.is_valid():
        context |= {"facts": form.facts(), "figures": figures_for(name, form.given, form.result)}
    return render(request, "calculators/calculator.html", context)


@allow(Permission.SIGNED_IN)
def substances(request: Request) -> HttpResponse:
    context = {
        "title": _("Specified substances"),
        "substances": SUBSTANCES.values(),
        "scale": SCALE,
        "index_ranges": INDEX_RANGES,
    }
    return render(request, "calculators/substances.html", context)


@allow(Permission.SIGNED_IN)
def substance(request: Request, key: str) -> HttpResponse:
    if key not in SUBSTANCES:
        raise Http404
    found = SUBSTANCES[key]
    effluent = [
        (
            band,
            [
                calculate("effluent-limit", {"substance": key, "boundary_ppm": ppm, "flow_m3_s": flow})["limit_mg_l"]
                for ppm in found.presets_ppm
            ],
        )
        for band, flow in zip(FLOW_BANDS, SAMPLE_FLOWS_M3_S, strict=True)
        if found.has_effluent_standard
    ]
    context = {
        "title": local(found.name),
        "back": Link(_("Specified substances"), reverse("calculators:substances")),
        "substance": found,
        "formula": found.formula.translate(SUBSCRIPTS),
        "intensities": INTENSITIES,
        "effluent": effluent,
        "method": METHOD_OF[key],
        "figure": intensity_figure(key),
    }
    return render(request, "calculators/substance.html", context)


@allow(Permission.SIGNED_IN)
def methods(request: Request) -> HttpResponse:
    return render(request, "calculators/methods.html", {"title": _("Measurement methods"), "methods": METHODS})


@allow(Permission.SIGNED_IN)
def method(request: Request, table: int) -> HttpResponse:
    found: Method | None = next((each for each in METHODS if each.table == table), None)
    if found is None:
        raise Http404
    context = {
        "title": local(found.name),
        "back": _methods_link(),
        "method": found,
        "article": instrumental_table(table),
        "analytes": [(SUBSTANCES[key], analyte) for key, analyte in found.analytes.items()],
        "units": [AMOUNT_SYMBOLS[unit] for unit in found.units],
    }
    return render(request, "calculators/method.html", context)


@allow(Permission.SIGNED_IN)
def olfactory_method(request: Request) -> HttpResponse:
    context = {
        "title": _("Olfactory measurement"),
        "back": _methods_link(),
        "rules": [RULES[key] for key in OLFACTORY_RULES],
        "standard_odors": STANDARD_ODORS.values(),
    }
    return render(request, "calculators/olfactory_method.html", context)


def _methods_link() -> Link:
    return Link(_("Measurement methods"), reverse("calculators:methods"))
