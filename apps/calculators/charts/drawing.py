"""A line chart as inline SVG. It uses attributes alone, so it passes a strict CSP and prints the same in a PDF."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from django.template.loader import render_to_string
from django.utils.safestring import SafeString, mark_safe

from odorcalc.trace import show

WIDTH, HEIGHT = 480, 310
LEFT, RIGHT, TOP, BOTTOM = 68, 456, 34, 256
MOST_TICKS = 6

Point = tuple[float, float]


@dataclass(frozen=True)
class Axis:
    label: str
    ticks: Sequence[float]
    logarithmic: bool = False

    @classmethod
    def linear(cls, label: str, values: Sequence[float]) -> "Axis":
        """From zero or below to a round number past the largest value."""
        low, high = min(0, *values), max(values)
        span = high - low or 1
        power = 10 ** math.floor(math.log10(span / MOST_TICKS))
        step = next(power * lead for lead in (1, 2, 5, 10) if span / (power * lead) <= MOST_TICKS)
        steps = range(math.floor(low / step), math.ceil((low + span) / step - 1e-9) + 1)
        return cls(label, [step * count for count in steps])

    @classmethod
    def powers_of_ten(cls, label: str, values: Sequence[float]) -> "Axis":
        low, high = math.floor(math.log10(min(values))), math.ceil(math.log10(max(values)))
        stride = math.ceil((high - low) / MOST_TICKS)
        return cls(label, [10.0**power for power in range(low, high + stride, stride)], logarithmic=True)

    def share(self, value: float) -> float:
        scale = math.log10 if self.logarithmic else float
        return (scale(value) - scale(self.ticks[0])) / (scale(self.ticks[-1]) - scale(self.ticks[0]))


@dataclass(frozen=True)
class Chart:
    description: str
    x: Axis
    y: Axis
    line: Sequence[Point]
    dashed: Sequence[Point] = ()
    dots: Sequence[Point] = ()
    marked: Point | None = None
    marked_label: str = ""
    shaded: tuple[float, float] | None = None  # a range of x

    def svg(self) -> SafeString:
        context = {
            "chart": self,
            "box": {"width": WIDTH, "height": HEIGHT, "left": LEFT, "right": RIGHT, "top": TOP, "bottom": BOTTOM},
            "x_ticks": [(self._across(tick), _tick_label(tick)) for tick in self.x.ticks],
            "y_ticks": [(self._down(tick), _tick_label(tick)) for tick in self.y.ticks],
            "line": [self._place(point) for point in self.line],
            "dashed": [self._place(point) for point in self.dashed],
            "dots": [self._place(point) for point in self.dots],
        }
        if self.marked:
            context["marked"] = self._place(self.marked)
        if self.shaded:
            start, end = (self._across(x) for x in self.shaded)
            context["shaded"] = {"x": start, "width": round(end - start, 1), "height": BOTTOM - TOP}
        return mark_safe(render_to_string("calculators/_chart.html", context).strip())

    def _across(self, x: float) -> float:
        return round(LEFT + (RIGHT - LEFT) * self.x.share(x), 1)

    def _down(self, y: float) -> float:
        return round(BOTTOM - (BOTTOM - TOP) * self.y.share(y), 1)

    def _place(self, point: Point) -> Point:
        return self._across(point[0]), self._down(point[1])


def _tick_label(value: float) -> str:
    plain = show(value, 3)
    return plain if len(plain) <= 7 else f"{value:.3g}"
