"""Hours by number, and the wind in each. No Django.

An hour's number is the count of hours from 1970 to its end, as stations stamp the end. A day is 01:00 to 24:00.
"""

import math
from bisect import bisect
from collections.abc import Iterable, Mapping
from datetime import date, datetime, time
from itertools import pairwise
from typing import NamedTuple

from odorcalc.dispersion.likely import JAPAN
from odorcalc.dispersion.sources import WEAK_FROM_M_S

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
