import secrets
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import MAXYEAR, datetime, timedelta
from functools import partial
from itertools import islice
from typing import Any

from django.db import transaction
from django.db.models import Max, Min
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.core import audit
from apps.core.models import User
from apps.core.roles import Permission
from apps.core.services.tokens import digest
from apps.core.text import both
from apps.dispersion.hours import EARLIEST_YEAR
from apps.dispersion.models import Reading, Sensor, SensorFile, SensorToken
from apps.dispersion.selectors.readings import stamp
from apps.dispersion.sensor_reader import FIELDS, Logged, read_readings
from apps.dispersion.services import alerts, files
from apps.sheets import reading as sheets
from apps.sheets.fates import Fate, Line, in_order, line_at, problems_in
from apps.sheets.preview import kept
from apps.sheets.problems import Problem
from apps.sheets.reported import cells_under, headings_of, reported
from odorcalc.dispersion.likely import JAPAN
from odorcalc.refusal import Refusal
from odorcalc.text import Text, text

# A logger's clock may run a little fast.
CLOCK_ERROR = timedelta(minutes=10)
ROWS_AT_ONCE = 2000
UNTIMELY = _("The reading of %(at)s is in the future, or from 1970 or before. Check the sensor's clock.")
DIFFERING = _("The reading of %(at)s is already stored as %(value)s, which is kept.")
ALL_MISSING = _("Every reading in this file is marked as missing.")
CONTRADICTING = _("The reading of %(at)s was given before as %(value)s, which is kept.")


@transaction.atomic
def make_token(sensor: Sensor, *, by: User) -> str:
    """Returns the secret, which cannot be shown again. The sensor's earlier token stops working."""
    revoke_token(sensor, by=by)
    secret = secrets.token_urlsafe(32)
    SensorToken.objects.create(organisation=sensor.organisation, sensor=sensor, sha256=digest(secret))
    audit.record(audit.Action.CHANGED, sensor, both(_("Made the API token “%(name)s”"), name=sensor.name), by=by)
    return secret


@transaction.atomic
def revoke_token(sensor: Sensor, *, by: User) -> None:
    by.require(Permission.HANDLE_CASES)
    files.lock(sensor, by=by)
    if SensorToken.objects.filter(sensor=sensor).delete()[0]:
        audit.record(audit.Action.CHANGED, sensor, both(_("Revoked the API token “%(name)s”"), name=sensor.name), by=by)


def sensor_of(secret: str) -> Sensor | None:
    return Sensor.objects.filter(is_active=True, token__sha256=digest(secret)).first()


@dataclass
class Receipt:
    """A line for each reading."""

    lines: list[Line]

    @property
    def stored(self) -> int:
        return sum(line.fate == Fate.NEW for line in self.lines)

    @property
    def repeated(self) -> int:
        return sum(line.fate in {Fate.KNOWN, Fate.REPEATED} for line in self.lines)

    @property
    def problems(self) -> list[Problem]:
        return problems_in(self.lines)


@transaction.atomic
def record(sensor: Sensor, rows: Sequence[Logged], file: SensorFile | None = None) -> Receipt:
    """For a caller that has checked the sensor's token or the user's right. The first value for a time stands."""
    files.lock(sensor, by=None)
    latest = timezone.now() + CLOCK_ERROR
    timely = {row.at for row in rows if row.at.year > EARLIEST_YEAR and row.at <= latest}
    period = min(timely, default=latest), max(timely, default=latest)
    on_record: dict[datetime, float] = dict(sensor.readings.filter(at__range=period).values_list("at", "value"))
    new: dict[datetime, Logged] = {}
    lines = []
    for row in rows:
        if row.at not in timely:
            lines.append(line_at(row.origin, Fate.PROBLEM, "", both(UNTIMELY, at=row.at.isoformat())))
            continue
        fate, remark = _fate(row, on_record.get(row.at), new.get(row.at))
        lines.append(line_at(row.origin, fate, stamp(row.at), remark))
        if fate == Fate.NEW:
            new[row.at] = row
    if new:
        _insert(sensor, new.values(), file)
        alerts.look_again(sensor, *period)
    return Receipt(lines)


def _fate(row: Logged, on_record: float | None, earlier: Logged | None) -> tuple[Fate, Text | None]:
    if row.value is None:
        return Fate.MISSING, None
    if on_record == row.value:
        return Fate.KNOWN, None
    if on_record is not None:
        return Fate.DIFFERS, both(DIFFERING, at=row.at.isoformat(), value=on_record)
    if earlier is None:
        return Fate.NEW, None
    if earlier.value == row.value:
        return Fate.REPEATED, None
    return Fate.PROBLEM, both(CONTRADICTING, at=row.at.isoformat(), value=earlier.value)


def _insert(sensor: Sensor, rows: Iterable[Logged], file: SensorFile | None) -> None:
    headings = file.extra_headings if file else []
    readings = (
        Reading(sensor=sensor, at=row.at, value=row.value, file=file, extra_cells=cells_under(headings, row.extras))
        for row in rows
        if row.value is not None
    )
    while some := list(islice(readings, ROWS_AT_ONCE)):
        Reading.objects.bulk_create(some)


def read_file(file: SensorFile) -> None:
    unit = file.instrument.unit
    files.read(file, partial(read_readings, unit=unit), partial(_store, file), partial(_as_table, unit))


def _as_table(unit: str, found: sheets.Reading[Logged]) -> Iterator[Sequence[object]]:
    yield [each.label for each in FIELDS if each.key != "time"]
    for row in found.rows:
        value = text("欠測", "Missing") if row.value is None else f"{row.value:.10g} {unit}".strip()
        # A time in UTC is shown as Japan's, as it will be everywhere else.
        at = row.at.astimezone(JAPAN) if EARLIEST_YEAR < row.at.year < MAXYEAR else row.at
        yield f"{at:%Y-%m-%d %H:%M:%S}", value


def _store(file: SensorFile, found: sheets.Reading[Logged]) -> dict[str, Any]:
    file.extra_headings = headings_of(row.extras for row in found.rows)
    receipt = record(file.instrument, found.rows, file)
    problems = found.problems + receipt.problems
    if not receipt.stored and not receipt.repeated:
        raise sheets.NothingRead(problems) if problems else Refusal("", both(ALL_MISSING))
    return file.readings.aggregate(first_at=Min("at"), last_at=Max("at")) | {
        "counts": {"stored": receipt.stored, "repeated": receipt.repeated, "problems": len(problems)},
        "problems": kept(problems),
        "notes": kept(found.notes),
        "extra_headings": file.extra_headings,
        **reported(in_order(receipt.lines, found.problems, found.notes)),
    }
