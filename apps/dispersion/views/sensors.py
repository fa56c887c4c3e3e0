from datetime import timedelta
from functools import partial

from django.db.models import OuterRef, Subquery
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy
from django.views.decorators.http import require_POST

from apps.core.access import Request, allow, staff_url
from apps.core.forms import Form
from apps.core.lists import Column, export, list_page
from apps.core.pages import back_to, form_page, get_visible
from apps.core.roles import Permission
from apps.dispersion import charts
from apps.dispersion.filters import InstrumentFilters
from apps.dispersion.forms.instruments import SensorForm
from apps.dispersion.hours import end_of, hours_in
from apps.dispersion.models import Alert, Reading, Sensor, SensorToken
from apps.dispersion.selectors.readings import readings_in
from apps.dispersion.selectors.reports import complaints_near, reports_in
from apps.dispersion.selectors.weather import nearest_covering, winds_in
from apps.dispersion.services import alerts, files, sensors
from apps.dispersion.tables import readings_table
from apps.dispersion.views.common import LIST_TEMPLATE, chosen_period, link, officers_link
from apps.dispersion.views.files import upload_page
from apps.dispersion.views.values import LONGEST_SENSOR_DAYS

USUAL_DAYS = 7
COMPLAINTS_WITHIN_M = 1000
MOST_LISTED = 20
COLUMNS = [
    Column(_("Sensor"), "name", sort="name", link=True),
    Column(_("Facility"), "facility.name"),
    Column(_("Latest reading"), "latest_at", sort="latest_at"),
    Column(_("Alert at or above"), lambda row: None if row.alert_level is None else f"{row.alert_level:g} {row.unit}"),
    Column(pgettext_lazy("instrument", "In use"), "is_active"),
]


@allow(Permission.VIEW_RECORDS)
def sensor_list(request: Request) -> HttpResponse:
    latest = Reading.objects.filter(sensor=OuterRef("pk")).order_by("-at").values("at")[:1]
    return list_page(
        request,
        Sensor.objects.visible_to(request.user).select_related("facility").annotate(latest_at=Subquery(latest)),
        InstrumentFilters,
        COLUMNS,
        title=_("Sensors"),
        empty=_("A sensor at a site's boundary shows when the odor comes, and can alert you to it."),
        action=officers_link(request, _("Add a sensor"), "new_sensor"),
        template=LIST_TEMPLATE,
    )


@allow(Permission.HANDLE_CASES)
def edit(request: Request, sensor_id: int | None = None) -> HttpResponse:
    found = None if sensor_id is None else get_visible(request, Sensor, sensor_id)
    form = SensorForm.of(request, instance=found)
    return form_page(
        request,
        form,
        lambda: files.save_instrument(found or Sensor(), by=request.user, **form.changes),
        title=_("Edit the sensor") if found else _("Add a sensor"),
        intro=_("Every role sees its name and its place. Do not name it after a resident."),
        action=_("Save"),
        back=back_to(found) if found else link(_("Sensors"), "sensors"),
        template="dispersion/instrument_form.html",
        record=found,
    )


@allow(Permission.HANDLE_CASES)
def upload(request: Request, sensor_id: int) -> HttpResponse:
    found = get_visible(request, Sensor, sensor_id)
    return upload_page(request, found, str(_("Import readings")), "dispersion/sensor_upload.html")


@allow(Permission.VIEW_RECORDS)
def sensor(request: Request, sensor_id: int) -> HttpResponse:
    found = get_visible(request, Sensor, sensor_id)
    latest = found.readings.last()
    usual_end = timezone.localdate(latest.at if latest else None)
    form, *days = chosen_period(request, (usual_end - timedelta(days=USUAL_DAYS - 1), usual_end), LONGEST_SENSOR_DAYS)
    hours = hours_in(*days)
    period = end_of(hours[0] - 1), end_of(hours[-1])
    in_period = readings_in(found, hours)
    table = partial(readings_table, found, in_period)
    if not form.errors and (download := export(request, found.name, table, about=found, dated=days[0])):
        return download

    readings = list(in_period.values_list("at", "value"))
    station = nearest_covering(found.organisation_id, found.point, hours)
    winds = winds_in(station, hours) if station else {}
    near = complaints_near(found.organisation_id, found.point, COMPLAINTS_WITHIN_M)
    complained = [report.at for report in reports_in(near, period)]
    drawn = {"level": found.alert_level, "unit": found.unit, "winds": winds, "complaints": complained}
    context = {
        "title": found.name,
        "sensor": found,
        "latest": latest,
        "period": form,
        "days": days,
        "chart": readings and charts.sensor_chart(readings, period, **drawn),  # type: ignore[arg-type]
        "highest": max(readings, key=lambda reading: reading[1], default=None),
        "reading_count": len(readings),
        "complaint_count": len(complained),
        "station": station,
        "hours_without_wind": len(hours) - len(winds),
        "alerts": found.alerts.select_related("seen_by")[:MOST_LISTED],
        "recipients": alerts.recipients_of(found),
        "token": SensorToken.objects.filter(sensor=found).first(),
        "files": found.files.select_related("attachment").defer("report")[:MOST_LISTED],
        "points": [{"lat": found.lat, "lon": found.lon, "label": found.name, "legend": _("Sensor")}],
        "back": link(_("Sensors"), "sensors"),
    }
    return render(request, "dispersion/sensor.html", context)


@allow(Permission.HANDLE_CASES)
def token(request: Request, sensor_id: int) -> HttpResponse:
    found = get_visible(request, Sensor, sensor_id)
    has_one = SensorToken.objects.filter(sensor=found).exists()

    def save() -> HttpResponse:
        context = {
            "title": _("The sensor's API token"),
            "intro": _("Copy it now: it cannot be shown again. Keep it as you would a password."),
            "label": _("API token"),
            "secret": sensors.make_token(found, by=request.user),
            "url": staff_url("api:sensor-reading-list"),
            "now": timezone.localtime().isoformat(timespec="minutes"),
        }
        return render(request, "dispersion/token.html", {"back": back_to(found), **context})

    return form_page(
        request,
        Form.of(request),
        save,
        title=_("Make a token for the sensor"),
        intro=_("With it, the sensor or its supplier can send this sensor's readings, and do nothing else."),
        warning=_("The token that it has now will stop working.") if has_one else "",
        action=_("Make a token for the sensor"),
        back=back_to(found),
    )


@allow(Permission.HANDLE_CASES)
@require_POST
def revoke_token(request: Request, sensor_id: int) -> HttpResponse:
    found = get_visible(request, Sensor, sensor_id)
    sensors.revoke_token(found, by=request.user)
    return redirect(found)


@allow(Permission.HANDLE_CASES)
@require_POST
def mark_seen(request: Request, alert_id: int) -> HttpResponse:
    alert = get_visible(request, Alert, alert_id)
    alerts.mark_seen(alert, by=request.user)
    return redirect(alert.sensor)
