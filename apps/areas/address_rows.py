"""Which rows of an address file are loaded, and what becomes of each. No Django."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from statistics import median

from apps.areas.address_keys import address_key, is_in, without_county
from apps.areas.reader.addresses import AddressPoint
from apps.sheets.fates import Fate, Line, line_at
from apps.sheets.problems import Problem
from odorcalc.text import text

# The municipality without its county, the key of the town district, and the block.
Place = tuple[str, str, str]
Point = tuple[float, float]
town_key = lru_cache(maxsize=8192)(address_key)
_ANOTHER_MUNICIPALITY = re.compile(r"\D{1,6}[市郡区].")
WHICH_MUNICIPALITY = text(
    "どの市区町村の住所か分かりません。「市区町村名」の列を追加してください。",
    "It is not clear which municipality this is in. Add a column headed “municipality”.",
)
OF_ANOTHER = text("他の市区町村の住所です。", "It is in another municipality.")


def place_of(point: AddressPoint) -> Place:
    return without_county(point.city), town_key(point.town), point.block


@dataclass
class Sorted:
    points: list[AddressPoint] = field(default_factory=list)
    left_out: list[AddressPoint] = field(default_factory=list)
    # Each with the earlier row that counts.
    repeats: list[tuple[AddressPoint, AddressPoint]] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    has_own: bool = True

    def lines(self, on_record: Mapping[Place, Collection[Point]]) -> Iterator[Line]:
        """For the rows that have no problem."""
        for point in self.points:
            known = on_record.get(place_of(point), ())
            if not known or (point.lat, point.lon) in known:
                yield line_at(point.origin, Fate.KNOWN if known else Fate.NEW, str(point))
                continue
            was = "{}, {}".format(*next(iter(known)))
            remark = text(f"登録済みの位置（{was}）を置き換えます。", f"It replaces the position on record ({was}).")
            yield line_at(point.origin, Fate.DIFFERS, str(point), remark)
        for point, first in self.repeats:
            number = first.origin[1]
            remark = text(f"この住所には {number} 行目を使います。", f"Row {number} is used for this address.")
            yield line_at(point.origin, Fate.REPEATED, str(point), remark)
        for point in self.left_out:
            yield line_at(point.origin, Fate.LEFT_OUT, str(point), OF_ANOTHER)


def sort_rows(rows: Sequence[AddressPoint], own: str, prefectures: dict[str, str], *, keeps_neighbours: bool) -> Sorted:
    """`own` is the organisation's municipality, if it is one. Of a file without it, every row is loaded.

    `prefectures` are those on record, by municipality, for the rows that name none.
    """
    found, named = Sorted(), []
    for row in rows:
        if point := row if row.city else _in_own(row, own):
            named.append(point)
        else:
            found.problems.append(Problem(WHICH_MUNICIPALITY, *row.origin))
    prefectures = prefectures | {point.city: point.prefecture for point in named if point.prefecture}
    ours = {city for city in {point.city for point in named} if own and is_in(city, own)}
    found.has_own = bool(ours) or not own
    firsts: dict[tuple[str, ...], AddressPoint] = {}
    for point in named:
        if ours and not keeps_neighbours and point.city not in ours:
            found.left_out.append(point)
            continue
        whole = point if point.prefecture else replace(point, prefecture=prefectures.get(point.city, ""))
        if (first := firsts.setdefault((whole.prefecture, whole.city, whole.town, whole.block), whole)) is not whole:
            found.repeats.append((point, first))
    found.points = list(firsts.values())
    return found


def _in_own(point: AddressPoint, own: str) -> AddressPoint | None:
    """A row that names no municipality is the organisation's own, unless it seems to begin with another."""
    if not own:
        return None
    if start := re.match(rf"(?:\D{{1,5}}郡)?{re.escape(own)} ?(?=.)", point.town):
        return replace(point, city=own, town=point.town[start.end() :])
    return None if point.prefecture or _ANOTHER_MUNICIPALITY.match(point.town) else replace(point, city=own)


def with_middles(points: Sequence[AddressPoint]) -> list[AddressPoint]:
    """A file of blocks has no point for the town district itself."""
    towns = defaultdict(list)
    for point in points:
        towns[point.prefecture, point.city, point.town].append(point)
    middles = [
        AddressPoint(*town, "", median(each.lat for each in within), median(each.lon for each in within))
        for town, within in towns.items()
        if all(each.block for each in within)
    ]
    return [*middles, *points]
