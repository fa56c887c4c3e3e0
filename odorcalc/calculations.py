"""Every calculation by name. The command, the API and the calculator pages all run these."""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from functools import cached_property
from importlib import import_module
from typing import Any

from odorcalc.inputs import Input
from odorcalc.json_limits import check_shape
from odorcalc.refusal import Refusal
from odorcalc.text import Text, say, text


@dataclass(frozen=True)
class Calculation:
    """Its module is loaded on first use, so that one calculation never waits for the tables of another."""

    name: str
    title: Text
    module: str
    input_name: str
    function_name: str

    @cached_property
    def input(self) -> type[Input]:
        return getattr(import_module(f"odorcalc.{self.module}"), self.input_name)

    @cached_property
    def function(self) -> Callable[[Any], Mapping[str, Any]]:
        return getattr(import_module(f"odorcalc.{self.module}"), self.function_name)

    def __call__(self, data: object) -> dict[str, Any]:
        result = self.function(self.input.parse(data))
        return {"mark": result["trace"]["mark"], **result}


CALCULATIONS = {
    calculation.name: calculation
    for calculation in (
        Calculation(
            "verdict", text("測定値の判定", "Verdict on a measured value"), "verdicts", "VerdictInput", "verdict_of"
        ),
        Calculation(
            "outlet-flow-limit",
            text("気体排出口の基準値（特定悪臭物質）", "Outlet limit for a substance"),
            "limits.outlet_flow",
            "OutletFlowLimitInput",
            "outlet_flow_limit",
        ),
        Calculation(
            "outlet-odor-limit",
            text("気体排出口の基準値（臭気指数）", "Outlet limit for the odor index"),
            "limits.outlet_odor",
            "OutletOdorLimitInput",
            "outlet_odor_limit",
        ),
        Calculation(
            "effluent-limit",
            text("排出水の基準値（特定悪臭物質）", "Effluent limit for a substance"),
            "limits.effluent",
            "EffluentLimitInput",
            "effluent_limit",
        ),
        Calculation(
            "ambient-odor-index",
            text("臭気指数（環境試料）", "Odor index of ambient air"),
            "olfactory.ambient",
            "AmbientOdorIndexInput",
            "ambient_odor_index",
        ),
        Calculation(
            "threshold-odor-index",
            text("臭気指数（排出口試料・排出水試料）", "Odor index of outlet gas or water"),
            "olfactory.threshold",
            "ThresholdOdorIndexInput",
            "threshold_odor_index",
        ),
        Calculation(
            "gas-concentration",
            text("気体中の濃度", "Concentration in gas"),
            "instrumental.gas",
            "GasConcentrationInput",
            "gas_concentration",
        ),
        Calculation(
            "water-concentration",
            text("排出水中の濃度", "Concentration in water"),
            "instrumental.water",
            "WaterConcentrationInput",
            "water_concentration",
        ),
        Calculation(
            "odor-intensity",
            text("臭気強度と濃度", "Odor intensity and concentration"),
            "intensity",
            "OdorIntensityInput",
            "odor_intensity",
        ),
        Calculation(
            "period-end", text("期間の末日", "Last day of a period"), "periods", "PeriodEndInput", "period_end"
        ),
        Calculation(
            "treatment",
            text("処理装置を通した後の排出量", "What passes a series of treatments"),
            "emissions.treatment",
            "TreatmentInput",
            "treatment",
        ),
        Calculation(
            "emission-estimate",
            text("排出量の推計", "Estimate of emissions"),
            "emissions.estimate",
            "Activity",
            "estimate",
        ),
        Calculation(
            "compliance-advice",
            text("基準を満たすための助言", "What it takes to meet a standard"),
            "emissions.advice",
            "AdviceInput",
            "compliance_advice",
        ),
        Calculation(
            "air-or-water",
            text("大気と水域のどちらに出るか", "Whether a substance goes to air or water"),
            "emissions.guides",
            "AirOrWaterInput",
            "air_or_water",
        ),
        Calculation(
            "unit-conversion",
            text("単位の換算", "Conversion of units"),
            "emissions.guides",
            "UnitConversionInput",
            "unit_conversion",
        ),
        Calculation("plume", text("においの拡散", "Dispersion of an odor"), "dispersion.plume", "PlumeInput", "plume"),
        Calculation(
            "likely-sources",
            text("発生源の推定", "Likely sources"),
            "dispersion.likely",
            "LikelySourcesInput",
            "likely_sources",
        ),
    )
}


def find_calculation(name: str) -> Calculation:
    if name not in CALCULATIONS:
        names = ", ".join(CALCULATIONS)
        raise Refusal(
            "name",
            text(
                f"「{name[:40]}」という計算はありません。次から選んでください: {names}",
                f"No calculation is named “{name[:40]}”. Choose from: {names}",
            ),
        )
    return CALCULATIONS[name]


def calculate(name: str, data: object) -> dict[str, Any]:
    """The result as plain JSON, with its `mark` and its `trace`. Raises `Refusal`."""
    return find_calculation(name)(data)


def answer(calculation: Calculation, data: object, language: str) -> dict[str, Any] | list[dict[str, Any]]:
    """A list is answered with a list, in which an error stands in the place of each refused input."""
    if not isinstance(data, list):
        return calculation(data)
    results = []
    for each in data:
        try:
            results.append(calculation(each))
        except Refusal as refusal:
            results.append(error_of(refusal, language))
    return results


def error_of(refusal: Refusal, language: str) -> dict[str, Any]:
    # Both may quote the input, and JSON can hold half a surrogate pair, which UTF-8 cannot.
    parts = {"field": refusal.field, "message": say(refusal.message, language)}
    return {"error": {name: words.encode(errors="replace").decode() for name, words in parts.items()}}


def read_json(raw: bytes, largest_bytes: int) -> object:
    """Numbers stay in decimal. NaN and infinity pass here, so that the field which holds one can be named."""
    if len(raw) > largest_bytes:
        size = largest_bytes // 2**20
        raise Refusal(
            "", text(f"入力が {size} MB を超えています。分けてください。", f"The input is over {size} MB. Split it.")
        )
    check_shape(raw)
    try:
        return json.loads(
            raw, parse_float=Decimal, parse_int=Decimal, parse_constant=Decimal, object_pairs_hook=_without_repeats
        )
    except json.JSONDecodeError as error:
        reason = text(
            f"JSON として読めません（{error.lineno} 行 {error.colno} 文字目）。",
            f"This is not JSON, at line {error.lineno}, column {error.colno}.",
        )
    except UnicodeDecodeError:
        reason = text("文字コードを UTF-8 にしてください。", "Save the input as UTF-8.")
    except InvalidOperation:
        reason = text("桁が多すぎる数値があります。", "A number has too many digits.")
    raise Refusal("", reason)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for name, value in pairs:
        if name in fields:
            raise Refusal(
                name[:60], text("同じ項目が 2 回あります。1 つにしてください。", "This field is given twice. Keep one.")
            )
        fields[name] = value
    return fields
