"""Looks an address up in the organisation's own address file. Nothing leaves the server."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace

from django.db.models import Max, Min, QuerySet
from django.utils.translation import gettext as _

from apps.areas.address_keys import CHOME, address_key, city_spellings, is_in
from apps.areas.models import Address
from apps.core.models import Organisation

MOST_MATCHES = 8
LONGEST_ADDRESS = 200


@dataclass(frozen=True)
class Match:
    """`is_certain` where the typed words name this place and no other. `numbers` are those typed after its name."""

    address: Address
    is_certain: bool = False
    numbers: str = ""

    @property
    def point(self) -> tuple[float, float]:
        return self.address.lat, self.address.lon

    @property
    def note(self) -> str:
        return _("This is the middle of %(place)s. Move the pin to the exact spot.") % {"place": self.address}


def has_addresses(organisation: Organisation) -> bool:
    return Address.objects.filter(organisation=organisation).exists()


def look_up(organisation: Organisation, typed: str) -> list[Match]:
    """The best first: the place that the words name, then places whose names they begin or are part of."""
    known = Address.objects.filter(organisation=organisation)
    towns = known.filter(block="")
    cities, key = Municipalities(towns.values_list("prefecture", "city").distinct()).split(typed)
    if not key:
        return []
    towns = towns.filter(city__in=cities) if cities else towns
    named = list(towns.filter(town_key__in=possible_town_keys(key)))
    matches = [
        replace(match, address=_block(known, match.address, match.numbers) or match.address)
        for match in town_matches(named, key, typed, organisation)
    ]
    others = towns.filter(town_key__contains=key).exclude(pk__in=[town.pk for town in named])
    ranked = sorted(
        others.order_by("town_key")[:200],
        key=lambda town: (not is_in(town.city, organisation.name), not town.town_key.startswith(key)),
    )
    return [*matches, *map(Match, ranked)][:MOST_MATCHES]


def locate(organisation: Organisation, typed: str) -> tuple[float, float] | None:
    """The point of an address, where it is certain."""
    return next((match.point for match in look_up(organisation, typed) if match.is_certain), None)


def extent(organisation: Organisation) -> list[float] | None:
    """West, south, east and north: where a map starts when the organisation has no zones of its own."""
    towns = Address.objects.filter(organisation=organisation, block="")
    edges = towns.aggregate(west=Min("lon"), south=Min("lat"), east=Max("lon"), north=Max("lat"))
    return None if edges["west"] is None else list(edges.values())


class Municipalities:
    """The prefectures and municipalities of an address file, as they may begin a typed address."""

    def __init__(self, places: Iterable[tuple[str, str]]) -> None:
        known = set(places)
        self.prefectures = {address_key(prefecture) for prefecture, _city in known}
        self.spellings = [(name, city) for _prefecture, city in known for name in city_spellings(city)]

    def split(self, typed: str) -> tuple[list[str], str]:
        """The municipalities that the address begins with, if any, and the key of the rest."""
        key = address_key(typed[:LONGEST_ADDRESS].replace("\0", ""))
        for prefecture in self.prefectures:
            key = key.removeprefix(prefecture)
        spelled = [(name, city) for name, city in self.spellings if key.startswith(name)]
        longest = max((name for name, _city in spelled), key=len, default="")
        return [city for name, city in spelled if name == longest], key.removeprefix(longest)


def possible_town_keys(key: str) -> list[str]:
    closed = key + CHOME if key[-1:].isdigit() else key
    return [closed[:end] for end in range(1, len(closed) + 1)]


def town_matches(towns: list[Address], key: str, typed: str, organisation: Organisation) -> list[Match]:
    """Ranks the towns whose names begin the key."""
    named = sorted(towns, key=lambda town: (-len(town.town_key), not is_in(town.city, organisation.name), town.pk))
    matches = []
    for town in named:
        numbers = key[len(town.town_key) :]
        is_whole_name = town.town_key.endswith(CHOME) or not numbers or numbers[0].isdigit()
        lacks_typed_chome = "丁目" in typed and not town.town_key.endswith(CHOME)
        is_certain = town is named[0] and is_whole_name and not lacks_typed_chome and _stands_out(named, organisation)
        matches.append(Match(town, is_certain, numbers))
    return matches


def _stands_out(named: list[Address], organisation: Organisation) -> bool:
    """Several municipalities have a 本町. Without a municipality's name, the organisation's own is meant."""
    rivals = [town for town in named if town.town_key == named[0].town_key]
    return len(rivals) == 1 or sum(is_in(town.city, organisation.name) for town in rivals) == 1


def _block(known: QuerySet[Address], town: Address, numbers: str) -> Address | None:
    number = block_number(numbers)
    return known.filter(city=town.city, town_key=town.town_key, block=number).first() if number else None


def block_number(numbers: str) -> str:
    return re.split(r"\D", numbers)[0]
