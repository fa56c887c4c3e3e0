"""An outlet's reading and its limit, by the notice's own table where one covers the outlet, else by the formula."""

from decimal import Decimal

from odorcalc.articles import LOCAL_NOTICE
from odorcalc.flows import emission_rate_m3n_min, substance_flow_m3n_h
from odorcalc.limits.outlet_flow import NO_OUTLET_STANDARD, TOO_LOW, corrected_height_m, outlet_flow_limit_m3n_h
from odorcalc.limits.outlet_odor import RATE_FROM_M, find_f_max, index_limit, rate_limit
from odorcalc.readings import Outlet, Reading, Unit, missing
from odorcalc.refusal import Refusal
from odorcalc.rounding import significant, tidy, to_decimal
from odorcalc.standards import OutletRule, Standards
from odorcalc.substances import ODOR_INDEX, SUBSTANCES
from odorcalc.text import text
from odorcalc.trace import Working, show
from odorcalc.verdicts.comparison import Comparison, NoLimit, quantity

# A computed limit is compared as it is printed in the working.
PRINTED_FIGURES = 6
NO_OUTLET = text(
    "基準値は排出口の高さなどで決まります。どの排出口の測定かを指定してください。",
    "The limit depends on the outlet's height and more. Say which outlet was measured.",
)
STATED_UNITS: dict[str, Unit] = {"index": "", "ppm": "ppm", "flow": "m3N/h"}


def outlet_comparison(reading: Reading, standards: Standards, working: Working) -> Comparison:
    rules = [rule for rule in standards.outlet_rules if rule.item == reading.item]
    regulated = reading.item == ODOR_INDEX or SUBSTANCES[reading.item].has_outlet_standard
    if not regulated and not rules:
        raise NoLimit("no-standard", NO_OUTLET_STANDARD)
    if (outlet := reading.outlet) is None:
        raise NoLimit("undecided", NO_OUTLET)
    unrounded = None
    try:
        if rule := next((rule for rule in rules if _covers(rule, outlet)), None):
            limit, unit = _stated_limit(rule, outlet, working)
        elif not regulated:
            raise NoLimit("no-standard", NO_OUTLET_STANDARD)
        elif standards.boundary_index is None:
            limit, unit = _flow_limit(outlet, standards.boundary_ppm[reading.item], working), "m3N/h"
        elif outlet.height_m < RATE_FROM_M:
            low = index_limit(outlet, standards.boundary_index)
            working.include(low["trace"])
            limit, unit = Decimal(low["limit_index"]), ""
            unrounded = significant(max(low["exact_index"], standards.boundary_index), PRINTED_FIGURES)
        else:
            high = rate_limit(outlet, standards.boundary_index)
            working.include(high["trace"])
            limit, unit = significant(high["exact_m3n_min"], PRINTED_FIGURES), "m3N/min"
        return Comparison(_value_in(unit, reading, outlet, limit, working), limit, unit, unrounded)
    except Refusal as lacking:
        raise NoLimit("undecided", lacking.message) from None


def _covers(rule: OutletRule, outlet: Outlet) -> bool:
    (lowest, highest), (narrowest, widest) = rule.spans
    if not lowest <= outlet.height_m < highest:
        return False
    if (narrowest or rule.diameter_below_m) and not narrowest <= tidy(outlet.need("diameter_m")) < widest:
        return False
    if rule.building == "any":
        return True
    return (outlet.height_m < tidy(2.5 * outlet.need("building_height_m"))) == (rule.building == "under-2.5")


def _stated_limit(rule: OutletRule, outlet: Outlet, working: Working) -> tuple[Decimal, Unit]:
    stated, unit = show(rule.value), STATED_UNITS.get(rule.kind, "m3N/min")
    limit, formula, numbers = rule.value, "", f"Ho = {show(outlet.height_m)} m"
    if rule.kind == "rate-per-height-squared":
        limit = rule.value * to_decimal(outlet.height_m) ** 2
        formula, numbers = f"qt = {stated} × Ho²", f"{stated} × {show(outlet.height_m)}²"
    elif rule.kind == "rate-over-f-max":
        f_max, _ = find_f_max(outlet, working)
        limit = significant(float(rule.value) / f_max, PRINTED_FIGURES)
        formula, numbers = f"qt = {stated} / Fmax", f"{stated} / {show(f_max)}"
    elif outlet.bore_m:
        numbers += f", D = {show(outlet.bore_m)} m"
    label = text("告示の表が定める気体排出口の基準値", "Outlet limit from the notice's own table")
    working.step(label, LOCAL_NOTICE, formula=formula, numbers=numbers, result=quantity(limit, unit))
    return limit, unit


def _flow_limit(outlet: Outlet, boundary_ppm: Decimal, working: Working) -> Decimal:
    limit = outlet_flow_limit_m3n_h(corrected_height_m(outlet, working), boundary_ppm, working)
    if limit is None:
        raise NoLimit("no-standard", TOO_LOW)
    return significant(limit, PRINTED_FIGURES)


def _value_in(unit: Unit, reading: Reading, outlet: Outlet, limit: Decimal, working: Working) -> Decimal:
    value, measured_in = reading.in_legal_unit()
    if measured_in == unit:
        return value
    if unit == "m3N/min":
        return significant(emission_rate_m3n_min(int(value), outlet.need("flow_m3n_s"), working), PRINTED_FIGURES)
    if unit == "m3N/h":
        return _measured_flow(value, outlet, limit, working)
    raise NoLimit(
        "undecided",
        text(
            "この排出口の規制基準は、臭気指数または濃度で定められています。"
            "流量や排出強度ではなく、その値を入力してください。",
            "This outlet's standard is an odor index or a concentration. Enter that, not a flow or an emission rate.",
        ),
    )


def _measured_flow(ppm: Decimal, outlet: Outlet, limit: Decimal, working: Working) -> Decimal:
    if outlet.dry_flow_m3n_h:
        return substance_flow_m3n_h(ppm, outlet.dry_flow_m3n_h, working)
    # Dry gas is never more than all the gas, so the whole flow can show compliance, though never an exceedance.
    whole_m3n_h = 3600 * (outlet.known("flow_m3n_s") or 0)
    if not whole_m3n_h or substance_flow_m3n_h(ppm, whole_m3n_h, Working()) > limit:
        raise missing("dry_flow_m3n_h")
    working.warn(
        text(
            "乾き排出ガス量がないため、水分を含む流量で計算しました。実際の流量はこれ以下です。",
            "No dry gas flow was given, so the whole flow was used. The true value is no higher.",
        )
    )
    return substance_flow_m3n_h(ppm, whole_m3n_h, working)
