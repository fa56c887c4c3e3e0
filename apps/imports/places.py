"""The address file in memory: what `locate` and `district_at` say of one place, for thousands."""

import math
from collections import defaultdict
from functools import cached_property

import shapely

from apps.areas.models import Address
from apps.areas.selectors.addresses import Municipalities, block_number, possible_town_keys, town_matches
from apps.complaints.grid import Point
from apps.complaints.selectors.places import NEAR_DEGREES
from apps.core.models import Organisation


class Gazetteer:
    def __init__(self, organisation: Organisation) -> None:
        self.organisation = organisation
        self.known = Address.objects.filter(organisation=organisation)
        self.towns: dict[str, list[Address]] = defaultdict(list)
        for town in self.known.filter(block=""):
            self.towns[town.town_key].append(town)
        self.municipalities = Municipalities(
            (each.prefecture, each.city) for towns in self.towns.values() for each in towns
        )
        self._blocks: dict[int, dict[str, Point]] = {}

    def locate(self, typed: str) -> tuple[str, Point] | None:
        """The town district and the point of an address, where they are certain."""
        if not (typed and self.towns):
            return None
        cities, key = self.municipalities.split(typed)
        named = [
            town
            for each in possible_town_keys(key)
            for town in self.towns.get(each, ())
            if not cities or town.city in cities
        ]
        best = next(iter(town_matches(named, key, typed, self.organisation)), None)
        if not (best and best.is_certain):
            return None
        return best.address.town, self._blocks_of(best.address).get(block_number(best.numbers), best.point)

    def district_near(self, point: Point) -> str:
        if not self.towns:
            return ""
        places, tree, squeeze = self._index
        town, lat, lon = places[tree.nearest(shapely.Point(point[0], point[1] * squeeze))]
        return town if max(abs(lat - point[0]), abs(lon - point[1])) <= NEAR_DEGREES else ""

    def _blocks_of(self, town: Address) -> dict[str, Point]:
        if town.pk not in self._blocks:
            blocks = self.known.filter(city=town.city, town_key=town.town_key).exclude(block="")
            self._blocks[town.pk] = {block: (lat, lon) for block, lat, lon in blocks.values_list("block", "lat", "lon")}
        return self._blocks[town.pk]

    @cached_property
    def _index(self) -> tuple[list[tuple[str, float, float]], shapely.STRtree, float]:
        places = list(self.known.values_list("town", "lat", "lon"))
        squeeze = math.cos(math.radians(places[0][1]))
        return places, shapely.STRtree(shapely.points([(lat, lon * squeeze) for _town, lat, lon in places])), squeeze
