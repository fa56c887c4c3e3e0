"""An outlet's figures as a person checks them: where each came from, and what looks wrong."""

import math
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from apps.facilities.models import Outlet
from apps.facilities.selectors import CORRECTABLE, ZERO_CELSIUS_K, simulator_inputs, surroundings_of
from apps.facilities.site import lies_outside
from odorcalc.trace import show

GAS = ("velocity_m_s", "temperature_c", "flow_m3n_h", "dry_flow_m3n_h")
LARGEST_MISMATCH = 1.5


@dataclass(frozen=True)
class Fact:
    label: StrOrPromise
    value: str
    source: str = ""


def _fact(name: str, value: float | None, source: str = "") -> Fact:
    field: Any = Outlet._meta.get_field(name)
    return Fact(field.verbose_name, "" if value is None else show(value), source)


def facts_of(outlet: Outlet) -> list[Fact]:
    bore = "area_m2" if outlet.area_m2 else "diameter_m"
    facts = [_fact(name, getattr(outlet, name)) for name in ("height_m", bore, *GAS)]
    facts.insert(2, Fact(_("Capped or pointing sideways"), _("Yes") if outlet.capped else _("No")))
    used, on_map = simulator_inputs(outlet), surroundings_of(outlet)
    for name in CORRECTABLE:
        mapped = getattr(on_map, name)
        if getattr(outlet, name) is not None:
            source = _("entered") if mapped is None else _("entered; the map gives %(value)s") % {"value": show(mapped)}
        elif name == "building_height_m" and on_map.building:
            source = _("from the map: %(name)s") % {"name": on_map.building}
        else:
            source = _("from the map") if name in used else ""
        facts.append(_fact(name, used.get(name), source))
    return facts


def doubts_about(outlet: Outlet) -> list[str]:
    doubts = []
    outline = outlet.facility.current.outline
    if outline and outlet.point and lies_outside(outlet.point, outline):
        doubts.append(
            _("The outlet lies outside the site's outline, so no distance is taken from the map. Move one of them.")
        )
    area_m2 = outlet.area_m2 or math.pi * (outlet.diameter_m or 0) ** 2 / 4
    if area_m2 and outlet.velocity_m_s and outlet.flow_m3n_h and outlet.temperature_c is not None:
        expected = area_m2 * outlet.velocity_m_s * 3600 * ZERO_CELSIUS_K / (ZERO_CELSIUS_K + outlet.temperature_c)
        if not 1 / LARGEST_MISMATCH <= outlet.flow_m3n_h / expected <= LARGEST_MISMATCH:
            message = _(
                "The size, velocity and temperature give about %(flow)s m³N/h, far from the flow entered. Check the "
                "units."
            )
            doubts.append(message % {"flow": show(expected, 3)})
    return doubts
