"""How districts add up to zones, and where zones overlap or leave gaps. No Django."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations

import shapely
from shapely.geometry import MultiPolygon, Polygon
from shapely.geometry.base import BaseGeometry

from apps.areas import geometry

SMALLEST_REPORTED_HA = 0.0001  # 1 m²
SLIVER_WIDTH_M = 2  # narrower than any street: neighbours that were meant to meet


@dataclass(frozen=True)
class Piece:
    polygon: BaseGeometry
    zone: int | None  # an index into the zones
    is_drawn: bool = False


@dataclass(frozen=True)
class Overlap:
    first: int
    second: int
    polygon: BaseGeometry


def claims(pieces: Sequence[Piece], zone_count: int) -> list[BaseGeometry]:
    """Each zone's districts together. A shape drawn by hand lies on top of those from files."""
    drawn = geometry.union(piece.polygon for piece in pieces if piece.is_drawn)
    found = []
    for zone in range(zone_count):
        own = [piece for piece in pieces if piece.zone == zone]
        from_files = geometry.union(piece.polygon for piece in own if not piece.is_drawn).difference(drawn)
        found.append(geometry.union([from_files, *(piece.polygon for piece in own if piece.is_drawn)]))
    return found


def overlaps(claimed: Sequence[BaseGeometry]) -> list[Overlap]:
    pairs = combinations(enumerate(claimed), 2)
    found = (Overlap(first, second, geometry.land(a.intersection(b))) for (first, a), (second, b) in pairs)
    return [overlap for overlap in found if geometry.area_ha(overlap.polygon) >= SMALLEST_REPORTED_HA]


def outlines(
    claimed: Sequence[BaseGeometry], rest: int | None, boundary: BaseGeometry | None
) -> list[BaseGeometry | None]:
    """Land that two zones claim goes to the one listed first. The rest has no outline without a boundary."""
    taken: BaseGeometry = MultiPolygon()
    found: list[BaseGeometry | None] = []
    for index, claim in enumerate(claimed):
        found.append(geometry.land(claim.difference(taken)))
        if index != rest:
            taken = geometry.union([taken, claim])
    if rest is not None:
        found[rest] = None if boundary is None else geometry.land(boundary.difference(taken))
    return found


def holes(zones: Sequence[BaseGeometry]) -> list[Polygon]:
    """Unregulated land that zones surround, largest first."""
    covered = geometry.union(zones)
    filled = geometry.union(Polygon(polygon.exterior) for polygon in geometry.polygons_of(covered))
    found = geometry.polygons_of(filled.difference(covered))
    return sorted(
        (hole for hole in found if geometry.area_ha(hole) >= SMALLEST_REPORTED_HA), key=lambda hole: -hole.area
    )


def cracks(zones: Sequence[BaseGeometry]) -> list[Polygon]:
    """Thin gaps between shapes, also those that are open at one end, largest first."""
    covered = geometry.union(zones)
    reach = SLIVER_WIDTH_M / 2 / geometry.METRES_PER_DEGREE
    closed = shapely.buffer(shapely.buffer(covered, reach, join_style="mitre"), -reach, join_style="mitre")
    found = geometry.polygons_of(closed.difference(covered))
    least = 10 * SMALLEST_REPORTED_HA  # closing also fills the tip of every sharp corner
    return sorted((crack for crack in found if geometry.area_ha(crack) >= least), key=lambda crack: -crack.area)
