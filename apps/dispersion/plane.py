"""A square of land in metres east and north of its middle, and contours on it. No Django."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import contourpy
import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from apps.areas import geometry
from apps.areas.geometry import EARTH, GeoJSON
from odorcalc.dispersion.sources import Array

Point = tuple[float, float]
DEGREE_DECIMALS = 6


@dataclass(frozen=True)
class Plane:
    lat: float
    lon: float

    @cached_property
    def per_degree(self) -> Array:
        """Metres east and north."""
        step = 0.001
        ends = ((self.lon + step, self.lat), (self.lon, self.lat - np.copysign(step, self.lat)))
        return np.array([EARTH.inv(self.lon, self.lat, *end)[2] / step for end in ends])

    def metres(self, point: Point) -> Point:
        east, north = (self.per_degree * (point[1] - self.lon, point[0] - self.lat)).tolist()
        return east, north

    def points(self, metres: Array) -> Array:
        """Latitude first."""
        return (metres / self.per_degree + (self.lon, self.lat))[..., ::-1]

    def point(self, east_m: float, north_m: float) -> Point:
        lat, lon = self.points(np.array((east_m, north_m))).round(DEGREE_DECIMALS).tolist()
        return lat, lon

    def shape(self, outline: GeoJSON) -> BaseGeometry:
        return shapely.transform(
            geometry.from_geojson(outline), lambda at: (at - (self.lon, self.lat)) * self.per_degree
        )

    def geojson(self, shape: BaseGeometry) -> GeoJSON:
        return geometry.to_geojson(shapely.transform(shape, lambda at: self.points(at)[:, ::-1].round(DEGREE_DECIMALS)))


@dataclass(frozen=True)
class Square:
    """`side` × `side` points, row by row from the south-west, out to `reach_m` each way."""

    reach_m: float
    side: int

    @property
    def steps(self) -> Array:
        return np.linspace(-self.reach_m, self.reach_m, self.side)

    @property
    def spacing_m(self) -> float:
        return 2 * self.reach_m / (self.side - 1)

    @property
    def edge(self) -> BaseGeometry:
        return shapely.box(-self.reach_m, -self.reach_m, self.reach_m, self.reach_m)

    def spots(self) -> Array:
        return np.column_stack([axis.ravel() for axis in np.meshgrid(self.steps, self.steps)])

    def bands(self, values: Array, levels: Sequence[float]) -> list[BaseGeometry]:
        """The land from each level up to the next, and above the last. Levels are positive."""
        # Concentrations fall off by powers, so a contour is placed between two points by their logarithms.
        logs = np.log(np.maximum(values, levels[0] / 10)).reshape(self.side, self.side)
        tracer = contourpy.contour_generator(self.steps, self.steps, logs, fill_type="OuterOffset")
        lows = np.log(levels).tolist()
        return [self._land(*tracer.filled(low, high)) for low, high in zip(lows, [*lows[1:], np.inf], strict=True)]

    def _land(self, points: Sequence[Array], offsets: Sequence[Array]) -> BaseGeometry:
        rings = (np.split(corners, starts[1:-1]) for corners, starts in zip(points, offsets, strict=True))
        land = shapely.MultiPolygon([shapely.Polygon(outer, holes) for outer, *holes in rings if len(outer) > 3])
        return geometry.mended(land).simplify(self.spacing_m / 50)
