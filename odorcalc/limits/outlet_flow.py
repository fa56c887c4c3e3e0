"""outlet-flow-limit: Ordinance 3."""

import math
from decimal import Decimal
from typing import NotRequired

from typing_extensions import TypedDict

from odorcalc.articles import ordinance
from odorcalc.inputs import PositiveExact
from odorcalc.readings import Outlet
from odorcalc.standards import check_boundary_ppm
from odorcalc.substances import SUBSTANCES, SubstanceKey
from odorcalc.text import text
from odorcalc.trace import Trace, Working, show

LOWEST_OUTLET_M = 5
AIR_K = 288
CORRECTION = ordinance("3", 2)
NO_OUTLET_STANDARD = text("この物質には気体排出口の規制基準がありません。", "This substance has no outlet standard.")
TOO_LOW = text(
    "補正された排出口の高さが 5 m 未満のため、この式は適用されません。敷地境界で測定してください。",
    "The formula does not apply under 5 m of corrected height. Measure at the site boundary.",
)


class OutletFlowLimitInput(Outlet):
    substance: SubstanceKey
    boundary_ppm: PositiveExact


class OutletFlowLimit(TypedDict):
    applies: bool
    corrected_height_m: NotRequired[float]
    limit_m3n_h: NotRequired[float]
    trace: Trace


def corrected_height_m(outlet: Outlet, working: Working) -> float:
    label = text("補正された排出口の高さ", "Corrected height of the outlet")
    if outlet.capped:
        working.rely_on(
            "interpretation",
            text(
                "笠付きまたは横向きの排出口のため、上昇高さを 0 としました（解釈）。",
                "Gas from a capped or sideways outlet is taken not to rise (an interpretation).",
            ),
        )
        working.step(label, CORRECTION, formula="He = Ho", result=f"{show(outlet.height_m)} m")
        return outlet.height_m
    flow, velocity = outlet.need("flow_15c_m3_s"), outlet.need("velocity_m_s")
    if outlet.flow_15c_m3_s is None:
        working.step(
            text("15 ℃ での排出ガスの流量", "Gas flow at 15 °C"),
            CORRECTION,
            formula="Q = Q0 × 288 / 273",
            numbers=f"{show(outlet.need('flow_m3n_s'))} × 288 / 273",
            result=f"{show(flow)} m³/s",
        )
    momentum = 0.795 * math.sqrt(flow * velocity) / (1 + 2.58 / velocity)
    working.step(
        text("運動量による上昇高さ", "Rise by momentum"),
        CORRECTION,
        formula="Hm = 0.795 √(Q·V) / (1 + 2.58 / V)",
        numbers=f"0.795 × √({show(flow)} × {show(velocity)}) / (1 + 2.58 / {show(velocity)})",
        result=f"{show(momentum)} m",
    )
    thermal = _thermal_rise_m(flow, velocity, outlet.need("temperature_k"), working)
    height = outlet.height_m + 0.65 * (momentum + thermal)
    working.step(
        label,
        CORRECTION,
        formula="He = Ho + 0.65 (Hm + Ht)",
        numbers=f"{show(outlet.height_m)} + 0.65 × ({show(momentum)} + {show(thermal)})",
        result=f"{show(height)} m",
    )
    return height


def _thermal_rise_m(flow: float, velocity: float, temperature_k: float, working: Working) -> float:
    label, warmth = text("温度による上昇高さ", "Rise by heat"), temperature_k - AIR_K
    j = (1460 - 296 * velocity / warmth) / math.sqrt(flow * velocity) + 1 if warmth > 0 else 0
    if warmth > 0:
        working.step(
            text("係数 J", "Coefficient J"),
            CORRECTION,
            formula="J = (1460 − 296 V / (T − 288)) / √(Q·V) + 1",
            numbers=f"(1460 − 296 × {show(velocity)} / {show(warmth)}) / √({show(flow)} × {show(velocity)}) + 1",
            result=show(j),
        )
    if j <= 0:
        working.rely_on(
            "interpretation",
            text(
                "T が 288 K 以下、または J が 0 以下のときは式が成り立たないため、Ht を 0 としました（解釈）。",
                "The formula fails where T is at most 288 K or J is not positive, so Ht is 0 (an interpretation).",
            ),
        )
        working.step(label, CORRECTION, formula="Ht = 0", result="0 m")
        return 0
    if j < 1:
        working.warn(
            text(
                "J が 1 未満です。この範囲では J が 0 に近づくほど Ht が際限なく大きくなります。"
                "温度と速度を確認してください。",
                "J is under 1, where Ht grows without bound as J nears 0. Check the temperature and the velocity.",
            )
        )
    rise = 2.01e-3 * flow * warmth * (2.30 * math.log10(j) + 1 / j - 1)
    working.step(
        label,
        CORRECTION,
        formula="Ht = 2.01 × 10^−3 · Q (T − 288) (2.30 log J + 1 / J − 1)",
        numbers=f"0.00201 × {show(flow)} × {show(warmth)} × (2.30 × log {show(j)} + 1 / {show(j)} − 1)",
        result=f"{show(rise)} m",
    )
    return rise


def outlet_flow_limit_m3n_h(height_m: float, boundary_ppm: Decimal, working: Working) -> float | None:
    """Ordinance 3(1), from the corrected height. None where the outlet is too low for the formula to apply."""
    if height_m < LOWEST_OUTLET_M:
        return None
    limit = 0.108 * height_m**2 * float(boundary_ppm)
    working.step(
        text("流量の基準値", "Limit of the flow"),
        ordinance("3", 1),
        formula="q = 0.108 × He² × Cm",
        numbers=f"0.108 × {show(height_m)}² × {show(boundary_ppm)}",
        result=f"{show(limit)} m³N/h",
    )
    return limit


def outlet_flow_limit(given: OutletFlowLimitInput) -> OutletFlowLimit:
    check_boundary_ppm(given.substance, given.boundary_ppm)
    working = Working()
    if not SUBSTANCES[given.substance].has_outlet_standard:
        working.step(NO_OUTLET_STANDARD, ordinance("3", 1))
        return {"applies": False, "trace": working.trace()}
    height = corrected_height_m(given, working)
    limit = outlet_flow_limit_m3n_h(height, given.boundary_ppm, working)
    if limit is None:
        working.step(TOO_LOW, ordinance("3", 1))
        return {"applies": False, "corrected_height_m": height, "trace": working.trace()}
    return {"applies": True, "corrected_height_m": height, "limit_m3n_h": limit, "trace": working.trace()}
