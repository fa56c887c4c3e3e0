"""From a peak to an amount, along a least-squares line."""

import statistics
from typing import Annotated, Self

from pydantic import Field, model_validator
from typing_extensions import TypedDict

from odorcalc.inputs import Input, NotNegative, Positive
from odorcalc.refusal import Refusal
from odorcalc.text import Text, text
from odorcalc.trace import Working, show

# No table sets a figure. Under this, the points deserve a second look.
DOUBTFUL_R_SQUARED = 0.99


class Point(Input):
    amount: NotNegative
    response: NotNegative  # a peak's area or height, or an absorbance
    standard_amount: Positive | None = None
    standard_response: Positive | None = None


class Calibration(Input):
    """With an internal standard (table 4, note 4), every point and the sample give that standard's two figures."""

    points: Annotated[list[Point], Field(min_length=2, max_length=50)]
    response: NotNegative
    standard_amount: Positive | None = None
    standard_response: Positive | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        parts: dict[str, Point | Calibration] = {f"points.{row}.": point for row, point in enumerate(self.points)}
        figures = {
            place + name: getattr(part, name)
            for place, part in (parts | {"": self}).items()
            for name in ("standard_amount", "standard_response")
        }
        if any(figures.values()) and not all(figures.values()):
            raise Refusal(
                next(field for field, figure in figures.items() if not figure),
                text(
                    "内標準法では、すべての点と試料に内標準の量と応答が必要です。",
                    "With an internal standard, every point and the sample need its amount and its response.",
                ),
            )
        return self


class Line(TypedDict):
    """With an internal standard, both axes are ratios to it."""

    slope: float
    intercept: float
    r_squared: float
    points: list[list[float]]
    sample: list[float]
    internal_standard: bool
    amount: float
    outside_range: bool


def read_line(calibration: Calibration, unit: str, article: Text, working: Working, field: str) -> Line:
    xs = [point.amount / (point.standard_amount or 1) for point in calibration.points]
    ys = [point.response / (point.standard_response or 1) for point in calibration.points]
    if len(set(xs)) < 2:
        raise Refusal(
            f"{field}.points",
            text("量の異なる点が 2 つ以上必要です。", "Give at least two points of different amounts."),
        )
    slope, intercept = statistics.linear_regression(xs, ys)
    if slope <= 0 or len(set(ys)) < 2:
        raise Refusal(
            f"{field}.points",
            text(
                "量が増えても応答が増えていません。検量線の点を確認してください。",
                "The response does not rise with the amount. Check the points.",
            ),
        )
    r_squared = min(1.0, statistics.correlation(xs, ys) ** 2)
    y = calibration.response / (calibration.standard_response or 1)
    x = (y - intercept) / slope
    amount = max(x, 0) * (calibration.standard_amount or 1)
    slack = 1e-9 * max(xs)
    outside = not min(xs) - slack <= x <= max(xs) + slack
    working.step(
        text("検量線（最小二乗法）", "Calibration line, by least squares"),
        article,
        formula="y = a x + b",
        numbers=f"n = {len(xs)}, R² = {r_squared:.4f}",
        result=f"a = {show(slope)}, b = {show(round(intercept, 12))}",
    )
    formula, numbers = "(y − b) / a", f"({show(y)} − ({show(round(intercept, 12))})) / {show(slope)}"
    if calibration.standard_amount:
        formula, numbers = "Ms × (Ax / As − b) / a", f"{show(calibration.standard_amount)} × {numbers}"
    label = text("検量線から求めた量", "Amount read from the line")
    working.step(label, article, formula=formula, numbers=numbers, result=f"{show(amount)} {unit}")
    if outside:
        working.warn(
            text(
                "試料の応答が検量線の範囲外です。希釈するか検量線を広げて、測定し直してください。",
                "The reading lies outside the calibrated range. "
                "Dilute the sample or extend the line, and measure again.",
            )
        )
    if r_squared < DOUBTFUL_R_SQUARED:
        working.warn(
            text(
                "検量線の R² が 0.99 未満です。各点を確認してください。",
                "The line's R² is under 0.99. Check its points.",
            )
        )
    return {
        "slope": slope,
        "intercept": intercept,
        "r_squared": r_squared,
        "points": [[*point] for point in zip(xs, ys, strict=True)],
        "sample": [x, y],
        "internal_standard": calibration.standard_amount is not None,
        "amount": amount,
        "outside_range": outside,
    }
