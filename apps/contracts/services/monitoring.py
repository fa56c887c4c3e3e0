from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from apps.contracts.models import MonitoringPoint
from apps.contracts.services.common import lock_own
from apps.core.models import User
from apps.core.ownership import require_own
from apps.core.search import search_key

FIXED_BY_ORDERS = ("facility", "work")


@transaction.atomic
def save_point(point: MonitoringPoint | None = None, *, by: User, **fields: Any) -> MonitoringPoint:
    require_own(by, fields.get("facility"))
    point = lock_own(point, by) if point else MonitoringPoint(organisation=by.organisation)
    for name in FIXED_BY_ORDERS if point.pk and point.orders.exists() else ():
        if fields.get(name, getattr(point, name)) != getattr(point, name):
            raise ValidationError({name: _("Orders were placed for this point. End it, and add another.")})
    point.save_by(by, **fields)
    others = MonitoringPoint.objects.filter(facility=point.facility, work=point.work).exclude(pk=point.pk)
    overlapping = others.exclude(last_day__lt=point.first_day)
    if point.last_day:
        overlapping = overlapping.filter(first_day__lte=point.last_day)
    if search_key(point.name) in {search_key(each.name) for each in overlapping}:
        raise ValidationError({"name": _("This point is already in the plan for those days.")})
    return point
