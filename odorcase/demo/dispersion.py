"""Fictional weather that agrees with the complaints, and what is worked out from it."""

import math
from datetime import datetime, timedelta
from random import Random

from django.utils import timezone

from apps.areas.geometry import EARTH
from apps.complaints.models import Complaint
from apps.complaints.selectors import complaints_of
from apps.dispersion.binning import by_hour
from apps.dispersion.hours import POINT_DEG, Wind, end_of, hour_holding, hours_in, point_of
from apps.dispersion.models import Sensor, Station, WeatherFile
from apps.dispersion.models.files import FILE_WORKFLOW
from apps.dispersion.plane import Plane, Point
from apps.dispersion.reader import Observation
from apps.dispersion.selectors.emissions import known_sources
from apps.dispersion.selectors.reports import reports_in
from apps.dispersion.sensor_reader import Logged
from apps.dispersion.services import files, runs, searches, sensors, weather
from apps.measurements.models import Sample
from apps.sheets.reading import Reading
from odorcalc import ODOR_INDEX
from odorcase.demo import geography
from odorcase.demo.city import City

DAYS = 450
MAPPED_DAYS, SENSOR_DAYS = 30, 7
# In m³N/min, for an outlet that has not been measured.
SUPPOSED_RATE = 1_000_000


def add(city: City) -> None:
    by, chance = city.staff["officer"], Random(1973)
    winds = invent_weather(city, chance)
    with city.at(DAYS):
        lat, lon = geography.point(6, 4.5)
        station = files.save_instrument(Station(), by=by, name="香澄観測所", lat=lat, lon=lon, credit="架空のデータ")
    with city.at(1, 20, 30):
        import_weather(city, station, winds)
        case = city.cases["rendering"]
        searches.start_search(complaints_of(case), by=by, case=case, radius_m=1000)
        draw_maps(city)
    watch(city, winds, chance)


def invent_weather(city: City, chance: Random) -> dict[int, Wind | None]:
    """A sea breeze by day and a land breeze by night, with spells of other winds."""
    winds: dict[int, Wind | None] = {}
    turn = gust = 0.0
    for hour in hours_in(city.day(DAYS), city.today - timedelta(days=1)):
        sun = math.sin(((hour + 9) % 24 - 8) * math.pi / 12)
        turn, gust = 0.93 * turn + chance.gauss(0, 21), 0.85 * gust + chance.gauss(0, 0.4)
        speed = round(abs(2.3 + 1.2 * sun + gust), 1)
        winds[hour] = Wind(point_of((165 if sun > -0.3 else 45) + turn) * POINT_DEG if speed >= 0.5 else None, speed)
    # The station was out of order for a night.
    winds |= dict.fromkeys(list(winds)[-24 * 50 - 9 : -24 * 50 + 5])
    for moment, point, source in smelled(city):
        if (hour := hour_holding(moment)) in winds and point and source:
            from_deg = EARTH.inv(*point[::-1], *source[::-1])[0] + chance.gauss(0, 5)
            for near in winds.keys() & {hour - 1, hour}:
                winds[near] = Wind(point_of(from_deg) * POINT_DEG, round(chance.uniform(1, 2.5), 1))
    return winds


def smelled(city: City) -> list[tuple[datetime, Point | None, Point | None]]:
    """When, where, and from where. The two cases with the most complaints come last, and so have their way."""
    recent = Complaint.objects.filter(noticed_at__gte=city.moment(DAYS)).select_related("case__facility").order_by("pk")
    found = [(each.noticed_at, each.point, each.case.place) for each in recent if each.noticed_at and each.case]
    samples = Sample.objects.filter(kind="boundary").select_related("facility").order_by("pk")
    found += [(each.sampled_at, each.point, each.facility.point) for each in samples]
    for case in (city.cases["fishmeal"], city.cases["rendering"]):
        found += [(report.at, report.point, case.place) for report in reports_in(complaints_of(case))]
    return found


def import_weather(city: City, station: Station, winds: dict[int, Wind | None]) -> None:
    """The file says the same as its rows here, which spares the demo's start the reading of it."""
    rows, lines = [], ["日時,風速(m/s),風向(度),備考"]
    for number, (hour, wind) in enumerate(winds.items(), start=2):
        at, origin = end_of(hour), ("", number)
        if wind:
            rows.append(Observation(at, wind.speed_m_s, wind.from_deg, wind.from_deg is None, origin=origin))
            lines.append(f"{at.isoformat()[:16]},{wind.speed_m_s},{'静穏' if rows[-1].calm else wind.from_deg},")
        else:
            rows.append(Observation(at, None, None, False, extras={"備考": "風向風速計の故障"}, origin=origin))
            lines.append(f"{at.isoformat()[:16]},,,風向風速計の故障")
    file = files.keep(station, "\n".join(lines).encode("utf-8-sig"), "香澄観測所（架空）.csv", by=city.staff["officer"])
    assert isinstance(file, WeatherFile)
    found = by_hour(Reading(rows), stamps_start=False, now=end_of(max(winds)))
    FILE_WORKFLOW.move(file, file.State.STORED, by=None, **weather.store(file, found))


def draw_maps(city: City) -> None:
    by, case = city.staff["officer"], city.cases["rendering"]
    sources = known_sources(case.facility, ODOR_INDEX)
    for source in sources:
        source.rate = source.rate or SUPPOSED_RATE
    last_day = timezone.localdate() - timedelta(days=1)
    period = {"first_day": last_day - timedelta(days=MAPPED_DAYS - 1), "last_day": last_day}
    base = runs.start_run(case.facility, sources, by=by, case=case, reach_m=600, side=41, **period)
    for source in sources:
        source.removal_pct = 80
    runs.start_what_if(base, sources, by=by, name="活性炭吸着塔を追加（除去率 80%）")


def watch(city: City, winds: dict[int, Wind | None], chance: Random) -> None:
    """A sensor downwind of the rendering plant reads high in a north-westerly."""
    by, site = city.staff["officer"], city.facilities["rendering"]
    lat, lon = Plane(*site.point).point(55, -45)
    with city.at(SENSOR_DAYS + 7):
        settings = {"name": "化製工場 南東境界", "facility": site, "alert_level": 300, "lat": lat, "lon": lon}
        sensor = files.save_instrument(Sensor(), by=by, **settings)
        sensors.make_token(sensor, by=by)
    last = hour_holding(city.moment(1, 20))
    rows = []
    for hour in range(last - 24 * SENSOR_DAYS, last + 1):
        wind = winds.get(hour)
        off_deg = (wind.from_deg - 315 + 180) % 360 - 180 if wind and wind.from_deg is not None else 60
        level = 40 + 420 * math.exp(-((off_deg / 35) ** 2))
        rows += [
            Logged(end_of(hour) - timedelta(minutes=m), round(level * chance.uniform(0.85, 1.15))) for m in (30, 0)
        ]
    logged = (f"{row.at:%Y/%m/%d %H:%M},{row.value},{12.8 - n / 100:.2f}" for n, row in enumerate(rows[:48]))
    older = "\n".join(["日時,指示値,電池電圧(V)", *logged])
    with city.at(1, 20, 35):
        files.receive(sensor, older.encode("utf-8-sig"), "センサー記録（架空）.csv", by=by)
        # This evening's spell, which is the one that alerts the officer.
        sensors.record(sensor, rows[48:-3] + [Logged(row.at, chance.randint(340, 420)) for row in rows[-3:]])
