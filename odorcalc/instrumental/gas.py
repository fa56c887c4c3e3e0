"""gas-concentration: tables 1 to 8, from an amount or a peak to ppm, and on to an outlet's flow."""

from typing import Annotated, NotRequired

from pydantic import AfterValidator, Field
from typing_extensions import TypedDict

from odorcalc.articles import TEXTBOOK, instrumental_table
from odorcalc.flows import substance_flow_m3n_h
from odorcalc.inputs import Input, NotNegative, Number, Positive
from odorcalc.instrumental.calibration import Calibration, Line, read_line
from odorcalc.instrumental.methods import (
    AMOUNT_SYMBOLS,
    METHOD_OF,
    SOLUTION_ML,
    USUAL_ALIQUOT_ML,
    AmountUnit,
    molar_mass_g_mol,
)
from odorcalc.refusal import Refusal
from odorcalc.substances import SubstanceKey
from odorcalc.text import text
from odorcalc.trace import Trace, Working, show

MOLAR_VOLUME_L = 22.4
ONE_SOURCE = text(
    "量か検量線の、どちらか一方を入力してください。", "Give either the amount or a calibration, not both."
)


def _kilopascals(pressure: float) -> float:
    if not 50 <= pressure <= 120:
        raise Refusal(
            "",
            text(
                "気圧は 50〜120 kPa です。hPa の値なら 10 で割ってください。",
                "Pressure lies from 50 to 120 kPa. If it is in hPa, divide by 10.",
            ),
        )
    return pressure


def _celsius(temperature: float) -> float:
    if not -50 <= temperature <= 100:
        raise Refusal(
            "",
            text(
                "温度は −50〜100 ℃ です。絶対温度なら 273 を引いてください。",
                "Enter −50 to 100 °C. If it is in kelvin, subtract 273.",
            ),
        )
    return temperature


Pressure = Annotated[Number, AfterValidator(_kilopascals)]


class Found(Input):
    amount: NotNegative | None = None
    calibration: Calibration | None = None


class GasConcentrationInput(Found):
    substance: SubstanceKey
    unit: AmountUnit
    isomers: Annotated[list[Found], Field(max_length=3)] = []  # of xylene, in place of one amount
    aliquot_ml: Annotated[Positive, Field(le=SOLUTION_ML)] | None = None
    gas_volume_l: Annotated[Positive, Field(le=10_000)]
    temperature_c: Annotated[Number, AfterValidator(_celsius)]
    pressure_kpa: Pressure
    determination_limit_ppm: Positive | None = None  # the laboratory's own
    dry_flow_m3n_h: Positive | None = None


class GasConcentration(TypedDict):
    ppm: float
    table: int
    determination_limit_ppm: float
    below_determination_limit: bool
    outside_calibration: bool
    lines: list[Line]
    flow_m3n_h: NotRequired[float]
    trace: Trace


def gas_concentration(given: GasConcentrationInput) -> GasConcentration:
    working, method = Working(), METHOD_OF[given.substance]
    amount, lines = _amount(given, working)
    microlitres = _microlitres(given, amount, working)
    volume_l = given.gas_volume_l * 273 / (273 + given.temperature_c) * given.pressure_kpa / 101.3
    ppm = microlitres / volume_l
    if ppm > 10**6:
        raise Refusal(
            "unit",
            text(
                "濃度が 100 % を超えます。量と単位を確認してください。",
                "This is over 100% of the gas. Check the amount and its unit.",
            ),
        )
    working.step(
        text("濃度", "Concentration"),
        instrumental_table(method.table),
        formula="C = A / (V × 273 / (273 + t) × P / 101.3)",
        numbers=f"{show(microlitres)} / ({show(given.gas_volume_l)} × 273 / {show(273 + given.temperature_c)}"
        f" × {show(given.pressure_kpa)} / 101.3)",
        result=f"{show(ppm)} ppm",
    )
    limit = _determination_limit_ppm(given, ppm, working)
    result: GasConcentration = {
        "ppm": ppm,
        "table": method.table,
        "determination_limit_ppm": limit,
        "below_determination_limit": ppm < limit,
        "outside_calibration": any(line["outside_range"] for line in lines),
        "lines": lines,
        "trace": working.trace(),
    }
    if given.dry_flow_m3n_h:
        result["flow_m3n_h"] = float(substance_flow_m3n_h(ppm, given.dry_flow_m3n_h, working))
        result["trace"] = working.trace()
    return result


