"""The working of a calculation, as plain JSON that can be stored and shown later in either language."""

from decimal import Decimal
from typing import Literal

from typing_extensions import TypedDict

from odorcalc.text import Text, text

Mark = Literal["statutory", "interpretation", "provisional"]
MARKS_FIRMEST_FIRST: tuple[Mark, ...] = ("statutory", "interpretation", "provisional")
MARK_NAMES: dict[Mark, Text] = {
    "statutory": text("法定", "statutory"),
    "interpretation": text("解釈", "interpretation"),
    "provisional": text("暫定", "provisional"),
}


class Step(TypedDict):
    """`formula`, `numbers` and `result` read the same in both languages, and any of them may be empty."""

    label: Text
    formula: str
    numbers: str
    result: str
    article: Text


class Trace(TypedDict):
    mark: Mark
    steps: list[Step]
    warnings: list[Text]


class Working:
    """Collects a trace. Its mark is that of the least firm rule that was used."""

    def __init__(self) -> None:
        self.mark: Mark = "statutory"
        self.steps: list[Step] = []
        self.warnings: list[Text] = []

    def step(self, label: Text, article: Text, *, formula: str = "", numbers: str = "", result: str = "") -> None:
        self.steps.append(Step(label=label, formula=formula, numbers=numbers, result=result, article=article))

    def warn(self, warning: Text) -> None:
        if warning not in self.warnings:
            self.warnings.append(warning)

    def rely_on(self, mark: Mark, reason: Text | None = None) -> None:
        self.mark = max(self.mark, mark, key=MARKS_FIRMEST_FIRST.index)
        if reason:
            self.warn(reason)

    def include(self, trace: Trace) -> None:
        self.steps += trace["steps"]
        self.rely_on(trace["mark"])
        for warning in trace["warnings"]:
            self.warn(warning)

    def trace(self) -> Trace:
        return Trace(mark=self.mark, steps=list(self.steps), warnings=list(self.warnings))


def show(number: float | Decimal, figures: int = 6) -> str:
    """A number without exponent or trailing zeros. A float is cut to `figures`; a Decimal keeps every digit."""
    exact = number if isinstance(number, Decimal | int) else Decimal(f"{number:.{figures}g}")
    digits = f"{Decimal(exact):f}" if exact else "0"
    return digits.rstrip("0").rstrip(".") if "." in digits else digits
