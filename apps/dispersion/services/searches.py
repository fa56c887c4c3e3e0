from collections import Counter
from collections.abc import Mapping, Sequence
from datetime import timedelta
from typing import Any

import numpy as np
import shapely
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import F
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.cases import services as cases
from apps.complaints.grid import GRID_250_M
from apps.complaints.models import Complaint, ComplaintQuerySet
from apps.complaints.selectors import counted
from apps.core import jobs
from apps.core.models import User
from apps.core.roles import Permission
from apps.core.text import both
from apps.dispersion.hours import HOUR_S, Wind, day_of, hour_holding, rose_of
from apps.dispersion.models import Search
from apps.dispersion.plane import Square
from apps.dispersion.selectors.reports import Report, diary_of, middle_of, reports_in, timed
from apps.dispersion.selectors.weather import nearest_covering, winds_in, winds_of
from apps.dispersion.services import progress
from apps.facilities.models import Facility
from odorcalc.dispersion import likely
from odorcalc.dispersion.field import Progress
from odorcalc.dispersion.upwind import NEARBY_DAYS, Comparison, Winds
from odorcalc.refusal import Refusal

TASK = "apps.dispersion.tasks.search_sources"
POINTS_A_SIDE = 61
# As shares of the likeliest place's likelihood.
PLACE_LEVELS = (0.01, 0.1, 0.5)


@transaction.atomic
def start_search(complaints: ComplaintQuerySet, *, by: User, **settings: Any) -> Search:
    by.require(Permission.HANDLE_CASES)
    chosen = counted(complaints.visible_to(by))
    ids = list(chosen.values_list("pk", flat=True)[: likely.MOST_COMPLAINTS + 1])
    if len(ids) > likely.MOST_COMPLAINTS:
        raise ValidationError(_("At most 20,000 complaints can be used at once. Narrow the dates."))
    reports = [report for report in reports_in(chosen) if report.point]
    if not (middle := middle_of(reports)):
        raise ValidationError(
            _("None of these complaints has both a pin and the time at which the smell was noticed. Add them first.")
        )
    lat, lon = GRID_250_M.blur(middle)
    search = Search(organisation=by.organisation, started_by=by, lat=lat, lon=lon, **settings)
    if not search.name and not search.case:
        search.name = _("Complaints: %(count)s") % {"count": len(ids)}
    search.full_clean()
    hours = [hour_holding(report.at) for report in reports]
    search.station = search.station or nearest_covering(by.organisation_id, middle, hours)
    if not search.station or not winds_in(search.station, hours):
        raise Refusal("station", likely.NOT_COVERED)
    search.save()
    search.complaints.set(ids)
    search.job = jobs.start(TASK, search, by=by)
    search.save(update_fields=["job"])
    return search


def compute(search: Search) -> None:
    with progress.reporting(search) as report:
        report(0)
        complaints = Complaint.objects.filter(pk__in=search.complaints.values("pk"))
        reports = [each for each in reports_in(complaints) if each.point]
        hours = [hour_holding(each.at) for each in reports]
        if not hours or not search.station or not winds_in(search.station, hours):
            raise Refusal("station", likely.NOT_COVERED)
        around = timedelta(days=NEARBY_DAYS)
        winds = winds_of(search.station, day_of(min(hours)) - around, day_of(max(hours)) + around)
        comparison = _compare(reports, winds)
        near = _facilities_near(search, reports)
        found = likely.rank(comparison, [likely.Candidate(name=key, lat=f.lat, lon=f.lon) for key, f in near.items()])
        results = {
            "finding": found["finding"],
            "trace": found["trace"],
            "ranking": [_named(entry, near) for entry in found["ranking"]],
            "counts": found["counts"] | _left_aside(search, complaints),
            "tallies": {
                "all": rose_of(winds.values()),
                "complaints": rose_of(winds[hour] for hour in set(hours) if hour in winds),
                "smells": Counter(each.smell for each in reports if each.smell),
            },
            "places": _places(search, comparison, reports, report),
        }
        with transaction.atomic():
            progress.finish(search, **results)
            if search.case:
                summary = both(_("Looked for likely sources. %(found)s"), found=found["summary"])
                cases.write(search.case.current, summary, by=search.started_by, url=search.get_absolute_url())


def _compare(reports: Sequence[Report], winds: Mapping[int, Wind]) -> Comparison:
    hours = sorted(winds)
    from_deg = np.array([winds[hour].from_deg for hour in hours], float)
    moments = np.array([report.at.timestamp() for report in reports])
    days = np.array([timezone.localdate(report.at).toordinal() for report in reports])
    known = Winds(np.array(hours) * HOUR_S, from_deg, np.isnan(from_deg))
    return Comparison(known, moments, days, np.array([report.point for report in reports]))


def _in_metres(search: Search, reports: Sequence[Report]) -> list[tuple[float, float]]:
    plane = search.plane
    return [plane.metres(report.point) for report in reports if report.point]


def _facilities_near(search: Search, reports: Sequence[Report]) -> dict[str, Facility]:
    """By id, as names repeat. Where there are too many, the nearest."""
    own = Facility.objects.filter(organisation_id=search.organisation_id).unmerged().exclude(lat=None)
    placed, plane = [(each, each.point) for each in own.only("name", "lat", "lon") if each.point], search.plane
    if not placed:
        return {}
    homes = shapely.STRtree(np.asarray(shapely.points(_in_metres(search, reports))))
    sites = shapely.points([plane.metres(point) for _each, point in placed])
    distances = homes.query_nearest(sites, return_distance=True, all_matches=False)[1]
    nearest = np.argsort(distances, kind="stable")[: likely.MOST_CANDIDATES]
    return {str(placed[index][0].pk): placed[index][0] for index in nearest if distances[index] <= search.radius_m}


def _named(entry: likely.Ranked, near: Mapping[str, Facility]) -> dict[str, Any]:
    facility = near[entry["name"]]
    alike = [near[key].name for key in entry["not_told_apart_from"]]
    return {**entry, "facility": facility.pk, "name": facility.name, "not_told_apart_from": alike}


def _left_aside(search: Search, complaints: ComplaintQuerySet) -> dict[str, int]:
    with_time = timed(complaints)
    facilities = Facility.objects.filter(organisation_id=search.organisation_id).unmerged()
    return {
        "no_time": counted(complaints).count() - with_time.count(),
        "no_place": with_time.filter(lat=None).count(),
        "diary": diary_of(complaints).exclude(complaint__lat=None).count(),
        "unplaced_facilities": facilities.filter(lat=None).count(),
    }


def _places(
    search: Search, comparison: Comparison, reports: Sequence[Report], report: Progress
) -> dict[str, Any] | None:
    # One stray pin does not stretch the map.
    spread_m = np.percentile(np.abs(_in_metres(search, reports)).max(axis=1), 80)
    square, plane = Square(float(round(spread_m + search.radius_m, -2)), POINTS_A_SIDE), search.plane
    shares = likely.likely_places(comparison, plane.points(square.spots()), report)
    if shares is None:
        return None
    bands = zip(PLACE_LEVELS, square.bands(shares, PLACE_LEVELS), strict=True)
    return {
        "edge": plane.geojson(square.edge),
        "bands": [{"from": level, "geometry": plane.geojson(band)} for level, band in bands],
    }


def forget_places() -> None:
    """A map that points at a resident's home goes when that resident's details do."""
    outlived = Search.objects.filter(places__isnull=False, complaints__anonymised_at__gte=F("created_at"))
    Search.objects.filter(pk__in=outlived.values("pk")).update(places=None)
