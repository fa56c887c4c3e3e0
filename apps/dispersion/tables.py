"""A station's hours and a sensor's readings as tables, with their files' other columns. Both can be imported again."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.utils.translation import gettext as _

from apps.dispersion.hours import Wind, end_of
from apps.dispersion.models import Sensor, Station
from apps.dispersion.selectors.readings import with_extras
from apps.dispersion.selectors.weather import extras_in, winds_in
from apps.sheets.reported import cells_under, headings_of

# The first row is the heading.
Table = list[list[object]]


def hours_table(station: Station, hours: range) -> Table:
    winds, extras = winds_in(station, hours), extras_in(station, hours)
    sun = {"sunshine_h": _("Sunshine (h)"), "radiation_kw_m2": _("Solar radiation (kW/m2)")}
    sun = {name: sun[name] for name in sun if any(getattr(wind, name) is not None for wind in winds.values())}
    others = headings_of(extras.values())
    table: Table = [[_("Date and time"), _("Wind direction (deg)"), _("Wind speed (m/s)"), *sun.values(), *others]]
    calm = _("Calm")

    def measured(wind: Wind | None) -> Sequence[object]:
        if wind is None:
            return [None] * (2 + len(sun))
        return [calm if wind.from_deg is None else wind.from_deg, wind.speed_m_s, *(getattr(wind, n) for n in sun)]

    for hour in hours:
        table.append([end_of(hour), *measured(winds.get(hour)), *cells_under(others, extras.get(hour, {}))])
    return _filled(table)


def readings_table(sensor: Sensor, readings: Iterable[dict[str, Any]]) -> Table:
    rows = with_extras(sensor, readings)
    others = headings_of(row["extras"] for row in rows)
    table: Table = [[_("Date and time"), f"{_('Value read')} ({sensor.unit})".removesuffix(" ()"), *others]]
    table += [[row["at"], row["value"], *cells_under(others, row["extras"])] for row in rows]
    return _filled(table)


def _filled(table: Table) -> Table:
    for row in table:
        row += [None] * (len(table[0]) - len(row))
    return table
