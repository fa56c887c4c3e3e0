"""Every calculation by name. The command, the API and the calculator pages all run these."""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal, InvalidOperation
from typing import Any

from odorcalc.inputs import Input
from odorcalc.instrumental.gas import GasConcentrationInput, gas_concentration
from odorcalc.instrumental.water import WaterConcentrationInput, water_concentration
from odorcalc.intensity import OdorIntensityInput, odor_intensity
from odorcalc.limits.effluent import EffluentLimitInput, effluent_limit
from odorcalc.limits.outlet_flow import OutletFlowLimitInput, outlet_flow_limit
from odorcalc.limits.outlet_odor import OutletOdorLimitInput, outlet_odor_limit
from odorcalc.olfactory.ambient import AmbientOdorIndexInput, ambient_odor_index
from odorcalc.olfactory.threshold import ThresholdOdorIndexInput, threshold_odor_index
from odorcalc.periods import PeriodEndInput, period_end
from odorcalc.refusal import Refusal
from odorcalc.text import Text, say, text
from odorcalc.verdicts import VerdictInput, verdict_of


@dataclass(frozen=True)
class Calculation:
    name: str
    title: Text
    input: type[Input]
    function: Callable[[Any], Mapping[str, Any]]

    def __call__(self, data: object) -> dict[str, Any]:
        result = dict(self.function(self.input.parse(data)))
        return {"mark": result["trace"]["mark"], **result}


CALCULATIONS = {
    calculation.name: calculation
    for calculation in (
        Calculation("verdict", text("測定値の判定", "Verdict on a measured value"), VerdictInput, verdict_of),
        Calculation(
            "outlet-flow-limit",
            text("気体排出口の基準値（特定悪臭物質）", "Outlet limit for a substance"),
            OutletFlowLimitInput,
            outlet_flow_limit,
        ),
        Calculation(
            "outlet-odor-limit",
            text("気体排出口の基準値（臭気指数）", "Outlet limit for the odor index"),
            OutletOdorLimitInput,
            outlet_odor_limit,
        ),
        Calculation(
            "effluent-limit",
            text("排出水の基準値（特定悪臭物質）", "Effluent limit for a substance"),
            EffluentLimitInput,
            effluent_limit,
        ),
        Calculation(
            "ambient-odor-index",
            text("臭気指数（環境試料）", "Odor index of ambient air"),
            AmbientOdorIndexInput,
            ambient_odor_index,
        ),
        Calculation(
            "threshold-odor-index",
            text("臭気指数（排出口試料・排出水試料）", "Odor index of outlet gas or water"),
            ThresholdOdorIndexInput,
            threshold_odor_index,
        ),
        Calculation(
            "gas-concentration", text("気体中の濃度", "Concentration in gas"), GasConcentrationInput, gas_concentration
        ),
        Calculation(
            "water-concentration",
            text("排出水中の濃度", "Concentration in water"),
            WaterConcentrationInput,
            water_concentration,
        ),
        Calculation(
            "odor-intensity",
            text("臭気強度と濃度", "Odor intensity and concentration"),
            OdorIntensityInput,
            odor_intensity,
        ),
        Calculation("period-end", text("期間の末日", "Last day of a period"), PeriodEndInput, period_end),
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
    return {"error": {"field": refusal.field, "message": say(refusal.message, language)}}


def read_json(raw: bytes, largest_bytes: int) -> object:
    """Numbers stay in decimal. NaN and infinity pass here, so that the field which holds one can be named."""
    if len(raw) > largest_bytes:
        size = largest_bytes // 2**20
        raise Refusal(
            "", text(f"入力が {size} MB を超えています。分けてください。", f"The input is over {size} MB. Split it.")
        )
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
    except RecursionError:
        reason = text("JSON の入れ子が深すぎます。", "The JSON is nested too deeply.")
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
