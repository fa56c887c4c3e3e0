"""emission-estimate: where a year's handling of one substance ends up."""

from itertools import product

from typing_extensions import TypedDict

from odorcalc.articles import NO_ARTICLE
from odorcalc.emissions.activity import Activity
from odorcalc.emissions.manual.devices import GAS_DEVICES, WATER_DEVICES
from odorcalc.emissions.manual.table import DESTINATIONS, Destination, Row
from odorcalc.emissions.processes import PROCESSES
from odorcalc.emissions.processes.base import Process, Term, span_text
from odorcalc.emissions.quantities import QUANTITIES
from odorcalc.emissions.trains import train
from odorcalc.emissions.treatment import Rates, pass_through
from odorcalc.refusal import Refusal
from odorcalc.substances import SUBSTANCES
from odorcalc.text import Text, text
from odorcalc.trace import Trace, Working, show

ROUNDING = 1e-9
Split = dict[Destination, float]


class Amount(TypedDict):
    low: float
    typical: float
    high: float


class Estimate(TypedDict):
    """The typical amounts add up to `handled_kg`. The ends of different amounts do not occur together."""

    handled_kg: float
    kg: dict[Destination, Amount]
    limits_of_use: list[Text]
    trace: Trace


def estimate(given: Activity) -> Estimate:
    process, row = _chosen(given)
    working = Working()
    working.rely_on("interpretation", row.caution)
    handled = process.handled_kg(given, working)
    terms = process.terms(given, row, working)
    rest_to = given.rest_to or row.rest or process.table.rest
    sources = _before_treatment(handled, terms, rest_to, working)
    gas = train("gas", GAS_DEVICES, given.gas_devices, given.gas_form, working)
    water = train("water", WATER_DEVICES, given.water_devices, given.water_form, working)
    typical = _treat(sources[1], gas.typical, water.typical, working)
    cases = [typical, *(_treat(*case) for case in product(sources, gas.extremes, water.extremes))]
    working.step(
        text("物質収支（代表値）", "Mass balance, at the typical figures"),
        NO_ARTICLE,
        numbers=" + ".join(show(kg) for kg in typical.values() if kg) or "0",
        result=f"{show(sum(typical.values()))} kg",
    )
    treatments = ((GAS_DEVICES, given.gas_devices), (WATER_DEVICES, given.water_devices))
    tables = [process.table, *(table for table, devices in treatments if devices)]
    return {
        "handled_kg": handled,
        "kg": {
            to: Amount(low=min(case[to] for case in cases), typical=typical[to], high=max(case[to] for case in cases))
            for to in DESTINATIONS
        },
        "limits_of_use": list(
            {note["en"]: note for table in tables for note in (*table.limits, *table.readings)}.values()
        ),
        "trace": working.trace(),
    }


def _one_of(field: str, keys: list[str]) -> Refusal:
    named = ", ".join(key or '""' for key in keys) or '""'
    return Refusal(field, text(f"次のいずれかを指定してください: {named}", f"Give one of: {named}"))


def _chosen(given: Activity) -> tuple[Process, Row]:
    process = PROCESSES.get(given.process)
    if process is None:
        raise _one_of("process", list(PROCESSES))
    row = process.row(given.row)
    if row is None:
        raise _one_of("row", [row.key for row in process.rows])
    if given.variant not in (process.variants or [""]):
        raise _one_of("variant", list(process.variants))
    if given.substance and given.substance not in row.odorants:
        name = SUBSTANCES[given.substance].name
        raise Refusal(
            "substance",
            text(
                f"この行は{name['ja']}の係数ではありません。別の行を選んでください。",
                f"This row is not for {name['en']}. Choose another row.",
            ),
        )
    unused = text("この行では使いません。削除してください。", "This row does not use it. Remove it.")
    if not process.asks_content and given.content_pct != 100:
        raise Refusal("content_pct", unused)
    for key, value in given.quantities.items():
        if key not in process.asks(row):
            raise Refusal(f"quantities.{key}", unused)
        if (most := QUANTITIES[key].most) and value > most:
            raise Refusal(
                f"quantities.{key}",
                text(
                    f"{most} 以下の値を入力してください。単位も確認してください。",
                    f"Enter {most} or less. Check the unit.",
                ),
            )
    for key in given.own_factors.keys() - {column.key for column in process.factors(row)}:
        raise Refusal(f"own_factors.{key}", unused)
    return process, row


def _before_treatment(handled_kg: float, terms: list[Term], rest_to: Destination, working: Working) -> list[Split]:
    """The split at the lowest, the typical and the highest release."""
    splits, rests = [], []
    for end in range(3):
        split = {to: float(sum(term.kg[end] for term in terms if term.to == to)) for to in DESTINATIONS}
        accounted = sum(split.values())
        if accounted > handled_kg * (1 + ROUNDING):
            raise Refusal(
                "amount",
                text(
                    f"係数による量の合計 {show(accounted)} kg が、対象物質の取扱量 {show(handled_kg)} kg を超えます。"
                    "数量と単位を確認してください。",
                    f"The factors account for {show(accounted)} kg, more than the {show(handled_kg)} kg of the "
                    "substance handled. Check the quantities and their units.",
                ),
            )
        rests.append(0.0 if accounted > handled_kg * (1 - ROUNDING) else handled_kg - accounted)
        split[rest_to] += rests[-1]
        splits.append(split)
    if any(rests):
        name = DESTINATIONS[rest_to]
        working.step(
            text(f"残り：{name['ja']}", f"The rest: {name['en']}"),
            NO_ARTICLE,
            numbers=f"{show(handled_kg)} − {span_text(handled_kg - rests[0], handled_kg - rests[2])}",
            result=f"{span_text(rests[0], rests[2])} kg",
        )
    return splits


def _treat(source: Split, gas: tuple[Rates, ...], water: tuple[Rates, ...], working: Working | None = None) -> Split:
    """A scrubber's liquor joins the wastewater before that is treated. What aeration strips escapes untreated."""
    exhaust = pass_through(source["air"], gas, working)
    effluent = pass_through(source["water"] + exhaust.residue_kg["water"], water, working)
    return source | {
        "air": exhaust.released_kg + effluent.residue_kg["air"],
        "water": effluent.released_kg,
        "waste": source["waste"] + exhaust.residue_kg["waste"] + effluent.residue_kg["waste"],
        "decomposed": source["decomposed"] + exhaust.decomposed_kg + effluent.decomposed_kg,
    }
