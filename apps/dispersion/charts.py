"""Drawings as inline SVG. They use attributes alone, so they pass a strict CSP and print the same in a PDF."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import datetime, timedelta
from typing import Any

import shapely
from django.template.loader import render_to_string
from django.utils import timezone
from django.utils.translation import gettext as _
from shapely.geometry.base import BaseGeometry

from apps.areas.geometry import polygons_of
from apps.calculators.charts.drawing import Axis
from apps.dispersion.hours import POINT_DEG, POINTS, SPEED_BANDS_M_S, Wind, end_of
from apps.dispersion.plane import Point
from apps.dispersion.selectors.maps import Layer
from apps.dispersion.services.alerts import LONGEST_SILENCE
from apps.dispersion.wording import point_name
from odorcalc.trace import show

ROSE_HUB, ROSE_RADIUS = 20, 110
SPEED_COLOURS = ("#8db8e2", "#3f7fc1", "#0f3366")
# They darken in order, so they can be read in black and white. dispersion.css has the same.
BAND_COLOURS = ("#ffe9a8", "#fdbf6f", "#f58a4b", "#d94738", "#8c1240")
MAP_SIDE = 600
LEFT, RIGHT, TOP, BOTTOM = 56, 880, 24, 220
MOST_ARROWS = 42


def _svg(name: str, **context: object) -> str:
    return render_to_string(f"dispersion/charts/{name}.html", context)


def _towards(bearing_deg: float, radius: float) -> Point:
    angle = math.radians(bearing_deg)
    return round(radius * math.sin(angle), 1), round(-radius * math.cos(angle), 1)


def _line(points: Iterable[Sequence[float]]) -> str:
    return "M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in points)


def rose(counts: Sequence[Sequence[int]], title: str) -> str:
    """Of `hours.rose_of`. A petal points to where the wind came from."""
    by_point = [sum(bands) for bands in counts[:POINTS]]
    if not (total := sum(by_point) + counts[POINTS][0]):
        return ""
    outer_pct = 4 * math.ceil(max(*by_point, 1) / total * 25)
    per_hour = (ROSE_RADIUS - ROSE_HUB) * 100 / outer_pct / total
    petals = []
    for point, bands in enumerate(counts[:POINTS]):
        inner, sides = float(ROSE_HUB), (point * POINT_DEG - 9, point * POINT_DEG + 9)
        for hours, colour in zip(bands, SPEED_COLOURS, strict=True):
            outer = inner + hours * per_hour
            corners = [_towards(side, inner) for side in sides] + [_towards(side, outer) for side in sides[::-1]]
            petals += [(_line(corners) + "Z", colour)] if hours else []
            inner = outer
    commonest = by_point.index(max(by_point))
    tops = [*map(show, SPEED_BANDS_M_S[1:]), ""]
    return _svg(
        "rose",
        title=title,
        petals=petals,
        rings=[((ROSE_HUB + ROSE_RADIUS) // 2, outer_pct // 2), (ROSE_RADIUS, outer_pct)],
        names=[(point_name(bearing), _towards(bearing, ROSE_RADIUS + 14)) for bearing in range(0, 360, 90)],
        speeds=[
            (f"{show(low)}–{top}", colour)
            for low, top, colour in zip(SPEED_BANDS_M_S, tops, SPEED_COLOURS, strict=True)
        ],
        total=total,
        calm=counts[POINTS][0],
        commonest=point_name(commonest * POINT_DEG) if any(by_point) else "",
        commonest_pct=round(100 * by_point[commonest] / total),
    )


def hours_of_day(counts: Sequence[int]) -> str:
    heights = [round(100 * count / max(*counts, 1)) for count in counts]
    bars = [
        {"x": 14 + 18 * hour, "y": 120 - height, "height": height, "count": count, "hour": hour}
        for hour, (count, height) in enumerate(zip(counts, heights, strict=True))
    ]
    told = ", ".join(f"{hour}:00 ({count})" for hour, count in enumerate(counts) if count)
    return _svg("hours", bars=bars, label=f"{_('Complaints by the hour of the day')}: {told}")


def paper_map(layer: Layer, complaints: Iterable[Point]) -> str:
    run = layer.run
    per_metre = MAP_SIDE / 2 / run.reach_m

    def placed(east_m: float, north_m: float) -> Point:
        return round(MAP_SIDE / 2 + east_m * per_metre, 1), round(MAP_SIDE / 2 - north_m * per_metre, 1)

    def path(shape: BaseGeometry) -> str:
        rings = (ring for polygon in polygons_of(shape) for ring in shapely.get_rings(polygon))
        return "".join(_line(placed(*corner) for corner in ring.coords) + "Z" for ring in rings)

    outline, bar_m = run.facility.current.outline, Axis.linear("", [run.reach_m]).ticks[1]
    return _svg(
        "map",
        title=layer.title,
        bands=[(path(band.shape), BAND_COLOURS[band.number - 1], band.label) for band in layer.bands],
        site=path(run.plane.shape(outline)) if outline else "",
        sources=[placed(source.east_m, source.north_m) for source in run.sources.all()],
        complaints=[placed(*run.plane.metres(point)) for point in complaints],
        bar={"length": round(bar_m * per_metre), "metres": show(bar_m)},
    )


def sensor_chart(
    readings: Sequence[tuple[datetime, float]],
    period: tuple[datetime, datetime],
    *,
    level: float | None,
    unit: str,
    winds: Mapping[int, Wind],
    complaints: Iterable[datetime],
) -> str:
    start, length = period[0], period[1] - period[0]
    axis = Axis.linear(unit, [value for _at, value in readings] + [level or 0])

    def across(at: datetime) -> float:
        return round(LEFT + (RIGHT - LEFT) * ((at - start) / length), 1)

    def down(value: float) -> float:
        return round(BOTTOM - (BOTTOM - TOP) * axis.share(value), 1)

    every = math.ceil(length / timedelta(hours=MOST_ARROWS))
    arrows: list[dict[str, Any]] = [
        {"x": across(end_of(hour) - timedelta(minutes=30)), "from_deg": wind.from_deg}
        for hour, wind in winds.items()
        if hour % every == 0
    ]
    step = timedelta(days=math.ceil(length.days / 8)) if length.days > 1 else timedelta(hours=3)
    ticks = [timezone.localtime(start + step * count) for count in range(math.ceil(length / step))]
    return _svg(
        "sensor",
        unit=unit,
        line=_trace(readings, across, down),
        level=None if level is None else {"y": down(level), "label": show(level)},
        y_ticks=[(down(tick), show(tick, 3)) for tick in axis.ticks],
        x_ticks=[(across(at), f"{at.month}/{at.day}" if step.days else f"{at.hour}:00") for at in ticks],
        arrows=arrows,
        complaints=[across(at) for at in complaints],
    )


def _trace(
    readings: Sequence[tuple[datetime, float]], across: Callable[[datetime], float], down: Callable[[float], float]
) -> str:
    """Each column keeps its lowest and its highest value. The line breaks where the sensor was silent."""
    columns: dict[tuple[int, int], list[float]] = {}
    stretch, before = 0, None
    for at, value in readings:
        stretch += before is not None and at - before > LONGEST_SILENCE
        columns.setdefault((stretch, round(across(at))), []).append(value)
        before = at
    lines: dict[int, list[Point]] = {}
    for (stretch, x), values in columns.items():
        lines.setdefault(stretch, []).extend(
            (x, down(value)) for value in sorted((min(values), max(values)), key=values.index)
        )
    return "".join(map(_line, lines.values()))
