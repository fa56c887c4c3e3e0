"""Stored outlines, parsed and indexed once in each process."""

import threading
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from apps.areas import geometry
from apps.areas.models import LocalRule, Zone

Point = tuple[float, float]  # latitude, longitude
Points = Sequence[Point | None] | NDArray[np.float64]
NOWHERE = -1

# GEOS builds a prepared geometry's index on first use, and must not do so in two threads at once.
_using_prepared = threading.Lock()


def shape_of(record: Zone | LocalRule) -> BaseGeometry:
    return _shape(type(record), record.pk, record.geometry_digest)


@lru_cache(maxsize=256)
def _shape(model: type[Zone] | type[LocalRule], pk: int, geometry_digest: str) -> BaseGeometry:
    shape = geometry.from_geojson(model.objects.values_list("geometry", flat=True).get(pk=pk))
    shapely.prepare(shape)
    return shape


def as_array(points: Points) -> NDArray[np.float64]:
    if isinstance(points, np.ndarray):
        return points
    return np.array([point or (np.nan, np.nan) for point in points], dtype=float).reshape(-1, 2)


def covers(record: Zone | LocalRule, points: NDArray[np.float64]) -> NDArray[np.bool_]:
    """A point on the edge is inside. A record without an outline covers every known place."""
    if not record.geometry_digest:
        return np.asarray(np.isfinite(points).all(axis=1))
    shape = shape_of(record)
    with _using_prepared:
        return np.asarray(shapely.intersects_xy(shape, points[:, 1], points[:, 0]))


def place_in_zones(zones: Sequence[Zone], points: NDArray[np.float64]) -> NDArray[np.intp]:
    """Each point's index in `zones`, or NOWHERE. On a shared edge the zone that is listed first has it."""
    found = np.full(len(points), NOWHERE)
    unplaced = np.flatnonzero(np.isfinite(points).all(axis=1))
    for index, zone in sorted(enumerate(zones), key=lambda pair: pair[1].covers_rest):
        if zone.geometry_digest or zone.covers_rest:
            inside = covers(zone, points[unplaced])
            found[unplaced[inside]] = index
            unplaced = unplaced[~inside]
    return found
