"""A facility's sources as the register knows them, with rates from measurements or else from estimates."""

import math
from datetime import date
from typing import Any

from django.utils import timezone
from django.utils.functional import lazy
from django.utils.translation import gettext_lazy as _

from apps.core.text import both
from apps.dispersion.models import RunSource
from apps.dispersion.plane import Plane
from apps.facilities.models import Estimate, Facility, Outlet
from apps.facilities.selectors import family_ids, parts_of, simulator_inputs
from apps.measurements.assessment import outlet_on_the_day
from apps.measurements.models import Measurement
from apps.measurements.selectors import samples_of
from odorcalc import readings
from odorcalc.emissions.screening import MOLAR_VOLUME_M3N_KMOL
from odorcalc.substances import SUBSTANCES
from odorcalc.text import Text

Rate = tuple[float, Text]
YARD_HEIGHT_M, YARD_WIDTH_M = 2, 20
HOURS_A_YEAR = 8760


def known_sources(facility: Facility, item: str) -> list[RunSource]:
    """Unsaved. A source's `rate` is None where nothing gives one."""
    today, plane = timezone.localdate(), Plane(*facility.point or (0, 0))
    measured = Measurement.objects.current().filter(sample__in=samples_of(facility=facility), item=item)
    measured = measured.exclude(sample__outlet=None).select_related("sample__outlet").order_by("-sample__sampled_at")
    estimates = list(Estimate.objects.filter(facility__in=family_ids(facility), substance=item))
    sources = []
    for outlet in parts_of(facility, Outlet, today):
        own = (each for each in measured if _is_at(each.sample.outlet, outlet, today))
        rate = next(filter(None, map(_measured_rate, own)), None)
        rate = rate or _estimated_rate([each for each in estimates if _is_at(each.outlet, outlet, today)])
        sources.append(_source(rate, **_shape_of(outlet, plane, today)))
    if (diffuse := _estimated_rate([each for each in estimates if not each.outlet])) or not sources:
        area_m2 = plane.shape(facility.outline).area if facility.outline else 0
        # The middle quarter of the site.
        width_m = min(1000, round(math.sqrt(area_m2) / 2)) or YARD_WIDTH_M
        sources.append(_source(diffuse, name=str(_("The site as a whole")), height_m=YARD_HEIGHT_M, width_m=width_m))
    return sources


def _is_at(recorded: Outlet | None, outlet: Outlet, today: date) -> bool:
    return recorded is not None and recorded.as_on(today) == outlet


def _source(found: Rate | None, **shape: Any) -> RunSource:
    figures: dict[str, Any] = {"rate": float(f"{found[0]:.4g}"), "basis": found[1]} if found else {}
    return RunSource(**shape, **figures)


def _shape_of(outlet: Outlet, plane: Plane, today: date) -> dict[str, Any]:
    east, north = plane.metres(outlet.point) if outlet.point else (0, 0)
    return {name: getattr(outlet, name) for name in ("name", "height_m", "velocity_m_s", "temperature_c", "capped")} | {
        "east_m": round(east),
        "north_m": round(north),
        "diameter_m": round(2 * math.sqrt(outlet.area_m2 / math.pi), 2) if outlet.area_m2 else outlet.diameter_m,
        "building_height_m": simulator_inputs(outlet, today).get("building_height_m"),
    }


def _measured_rate(measurement: Measurement) -> Rate | None:
    """A result of less than X counts as X."""
    value = float(measurement.value)
    if measurement.unit not in {"m3N/min", "m3N/h"}:
        outlet = readings.Outlet.parse({"height_m": 1} | (outlet_on_the_day(measurement.sample)[0] or {}))
        wet_m3n_h = (outlet.known("flow_m3n_s") or 0) * 3600
        if measurement.is_olfactory:
            flow, share = wet_m3n_h / 60, 10 ** (value / 10)
        else:
            flow, share = outlet.dry_flow_m3n_h or wet_m3n_h, value / (1e9 if measurement.unit == "ppb" else 1e6)
        if not flow:
            return None
        value = flow * share
    told = _("Measured on %(day)s: %(value)s")
    return value, both(told, day=measurement.sample.sampled_on, value=lazy(lambda: measurement.value_in_words, str)())


def _estimated_rate(estimates: list[Estimate]) -> Rate | None:
    """The latest year's, while the processes run."""
    if not estimates:
        return None
    year = max(each.fiscal_year for each in estimates)
    latest = [each for each in estimates if each.fiscal_year == year]
    hours = [each.operating_hours or HOURS_A_YEAR for each in latest]
    kg_h = sum(each.result["kg"]["air"]["typical"] / time for each, time in zip(latest, hours, strict=True))
    told = _("Estimated for fiscal %(year)s, over %(hours)s operating hours")
    rate = kg_h * MOLAR_VOLUME_M3N_KMOL / SUBSTANCES[latest[0].substance].molar_mass_g_mol
    return rate, both(told, year=year, hours=round(max(hours)))
