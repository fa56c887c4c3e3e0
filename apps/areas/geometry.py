"""Polygons in degrees, longitude first: their size, their repair and their stored form. No Django."""

from collections.abc import Iterable
from typing import Any

import shapely
from pyproj import Geod
from shapely.geometry import MultiPolygon, Polygon, mapping, shape
from shapely.geometry.base import BaseGeometry

GeoJSON = dict[str, Any]

EARTH = Geod(ellps="GRS80")
SQUARE_METRES_PER_HECTARE = 10_000
METRES_PER_DEGREE = 111_000  # of latitude; near enough for tolerances, never used for a reported length


def polygons_of(geometry: BaseGeometry) -> list[Polygon]:
    """Cutting and repairing leave stray lines and points, which cover no land."""
    if isinstance(geometry, Polygon):
        return [] if geometry.is_empty else [geometry]
    return [polygon for part in getattr(geometry, "geoms", ()) for polygon in polygons_of(part)]


def land(geometry: BaseGeometry) -> BaseGeometry:
    polygons = polygons_of(geometry)
    return polygons[0] if len(polygons) == 1 else MultiPolygon(polygons)


def mended(geometry: BaseGeometry) -> BaseGeometry:
    return land(geometry if geometry.is_valid else shapely.make_valid(geometry, method="structure"))


def union(geometries: Iterable[BaseGeometry]) -> BaseGeometry:
    return land(shapely.union_all(list(geometries)))


def area_ha(geometry: BaseGeometry) -> float:
    """On the ellipsoid, so that it does not depend on the file's projection."""
    square_metres = sum(
        EARTH.geometry_area_perimeter(shapely.orient_polygons(polygon))[0] for polygon in polygons_of(geometry)
    )
    return square_metres / SQUARE_METRES_PER_HECTARE


def to_geojson(geometry: BaseGeometry) -> GeoJSON:
    """With lists for tuples, so that it equals what the database gives back, and wound as RFC 7946 asks."""
    written = mapping(shapely.orient_polygons(land(geometry)))
    return {"type": written["type"], "coordinates": _as_lists(written["coordinates"])}


def from_geojson(geometry: GeoJSON | None) -> BaseGeometry:
    return shape(geometry) if geometry else MultiPolygon()


def _as_lists(coordinates: Any) -> Any:
    if coordinates and isinstance(coordinates[0], float):
        return list(coordinates)
    return [_as_lists(item) for item in coordinates]
