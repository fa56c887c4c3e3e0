"""threshold-odor-index: the triangle bag method for an outlet's gas, and the flask method for water."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Annotated, Literal, NotRequired

from pydantic import Field
from typing_extensions import TypedDict

from odorcalc.articles import OLFACTORY_METHOD
from odorcalc.flows import emission_rate_m3n_min
from odorcalc.inputs import Day, Input
from odorcalc.olfactory.method import LARGEST_PANEL, Answer, Dilution, check_day, check_panel, stepwise_warning
from odorcalc.readings import GasFlow
from odorcalc.refusal import Refusal
from odorcalc.rounding import half_up
from odorcalc.text import text
from odorcalc.trace import Trace, Working, show

ABOUT_THREEFOLD = (2.5, 4)
# 3, 10, 30, 100 and so on
DILUTION_SERIES = tuple(lead * 10**power for power in range(9) for lead in (3, 10))


class ThresholdOdorIndexInput(Input):
    tested_on: Day
    sample: Literal["outlet", "water"] = "outlet"
    dilutions: Annotated[list[Dilution], Field(min_length=2, max_length=20)]
    # A row for each panelist, from the first dilution on.
    answers: Annotated[list[Annotated[list[Answer], Field(min_length=1)]], Field(max_length=LARGEST_PANEL)]
    flow_m3n_s: GasFlow | None = None


class ThresholdOdorIndex(TypedDict):
    threshold: float
    index: int
    thresholds: list[float | None]  # None for a panelist who missed the first dilution, or none
    stepwise_index: NotRequired[int]
    emission_rate_m3n_min: NotRequired[float]
    trace: Trace


def first_miss(answers: Sequence[Answer]) -> int | None:
    return next((place for place, answer in enumerate(answers) if answer != "correct"), None)


def threshold_odor_index(given: ThresholdOdorIndexInput) -> ThresholdOdorIndex:
    _check_series(given)
    working = Working()
    if given.sample == "water":
        working.rely_on(
            "interpretation",
            text(
                "排出水（三点比較式フラスコ法）は、排出口の試料と同じ式で計算しています（解釈）。",
                "Water, by the flask method, is computed in the same way as an outlet's gas (an interpretation).",
            ),
        )
    values = [_panelist_threshold(number, row, given.dilutions, working) for number, row in enumerate(given.answers, 1)]
    _check_complete(given, values, working)
    kept = sorted(values)[1:-1]
    mean = math.fsum(kept) / len(kept)
    index = int(half_up(10 * mean))
    working.step(
        text("最大と最小を 1 つずつ除いた平均", "Mean without one highest and one lowest"),
        OLFACTORY_METHOD,
        formula="X = ΣXi / (n − 2)",
        numbers=f"({' + '.join(show(value, 5) for value in kept)}) / {len(kept)}",
        result=show(mean),
    )
    label = text("臭気指数（整数に四捨五入）", "Odor index, rounded half up")
    working.step(label, OLFACTORY_METHOD, formula="Y = 10 X", numbers=f"10 × {show(mean)}", result=str(index))
    result: ThresholdOdorIndex = {
        "threshold": mean,
        "index": index,
        "thresholds": [value if math.isfinite(value) else None for value in values],
        "trace": working.trace(),
    }
    stepwise = int(half_up(10 * half_up(float(sum(half_up(value, 2) for value in kept)) / len(kept), 2)))
    if stepwise != index:
        result["stepwise_index"] = stepwise
        working.warn(stepwise_warning(stepwise, index))
    if given.flow_m3n_s:
        result["emission_rate_m3n_min"] = emission_rate_m3n_min(index, given.flow_m3n_s, working)
    result["trace"] = working.trace()
    return result


def _panelist_threshold(number: int, row: list[Answer], dilutions: list[float], working: Working) -> float:
    miss = first_miss(row)
    if miss is None:
        label = text(
            f"パネル {number}：最後まで正解のため最大とする（解釈）",
            f"Panelist {number} never missed: the highest (interpretation)",
        )
        working.step(label, OLFACTORY_METHOD, result=f"> {show(math.log10(dilutions[len(row) - 1]), 5)}")
        working.rely_on("interpretation")
        return math.inf
    if miss == 0:
        label = text(
            f"パネル {number}：最初から不正解のため最小とする（解釈）",
            f"Panelist {number} missed the first: the lowest (interpretation)",
        )
        working.step(label, OLFACTORY_METHOD, result=f"< {show(math.log10(dilutions[0]), 5)}")
        working.rely_on("interpretation")
        return -math.inf
    hit, missed = dilutions[miss - 1], dilutions[miss]
    value = (math.log10(hit) + math.log10(missed)) / 2
    working.step(
        text(f"パネル {number} の閾値", f"Threshold of panelist {number}"),
        OLFACTORY_METHOD,
        formula="Xi = (log M1 + log M0) / 2",
        numbers=f"(log {show(hit, 10)} + log {show(missed, 10)}) / 2",
        result=show(value, 5),
    )
    return value


def _check_series(given: ThresholdOdorIndexInput) -> None:
    check_day(given.tested_on)
    check_panel(given.answers, given.tested_on, "answers")
    for place, (before, after) in enumerate(pairwise(given.dilutions), 1):
        if not ABOUT_THREEFOLD[0] <= after / before <= ABOUT_THREEFOLD[1]:
            raise Refusal(
                f"dilutions.{place}",
                text(
                    "希釈倍数は 30、100、300 のように約 3 倍ずつ上げます。",
                    "Dilutions rise about threefold, as in 30, 100, 300.",
                ),
            )
    for panelist, row in enumerate(given.answers):
        if len(row) > len(given.dilutions):
            raise Refusal(
                f"answers.{panelist}",
                text("回答の数が希釈倍数の数より多くなっています。", "There are more answers than dilutions."),
            )
    if given.sample == "water" and given.flow_m3n_s:
        raise Refusal(
            "flow_m3n_s",
            text(
                "排出水に臭気排出強度はありません。空欄にしてください。",
                "Water has no emission rate. Leave this empty.",
            ),
        )


def _check_complete(given: ThresholdOdorIndexInput, values: list[float], working: Working) -> None:
    if values.count(-math.inf) > 1:
        raise Refusal(
            "answers",
            text(
                "最初の希釈倍数で 2 人以上が不正解です。希釈倍数を下げて試験をやり直してください。",
                "Two or more panelists missed the first dilution. Test again from a lower one.",
            ),
        )
    if values.count(math.inf) > 1:
        raise Refusal(
            "answers",
            text(
                "正解を続けているパネルが 2 人以上います。さらに希釈して試験を続けてください。",
                "Two or more panelists have not yet missed. Go on to the next dilution.",
            ),
        )
    if math.inf in values:
        reached = len(given.answers[values.index(math.inf)])
        if any((first_miss(row) or 0) > reached for row in given.answers):
            working.warn(
                text(
                    "不正解のないパネルの回答が、ほかのパネルより早く終わっています。"
                    "記入漏れがないか確認してください。",
                    "The panelist who never missed stopped before others did. Check that no answer was left out.",
                )
            )
