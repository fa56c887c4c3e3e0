"""From what was measured in an outlet's gas to how much leaves the outlet."""

from decimal import Decimal

from odorcalc.articles import OLFACTORY_METHOD
from odorcalc.rounding import to_decimal
from odorcalc.text import text
from odorcalc.trace import Working, show


def emission_rate_m3n_min(index: int, flow_m3n_s: float, working: Working) -> float:
    rate = 60 * 10 ** (index / 10) * flow_m3n_s
    working.step(
        text("臭気排出強度", "Odor emission rate"),
        OLFACTORY_METHOD,
        formula="qd = 60 × 10^(Y / 10) × Q0",
        numbers=f"60 × 10^({index} / 10) × {show(flow_m3n_s)}",
        result=f"{show(rate)} m³N/min",
    )
    return rate


def substance_flow_m3n_h(ppm: float | Decimal, dry_flow_m3n_h: float, working: Working) -> Decimal:
    flow = (to_decimal(ppm) * to_decimal(dry_flow_m3n_h)).scaleb(-6)
    working.step(
        text("特定悪臭物質の流量", "Flow of the substance"),
        text("昭和47年環境庁告示第9号", "Notification 9 of 1972"),
        formula="q = C × 10^−6 × Q",
        numbers=f"{show(ppm)} × 10^−6 × {show(dry_flow_m3n_h)}",
        result=f"{show(flow if isinstance(ppm, Decimal) else float(flow))} m³N/h",
    )
    return flow
