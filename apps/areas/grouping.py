"""Groups a draft's districts by one of their attributes."""

import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from apps.areas.models import District

BY_FILE, BY_SHAPE = "(file)", "(shape)"
MOST_GROUPS = 150
# The use districts in their customary order, each with its zone in the common three-way division.
USE_DISTRICTS = {
    "第一種低層住居専用地域": 0, "第二種低層住居専用地域": 0,
    "第一種中高層住居専用地域": 0, "第二種中高層住居専用地域": 0,
    "第一種住居地域": 0, "第二種住居地域": 0, "準住居地域": 0, "田園住居地域": 0,
    "近隣商業地域": 1, "商業地域": 1, "準工業地域": 1,
    "工業地域": 2, "工業専用地域": 2,
}  # fmt: skip


@dataclass(frozen=True)
class Group:
    name: str
    districts: list[District]

    @property
    def area_ha(self) -> float:
        return sum(district.area_ha for district in self.districts)

    @property
    def zone_ids(self) -> set[int | None]:
        return {district.zone_id for district in self.districts}

    @property
    def usual_zone(self) -> int | None:
        return USE_DISTRICTS.get(_spelled_in_full(self.name))


def groups_of(districts: Sequence[District], attribute: str) -> list[Group]:
    """A shape drawn by hand is a group of its own, and comes last."""
    by_name = defaultdict(list)
    for number, district in enumerate((each for each in districts if each.upload_id), start=1):
        by_name[_name(district, attribute, number)].append(district)
    order = {name: rank for rank, name in enumerate(USE_DISTRICTS)}
    names = sorted(by_name, key=lambda name: order.get(_spelled_in_full(name), len(order)))
    drawn = enumerate((each for each in districts if not each.upload_id), start=1)
    return [Group(name, by_name[name]) for name in names] + [
        Group(_("Drawn shape %(number)s") % {"number": number}, [district]) for number, district in drawn
    ]


def attributes_of(districts: Sequence[District]) -> dict[str, str]:
    """What the districts can be grouped by, with labels. The likeliest is first: the one that names use districts."""
    from_files = [district for district in districts if district.upload_id]
    values: dict[str, dict[str, None]] = defaultdict(dict)
    for district in from_files:
        for key, value in [(BY_FILE, district.layer), *district.properties.items()]:
            if value not in (None, ""):
                values[key][str(value)] = None

    def likelihood(key: str) -> tuple[int, int, bool, int]:
        found = values[key]
        uses = sum(_spelled_in_full(value) in USE_DISTRICTS for value in found)
        areas = sum(value.endswith(("地域", "区域", "地区")) for value in found)
        return -uses, -areas, len(found) < 2, len(found)

    usable = sorted((key for key in values if key and len(values[key]) <= MOST_GROUPS), key=likelihood)
    labels = {key: f"{_('File name') if key == BY_FILE else key}: {_sample(list(values[key]))}" for key in usable}
    return labels | ({BY_SHAPE: _("Each shape by itself")} if 0 < len(from_files) <= MOST_GROUPS else {})


def _name(district: District, attribute: str, number: int) -> str:
    if attribute == BY_SHAPE:
        return _("Shape %(number)s") % {"number": number}
    value = district.layer if attribute == BY_FILE else district.properties.get(attribute)
    return _("%(file)s (no value)") % {"file": district.layer} if value in (None, "") else str(value)


def _sample(values: list[str]) -> str:
    return "、".join(value[:14] for value in values[:2]) + ("…" if len(values) > 2 else "")


def _spelled_in_full(name: str) -> str:
    return unicodedata.normalize("NFKC", name).replace("第1種", "第一種").replace("第2種", "第二種")
