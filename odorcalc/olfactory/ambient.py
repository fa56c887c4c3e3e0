"""ambient-odor-index: the triangle bag method for air from the site boundary."""

import math
from collections.abc import Sequence
from decimal import Decimal
from typing import Annotated, NotRequired

from pydantic import Field
from typing_extensions import TypedDict

from odorcalc.articles import OLFACTORY_METHOD
from odorcalc.inputs import Day, Input
from odorcalc.olfactory.method import LARGEST_PANEL, Answer, Dilution, check_day, check_panel, stepwise_warning
from odorcalc.refusal import Refusal
from odorcalc.rounding import half_up
from odorcalc.text import text
from odorcalc.trace import Trace, Working, show

TRIALS = 3
LOWEST_DILUTION = 10
DETECTED_FROM = Decimal("0.58")
SCORES: dict[Answer, Decimal] = {"correct": Decimal(1), "wrong": Decimal(0), "unsure": Decimal("0.33")}


class Round(Input):
    dilution: Annotated[Dilution, Field(ge=LOWEST_DILUTION)]
    answers: Annotated[list[list[Answer]], Field(max_length=LARGEST_PANEL)]  # a row for each panelist


class AmbientOdorIndexInput(Input):
    tested_on: Day
    rounds: Annotated[list[Round], Field(min_length=1, max_length=8)]


class AmbientOdorIndex(TypedDict):
    below: bool
    index: int
    exact_index: float
    rates: list[float]
    stepwise_index: NotRequired[int]  # only where rounding each step gives another index
    trace: Trace


def correct_rate(answers: Sequence[Sequence[Answer]]) -> Decimal:
    scores = [SCORES[answer] for row in answers for answer in row]
    return sum(scores, Decimal(0)) / len(scores)


def another_round_is_due(answers: Sequence[Sequence[Answer]]) -> bool:
    return correct_rate(answers) >= DETECTED_FROM


def ambient_odor_index(given: AmbientOdorIndexInput) -> AmbientOdorIndex:
    _check_rounds(given)
    working = Working()
    rates = [correct_rate(each.answers) for each in given.rounds]
    for each, rate in zip(given.rounds, rates, strict=True):
        count, dilution = TRIALS * len(each.answers), show(each.dilution)
        working.step(
            text(f"希釈倍数 {dilution} の平均正解率", f"Mean score at dilution {dilution}"),
            OLFACTORY_METHOD,
            numbers=f"{show(float(rate * count))} / {count}",
            result=f"{show(float(rate), 4)} {'≥' if rate >= DETECTED_FROM else '<'} 0.58",
        )
    if len(rates) == 1:
        return _below(given.rounds[0].dilution, float(rates[0]), working)
    if len(rates) > 2:
        working.rely_on(
            "interpretation",
            text(
                "2 回目も平均正解率が 0.58 以上のため、さらに希釈して、最後の 2 回から求めました（解釈）。",
                "The second round still scored 0.58 or more, so the test went on and its last two rounds count "
                "(an interpretation).",
            ),
        )
    dilution_before, (r1, r0) = given.rounds[-2].dilution, rates[-2:]
    exact = 10 * math.log10(dilution_before) + float(10 * (r1 - DETECTED_FROM) / (r1 - r0))
    index = int(half_up(exact))
    high, low = show(float(r1), 4), show(float(r0), 4)
    working.step(
        text("臭気指数（整数に四捨五入）", "Odor index, rounded half up"),
        OLFACTORY_METHOD,
        formula="Y = 10 log M + 10 (r1 − 0.58) / (r1 − r0)",
        numbers=f"10 × log {show(dilution_before)} + 10 × ({high} − 0.58) / ({high} − {low}) = {show(exact, 5)}",
        result=str(index),
    )
    stepwise = _stepwise_index(dilution_before, r1, r0)
    result: AmbientOdorIndex = {
        "below": False,
        "index": index,
        "exact_index": exact,
        "rates": [float(rate) for rate in rates],
        "trace": working.trace(),
    }
    if stepwise is not None and stepwise != index:
        result["stepwise_index"] = stepwise
        result["trace"]["warnings"].append(stepwise_warning(stepwise, index))
    return result


def _below(dilution: float, rate: float, working: Working) -> AmbientOdorIndex:
    exact = 10 * math.log10(dilution)
    index = int(half_up(exact))
    working.step(
        text("臭気指数（当初希釈倍数で 0.58 未満）", "Odor index: under 0.58 at the first dilution"),
        OLFACTORY_METHOD,
        formula="Y < 10 log M",
        numbers=f"10 × log {show(dilution)}",
        result=f"< {index}",
    )
    return {"below": True, "index": index, "exact_index": exact, "rates": [rate], "trace": working.trace()}


def _stepwise_index(dilution: float, r1: Decimal, r0: Decimal) -> int | None:
    r1, r0 = half_up(r1, 2), half_up(r0, 2)
    if r1 == r0:
        return None
    return int(half_up(10 * (half_up(math.log10(dilution), 2) + half_up((r1 - DETECTED_FROM) / (r1 - r0), 2))))


def _check_rounds(given: AmbientOdorIndexInput) -> None:
    check_day(given.tested_on)
    for number, each in enumerate(given.rounds):
        field = f"rounds.{number}"
        check_panel(each.answers, given.tested_on, f"{field}.answers")
        for panelist, row in enumerate(each.answers):
            if len(row) != TRIALS:
                three = text("各パネルの回答は 3 回分必要です。", "Each panelist answers three times in a round.")
                raise Refusal(f"{field}.answers.{panelist}", three)
        if not number:
            continue
        before = given.rounds[number - 1]
        if not another_round_is_due(before.answers):
            raise Refusal(
                field,
                text(
                    "前の回の平均正解率が 0.58 未満のため、試験はそこで終了しています。この回を除いてください。",
                    "The round before scored under 0.58, which ended the test. Remove this round.",
                ),
            )
        if not math.isclose(each.dilution, 10 * before.dilution):
            due = show(10 * before.dilution)
            tenfold = text(
                f"希釈倍数は前の回の 10 倍（{due}）です。", f"The dilution is ten times the last one: {due}."
            )
            raise Refusal(f"{field}.dilution", tenfold)
        if len(each.answers) != len(before.answers):
            same = text(
                "どの回も同じパネルで行います。人数を確認してください。",
                "The same panel sits every round. Check its size.",
            )
            raise Refusal(f"{field}.answers", same)
    if another_round_is_due(given.rounds[-1].answers):
        due = show(10 * given.rounds[-1].dilution)
        raise Refusal(
            "rounds",
            text(
                f"最後の回の平均正解率が 0.58 以上です。希釈倍数 {due} の回が必要です。",
                f"The last round scored 0.58 or more. A round at dilution {due} is needed.",
            ),
        )
