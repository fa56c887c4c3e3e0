"""outlet-odor-limit: Ordinance 6-2."""

import math
from fractions import Fraction
from typing import Literal, NotRequired

from typing_extensions import TypedDict

from odorcalc.articles import DISPERSION_METHOD, ordinance, ordinance_table
from odorcalc.inputs import Whole
from odorcalc.limits.ground_curve import GroundCurve
from odorcalc.readings import Outlet
from odorcalc.refusal import Refusal
from odorcalc.rounding import half_up, tidy
from odorcalc.standards import check_boundary_index
from odorcalc.text import text
from odorcalc.trace import Trace, Working, show

RATE_FROM_M = 15
RATE_METHOD = ordinance("6-2", 1, 1)
INDEX_METHOD = ordinance("6-2", 1, 2)
PROVISIONAL = text(
    "暫定の値です。拡散幅と上昇高さを定める告示（平成11年環境庁告示第20号）の全文を確認できていません。"
    "環境省の「においシミュレーター」で求めた Fmax を入力するまで、勧告の根拠にはできません。",
    "This is provisional: the full text of Notification 20 of 1999, which sets the plume's spread and rise, was not "
    "available. It cannot ground a recommendation until Fmax from the Ministry's simulator is entered.",
)
NEAR_WAKE = text(
    "建物の影響を受ける範囲の拡散幅は、平成11年環境庁告示第20号の確認できた部分によります（解釈）。",
    "The spread in the building's wake follows the part of Notification 20 of 1999 that could be read "
    "(an interpretation).",
)


class OutletOdorLimitInput(Outlet):
    boundary_index: Whole


class IndexLimit(TypedDict):
    kind: Literal["index"]
    building_height_used_m: float
    exact_index: float
    limit_index: int
    trace: Trace


class RateLimit(TypedDict):
    kind: Literal["rate"]
    f_max: float
    f_max_at_m: NotRequired[float]
    exact_m3n_min: float
    equivalent_index: float  # of gas that, at this outlet's flow, would just reach the limit
    trace: Trace


def outlet_odor_limit(given: OutletOdorLimitInput) -> IndexLimit | RateLimit:
    check_boundary_index(given.boundary_index)
    if given.height_m >= RATE_FROM_M:
        return rate_limit(given, given.boundary_index)
    if given.f_max is not None:
        raise Refusal(
            "f_max",
            text("Fmax を使うのは、高さ 15 m 以上の排出口だけです。", "Fmax is used only for outlets of 15 m or more."),
        )
    return index_limit(given, given.boundary_index)


def _building_height_used_m(outlet_m: float, building_m: float) -> float:
    if building_m < 10:
        return 10 if outlet_m >= 6.7 else tidy(1.5 * outlet_m)
    return min(building_m, tidy(1.5 * outlet_m))


def index_limit(outlet: Outlet, boundary_index: int) -> IndexLimit:
    """For an outlet under 15 m."""
    working = Working()
    diameter, real_building = tidy(outlet.need("diameter_m")), outlet.need("building_height_m")
    k, band = (
        (0.69, "D < 0.6 m") if diameter < 0.6 else (0.20, "0.6 ≤ D < 0.9 m") if diameter < 0.9 else (0.10, "D ≥ 0.9 m")
    )
    building = _building_height_used_m(outlet.height_m, real_building)
    exact = 10 * math.log10(k * building**2) + boundary_index
    rounded = int(half_up(exact))
    _show_bore(outlet, working)
    working.step(
        text("口径に応じた係数", "Coefficient for the diameter"),
        INDEX_METHOD,
        formula=band,
        numbers=f"D = {show(diameter)} m",
        result=f"K = {k:.2f}",
    )
    working.step(
        text("計算に用いる周辺最大建物の高さ", "Building height to use"),
        INDEX_METHOD,
        formula="Hb < 10: 10 (Ho ≥ 6.7), 1.5 Ho (Ho < 6.7); Hb ≥ 10: min(Hb, 1.5 Ho)",
        numbers=f"Hb = {show(real_building)} m, Ho = {show(outlet.height_m)} m",
        result=f"{show(building)} m",
    )
    working.step(
        text("排出ガスの臭気指数", "Odor index of the gas"),
        INDEX_METHOD,
        formula="I = 10 log(K × Hb²) + L",
        numbers=f"10 × log({k:.2f} × {show(building)}²) + {boundary_index}",
        result=show(exact),
    )
    if exact < boundary_index:
        label = text("敷地境界の規制基準を下回らない", "Never under the boundary standard")
        working.step(label, ordinance("6-2", 1), formula="I ≥ L", result=str(boundary_index))
    elif tidy(exact) != rounded:
        working.rely_on("interpretation")
        label = text("整数に四捨五入（解釈）", "Rounded half up to a whole number (interpretation)")
        working.step(label, INDEX_METHOD, numbers=show(exact), result=str(rounded))
    return {
        "kind": "index",
        "building_height_used_m": building,
        "exact_index": exact,
        "limit_index": max(rounded, boundary_index),
        "trace": working.trace(),
    }


