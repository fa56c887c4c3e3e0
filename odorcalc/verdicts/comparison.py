from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from odorcalc.readings import UNIT_SYMBOLS, Unit
from odorcalc.text import Text, text
from odorcalc.trace import Working, show

Verdict = Literal["complies", "exceeds", "undecided", "no-standard"]
VERDICT_NAMES: dict[Verdict, Text] = {
    "complies": text("適合", "complies"),
    "exceeds": text("超過", "exceeds"),
    "undecided": text("判定不能", "undecided"),
    "no-standard": text("基準なし", "no standard"),
}


class NoLimit(Exception):
    """There is nothing to compare with: no standard applies, or a fact that the limit needs is missing."""

    def __init__(self, verdict: Verdict, reason: Text) -> None:
        self.verdict = verdict
        self.reason = reason


def quantity(number: Decimal, unit: Unit) -> str:
    return f"{show(number)} {UNIT_SYMBOLS.get(unit, unit)}".strip()


@dataclass(frozen=True)
class Comparison:
    """A value and its limit in one unit. `unrounded` is the limit before an interpretation rounded it."""

    value: Decimal
    limit: Decimal
    unit: Unit
    unrounded: Decimal | None = None

    def decide(self, less_than: bool, article: Text, working: Working) -> Verdict:
        value, limit = quantity(self.value, self.unit), quantity(self.limit, self.unit)
        within = self.value <= self.limit
        verdict: Verdict
        if within:
            verdict, label = "complies", text("測定値は基準値以下（適合）", "At or under the limit: complies")
        elif less_than:
            verdict, label = (
                "undecided",
                text("定量下限が基準値より高い（判定不能）", "Not measured low enough: undecided"),
            )
            working.warn(
                text(
                    f"「{value} 未満」では、基準値 {limit} 以下かどうか分かりません。"
                    "定量下限を下げて測定してください。",
                    f"“Less than {value}” may lie on either side of {limit}. "
                    "Measure with a lower limit of determination.",
                )
            )
        else:
            verdict, label = "exceeds", text("測定値は基準値を超える（超過）", "Over the limit: exceeds")
        shown = f"(< {value})" if less_than else value
        working.step(label, article, numbers=f"{shown} {'≤' if within else '?' if less_than else '>'} {limit}")
        if self.unrounded is not None and within != (self.value <= self.unrounded):
            exact = quantity(self.unrounded, self.unit)
            working.rely_on(
                "interpretation",
                text(
                    f"測定値は、計算値 {exact} と丸めた基準値 {limit} の間にあり、丸め方（解釈）で判定が変わります。"
                    "告示の値を確認してください。",
                    f"The value lies between the exact limit, {exact}, and the rounded one, {limit}, so the rounding "
                    "(an interpretation) decides the verdict. Check the value in the notice.",
                ),
            )
        return verdict
