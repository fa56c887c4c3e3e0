"""The figures that go with a calculation, for a page or a PDF. Each is in the active language."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import takewhile
from typing import Any

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from apps.calculators.charts.drawing import Axis, Chart
from apps.core.text import local
from odorcalc import Outlet, Refusal, find_item
from odorcalc.instrumental.calibration import Line
from odorcalc.instrumental.methods import AMOUNT_SYMBOLS
from odorcalc.intensity import intensity_at, ppm_at
from odorcalc.limits.ground_curve import GroundCurve
from odorcalc.limits.outlet_odor import RATE_FROM_M
from odorcalc.substances import SUBSTANCES
from odorcalc.trace import show


@dataclass(frozen=True)
class Figure:
    svg: SafeString
    caption: str


def ground_curve_figure(outlet: Outlet) -> Figure | None:
    """F(x) and its maximum. None under 15 m, where Fmax was entered, or where the outlet lacks a figure."""
    if outlet.height_m < RATE_FROM_M or outlet.f_max is not None:
        return None
    try:
        curve = GroundCurve(outlet)
    except Refusal:
        return None
    x, highest = curve.peak
    if not highest:
        return None
    x_axis = Axis.linear(_("Distance downwind, x (m)"), [max(3 * x, 15 * curve.building_m, 100)])
    points = curve.points(x_axis.ticks[-1])
    counted = [point for point in points if point[0] >= curve.start_m]
    y_axis = Axis.linear("F(x) (s/m³N)", [min(max(y for _x, y in points), 1.5 * highest)])
    inside_site = [point for point in reversed(points) if point[0] <= curve.start_m]
    values = {"start": show(curve.start_m), "highest": show(highest, 4), "x": show(x, 3)}
    caption = (
        _(
            "F(x), the odor at ground level. "
            "It counts from %(start)s m (shaded), and is largest, %(highest)s, at %(x)s m."
        )
        % values
    )
    chart = Chart(
        caption,
        x_axis,
        y_axis,
        counted,
        dashed=list(takewhile(lambda point: point[1] <= y_axis.ticks[-1], inside_site)),
        marked=(x, highest),
        marked_label=_("Maximum: %(highest)s at %(x)s m") % values,
        shaded=(curve.start_m, x_axis.ticks[-1]),
    )
    return Figure(chart.svg(), caption)


def calibration_figure(line: Line, unit: str) -> Figure:
    dots, (x, y) = [(point[0], point[1]) for point in line["points"]], line["sample"]
    ends = min(dots)[0], max(dots)[0]
    fitted = [(end, line["slope"] * end + line["intercept"]) for end in ends]
    everything = [*dots, *fitted, (x, y)]
    ratios = line["internal_standard"]
    caption = _("Calibration line through %(count)s points, R² = %(fit)s. The calibrated range is shaded.") % {
        "count": len(dots),
        "fit": f"{line['r_squared']:.4f}",
    }
    x_label = _("Amount over the internal standard's") if ratios else f"{_('Amount')} ({unit})"
    chart = Chart(
        caption,
        Axis.linear(x_label, [point[0] for point in everything]),
        Axis.linear(_("Ratio of responses") if ratios else _("Response"), [point[1] for point in everything]),
        fitted,
        dashed=[fitted[0], (x, y)] if line["outside_range"] else (),
        dots=dots,
        marked=(x, y),
        marked_label=f"{_('Sample')}: {show(line['amount'], 4)} {unit}",
        shaded=ends,
    )
    return Figure(chart.svg(), caption)


def intensity_figure(key: str, ppm: float | None = None) -> Figure:
    substance = SUBSTANCES[key]
    rising = [ppm_at(substance, 0), ppm_at(substance, 5)]
    x_axis = Axis.powers_of_ten(f"{_('Concentration')} (ppm)", [*rising, ppm] if ppm else rising)
    caption = _("Odor intensity of %(name)s. The national range of the boundary standard is shaded.") % {
        "name": local(substance.name)
    }
    lowest, highest = substance.range_ppm
    marked = (ppm, intensity_at(substance, ppm)) if ppm else None
    chart = Chart(
        caption,
        x_axis,
        Axis(_("Odor intensity"), range(6)),
        [(x, intensity_at(substance, x)) for x in (x_axis.ticks[0], *rising, x_axis.ticks[-1])],
        marked=marked,
        marked_label=f"{show(marked[0], 3)} ppm: {marked[1]:.1f}" if marked else "",
        shaded=(float(lowest), float(highest)),
    )
    return Figure(chart.svg(), caption)


def figures_for(name: str, given: Mapping[str, Any], result: Mapping[str, Any]) -> list[Figure]:
    """For a calculation by name, from its input and its result. Most have none."""
    if name in ("gas-concentration", "water-concentration"):
        unit = AMOUNT_SYMBOLS[given["unit"]] if "unit" in given else "ppm"
        return [calibration_figure(line, unit) for line in result["lines"]]
    if name == "odor-intensity":
        return [intensity_figure(find_item(given["substance"]) or "", result["ppm"])]
    if name == "outlet-odor-limit":
        outlet = Outlet.parse({field: value for field, value in given.items() if field != "boundary_index"})
        return [figure] if (figure := ground_curve_figure(outlet)) else []
    return []
