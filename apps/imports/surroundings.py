"""Tells a position that is far outside the city, as one with a swapped or mistyped coordinate is."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import median

from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.areas import geometry
from apps.areas.selectors import Atlas
from apps.areas.selectors.addresses import extent
from apps.areas.selectors.shapes import shape_of
from apps.complaints.grid import Point
from apps.core.models import Organisation
from apps.core.text import both
from odorcalc.text import Text

KM_A_DEGREE = 111.2
# Smells cross a boundary, and zones may cover only the town's centre.
BEYOND_THE_CITY_KM = 10
BEYOND_THE_OTHERS_KM = 50
FEWEST_TO_COMPARE = 3
FROM_THE_CITY = _(
    "The position %(lat)s, %(lon)s is about %(km)s km outside your addresses and regulated areas. "
    "Check for a swapped or mistyped number."
)
FROM_THE_OTHERS = _(
    "The position %(lat)s, %(lon)s is about %(km)s km from the file's other rows. "
    "Check for a swapped or mistyped number."
)


@dataclass(frozen=True)
class Surroundings:
    west: float
    south: float
    east: float
    north: float
    margin_km: int
    # Rendered once and filled in for each row, as a file may have 100,000 such rows.
    warning: Text

    def doubt(self, lat: float, lon: float) -> Text | None:
        north, east = max(self.south - lat, lat - self.north, 0), max(self.west - lon, lon - self.east, 0)
        km = KM_A_DEGREE * math.hypot(north, min(east, 360 - east) * math.cos(math.radians(self.south)))
        if km <= self.margin_km:
            return None
        facts = {"lat": lat, "lon": lon, "km": f"{float(f'{km:.2g}'):,.0f}"}
        return Text(ja=self.warning["ja"] % facts, en=self.warning["en"] % facts)


def around_the_city(organisation: Organisation) -> Surroundings | None:
    boxes: list[Sequence[float]] = [towns] if (towns := extent(organisation)) else []
    if designation := Atlas(organisation).designation_on(timezone.localdate()):
        boxes += [shape_of(zone).bounds for zone in designation.zones.all() if zone.geometry_digest]
        boxes += [geometry.from_geojson(designation.boundary).bounds] if designation.boundary else []
    if not boxes:
        return None
    west, south, east, north = zip(*boxes, strict=True)
    return Surroundings(min(west), min(south), max(east), max(north), BEYOND_THE_CITY_KM, both(FROM_THE_CITY))


def around_most_of(points: Sequence[Point]) -> Surroundings | None:
    """For an office that has neither addresses nor zones yet."""
    if len(points) < FEWEST_TO_COMPARE:
        return None
    lat, lon = (median(each) for each in zip(*points, strict=True))
    return Surroundings(lon, lat, lon, lat, BEYOND_THE_OTHERS_KM, both(FROM_THE_OTHERS))
