import math
from collections import defaultdict
from dataclasses import dataclass
from datetime import date, datetime, time

from django.db.models import F
from django.utils import timezone

from apps.areas.models import Address
from apps.areas.selectors.addresses import look_up
from apps.complaints.grid import GRID_500_M, Cell, Point
from apps.complaints.models import Complaint
from apps.complaints.selectors.people import contact_of, count_people
from apps.complaints.selectors.records import counted
from apps.core.models import Organisation

# About a kilometre. Farther than that, the nearest name says little about the place.
NEAR_DEGREES = 0.01
FEWEST_REPORTERS = 3


def district_at(organisation: Organisation, address: str, point: Point | None) -> str:
    """The town district that the address names, or else the one nearest to the point."""
    if named := next((match for match in look_up(organisation, address) if match.is_certain), None):
        return named.address.town
    if point is None:
        return ""
    lat, lon = point
    near = Address.objects.filter(
        organisation=organisation,
        lat__range=(lat - NEAR_DEGREES, lat + NEAR_DEGREES),
        lon__range=(lon - NEAR_DEGREES, lon + NEAR_DEGREES),
    )
    north, east = F("lat") - lat, (F("lon") - lon) * math.cos(math.radians(lat))
    return near.order_by(north * north + east * east).values_list("town", flat=True).first() or ""


@dataclass(frozen=True)
class Square:
    cell: Cell
    complaints: int


def public_period() -> tuple[date, date]:
    """The last twelve whole months. A map that moved with each complaint would show where the newest was made."""
    end = timezone.localdate().replace(day=1)
    return end.replace(year=end.year - 1), end


def public_squares(organisation: Organisation) -> list[Square]:
    """Anonymous complaints add to a square's count and not to its reporters, as one person may have made them all."""
    start, end = (datetime.combine(day, time.min, timezone.get_current_timezone()) for day in public_period())
    recent = Complaint.objects.filter(organisation=organisation, received_at__gte=start, received_at__lt=end)
    by_cell = defaultdict(list)
    # What no one at the office has looked at yet could be anything.
    for complaint in counted(recent).exclude(case=None, settled_at=None).select_related("complainant"):
        if complaint.point:
            by_cell[GRID_500_M.cell_of(complaint.point)].append(contact_of(complaint))
    return [
        Square(cell, len(people))
        for cell, people in sorted(by_cell.items())
        if count_people(filter(None, people)) >= FEWEST_REPORTERS
    ]
