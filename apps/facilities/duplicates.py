"""Records that may be the same site. A person decides."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from difflib import SequenceMatcher
from itertools import combinations

import shapely
from django.db.models import Q
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.areas.geometry import METRES_PER_DEGREE
from apps.core.models import User
from apps.core.search import search_key
from apps.facilities.models import Facility
from apps.facilities.selectors import facilities_for
from apps.facilities.site import distance_m

NEAR_M = 100
SAME_NAME_WITHIN_M = 1000  # further apart, they are two branches
ALIKE = 0.7
COMPANY_FORMS = re.compile(r"株式会社|有限会社|合同会社|合資会社|\([株有同資]\)|[・.,]")
BLOCK_WORDS = re.compile(r"(?<=\d)(丁目|番地|番|号|の|ー)")


@dataclass(frozen=True)
class Pair:
    one: Facility
    other: Facility
    reason: StrOrPromise


def name_key(name: str) -> str:
    return COMPANY_FORMS.sub("", search_key(name))


def address_key(address: str) -> str:
    """So that 2丁目3番4号 meets 2-3-4."""
    return BLOCK_WORDS.sub("-", search_key(address)).rstrip("-")


def likeness(one: Facility, other: Facility) -> StrOrPromise | None:
    """Why they may be the same, if they may."""
    apart_m = distance_m(one.point, other.point) if one.point and other.point else None
    same_address = bool(one.address) and address_key(one.address) == address_key(other.address)
    near = apart_m is not None and apart_m <= NEAR_M
    shorter, longer = sorted((name_key(one.name), name_key(other.name)), key=len)
    if shorter == longer and (same_address or apart_m is None or apart_m <= SAME_NAME_WITHIN_M):
        return _("The same name")
    if (same_address or near) and (shorter in longer or SequenceMatcher(None, shorter, longer).ratio() >= ALIKE):
        return _("A similar name at the same address") if same_address else _("A similar name, close by")
    return None


def _degrees(metres: float) -> float:
    """Half as much again, as a degree of longitude is shorter than one of latitude."""
    return 1.5 * metres / METRES_PER_DEGREE


def _register(user: User, around: tuple[float, float] | None = None) -> list[Facility]:
    rows = facilities_for(user)
    if around:
        (lat, lon), reach = around, _degrees(SAME_NAME_WITHIN_M)
        rows = rows.filter(
            Q(lat=None) | Q(lat__range=(lat - reach, lat + reach), lon__range=(lon - reach, lon + reach))
        )
    return list(rows.only("name", "address", "lat", "lon").order_by("pk"))


def lookalikes(facility: Facility, user: User) -> list[Pair]:
    """`facility` need not be saved yet."""
    distinct = {facility.pk, *facility.distinct_from.values_list("pk", flat=True)} if facility.pk else set()
    others = (other for other in _register(user, facility.point) if other.pk not in distinct)
    return [Pair(facility, other, reason) for other in others if (reason := likeness(facility, other))]


def likely_duplicates(user: User) -> list[Pair]:
    register = _register(user)
    marks = Facility.distinct_from.through.objects.filter(from_facility__organisation=user.organisation_id)
    distinct = set(marks.values_list("from_facility", "to_facility"))
    pairs = ((register[i], register[j]) for i, j in sorted(set(_candidates(register))))
    return [
        Pair(one, other, reason)
        for one, other in pairs
        if (one.pk, other.pk) not in distinct and (reason := likeness(one, other))
    ]


def _candidates(register: list[Facility]) -> Iterable[tuple[int, int]]:
    """Pairs that share a name, an address or a neighbourhood, found without comparing all with all."""
    sharing = defaultdict(list)
    for index, facility in enumerate(register):
        sharing["name", name_key(facility.name)].append(index)
        if facility.address:
            sharing["address", address_key(facility.address)].append(index)
    for indices in sharing.values():
        yield from combinations(indices, 2)
    if placed := {index: shapely.Point(each.point) for index, each in enumerate(register) if each.point}:
        indices, points = list(placed), list(placed.values())
        near = shapely.STRtree(points).query(points, "dwithin", distance=_degrees(NEAR_M))
        yield from ((indices[i], indices[j]) for i, j in near.T.tolist() if i < j)
