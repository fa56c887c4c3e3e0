"""What the ambient, outlet and water tests have in common."""

from collections.abc import Sequence
from datetime import date
from typing import Annotated, Literal

from pydantic import Field

from odorcalc.inputs import Number
from odorcalc.refusal import Refusal
from odorcalc.text import Text, text

IN_FORCE_FROM = date(1996, 4, 1)
AMENDED_ON = date(2016, 8, 19)
SMALLEST_PANEL = 6
LARGEST_PANEL = 30
BAG_ML = 3000
FLASK_ML = 100

Answer = Literal["correct", "wrong", "unsure"]
Dilution = Annotated[Number, Field(ge=1, le=10**9)]


def allows_unsure(tested_on: date) -> bool:
    return tested_on < AMENDED_ON


def injection_ml(dilution: float, *, water: bool = False) -> float:
    """How much of the sample goes into a 3 L bag, or into a flask that holds 100 mL in all."""
    return (FLASK_ML if water else BAG_ML) / dilution


def check_day(tested_on: date) -> None:
    if tested_on < IN_FORCE_FROM:
        raise Refusal(
            "tested_on",
            text(
                "この算定方法は 1996年4月1日から適用されます。日付を確認してください。",
                "The method applies from 1 April 1996. Check the date.",
            ),
        )


def check_panel(answers: Sequence[Sequence[Answer]], tested_on: date, field: str) -> None:
    if len(answers) < SMALLEST_PANEL:
        raise Refusal(
            field,
            text(
                f"パネルは 6 人以上必要です（入力は {len(answers)} 人）。",
                f"A panel has 6 or more members, and this has {len(answers)}.",
            ),
        )
    for panelist, row in enumerate(answers):
        if "unsure" in row and not allows_unsure(tested_on):
            raise Refusal(
                f"{field}.{panelist}.{row.index('unsure')}",
                text(
                    "2016年8月19日以降の試験では「不明」は回答になりません。パネルは必ずどれかを選びます。",
                    "From 19 August 2016, “unsure” is not an answer: the panelist must choose.",
                ),
            )


def stepwise_warning(stepwise: int, index: int) -> Text:
    return text(
        f"途中の値を小数第 2 位に丸めて計算すると {stepwise} になります。ここでは途中で丸めず、{index} としました。",
        f"Rounding each step to two decimals, as some laboratories do, gives {stepwise}. Unrounded, it is {index}.",
    )
