from datetime import date, datetime, timedelta
from random import Random

from apps.dispersion.models import RunSource, Sensor, Station
from apps.dispersion.services import files, runs
from odorcalc.dispersion.likely import JAPAN
from tests.complaints.factories import make_complaint
from tests.core.factories import run_jobs
from tests.facilities.factories import place
from tests.odorcalc.dispersion.trials import towards

START = datetime(2025, 6, 1, tzinfo=JAPAN)
FIRST_DAY = {"first_day": date(2025, 6, 1), "last_day": date(2025, 6, 1)}


def after(hours=0, **more):
    return START + timedelta(hours=hours, **more)


def make_station(by, name="試験観測所", east_m=500, **fields):
    return files.save_instrument(Station(), by=by, name=name, **place(east_m, 0) | fields)


def make_sensor(by, **fields):
    return files.save_instrument(Sensor(), by=by, **{"name": "南境界", "alert_level": 100, **place(0, -50)} | fields)


def weather_csv(winds):
    """Each is a direction and a speed, from the hour that ends at 01:00."""
    rows = (f"{after(n):%Y/%m/%d %H:%M},{speed},{bearing}" for n, (bearing, speed) in enumerate(winds, start=1))
    return "\n".join(["日時,風速(m/s),風向(度)", *rows]).encode()


def imported(instrument, content, by, *, good_rows=False):
    file = files.receive(instrument, content.encode() if isinstance(content, str) else content, "data.csv", by=by)
    run_jobs()
    if good_rows:
        files.take_good_rows(file, by=by)
        run_jobs()
    file.refresh_from_db()
    return file


def station_with(winds, by, **fields):
    station = make_station(by, **fields)
    imported(station, weather_csv(winds), by)
    return station


def shifting_winds(days=24):
    chance = Random(5)
    return [(chance.randrange(360), 2) for _ in range(24 * days)]


def complaints_downwind(organisation, winds, case=None, days=8):
    """Of the usual facility, each on a day of its own."""
    return [
        make_complaint(
            organisation,
            case,
            noticed_at=after(hour, minutes=30),
            **place(*towards((0, 0), winds[hour][0] + 180, 300)),
        )
        for hour in range(110, 110 + 25 * days, 25)
    ]


def stack(**fields):
    return RunSource(**{"name": "煙突", "rate": 600_000, "height_m": 10} | fields)


def finished_run(facility, by, *sources, **settings):
    run = runs.start_run(facility, sources or [stack()], by=by, **{"reach_m": 400, "side": 41} | settings)
    run_jobs()
    run.refresh_from_db()
    return run
