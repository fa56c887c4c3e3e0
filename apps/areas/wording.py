"""A zone's standards in words."""

from odorcalc import OutletRule, Standards
from odorcalc.substances import ITEM_NAMES
from odorcalc.text import Text, say, text
from odorcalc.trace import show

OUTLET_LIMITS = {
    "index": "{}",
    "rate": "{} m³N/min",
    "rate-per-height-squared": "{} × Ho²",
    "rate-over-f-max": "{} / Fmax",
    "ppm": "{} ppm",
    "flow": "{} m³N/h",
}
BUILDINGS = {"any": "", "under-2.5": "Ho < 2.5 Hb", "from-2.5": "Ho ≥ 2.5 Hb"}


def summary_of(standards: Standards) -> Text:
    if standards.regime == "index":
        return text(f"臭気指数 {standards.boundary_index}", f"odor index {standards.boundary_index}")
    if intensity := standards.intensity:
        return text(f"特定悪臭物質（臭気強度 {intensity} 相当）", f"specified substances at intensity {intensity}")
    count = len(standards.boundary_ppm)
    return text(f"特定悪臭物質（{count} 物質、個別の値）", f"specified substances ({count}, with their own values)")


def in_full(standards: Standards) -> Text:
    """Every stated value, so that any two versions read differently."""

    def parts(language: str, effluent: str, outlet: str) -> list[str]:
        name = {key: say(names, language) for key, names in ITEM_NAMES.items()}
        own_values = {} if standards.intensity else standards.boundary_ppm
        return [
            say(summary_of(standards), language),
            *(f"{name[key]} {show(ppm)} ppm" for key, ppm in own_values.items()),
            *([f"{effluent} {standards.effluent_index}"] if standards.effluent_index else []),
            *(
                f"{effluent} {name[key]} {' / '.join('—' if each is None else show(each) for each in bands)} mg/L"
                for key, bands in standards.effluent_mg_l.items()
            ),
            *(f"{outlet} {name[rule.item]} {_outlet_cell(rule)}" for rule in standards.outlet_rules),
        ]

    return text("、".join(parts("ja", "排出水", "気体排出口")), "; ".join(parts("en", "effluent", "outlet")))


def _outlet_cell(rule: OutletRule) -> str:
    def span(symbol: str, start: float, end: float | None) -> str:
        return f"{show(start)} ≤ {symbol}{f' < {show(end)}' if end else ''} m" if start or end else ""

    heights = span("Ho", rule.height_from_m, rule.height_below_m)
    diameters = span("D", rule.diameter_from_m, rule.diameter_below_m)
    applies = ", ".join(filter(None, [heights, diameters, BUILDINGS[rule.building]]))
    return OUTLET_LIMITS[rule.kind].format(show(rule.value)) + (f" ({applies})" if applies else "")
