"""A year's release as an outlet flow beside its limit. It says where to measure first, and is never a verdict."""

from dataclasses import dataclass
from datetime import date
from typing import Literal

from odorcalc.articles import NO_ARTICLE
from odorcalc.emissions.estimate import Amount
from odorcalc.emissions.limit import limit_for
from odorcalc.readings import Outlet, missing
from odorcalc.standards import Standards
from odorcalc.substances import SUBSTANCES
from odorcalc.text import Text, text
from odorcalc.trace import Trace, Working, show

MOLAR_VOLUME_M3N_KMOL = 22.4
# A yearly mean hides the peaks of batch work, so a tenth of the limit already deserves a look.
WORTH_A_LOOK = 0.1

Priority = Literal["first", "next", "later", "unknown"]
PRIORITY_NAMES: dict[Priority, Text] = {
    "first": text("優先して測定", "Measure first"),
    "next": text("測定を検討", "Consider measuring"),
    "later": text("優先度は低い", "Low priority"),
    "unknown": text("比較できない", "Cannot be compared"),
}
NO_OUTLET = text(
    "気体排出口が指定されていないため、基準値と比べられません。",
    "No outlet is named, so there is no limit to compare with.",
)


@dataclass(frozen=True)
class Screening:
    """`share` is the flow over the limit."""

    flow_m3n_h: Amount
    limit_m3n_h: float | None
    share: Amount | None
    priority: Priority
    reason: Text | None  # why there is no limit
    trace: Trace


def _scaled(amount: Amount, by: float) -> Amount:
    return Amount(low=amount["low"] * by, typical=amount["typical"] * by, high=amount["high"] * by)


def screen(
    substance: str, air_kg: Amount, hours: float, outlet: Outlet | None, standards: Standards | None, on: date
) -> Screening:
    """All that goes to air is taken to leave by the outlet, evenly over the year's operating `hours`."""
    working, molar_mass = Working(), SUBSTANCES[substance].molar_mass_g_mol
    working.rely_on("interpretation")
    flow = _scaled(air_kg, MOLAR_VOLUME_M3N_KMOL / molar_mass / hours)
    working.step(
        text("稼働時間で平均した流量", "Flow, averaged over the operating hours"),
        NO_ARTICLE,
        formula="q = W × 22.4 ÷ M ÷ t",
        numbers=f"{show(air_kg['typical'])} kg × 22.4 ÷ {molar_mass} ÷ {show(hours)} h",
        result=f"{show(flow['typical'])} m³N/h",
    )
    if outlet is None:
        return Screening(flow, None, None, "unknown", NO_OUTLET, working.trace())
    found = limit_for("outlet", substance, standards, on, outlet=outlet)
    if found.value is None:
        return Screening(flow, None, None, "unknown", found.reason, working.trace())
    working.include(found.trace)
    limit = float(found.value)
    if found.unit == "ppm":  # a notice's own table may state a concentration
        if not outlet.dry_flow_m3n_h:
            return Screening(flow, None, None, "unknown", missing("dry_flow_m3n_h").message, working.trace())
        limit *= outlet.dry_flow_m3n_h / 1e6
    share = _scaled(flow, 1 / limit)
    priority: Priority = "first" if share["high"] > 1 else "next" if share["high"] >= WORTH_A_LOOK else "later"
    return Screening(flow, limit, share, priority, None, working.trace())
