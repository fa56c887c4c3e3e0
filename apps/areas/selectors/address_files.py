"""What an address file would replace, and whether it can be undone."""

from collections import defaultdict
from collections.abc import Iterable
from functools import reduce
from operator import or_

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from apps.areas.address_keys import without_county
from apps.areas.address_rows import Place, Point
from apps.areas.models import Address, AddressFile
from apps.areas.reader.addresses import AddressPoint
from apps.core.conditions import Condition
from apps.core.models import Organisation, User

# Its prefecture, where that is known, and its name.
Municipality = tuple[str, str]


def address_files(user: User) -> QuerySet[AddressFile]:
    return AddressFile.objects.visible_to(user).select_related("file", "job").defer("report", "replaced")


def extra_headings(user: User) -> dict[int, list[str]]:
    """By file, for the files that are loaded."""
    loaded = AddressFile.objects.visible_to(user).filter(stored_at__isnull=False, withdrawn_at=None)
    return dict(loaded.order_by("pk").values_list("pk", "extra_headings"))


def municipalities_in(points: Iterable[AddressPoint]) -> set[Municipality]:
    return {(point.prefecture, point.city) for point in points}


def addresses_of(organisation: Organisation, municipalities: Iterable[Municipality]) -> QuerySet[Address]:
    """A table may leave out the prefecture or the county, and its municipality is still the same one."""
    known, prefectures = Address.objects.filter(organisation=organisation), defaultdict(set)
    for prefecture, city in municipalities:
        prefectures[without_county(city)].add(prefecture)
    cities = defaultdict(list)
    for prefecture, city in known.values_list("prefecture", "city").distinct():
        if (given := prefectures.get(without_county(city))) and (not prefecture or given & {"", prefecture}):
            cities[prefecture].append(city)
    return known.filter(reduce(or_, (Q(prefecture=each, city__in=cities[each]) for each in cities), Q(pk__in=[])))


def points_by_place(addresses: QuerySet[Address]) -> dict[Place, list[Point]]:
    found: dict[Place, list[Point]] = {}
    for city, town_key, block, lat, lon in addresses.values_list("city", "town_key", "block", "lat", "lon").iterator():
        found.setdefault((without_county(city), town_key, block), []).append((lat, lon))
    return found


def undo_conditions(file: AddressFile) -> list[Condition]:
    """Records keep their own points, so only a later file depends on this one."""
    later = file.replaced_by.select_related("file").defer("report", "replaced").first()
    conditions = [
        Condition(
            "not-replaced",
            _("No later file has replaced its addresses"),
            later is None,
            detail=_("Undo the import of %(name)s first.") % {"name": later} if later else "",
            mend_url=later.get_absolute_url() if later else "",
        )
    ]
    if not file.row_counts:
        detail = _(
            "No copy of the addresses from before this file is on record. "
            "Delete its municipalities under Addresses, or load another file."
        )
        conditions.append(Condition("replaced-kept", _("What it replaced was kept"), False, detail=detail))
    return conditions
