"""A run's hours as the plume takes them: each with its stability class and its place in the week."""

from collections import Counter
from random import Random
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from apps.dispersion.hours import EARLIEST_YEAR, POINT_DEG, count_hours, end_of, hour_holding, hours_in
from apps.dispersion.models import Run, Station
from apps.dispersion.selectors.weather import nearest_covering, winds_in
from odorcalc.dispersion.sources import WEAK_FROM_M_S
from odorcalc.dispersion.stability import stability_in, sun_in_hour

LONGEST_DAYS = 366
SUN_KW_M2: dict[str, float | None] = {Run.Sky.SUNNY: 0.6, Run.Sky.DULL: 0.1, Run.Sky.NIGHT: None}
# A forecast gives the wind at this height.
STANDARD_HEIGHT_M = 10
NOSE_HEIGHT_M = 1.5
HOUR_FIELDS = ("from_deg", "speed_m_s", "stability", "hour_of_week")

Hour = tuple[float | None, float, str, int | None]


class RunWeather(NamedTuple):
    hours: list[Hour]
    counts: dict[str, int]
    station: Station | None = None

    @property
    def anemometer_height_m(self) -> float:
        return self.station.anemometer_height_m if self.station else STANDARD_HEIGHT_M


def supposed_hour(from_deg: float | None, speed_m_s: float, sky: str) -> Hour:
    return from_deg if speed_m_s >= WEAK_FROM_M_S else None, speed_m_s, stability_in(speed_m_s, SUN_KW_M2[sky]), None


def weather_for(run: Run) -> RunWeather:
    if run.span == Run.Span.SUPPOSED:
        if run.speed_m_s is None or (run.from_deg is None and run.speed_m_s >= WEAK_FROM_M_S):
            name = "speed_m_s" if run.speed_m_s is None else "from_deg"
            raise ValidationError({name: _("Give the wind's direction and its speed.")})
        return RunWeather([supposed_hour(run.from_deg, run.speed_m_s, run.sky)], {})
    period = _period_of(run)
    station = run.station or nearest_covering(run.organisation_id, (run.lat, run.lon), period)
    if not station or not (winds := winds_in(station, period)):
        message = _(
            "There is no weather for this time. Import it under “Weather stations”, or choose another time or station."
        )
        raise ValidationError({"first_day" if run.is_period else "at": message})

    # Sixteen exact directions would draw a star, so each hour takes a direction of its own within its point.
    directions = [wind.from_deg for wind in winds.values() if wind.from_deg is not None]
    is_spread = run.is_period and bool(directions) and all(each % POINT_DEG == 0 for each in directions)
    hours, bases, chance = [], Counter[str](), Random(0)
    for hour, (from_deg, speed, sunshine, radiation) in winds.items():
        sun, basis = sun_in_hour(end_of(hour), *station.point, radiation_kw_m2=radiation, sunshine_h=sunshine)
        bases[basis] += 1
        if is_spread and from_deg is not None:
            from_deg = round((from_deg + (chance.random() - 0.5) * POINT_DEG) % 360, 1)
        start = end_of(hour - 1)
        hours.append((from_deg, speed, str(stability_in(speed, sun)), 24 * start.weekday() + start.hour))
    counts = count_hours(period, winds) | {"spread": len(directions) * is_spread, **bases}
    return RunWeather(list(hours), counts, station)


def _period_of(run: Run) -> range:
    if not run.is_period:
        if not run.at or not EARLIEST_YEAR <= run.at.year < 9999:
            raise ValidationError({"at": _("Give the date and the time.")})
        return range(hour_holding(run.at), hour_holding(run.at) + 1)
    if not run.first_day or not run.last_day or run.first_day.year < EARLIEST_YEAR or run.last_day.year == 9999:
        raise ValidationError({"last_day" if run.first_day else "first_day": _("Give the first and the last day.")})
    if run.last_day < run.first_day:
        raise ValidationError({"last_day": _("The last day is before the first. Check both dates.")})
    if (run.last_day - run.first_day).days >= LONGEST_DAYS:
        raise ValidationError({"last_day": _("A map covers at most one year. Choose a shorter period.")})
    return hours_in(run.first_day, run.last_day)
