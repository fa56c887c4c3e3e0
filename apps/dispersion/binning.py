"""Sorts a weather file's rows into hours, and says what becomes of each row. No Django."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from apps.dispersion.hours import EARLIEST_YEAR, Wind, end_of, hour_holding
from apps.dispersion.reader import Observation
from apps.sheets.fates import Fate, Line, line_at
from apps.sheets.problems import Problem
from apps.sheets.reading import Reading
from apps.sheets.words import shorten
from odorcalc.dispersion.sources import WEAK_FROM_M_S
from odorcalc.refusal import Refusal
from odorcalc.text import Text, text

UNTIMELY = text(
    "未来または 1970 年より前の日時のため、取り込みません。日時を確かめてください。",
    "In the future or before 1970, and so left out. Check the date.",
)
DOUBLED = text(
    "同じ日時に別の値があるため、欠測にします。正しい行だけを残してください。",
    "Given twice with different winds, and so left missing. Keep only the right row.",
)
SEVERAL = text(
    "1 時間に複数の行があります。各時間の最後の値を使います。",
    "There are several rows in an hour. The last of each hour is used.",
)


def wind_of(seen: Observation) -> Wind | None:
    sun = seen.sunshine_h, seen.radiation_kw_m2
    if seen.speed_m_s is not None and seen.speed_m_s < WEAK_FROM_M_S:
        return Wind(None, seen.speed_m_s, *sun)
    if seen.calm:
        return Wind(None, 0, *sun)
    return None if seen.speed_m_s is None or seen.from_deg is None else Wind(seen.from_deg, seen.speed_m_s, *sun)


@dataclass
class Binned:
    problems: list[Problem]
    notes: list[Problem]
    winds: dict[int, Wind | None] = field(default_factory=dict)
    # For each hour, the row that counts.
    used: dict[int, Observation] = field(default_factory=dict)
    passed_over: list[tuple[int, Observation]] = field(default_factory=list)

    def lines(self, on_record: Mapping[int, Wind]) -> Iterator[Line]:
        """For the rows that have no problem."""
        for hour, row in self.used.items():
            fate, remark = _fate(self.winds[hour], on_record.get(hour))
            yield line_at(row.origin, fate, _named(hour), remark)
        for hour, row in self.passed_over:
            number = self.used[hour].origin[1]
            remark = text(f"この時間には {number} 行目を使います。", f"Row {number} is used for this hour.")
            yield line_at(row.origin, Fate.REPEATED, _named(hour), remark)


def _named(hour: int) -> str:
    return end_of(hour).isoformat(" ")[:16]


def _fate(wind: Wind | None, earlier: Wind | None) -> tuple[Fate, Text | None]:
    if wind is None:
        return Fate.MISSING, None
    if earlier is None:
        return Fate.NEW, None
    if earlier[:2] == wind[:2]:
        return Fate.KNOWN, None
    was = "" if earlier.from_deg is None else f"{earlier.from_deg:g}°, {earlier.speed_m_s:g} m/s"
    return Fate.DIFFERS, text(
        f"登録済みの値（{was or '静穏'}）を、この行の値に置き換えます。",
        f"It replaces the wind on record ({was or 'calm'}).",
    )


def by_hour(reading: Reading[Observation], *, stamps_start: bool, now: datetime) -> Binned:
    """Of several rows in an hour the last counts, as JMA's hourly wind is that of the hour's last ten minutes."""
    _refuse_several_stations(reading.rows)
    found, latest = Binned(list(reading.problems), list(reading.notes)), now + timedelta(days=1)
    by_stamp: dict[datetime, list[tuple[Observation, Wind | None]]] = defaultdict(list)
    for row in reading.rows:
        if row.at.year < EARLIEST_YEAR or row.at > latest:
            found.problems.append(Problem(UNTIMELY, *row.origin))
        else:
            by_stamp[row.at].append((row, wind_of(row)))
    for at in sorted(by_stamp):
        hour, given = hour_holding(at + timedelta(seconds=stamps_start)), by_stamp[at]
        found.winds.setdefault(hour, None)
        if len({wind for _row, wind in given} - {None}) > 1:
            found.problems += [Problem(DOUBLED, *row.origin) for row, _wind in given]
            continue
        for row, wind in given:
            if found.winds[hour] and not wind:
                found.passed_over.append((hour, row))
                continue
            if hour in found.used:
                found.passed_over.append((hour, found.used[hour]))
            found.used[hour], found.winds[hour] = row, wind
    found.problems.sort(key=lambda problem: (problem.sheet, problem.row or 0))
    if len(found.winds) < len(by_stamp):
        found.notes.append(Problem(SEVERAL))
    return found


def _refuse_several_stations(rows: Iterable[Observation]) -> None:
    if len(names := sorted({row.station for row in rows} - {""})) > 1:
        listed = shorten(", ".join(names), 80)
        raise Refusal(
            "",
            text(
                f"複数の観測所（{listed}）のデータが入っています。観測所ごとのファイルに分けてください。",
                f"This file holds several stations ({listed}). Give each station its own file.",
            ),
        )
