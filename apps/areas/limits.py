"""A zone's standards as the rows of a table: the same for the page, the public and the notice."""

from dataclasses import dataclass
from decimal import Decimal

from django.utils.translation import gettext as _

from apps.core.text import local
from odorcalc import SUBSTANCES, OutletRule, Standards
from odorcalc.limits.effluent import effluent_limit_mg_l
from odorcalc.standards import EFFLUENT_INDEX_MARGIN
from odorcalc.substances import ITEM_NAMES
from odorcalc.trace import Working, show

FLOW_IN_EACH_BAND_M3_S = (Decimal("0.001"), Decimal("0.1"), Decimal(1))
OUTLET_LIMITS = {
    "index": "{}",
    "rate": "{} m³N/min",
    "rate-per-height-squared": "{} × Ho² m³N/min",
    "rate-over-f-max": "{} / Fmax m³N/min",
    "ppm": "{} ppm",
    "flow": "{} m³N/h",
}


@dataclass(frozen=True)
class SubstanceRow:
    key: str
    name: str
    boundary_ppm: str
    has_outlet_standard: bool
    effluent_mg_l: list[str]  # one for each band of flow, or none


@dataclass(frozen=True)
class OutletRow:
    height: str
    diameter: str
    building: str
    limit: str


def effluent_index(standards: Standards) -> int | None:
    return standards.boundary_index and (standards.effluent_index or standards.boundary_index + EFFLUENT_INDEX_MARGIN)


def substance_rows(standards: Standards) -> list[SubstanceRow]:
    return [
        SubstanceRow(
            key,
            local(substance.name),
            show(standards.boundary_ppm[key]),
            substance.has_outlet_standard,
            _effluent_limits(standards, key),
        )
        for key, substance in SUBSTANCES.items()
        if key in standards.boundary_ppm
    ]


def outlet_rows(standards: Standards) -> list[OutletRow]:
    buildings = {"any": "", "under-2.5": _("Under 2.5 times its height"), "from-2.5": _("2.5 times its height or more")}
    return [
        OutletRow(
            _span(rule.height_from_m, rule.height_below_m),
            _span(rule.diameter_from_m, rule.diameter_below_m),
            buildings[rule.building],
            _outlet_limit(rule),
        )
        for rule in standards.outlet_rules
    ]


def _effluent_limits(standards: Standards, key: str) -> list[str]:
    substance, stated = SUBSTANCES[key], standards.effluent_mg_l.get(key, (None, None, None))
    if not substance.has_effluent_standard:
        return [show(value) if value else "" for value in stated] if any(stated) else []
    return [
        show(value or effluent_limit_mg_l(substance, standards.boundary_ppm[key], flow, Working())[1])
        for value, flow in zip(stated, FLOW_IN_EACH_BAND_M3_S, strict=True)
    ]


def _outlet_limit(rule: OutletRule) -> str:
    limit = OUTLET_LIMITS[rule.kind].format(show(rule.value))
    if rule.kind.startswith("rate"):
        return _("Emission rate %(limit)s") % {"limit": limit}
    return f"{local(ITEM_NAMES[rule.item])} {limit}"


def _span(start_m: float, end_m: float | None) -> str:
    ends = {"start": show(start_m), "end": show(end_m or 0)}
    if start_m and end_m:
        return _("%(start)s m to under %(end)s m") % ends
    if start_m or end_m:
        return (_("%(start)s m or more") if start_m else _("Under %(end)s m")) % ends
    return ""
