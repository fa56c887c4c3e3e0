import math
from typing import Any

from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.core.access import Request, allow
from apps.core.roles import Permission
from apps.dispersion import charts
from apps.dispersion.forms.computations import SamplingForm, SubjectForm
from apps.dispersion.hours import rose_of
from apps.dispersion.models import Run
from apps.dispersion.selectors.sampling import Spot, habits_around, where_to_sample
from apps.dispersion.wording import point_name
from apps.facilities.models import Facility, Outlet
from apps.facilities.selectors import parts_of
from odorcalc import ODOR_INDEX
from odorcalc.trace import show

USUAL_SPEED_M_S = 2


@allow(Permission.VIEW_RECORDS)
def sampling(request: Request) -> HttpResponse:
    """The wind starts as the one in which people complained most."""
    asked = {"item": ODOR_INDEX} | request.GET.dict()
    subject = SubjectForm(asked if "facility" in asked else None, user=request.user)
    context: dict[str, Any] = {"title": _("Where to sample"), "choice": subject}
    if subject.is_valid():
        facility = subject.cleaned_data["facility"]
        habits = habits_around(facility)
        usual = {"from_deg": show(habits.usual_from_deg or 0), "speed_m_s": USUAL_SPEED_M_S, "sky": Run.Sky.DULL}
        form = SamplingForm(usual | asked, user=request.user)
        context |= {
            "choice": form,
            "facility": facility,
            "habits": habits,
            "hours_chart": charts.hours_of_day(habits.by_hour),
            "rose": charts.rose(rose_of(habits.winds), _("Hours with a complaint")),
        }
        if form.is_valid() and facility.outline and facility.point:
            context |= _advice(facility, form.cleaned_data)
    return render(request, "dispersion/sampling.html", context)


def _advice(facility: Facility, asked: dict[str, Any]) -> dict[str, Any]:
    advice = where_to_sample(**asked)
    points = [
        {"lat": spot.lat, "lon": spot.lon, "kind": f"spot-{number}", "label": label, "legend": label}
        for number, spot in enumerate(advice.spots, start=1)
        if (label := _("Choice %(number)s") % {"number": number})
    ]
    points += [
        {"lat": outlet.lat, "lon": outlet.lon, "kind": "outlet", "label": outlet.name}
        for outlet in parts_of(facility, Outlet, timezone.localdate())
    ]
    return {
        "advice": advice,
        "spots": [(spot, point_name(spot.bearing_deg), _expected(spot, asked["item"])) for spot in advice.spots],
        "points": points,
        "outlines": [{"geometry": facility.outline, "legend": _("Site boundary")}],
    }


def _expected(spot: Spot, item: str) -> str:
    if spot.expected is None:
        return ""
    if item != ODOR_INDEX:
        return f"{show(spot.expected, 2)} ppm"
    if spot.expected < 1:
        return _("Too faint to smell")
    return f"{_('Odor index')} {round(10 * math.log10(spot.expected))}"
