"""Zones as SVG paths for paper, with north up and a scale. No Django."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from pyproj import Proj
from shapely.geometry.base import BaseGeometry
from shapely.ops import polylabel

from apps.areas import geometry

WIDTH, HEIGHT, MARGIN = 640, 700, 36
FINEST_DETAIL = 0.2  # in the drawing's units, about 0.05 mm on paper
SMALLEST_LABELLED = 180  # a part smaller than its number is left to its colour

COLOURS = ("#b3e2d5", "#f8dfa6", "#a6cee4", "#edd0e0", "#f0c7a6", "#d5ecf9", "#e9e5a6", "#cbc0dc")


@dataclass(frozen=True)
class Patch:
    number: int
    colour: str
    path: str
    labels: list[tuple[int, int]]


@dataclass(frozen=True)
class Sketch:
    patches: list[Patch]
    boundary: str
    scale_length: int
    scale_label: str
    width: int = WIDTH
    height: int = HEIGHT


def sketch(zones: Sequence[BaseGeometry | None], boundary: BaseGeometry) -> Sketch | None:
    """Each patch bears its zone's number from 1, so that the map can be read in black and white."""
    # The zones fill the page: a city's hills may be many times their size.
    everything = shapely.GeometryCollection(list(filter(None, zones)) or [boundary])
    if everything.is_empty:
        return None
    middle = everything.envelope.centroid
    plane = Proj(proj="tmerc", lon_0=middle.x, lat_0=middle.y, ellps="GRS80")

    def in_metres(shape: BaseGeometry) -> BaseGeometry:
        return shapely.transform(shape, lambda degrees: np.column_stack(plane(*degrees.T)))

    west, south, east, north = in_metres(everything).bounds
    per_metre = min((WIDTH - 2 * MARGIN) / (east - west), (HEIGHT - 2 * MARGIN) / (north - south))
    height = round((north - south) * per_metre) + 4 * MARGIN

    def on_paper(shape: BaseGeometry) -> BaseGeometry:
        metres = in_metres(shape)
        centre = ((west + east) / 2, (south + north) / 2)
        placed = shapely.transform(metres, lambda xy: (xy - centre) * (per_metre, -per_metre) + (WIDTH / 2, height / 2))
        return geometry.mended(placed).simplify(FINEST_DETAIL)

    drawn = {number: on_paper(zone) for number, zone in enumerate(zones, start=1) if zone}
    patches = [Patch(number, colour_of(number), _path(shape), _labels(shape)) for number, shape in drawn.items()]
    metres = _round_length(WIDTH / 4 / per_metre)
    label = f"{metres / 1000:g} km" if metres >= 1000 else f"{metres:g} m"
    edge = shapely.clip_by_rect(on_paper(boundary).boundary, 0, 0, WIDTH, height) if boundary else boundary
    return Sketch(
        patches, "".join(map(_line, shapely.get_parts(edge))), round(metres * per_metre), label, height=height
    )


def colour_of(number: int) -> str:
    return COLOURS[(number - 1) % len(COLOURS)]


def _path(shape: BaseGeometry) -> str:
    rings = (ring for polygon in geometry.polygons_of(shape) for ring in (polygon.exterior, *polygon.interiors))
    return "".join(f"{_line(ring)}Z" for ring in rings)


def _line(line: BaseGeometry) -> str:
    return "M" + "L".join(f"{x:.1f} {y:.1f}" for x, y in line.coords)


def _labels(shape: BaseGeometry) -> list[tuple[int, int]]:
    parts = sorted(geometry.polygons_of(shape), key=lambda part: -part.area)
    spots = (polylabel(part, tolerance=1) for part in parts if part is parts[0] or part.area >= SMALLEST_LABELLED)
    return [(round(spot.x), round(spot.y)) for spot in spots]


def _round_length(most: float) -> float:
    power = 10.0 ** math.floor(math.log10(most))
    return max(step * power for step in (1, 2, 5) if step * power <= most)
