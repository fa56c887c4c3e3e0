"""What a town and its prefecture have asked of each other, and not yet answered."""

from django.db.models import QuerySet

from apps.areas.models import AreaRequest, Designation, Opinion
from apps.core.models import User


def opinions_asked_of(user: User) -> QuerySet[Opinion]:
    asked = Opinion.objects.visible_to(user).filter(town=user.organisation_id, answered_on=None)
    return asked.filter(designation__state=Designation.State.CONSULTING).select_related("designation", "organisation")


def requests_made_to(user: User) -> QuerySet[AreaRequest]:
    return AreaRequest.objects.visible_to(user).filter(shared_with=user.organisation_id, answered_on=None)