def _amount(given: GasConcentrationInput, working: Working) -> tuple[float, list[Line]]:
    article, unit = instrumental_table(METHOD_OF[given.substance].table), AMOUNT_SYMBOLS[given.unit]
    if given.isomers and given.substance != "xylene":
        raise Refusal(
            "isomers", text("異性体を合計するのはキシレンだけです。", "Only xylene is summed over its isomers.")
        )
    if given.isomers and (given.amount is not None or given.calibration):
        raise Refusal(
            "isomers",
            text(
                "合計の量か異性体ごとの量の、どちらか一方を入力してください。",
                "Give either the total or the isomers, not both.",
            ),
        )
    parts: dict[str, Found] = {f"isomers.{place}.": isomer for place, isomer in enumerate(given.isomers)} or {"": given}
    amounts, lines = [], []
    for place, part in parts.items():
        if part.calibration and part.amount is None:
            lines.append(read_line(part.calibration, unit, article, working, f"{place}calibration"))
            amounts.append(lines[-1]["amount"])
        elif part.amount is not None and not part.calibration:
            amounts.append(part.amount)
        else:
            raise Refusal(f"{place}amount", ONE_SOURCE)
    if given.isomers:
        numbers = " + ".join(show(amount) for amount in amounts)
        working.step(
            text("異性体の合計", "Sum of the isomers"), article, numbers=numbers, result=f"{show(sum(amounts))} {unit}"
        )
    return sum(amounts), lines


def _microlitres(given: GasConcentrationInput, amount: float, working: Working) -> float:
    method = METHOD_OF[given.substance]
    article, unit = instrumental_table(method.table), AMOUNT_SYMBOLS[given.unit]
    if given.unit not in method.units:
        usual = " / ".join(AMOUNT_SYMBOLS[each] for each in method.units)
        working.warn(
            text(
                f"別表第{method.table}では量を {usual} で表します。{unit} から換算しましたが、単位を確認してください。",
                f"Table {method.table} states amounts in {usual}. This was converted from {unit}; check the unit.",
            )
        )
    if method.from_aliquot:
        aliquot = given.aliquot_ml or USUAL_ALIQUOT_ML
        numbers, amount = f"{show(amount)} × 50 / {show(aliquot)}", amount * SOLUTION_ML / aliquot
        label = text("試料溶液 50 mL 中の量", "Amount in the whole 50 mL")
        working.step(label, article, formula="m × 50 / v", numbers=numbers, result=f"{show(amount)} {unit}")
    elif given.aliquot_ml:
        raise Refusal(
            "aliquot_ml",
            text(
                "分取量を使うのは、アンモニアとトリメチルアミンだけです。",
                "Only ammonia and trimethylamine are found in an aliquot.",
            ),
        )
    if given.unit == "uL":
        return amount
    micrograms, mass = amount / 1000 if given.unit == "ng" else amount, molar_mass_g_mol(given.substance)
    microlitres = MOLAR_VOLUME_L * micrograms / mass
    working.step(
        text("0 ℃、1 気圧での気体の体積", "Volume of the substance at 0 °C and 1 atm"),
        article,
        formula="A = 22.4 × µg / M",
        numbers=f"22.4 × {show(micrograms)} / {show(mass)}",
        result=f"{show(microlitres)} µL",
    )
    return microlitres


def _determination_limit_ppm(given: GasConcentrationInput, ppm: float, working: Working) -> float:
    analyte = METHOD_OF[given.substance].analytes[given.substance]
    by_dnph = analyte.dnph_limit_ppm if given.unit != "uL" else None
    limit = given.determination_limit_ppm or by_dnph or analyte.determination_limit_ppm
    if ppm < limit:
        if given.determination_limit_ppm is None:
            working.rely_on("interpretation")
            working.step(
                text("定量下限（解釈）", "Limit of determination (interpretation)"),
                TEXTBOOK,
                result=f"{show(limit)} ppm",
            )
        working.warn(
            text(
                f"定量下限を下回ります。「{show(limit)} ppm 未満」と報告してください。",
                f"This is under the limit of determination. Report it as “less than {show(limit)} ppm”.",
            )
        )
    return limit
