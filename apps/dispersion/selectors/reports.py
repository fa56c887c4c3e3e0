"""When and where residents smelled something: their complaints, and the lines of their smell diaries."""

from collections.abc import Iterable
from datetime import datetime
from statistics import median
from typing import NamedTuple

from django.db.models import QuerySet

from apps.complaints.models import Addition, Complaint, ComplaintQuerySet
from apps.complaints.selectors import counted
from apps.dispersion.hours import EARLIEST_YEAR
from apps.dispersion.plane import Plane, Point


class Report(NamedTuple):
    at: datetime
    point: Point | None
    smell: str


def timed(complaints: ComplaintQuerySet) -> ComplaintQuerySet:
    """The time of receipt is no stand-in: people ring the morning after."""
    return counted(complaints).filter(has_time=True, noticed_at__year__gte=EARLIEST_YEAR)


def diary_of(complaints: ComplaintQuerySet) -> QuerySet[Addition]:
    """A line that says that there was no odor is no report of one."""
    lines = Addition.objects.filter(complaint__in=counted(complaints).values("pk"), kind=Addition.Kind.DIARY)
    return lines.filter(at__year__gte=EARLIEST_YEAR).exclude(intensity=0)


def reports_in(complaints: ComplaintQuerySet, during: tuple[datetime, datetime] | None = None) -> list[Report]:
    first, diary = timed(complaints), diary_of(complaints)
    if during:
        first, diary = first.filter(noticed_at__range=during), diary.filter(at__range=during)
    rows = [
        *first.values_list("noticed_at", "lat", "lon", "smell"),
        *diary.values_list("at", "complaint__lat", "complaint__lon", "smell"),
    ]
    return [Report(at, None if lat is None or lon is None else (lat, lon), smell) for at, lat, lon, smell in rows if at]


def complaints_near(organisation_id: int, point: Point, reach_m: float) -> ComplaintQuerySet:
    """Within a square."""
    plane = Plane(*point)
    (south, west), (north, east) = plane.point(-reach_m, -reach_m), plane.point(reach_m, reach_m)
    own = Complaint.objects.filter(organisation_id=organisation_id)
    return counted(own.filter(lat__range=(south, north), lon__range=(west, east)))


def middle_of(reports: Iterable[Report]) -> Point | None:
    points = [report.point for report in reports if report.point]
    return (median(lat for lat, _ in points), median(lon for _, lon in points)) if points else None
