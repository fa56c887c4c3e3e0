"""The section's first page, and its parts of other apps' pages."""

from datetime import datetime
from typing import Any

from django.db.models import Max
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from apps.areas.geometry import EARTH
from apps.cases.models import Case
from apps.cases.selectors import family_ids
from apps.complaints.models import Complaint
from apps.complaints.selectors import complaints_of
from apps.core.access import Request, allow
from apps.core.pages import get_visible
from apps.core.roles import Permission
from apps.dispersion.models import Alert, Run, Search, Sensor, Station
from apps.dispersion.plane import Point
from apps.dispersion.selectors.weather import extras_in, km_away, wind_at
from apps.dispersion.services.alerts import recipients_of
from apps.dispersion.wording import wind_in_words
from apps.facilities import selectors as facilities
from apps.facilities.models import Facility
from apps.measurements.models import Sample
from odorcalc.dispersion.upwind import UPWIND_WITHIN_DEG

MOST_LISTED = 5
# Closer than this to the facility's pin, a bearing means little.
LEAST_APART_M = 10


def _unseen_alerts(request: Request) -> Any:
    return Alert.objects.visible_to(request.user).filter(is_told=True, seen_at=None).select_related("sensor")


@allow(Permission.VIEW_RECORDS)
def index(request: Request) -> HttpResponse:
    user = request.user
    context = {
        "title": _("Dispersion"),
        "weather_until": Station.objects.visible_to(user).aggregate(day=Max("days__day"))["day"],
        "searches": Search.objects.visible_to(user).select_related("job", "case").defer("places")[:MOST_LISTED],
        "runs": Run.objects.visible_to(user).select_related("job")[:MOST_LISTED],
        "alerts": _unseen_alerts(request)[:MOST_LISTED],
    }
    return render(request, "dispersion/index.html", context)


@allow(Permission.HANDLE_CASES)
def home_panel(request: Request) -> HttpResponse:
    unseen = list(_unseen_alerts(request))
    own = {sensor for sensor in {alert.sensor for alert in unseen} if request.user in recipients_of(sensor)}
    alerts = [alert for alert in unseen if alert.sensor in own][:MOST_LISTED]
    return render(request, "dispersion/_alerts.html", {"alerts": alerts})


@allow(Permission.VIEW_RECORDS)
def case_panel(request: Request, case_id: int) -> HttpResponse:
    case = get_visible(request, Case, case_id)
    family, site = family_ids(case), case.site
    context = {
        "case": case,
        "site": site,
        "has_complaints": complaints_of(case).exists(),
        "searches": Search.objects.filter(case__in=family).select_related("job").defer("places")[:MOST_LISTED],
        "runs": Run.objects.filter(case__in=family).select_related("job")[:MOST_LISTED],
        "sensors": Sensor.objects.filter(facility__in=facilities.family_ids(site)) if site else (),
    }
    return render(request, "dispersion/_case_panel.html", context)


@allow(Permission.VIEW_RECORDS)
def complaint_panel(request: Request, complaint_id: int) -> HttpResponse:
    complaint = get_visible(request, Complaint, complaint_id)
    case, is_exact = complaint.current_case, request.user.can(Permission.SEE_COMPLAINANTS)
    # Whether the site was upwind would narrow down where the complainant lives.
    site = case.site if case and is_exact else None
    point = complaint.point if is_exact else complaint.rough_point
    return _wind_panel(request, complaint.noticed_at if complaint.has_time else None, point, site)


@allow(Permission.VIEW_RECORDS)
def sample_panel(request: Request, sample_id: int) -> HttpResponse:
    sample = get_visible(request, Sample, sample_id)
    if sample.kind == "effluent":
        return HttpResponse()
    site = sample.facility.current
    at = sample.sampled_at if sample.has_time else None
    return _wind_panel(request, at, sample.point or site.point, site if sample.kind == "boundary" else None)


def _wind_panel(request: Request, at: datetime | None, point: Point | None, site: Facility | None) -> HttpResponse:
    context: dict[str, Any] = {"at": at}
    if at and (observed := wind_at(request.user.organisation_id, point, at)):
        from_deg = observed.wind.from_deg
        context |= {"observed": observed, "words": wind_in_words(observed.wind)}
        extras = extras_in(observed.station, range(observed.hour, observed.hour + 1))
        context["extras"] = sorted(extras.get(observed.hour, {}).items())
        context["km"] = km_away(observed.station, point) if point else None
        if point and site and site.point and from_deg is not None:
            bearing, _back, metres = EARTH.inv(*point[::-1], *site.point[::-1])
            off_deg = round(abs((bearing - from_deg + 180) % 360 - 180))
            if metres >= LEAST_APART_M:
                context |= {"site": site, "off_deg": off_deg, "is_upwind": off_deg <= UPWIND_WITHIN_DEG}
    return render(request, "dispersion/_wind_panel.html", context)