def rate_limit(outlet: Outlet, boundary_index: int) -> RateLimit:
    """For an outlet of 15 m or more."""
    working = Working()
    f_max, at_m = find_f_max(outlet, working)
    rate = 60 * 10 ** (boundary_index / 10 - 0.2255) / f_max
    working.step(
        text("臭気排出強度の基準値", "Limit of the odor emission rate"),
        RATE_METHOD,
        formula="qt = 60 × 10^(L / 10 − 0.2255) / Fmax",
        numbers=f"60 × 10^({boundary_index} / 10 − 0.2255) / {show(f_max)}",
        result=f"{show(rate)} m³N/min",
    )
    limit: RateLimit = {
        "kind": "rate",
        "f_max": f_max,
        "exact_m3n_min": rate,
        "equivalent_index": 10 * math.log10(rate / (60 * outlet.need("flow_m3n_s"))),
        "trace": working.trace(),
    }
    if at_m is not None:
        limit["f_max_at_m"] = at_m
    return limit


def find_f_max(outlet: Outlet, working: Working) -> tuple[float, float | None]:
    """Fmax, and the distance of the curve's maximum unless Fmax was entered."""
    flow, at_m = outlet.need("flow_m3n_s"), None
    if outlet.f_max is None:
        curve = GroundCurve(outlet)
        at_m, f_max = curve.peak
        _show_curve(outlet, curve, working)
        if f_max < 1e-15:
            raise Refusal(
                "flow_m3n_s",
                text(
                    "この諸元では Fmax を求められません。単位を確認してください。",
                    "These figures give no Fmax. Check their units.",
                ),
            )
    else:
        f_max = outlet.f_max
        label = text("においシミュレーターで求めた Fmax（入力値）", "Fmax as entered from the Ministry's simulator")
        working.step(label, DISPERSION_METHOD, result=f"{show(f_max)} s/m³N")
    if f_max > 1 / flow:
        f_max = 1 / flow
        working.step(
            text("Fmax は流量の逆数を上限とする", "Fmax is at most one over the flow"),
            RATE_METHOD,
            formula="Fmax = 1 / Q",
            numbers=f"1 / {show(flow)}",
            result=f"{show(f_max)} s/m³N",
        )
    return f_max, at_m


def _show_bore(outlet: Outlet, working: Working) -> None:
    if outlet.area_m2:
        working.step(
            text("断面積が等しい円の直径", "Diameter of a circle of the same area"),
            ordinance("6-2"),
            formula="D = 2 √(S / π)",
            numbers=f"2 × √({show(outlet.area_m2)} / π)",
            result=f"{show(outlet.need('diameter_m'))} m",
        )


