"""A site's plan in metres: the largest surrounding building and the distances of Ordinance 6-2(1)(i)."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import shapely
from shapely.geometry import Point
from shapely.geometry.base import BaseGeometry

from apps.areas.geometry import EARTH, GeoJSON, from_geojson
from apps.facilities.models import Building

REACH_IN_HEIGHTS = 10
DRAWING_TOLERANCE_M = 1


def in_metres(geometry: GeoJSON, origin: tuple[float, float]) -> BaseGeometry:
    """East and north of `origin` (latitude, longitude). Within a kilometre, the error is under 0.1 m."""
    lat, lon = origin
    curvature = 1 - EARTH.es * math.sin(math.radians(lat)) ** 2
    east = math.radians(EARTH.a / math.sqrt(curvature)) * math.cos(math.radians(lat))
    north = math.radians(EARTH.a * (1 - EARTH.es) / curvature**1.5)
    return shapely.transform(from_geojson(geometry), lambda degrees: (degrees - (lon, lat)) * (east, north))


def distance_m(one: tuple[float, float], other: tuple[float, float]) -> float:
    return EARTH.inv(one[1], one[0], other[1], other[0])[2]


def lies_outside(point: tuple[float, float], outline: GeoJSON) -> bool:
    return in_metres(outline, point).distance(Point(0, 0)) > DRAWING_TOLERANCE_M


@dataclass(frozen=True)
class Surroundings:
    """None is what the map cannot tell. A height of 0 means that no building is within reach."""

    building: Building | None = None
    building_height_m: float | None = None
    outlet_to_boundary_m: float | None = None
    building_to_boundary_m: float | None = None


def surroundings(
    point: tuple[float, float] | None, outline: GeoJSON | None, buildings: Iterable[Building]
) -> Surroundings:
    """The largest building is the tallest of which any part lies within ten of its own heights from the outlet."""
    if point is None:
        return Surroundings()
    outlet, buildings = Point(0, 0), list(buildings)
    boundary = in_metres(outline, point).boundary if outline and not lies_outside(point, outline) else None

    def to_boundary(shape: BaseGeometry) -> float | None:
        return None if boundary is None else round(boundary.distance(shape), 1)

    drawn = [(building, in_metres(building.footprint, point)) for building in buildings if building.footprint]
    near = [(b, shape) for b, shape in drawn if shape.distance(outlet) <= REACH_IN_HEIGHTS * b.height_m]
    tallest_m = max((building.height_m for building, _ in near), default=0.0)
    if not buildings or any(not building.footprint and building.height_m > tallest_m for building in buildings):
        return Surroundings(outlet_to_boundary_m=to_boundary(outlet))
    if not near:
        return Surroundings(None, 0.0, to_boundary(outlet))
    # Of equally tall buildings, the one nearest the boundary: it gives the stricter limit.
    largest, shape = min(near, key=lambda pair: (-pair[0].height_m, to_boundary(pair[1]) or 0))
    return Surroundings(largest, tallest_m, to_boundary(outlet), to_boundary(shape))
