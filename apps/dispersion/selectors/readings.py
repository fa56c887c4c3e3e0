from collections.abc import Iterable
from datetime import datetime
from typing import Any

from django.db.models import QuerySet

from apps.dispersion.hours import end_of
from apps.dispersion.models import Reading, Sensor, SensorFile
from apps.sheets.fates import Fate
from apps.sheets.reported import by_heading
from odorcalc.dispersion.likely import JAPAN


def stamp(at: datetime) -> str:
    """What a report calls a reading."""
    return f"{at.astimezone(JAPAN):%Y-%m-%d %H:%M:%S}"


def relying_on(file: SensorFile) -> list[SensorFile]:
    """The stored files that skipped a reading because this one had brought it."""
    others = file.instrument.files.filter(state=file.State.STORED, row_counts__has_key=Fate.KNOWN.value)
    own = set(map(stamp, file.readings.values_list("at", flat=True))) if others.exists() else set()
    return [
        other
        for other in others.exclude(pk=file.pk).select_related("attachment").iterator(chunk_size=10)
        if any(line.fate == Fate.KNOWN and line.label in own for line in other.lines())
    ]


def readings_in(sensor: Sensor, hours: range) -> QuerySet[Reading, Any]:
    during = sensor.readings.filter(at__gte=end_of(hours[0] - 1), at__lt=end_of(hours[-1]))
    return during.values("at", "value", "file", "extra_cells")


def with_extras(sensor: Sensor, readings: Iterable[dict[str, Any]]) -> list[dict[str, Any]]:
    """Gives each of `readings_in` its file's other columns, by heading."""
    headings = dict(sensor.files.values_list("pk", "extra_headings"))
    return [each | {"extras": by_heading(headings.get(each["file"], ()), each["extra_cells"])} for each in readings]
