from collections.abc import Iterable
from typing import Any

from django.db.models import QuerySet

from apps.dispersion.hours import end_of
from apps.dispersion.models import Reading, Sensor
from apps.sheets.reported import by_heading


def readings_in(sensor: Sensor, hours: range) -> QuerySet[Reading, Any]:
    during = sensor.readings.filter(at__gte=end_of(hours[0] - 1), at__lt=end_of(hours[-1]))
    return during.values("at", "value", "file", "extra_cells")


def with_extras(sensor: Sensor, readings: Iterable[dict[str, Any]]) -> list[dict[str, Any]]:
    """Gives each of `readings_in` its file's other columns, by heading."""
    headings = dict(sensor.files.values_list("pk", "extra_headings"))
    return [each | {"extras": by_heading(headings.get(each["file"], ()), each["extra_cells"])} for each in readings]
