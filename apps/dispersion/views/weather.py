from datetime import timedelta
from itertools import groupby
from typing import Any

from django.db.models import Max, Min
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.core.access import Request, allow
from apps.core.lists import Column, list_page
from apps.core.pages import back_to, form_page, get_visible
from apps.core.roles import Permission
from apps.dispersion import charts
from apps.dispersion.filters import InstrumentFilters
from apps.dispersion.forms.instruments import StationForm
from apps.dispersion.hours import count_hours, day_of, end_of, gaps_in, hour_holding, hours_in, rose_of
from apps.dispersion.models import Station
from apps.dispersion.selectors.reports import complaints_near, reports_in
from apps.dispersion.selectors.weather import FAR_M, period_of, winds_of
from apps.dispersion.services import files
from apps.dispersion.views.common import LIST_TEMPLATE, chosen_period, link, officers_link
from apps.dispersion.views.files import upload_page
from apps.dispersion.views.values import LONGEST_WEATHER_DAYS

MOST_GAPS, MOST_FILES = 10, 50
COLUMNS = [
    Column(_("Weather station"), "name", sort="name", link=True),
    Column(_("First day"), "first_day", sort="first_day"),
    Column(_("Last day"), "last_day", sort="last_day"),
    Column(_("Who publishes the data"), "credit"),
    Column(pgettext_lazy("instrument", "In use"), "is_active"),
]


@allow(Permission.VIEW_RECORDS)
def stations(request: Request) -> HttpResponse:
    rows = Station.objects.visible_to(request.user).annotate(first_day=Min("days__day"), last_day=Max("days__day"))
    return list_page(
        request,
        rows.order_by("name", "pk"),
        InstrumentFilters,
        COLUMNS,
        title=_("Weather stations"),
        empty=_("Add the nearest station that observes the wind, then import its hourly values."),
        action=officers_link(request, _("Add a weather station"), "new_station"),
        template=LIST_TEMPLATE,
    )


@allow(Permission.HANDLE_CASES)
def edit(request: Request, station_id: int | None = None) -> HttpResponse:
    found = None if station_id is None else get_visible(request, Station, station_id)
    form = StationForm.of(request, instance=found)
    return form_page(
        request,
        form,
        lambda: files.save_instrument(found or Station(), by=request.user, **form.changes),
        title=_("Edit the weather station") if found else _("Add a weather station"),
        action=_("Save"),
        back=back_to(found) if found else link(_("Weather stations"), "stations"),
        template="dispersion/instrument_form.html",
        record=found,
    )


@allow(Permission.HANDLE_CASES)
def upload(request: Request, station_id: int) -> HttpResponse:
    station = get_visible(request, Station, station_id)
    return upload_page(request, station, str(_("Import hourly weather")), "dispersion/weather_upload.html")


@allow(Permission.VIEW_RECORDS)
def station(request: Request, station_id: int) -> HttpResponse:
    found = get_visible(request, Station, station_id)
    context: dict[str, Any] = {
        "title": found.name,
        "station": found,
        "files": found.files.select_related("attachment").defer("report")[:MOST_FILES],
        "points": [{"lat": found.lat, "lon": found.lon, "label": found.name, "legend": _("Weather station")}],
        "back": link(_("Weather stations"), "stations"),
    }
    if held := period_of(found):
        usual = max(held[0], held[1] - timedelta(days=364)), held[1]
        form, first_day, last_day = chosen_period(request, usual, LONGEST_WEATHER_DAYS)
        context |= {"held": held, "period": form, "days": (first_day, last_day)}
        context |= _weather(found, hours_in(first_day, last_day))
    return render(request, "dispersion/station.html", context)


def _weather(found: Station, period: range) -> dict[str, Any]:
    winds = winds_of(found, day_of(period[0]), day_of(period[-1]))
    near = complaints_near(found.organisation_id, found.point, FAR_M)
    complained = {hour_holding(each.at) for each in reports_in(near, (end_of(period[0] - 1), end_of(period[-1])))}
    at_complaints = [winds[hour] for hour in complained if hour in winds]
    months = []
    for month, days in groupby(map(day_of, period[::24]), key=lambda day: day.replace(day=1)):
        listed = list(days)
        months.append({"month": month, **count_hours(hours_in(listed[0], listed[-1]), winds)})
    gaps = sorted(gaps_in(period, winds), key=len, reverse=True)
    return {
        "counts": count_hours(period, winds),
        "roses": [
            charts.rose(rose_of(winds.values()), str(_("All hours"))),
            charts.rose(rose_of(at_complaints), str(_("Hours with a complaint"))),
        ],
        "complained_without_wind": len(complained) - len(at_complaints),
        "months": months,
        "gap_count": len(gaps),
        "gaps": [(end_of(gap[0] - 1), end_of(gap[-1]), len(gap)) for gap in gaps[:MOST_GAPS]],
    }
