import secrets
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from functools import partial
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
from apps.dispersion.sensor_reader import FIELDS, Logged, read_readings
from apps.dispersion.services import alerts, files
from apps.sheets import reading as sheets
from apps.sheets.preview import kept
from apps.sheets.problems import Problem

# A logger's clock may run a little fast.
CLOCK_ERROR = timedelta(minutes=10)
UNTIMELY = _("The reading of %(at)s is in the future, or from 1970 or before. Check the sensor's clock.")
DIFFERING = _("The reading of %(at)s is already stored as %(value)s, which is kept.")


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
    stored: int = 0
    repeated: int = 0
    problems: list[Problem] = field(default_factory=list)


@transaction.atomic
def record(sensor: Sensor, rows: Sequence[Logged], file: SensorFile | None = None) -> Receipt:
    """For a caller that has checked the sensor's token or the user's right. The first value for a time stands."""
    files.lock(sensor, by=None)
    receipt, latest = Receipt(), timezone.now() + CLOCK_ERROR
    timely = []
    for row in rows:
        if row.at.year > EARLIEST_YEAR and row.at <= latest:
            timely.append(row)
        else:
            receipt.problems.append(Problem(both(UNTIMELY, at=row.at.isoformat())))
    if not timely:
        return receipt
    period = min(row.at for row in timely), max(row.at for row in timely)
    values: dict[datetime, float] = dict(sensor.readings.filter(at__range=period).values_list("at", "value"))
    new = []
    for row in timely:
        if row.at not in values:
            values[row.at] = row.value
            new.append(Reading(sensor=sensor, at=row.at, value=row.value, file=file))
        elif values[row.at] == row.value:
            receipt.repeated += 1
        else:
            receipt.problems.append(Problem(both(DIFFERING, at=row.at.isoformat(), value=values[row.at])))
    if new:
        receipt.stored = len(Reading.objects.bulk_create(new, batch_size=2000))
        alerts.look_again(sensor, *period)
    return receipt


def read_file(file: SensorFile) -> None:
    unit = file.instrument.unit
    files.read(file, FIELDS, partial(read_readings, unit=unit), partial(_store, file), partial(_as_table, unit))


def _as_table(unit: str, found: sheets.Reading[Logged]) -> Iterator[Sequence[object]]:
    yield [each.label for each in FIELDS if each.key != "time"]
    for row in found.rows:
        yield f"{row.at:%Y-%m-%d %H:%M:%S}", f"{row.value:.10g} {unit}".strip()


def _store(file: SensorFile, found: sheets.Reading[Logged]) -> dict[str, Any]:
    receipt = record(file.instrument, found.rows, file)
    problems = found.problems + receipt.problems
    if not receipt.stored and not receipt.repeated:
        raise sheets.NothingRead(problems)
    return file.readings.aggregate(first_at=Min("at"), last_at=Max("at")) | {
        "counts": {"stored": receipt.stored, "repeated": receipt.repeated, "problems": len(problems)},
        "problems": kept(problems),
        "notes": kept(found.notes),
    }
