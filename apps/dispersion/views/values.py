"""Each hour of a station, and each reading of a sensor, to read or to export."""

from collections.abc import Callable
from datetime import date
from functools import partial
from typing import Any

from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.core.access import Request, allow
from apps.core.lists import export
from apps.core.pages import back_to, get_visible
from apps.core.roles import Permission
from apps.dispersion.hours import hours_in
from apps.dispersion.models import Instrument, Sensor, Station
from apps.dispersion.selectors.readings import readings_in
from apps.dispersion.selectors.weather import period_of
from apps.dispersion.tables import Table, hours_table, readings_table
from apps.dispersion.views.common import chosen_period
from odorcalc.trace import show

PAGE_SIZE = 48
LONGEST_WEATHER_DAYS, LONGEST_SENSOR_DAYS = 3660, 92


@allow(Permission.VIEW_RECORDS)
def hours(request: Request, station_id: int) -> HttpResponse:
    station = get_visible(request, Station, station_id)
    last_day = held[1] if (held := period_of(station)) else timezone.localdate()
    form, *days = chosen_period(request, (last_day, last_day), LONGEST_WEATHER_DAYS)
    intro = _("Each time ends its hour. A direction is where the wind came from: 90 is east. An empty wind is missing.")
    told = {"title": _("The weather, hour by hour"), "intro": intro, "period": form}
    return _values(request, station, days[0], hours_in(*days), partial(hours_table, station), told)


@allow(Permission.VIEW_RECORDS)
def readings(request: Request, sensor_id: int) -> HttpResponse:
    sensor = get_visible(request, Sensor, sensor_id)
    last_day = timezone.localdate(latest.at if (latest := sensor.readings.last()) else None)
    form, *days = chosen_period(request, (last_day, last_day), LONGEST_SENSOR_DAYS)
    told = {"title": _("Each reading"), "period": form}
    return _values(
        request, sensor, days[0], readings_in(sensor, hours_in(*days)), partial(readings_table, sensor), told
    )


def _values(
    request: Request,
    instrument: Instrument,
    first_day: date,
    rows: Any,
    as_table: Callable[[Any], Table],
    context: dict[str, Any],
) -> HttpResponse:
    if not context["period"].errors and (
        download := export(request, instrument.name, partial(as_table, rows), about=instrument, dated=first_day)
    ):
        return download
    page = Paginator(rows, PAGE_SIZE).get_page(request.GET.get("page"))
    head, *body = as_table(page.object_list)
    cells = [[show(cell, 15) if isinstance(cell, float) else cell for cell in row] for row in body]
    shown = {"back": back_to(instrument), "page": page, "head": head, "rows": cells}
    return render(request, "dispersion/values.html", context | shown)
