"""Hours by number, and the wind in each. No Django.

An hour's number is the count of hours from 1970 to its end, as stations stamp the end. A day is 01:00 to 24:00.
"""

import math
from bisect import bisect
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime, time, timedelta
from itertools import pairwise
from typing import NamedTuple

from apps.dispersion.reader import Observation
from apps.sheets.problems import Problem
from apps.sheets.words import shorten
from odorcalc.dispersion.likely import JAPAN
from odorcalc.dispersion.sources import WEAK_FROM_M_S
from odorcalc.refusal import Refusal
from odorcalc.text import text

HOUR_S = 3600
POINTS = 16
POINT_DEG = 360 / POINTS
EARLIEST_YEAR = 1970
SPEED_BANDS_M_S = (WEAK_FROM_M_S, 2, 4)


class Wind(NamedTuple):
    """A calm has no direction. An hour whose wind is not known has no `Wind`."""

    from_deg: float | None
    speed_m_s: float
    sunshine_h: float | None = None
    radiation_kw_m2: float | None = None


def hour_holding(moment: datetime) -> int:
    return math.ceil(moment.timestamp() / HOUR_S)


def end_of(hour: int) -> datetime:
    return datetime.fromtimestamp(hour * HOUR_S, JAPAN)


def day_of(hour: int) -> date:
    return end_of(hour - 1).date()


def hours_in(first_day: date, last_day: date) -> range:
    first = hour_holding(datetime.combine(first_day, time(1), JAPAN))
    return range(first, first + 24 * ((last_day - first_day).days + 1))


def point_of(bearing_deg: float) -> int:
    """0 is north, and 4 is east."""
    return math.floor(bearing_deg / POINT_DEG + 0.5) % POINTS


def wind_of(seen: Observation) -> Wind | None:
    sun = seen.sunshine_h, seen.radiation_kw_m2
    if seen.speed_m_s is not None and seen.speed_m_s < WEAK_FROM_M_S:
        return Wind(None, seen.speed_m_s, *sun)
    if seen.calm:
        return Wind(None, 0, *sun)
    return None if seen.speed_m_s is None or seen.from_deg is None else Wind(seen.from_deg, seen.speed_m_s, *sun)


class Binned(NamedTuple):
    winds: dict[int, Wind | None]
    problems: list[Problem]
    notes: list[Problem]


def by_hour(rows: Sequence[Observation], *, stamps_start: bool, now: datetime) -> Binned:
    """Of several rows in an hour the last counts, as JMA's hourly wind is that of the hour's last ten minutes."""
    _refuse_several_stations(rows)
    by_stamp: dict[datetime, Wind | None] = {}
    doubled, untimely = set(), []
    for row in rows:
        wind = wind_of(row)
        if row.at.year < EARLIEST_YEAR or row.at > now + timedelta(days=1):
            untimely.append(row.at)
        elif (earlier := by_stamp.get(row.at)) and wind and earlier != wind:
            doubled.add(row.at)
        else:
            by_stamp[row.at] = earlier or wind
    winds: dict[int, Wind | None] = {}
    for at in sorted(by_stamp):
        hour = hour_holding(at + timedelta(seconds=stamps_start))
        winds[hour] = (None if at in doubled else by_stamp[at]) or winds.get(hour)
    found = Binned(winds, [], [])
    for stamps, ja, en in (
        (
            doubled,
            "同じ日時に別の値があるため、欠測にしました",
            "Given twice with different winds, and so left missing",
        ),
        (untimely, "未来または 1970 年より前のため、取り込みません", "In the future or before 1970, and so left out"),
    ):
        if stamps:
            which = f"{min(stamps):%Y-%m-%d %H:%M}" + f" … ({len(stamps):,})" * (len(stamps) > 1)
            found.problems.append(Problem(text(f"{ja}：{which}", f"{en}: {which}")))
    if len(winds) < len(by_stamp):
        note = text(
            "1 時間に複数の行があります。各時間の最後の値を使います。",
            "There are several rows in an hour. The last of each hour is used.",
        )
        found.notes.append(Problem(note))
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


def gaps_in(period: range, winds: Mapping[int, Wind]) -> list[range]:
    known = [period.start - 1, *(hour for hour in period if hour in winds), period.stop]
    return [range(before + 1, after) for before, after in pairwise(known) if after > before + 1]


def count_hours(period: range, winds: Mapping[int, Wind]) -> dict[str, int]:
    found = [winds[hour] for hour in period if hour in winds]
    calm = sum(wind.from_deg is None for wind in found)
    return {"hours": len(period), "with_wind": len(found) - calm, "calm": calm, "missing": len(period) - len(found)}


def rose_of(winds: Iterable[Wind]) -> list[list[int]]:
    """Hours by point of the compass and by band of speed. The calms come last, alone."""
    counts = [[0] * len(SPEED_BANDS_M_S) for _ in range(POINTS)] + [[0]]
    for from_deg, speed, *_sun in winds:
        if from_deg is None:
            counts[-1][0] += 1
        else:
            counts[point_of(from_deg)][bisect(SPEED_BANDS_M_S, speed) - 1] += 1
    return counts
