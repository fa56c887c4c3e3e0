from datetime import timedelta
from typing import Any

from django.db.models import Count, Max, Q
from django.utils import timezone
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from apps.cases.models import Case
from apps.cases.selectors import family_ids
from apps.complaints.grid import GRID_250_M
from apps.complaints.models import Addition, Complaint, ComplaintQuerySet
from apps.complaints.selectors.people import masked
from apps.complaints.smells import Smell
from apps.core.links import record_url
from apps.core.models import User
from apps.core.roles import Permission
from apps.core.text import shown_day

RECENT = timedelta(days=7)
LISTED_OF_A_CASE = {"id", "number", "title", "source_kind", "ended_at", "merged_into"}


def complaints_for(user: User) -> ComplaintQuerySet:
    return Complaint.objects.visible_to(user).select_related("case__merged_into", "complainant")


def listed_for(user: User) -> ComplaintQuerySet:
    """Without the columns that neither the list nor its export reads."""
    of_a_case = [field.name for field in Case._meta.concrete_fields if field.name not in LISTED_OF_A_CASE]
    of_cases = [f"{case}__{name}" for case in ("case", "case__merged_into") for name in of_a_case]
    own = ["created_at", "updated_at", "extras", "search_text", "private_search_text", "complainant__created_at"]
    return complaints_for(user).defer(*own, *of_cases)


def complaints_of(case: Case) -> ComplaintQuerySet:
    """Those of cases merged into it too."""
    return Complaint.objects.filter(case__in=family_ids(case)).select_related("case__merged_into", "complainant")


def counted(complaints: ComplaintQuerySet) -> ComplaintQuerySet:
    return complaints.exclude(settlement__in=Complaint.UNCOUNTED)


def with_unread_additions(user: User) -> ComplaintQuerySet:
    added_to = Addition.objects.visible_to(user).filter(read_at=None).values("complaint")
    unread = complaints_for(user).filter(pk__in=added_to, additions__isnull=False, additions__read_at=None)
    return unread.annotate(unread=Count("additions"), added_at=Max("additions__created_at")).order_by("-added_at")


def new_in_own_cases(user: User) -> ComplaintQuerySet:
    """What others have lately logged in the cases that the user is in charge of."""
    own = Q(case__assignee=user, case__state=Case.State.OPEN)
    own |= Q(case__merged_into__assignee=user, case__merged_into__state=Case.State.OPEN)
    return complaints_for(user).filter(own, received_at__gte=timezone.now() - RECENT).exclude(received_by=user)


def place_for(user: User, complaint: Complaint) -> str:
    """For a list, where no viewing is logged."""
    if complaint.district or not user.can(Permission.SEE_COMPLAINANTS):
        return complaint.district
    return masked(complaint.address, complaint)


def words_for(user: User, complaint: Complaint) -> str:
    """For a list, where no viewing is logged."""
    return masked(complaint.description, complaint) if user.can(Permission.SEE_COMPLAINANTS) else ""


def map_points(user: User, complaints: ComplaintQuerySet, most: int) -> list[dict[str, Any]]:
    is_exact = user.can(Permission.SEE_COMPLAINANTS)
    placed: Any = (
        complaints.exclude(lat=None).exclude(lon=None).values_list("pk", "number", "lat", "lon", "smell", "received_at")
    )
    # Translated once, as there may be thousands.
    name, smells = _("Complaint %(number)s"), {smell.value: str(smell.label) for smell in Smell}
    zone, language, points = timezone.get_current_timezone(), get_language(), []
    for pk, number, lat, lon, smell, received_at in placed[:most]:
        point = (lat, lon) if is_exact else GRID_250_M.blur((lat, lon))
        points.append(
            {
                "lat": point[0],
                "lon": point[1],
                "kind": "complaint",
                "label": name % {"number": number},
                "detail": f"{shown_day(received_at.astimezone(zone).date(), language)} {smells.get(smell, '')}",
                "url": record_url("complaints:detail", pk),
            }
        )
    return points
