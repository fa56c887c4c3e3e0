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
NEAR = 0.02  # in degrees: pieces of land within twice this, about 4 km, share a sheet
ONE_SHEET = 0.2  # in degrees: about 20 km, over which a street block can no longer be seen
SMALLEST_SHARE = 0.25  # of the whole map's side. A smaller group of pieces gets a sheet of its own
MOST_SHEETS = 200  # more than any prefecture has towns
FRAME_GAP = 4

COLOURS = ("#b3e2d5", "#f8dfa6", "#a6cee4", "#edd0e0", "#f0c7a6", "#d5ecf9", "#e9e5a6", "#cbc0dc")


@dataclass(frozen=True)
class Patch:
    number: int
    colour: str
    path: str
    labels: list[tuple[int, int]]


@dataclass(frozen=True)
class Frame:
    x: int
    y: int
    width: int
    height: int


@dataclass(frozen=True)
class Sketch:
    patches: list[Patch]
    frames: list[Frame]
    boundary: str
    scale_length: int
    scale_label: str
    width: int = WIDTH
    height: int = HEIGHT


def sheets(zones: Sequence[BaseGeometry | None], boundary: BaseGeometry) -> list[Sketch]:
    """The whole, and then each group of land that is too small to read on it, as a prefecture's towns are."""
    parts = [(number, part) for number, zone in enumerate(zones) if zone for part in geometry.polygons_of(zone)]
    groups = _small_groups([part for _number, part in parts])
    found = [sketch(zones, boundary, [shapely.MultiPolygon([parts[each][1] for each in group]) for group in groups])]
    for group in groups:
        own = [[parts[each][1] for each in group if parts[each][0] == number] for number in range(len(zones))]
        found.append(sketch([shapely.MultiPolygon(each) for each in own], boundary))
    return list(filter(None, found))


def _small_groups(parts: Sequence[BaseGeometry]) -> list[list[int]]:
    """The indexes of the parts in each, from north to south."""
    if not parts or (whole := _side(shapely.GeometryCollection(parts))) <= ONE_SHEET:
        return []
    reaches = shapely.box(*(shapely.bounds(parts) + np.array([-NEAR, -NEAR, NEAR, NEAR])).T)
    lands = sorted(geometry.polygons_of(shapely.union_all(reaches)), key=lambda land: -land.bounds[3])
    tree = shapely.STRtree(parts)
    small = [land for land in lands if _side(land) - 2 * NEAR < whole * SMALLEST_SHARE]
    return [sorted(tree.query(land, "intersects")) for land in small] if len(small) <= MOST_SHEETS else []


def _side(shape: BaseGeometry) -> float:
    west, south, east, north = shape.bounds
    return max(east - west, north - south)


def sketch(
    zones: Sequence[BaseGeometry | None], boundary: BaseGeometry, framed: Sequence[BaseGeometry] = ()
) -> Sketch | None:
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
    frames = [_frame(on_paper(each.envelope)) for each in framed]
    outline = "".join(map(_line, shapely.get_parts(edge)))
    return Sketch(patches, frames, outline, round(metres * per_metre), label, height=height)


def _frame(shape: BaseGeometry) -> Frame:
    left, top, right, bottom = shape.buffer(FRAME_GAP).bounds
    return Frame(round(left), round(top), round(right - left), round(bottom - top))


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