def _show_curve(outlet: Outlet, curve: GroundCurve, working: Working) -> None:
    (x, f_max), table = curve.peak, ordinance_table(3)
    building, initial, height = show(curve.building_m), show(curve.initial_height_m), show(outlet.height_m)
    lowered = curve.building_m < outlet.need("building_height_m")
    if curve.in_wake and curve.grounded and not lowered and x <= 10 * curve.building_m:
        working.rely_on("interpretation", NEAR_WAKE)
    else:
        working.rely_on("provisional", PROVISIONAL)
    _show_bore(outlet, working)
    if lowered:
        label = text(
            "周辺最大建物の高さは排出口の 1.5 倍まで（暫定）",
            "The building counts up to 1.5 times the outlet (provisional)",
        )
        working.step(label, DISPERSION_METHOD, formula="Hb = 1.5 Ho", numbers=f"1.5 × {height}", result=f"{building} m")
    velocity, diameter = show(outlet.need("velocity_m_s")), show(outlet.need("diameter_m"))
    working.step(
        text("初期排出高さ", "Initial height of the gas"),
        ordinance("6-2", 2),
        formula="Hi = min(Ho, Ho + 2 (V − 1.5) D)",
        numbers=f"min({height}, {height} + 2 × ({velocity} − 1.5) × {diameter})",
        result=f"{initial} m",
    )
    in_wake = "−1.5 Hb (Hi < Hb)" if curve.initial_height_m < curve.building_m else "Hi − 2.5 Hb (Hb ≤ Hi < 2.5 Hb)"
    working.step(
        text("建物の影響による低下高さ", "Downwash by the building"),
        table,
        formula=f"ΔHd = {in_wake if curve.in_wake else '0 (Hi ≥ 2.5 Hb)'}",
        numbers=f"Hi = {initial} m, Hb = {building} m",
        result=f"{show(curve.downwash_m)} m",
    )
    from_nearer = text(
        "風下距離の範囲（排出口と建物のうち、敷地境界に近い方の距離から）",
        "Range of x: from the nearer of the outlet's and the building's distances to the boundary",
    )
    from_outlet = text(
        "風下距離の範囲（排出口から敷地境界までの距離から）", "Range of x: from the outlet's distance to the boundary"
    )
    working.step(from_nearer if curve.in_wake else from_outlet, RATE_METHOD, result=f"x ≥ {show(curve.start_m)} m")
    axis, (horizontal, vertical) = show(curve.axis_height_m(x)), map(show, curve.spreads_m(x))
    working.step(
        text("F(x) が最大となる距離での拡散幅", "Spread where F(x) is largest"),
        DISPERSION_METHOD,
        numbers=f"x = {show(x, 4)} m",
        result=f"σy = {horizontal} m, σz = {vertical} m",
    )
    if curve.rise.final_m:
        rise, power = curve.rise, Fraction(curve.rise.power).limit_denominator(3)
        working.step(
            text("その距離での上昇高さ（Briggs の式、暫定）", "Rise there, by Briggs' formula (provisional)"),
            DISPERSION_METHOD,
            formula=f"ΔH = min(c × x^({power}), ΔHf)",
            numbers=f"min({show(rise.coefficient)} × {show(x, 4)}^({power}), {show(rise.final_m)})",
            result=f"{show(rise.at(x))} m",
        )
    downwash = f"({show(curve.downwash_m)})"
    working.step(
        text("その距離での流れの中心軸の高さ", "Height of the plume's axis there"),
        table,
        formula="He(x) = 0 (Hi + ΔHd < 0.5 Hb)" if curve.grounded else "He(x) = Hi + ΔH + ΔHd",
        numbers=f"{initial} + {downwash} < 0.5 × {building}"
        if curve.grounded
        else f"{initial} + {show(curve.rise.at(x))} + {downwash}",
        result=f"{axis} m",
    )
    working.step(
        text("F(x) の最大値", "Maximum of F(x)"),
        table,
        formula="F(x) = exp(−He(x)² / (2 σz²)) / (3.14 σy σz)",
        numbers=f"exp(−{axis}² / (2 × {vertical}²)) / (3.14 × {horizontal} × {vertical})",
        result=f"{show(f_max)} s/m³N",
    )
