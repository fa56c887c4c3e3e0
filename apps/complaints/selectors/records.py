from datetime import timedelta
from typing import Any

from django.db.models import Count, Max, Q
from django.utils import timezone

from apps.cases.models import Case
from apps.cases.selectors import family_ids
from apps.complaints.models import Complaint, ComplaintQuerySet
from apps.complaints.selectors.people import masked
from apps.core.models import User
from apps.core.roles import Permission
from apps.core.text import display

RECENT = timedelta(days=7)


def complaints_for(user: User) -> ComplaintQuerySet:
    return Complaint.objects.visible_to(user).select_related("case__merged_into", "complainant")


def complaints_of(case: Case) -> ComplaintQuerySet:
    """Those of cases merged into it too."""
    return Complaint.objects.filter(case__in=family_ids(case)).select_related("case__merged_into", "complainant")


def counted(complaints: ComplaintQuerySet) -> ComplaintQuerySet:
    return complaints.exclude(settlement__in=Complaint.UNCOUNTED)


def with_unread_additions(user: User) -> ComplaintQuerySet:
    unread = complaints_for(user).filter(additions__isnull=False, additions__read_at=None)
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
    placed = complaints.exclude(lat=None).select_related(None).only("number", "lat", "lon", "smell", "received_at")
    return [
        {
            "lat": point[0],
            "lon": point[1],
            "kind": "complaint",
            "label": str(complaint),
            "detail": f"{display(timezone.localdate(complaint.received_at))} {complaint.get_smell_display()}",
            "url": complaint.get_absolute_url(),
        }
        for complaint in placed[:most]
        if (point := complaint.point if is_exact else complaint.rough_point)
    ]
