from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime

from django.db.models import Max, Min, QuerySet

from apps.dispersion.hours import Wind, day_of, hour_holding, hours_in
from apps.dispersion.models import Station, WeatherDay, WeatherExtras
from apps.dispersion.plane import Point
from apps.facilities.site import distance_m
from apps.sheets.fates import unpack
from apps.sheets.reported import by_heading

# Beyond this, hills and the coast may well turn the wind.
FAR_M = 10_000
# A nearer station is passed over where it has less than this share of what the best-covered one has.
ENOUGH_COVER = 0.8


def merged(days: QuerySet[WeatherDay]) -> dict[int, Wind]:
    winds = {}
    for day, stored in days.order_by("file_id").values_list("day", "winds"):
        winds.update({hour: Wind(*wind) for hour, wind in zip(hours_in(day, day), stored, strict=True) if wind})
    return winds


def winds_of(station: Station, first_day: date, last_day: date) -> dict[int, Wind]:
    return merged(station.days.filter(day__range=(first_day, last_day)))


def winds_in(station: Station, hours: Sequence[int]) -> dict[int, Wind]:
    winds = winds_of(station, day_of(min(hours)), day_of(max(hours))) if hours else {}
    return {hour: winds[hour] for hour in hours if hour in winds}


def extras_in(station: Station, hours: range) -> dict[int, dict[str, str]]:
    """The files' other columns, by hour. Under each heading, the newest file that has a value is believed."""
    headings = dict(station.files.values_list("pk", "extra_headings"))
    days = WeatherExtras.objects.filter(file__in=headings, day__range=(day_of(hours[0]), day_of(hours[-1])))
    extras: dict[int, dict[str, str]] = {}
    for file_id, day, packed in days.order_by("file_id").values_list("file_id", "day", "packed"):
        for hour, cells in zip(hours_in(day, day), unpack(packed), strict=True):
            if cells and hour in hours:
                extras.setdefault(hour, {}).update(by_heading(headings[file_id], cells))
    return extras


def period_of(station: Station) -> tuple[date, date] | None:
    ends = station.days.aggregate(first=Min("day"), last=Max("day"))
    return (ends["first"], ends["last"]) if ends["first"] else None


def stations_around(organisation_id: int, point: Point | None) -> list[Station]:
    """Those in use, nearest first."""
    stations = list(Station.objects.filter(organisation_id=organisation_id, is_active=True))
    return sorted(stations, key=lambda station: distance_m(point, station.point)) if point else stations


def nearest_covering(organisation_id: int, point: Point | None, hours: Iterable[int]) -> Station | None:
    wanted = sorted(set(hours))
    covered = {}
    for station in stations_around(organisation_id, point):
        covered[station] = len(winds_in(station, wanted))
        if covered[station] >= ENOUGH_COVER * len(wanted):
            break
    best = max(covered.values(), default=0)
    return next((station for station, count in covered.items() if count and count >= ENOUGH_COVER * best), None)


def km_away(station: Station, point: Point) -> float:
    return round(distance_m(point, station.point) / 1000, 1)


@dataclass(frozen=True)
class Observed:
    station: Station
    hour: int
    wind: Wind


def wind_at(organisation_id: int, point: Point | None, moment: datetime) -> Observed | None:
    """From the nearest station that knows the hour."""
    hour = hour_holding(moment)
    for station in stations_around(organisation_id, point):
        if wind := winds_in(station, [hour]).get(hour):
            return Observed(station, hour, wind)
    return None
