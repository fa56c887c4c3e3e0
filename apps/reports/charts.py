"""The measurements of the dashboard's drawings. Templates set them as SVG attributes, which a strict CSP allows."""

from collections.abc import Sequence
from dataclasses import dataclass

from apps.calculators.charts.drawing import Axis

LEFT, RIGHT, TOP, BOTTOM = 40, 952, 22, 196
BAR, GAP = 24, 2
# So that a quiet year's ticks are whole numbers.
LEAST_TOP = 4


@dataclass(frozen=True)
class Pair:
    """One row of a comparison between this year and last."""

    label: object
    this: int
    last: int
    this_url: str
    last_url: str


def with_bars(pairs: Sequence[Pair]) -> list[dict[str, object]]:
    most = max([1, *(count for pair in pairs for count in (pair.this, pair.last))])
    return [{"pair": pair, "this": f"{pair.this / most:.1%}", "last": f"{pair.last / most:.1%}"} for pair in pairs]


def columns(pairs: Sequence[Pair]) -> dict[str, object]:
    axis = Axis.linear("", [LEAST_TOP, *(count for pair in pairs for count in (pair.this, pair.last))])

    def bar(x: int, count: int) -> dict[str, int]:
        height = round((BOTTOM - TOP) * axis.share(count))
        return {"x": x, "middle": x + BAR // 2, "y": BOTTOM - height, "height": height, "count": count}

    step = (RIGHT - LEFT) // len(pairs)
    middles = range(LEFT + step // 2, RIGHT, step)
    return {
        "box": {"left": LEFT, "right": RIGHT, "bottom": BOTTOM, "bar": BAR},
        "ticks": [(round(BOTTOM - (BOTTOM - TOP) * axis.share(tick)), round(tick)) for tick in axis.ticks],
        "groups": [
            {"label": pair.label, "x": x, "bars": {"last": bar(x - BAR - GAP, pair.last), "this": bar(x, pair.this)}}
            for pair, x in zip(pairs, middles, strict=True)
        ],
    }
