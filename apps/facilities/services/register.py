"""Facilities, operators, and who operated what and when."""

from datetime import date, timedelta
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from apps.core.models import User
from apps.facilities.models import Facility, Operation, Operator
from apps.facilities.services.checks import authorise, check_point, checked_polygon, delete, lock


@transaction.atomic
def register_facility(
    *, by: User, operator: Operator | None = None, since: date | None = None, **fields: Any
) -> Facility:
    facility = save_facility(Facility(), by=by, **fields)
    if operator:
        save_operation(Operation(facility=facility), by=by, operator=operator, started_on=since)
    return facility


def save_facility(facility: Facility, *, by: User, **changes: Any) -> Facility:
    authorise(by, facility)
    check_point(changes.get("lat", facility.lat), changes.get("lon", facility.lon))
    if "outline" in changes:
        changes["outline"] = checked_polygon(changes["outline"], "outline")
    return facility.save_by(by, **changes)


def save_operator(operator: Operator, *, by: User, **changes: Any) -> Operator:
    authorise(by, operator)
    return operator.save_by(by, **changes)


@transaction.atomic
def save_operation(operation: Operation, *, by: User, **changes: Any) -> Operation:
    """A site has one operator at a time."""
    authorise(by, operation, operation.facility, changes.get("operator") or operation.operator)
    lock(operation.facility)
    operation.save_by(by, **changes)
    for other in operation.facility.operations.exclude(pk=operation.pk):
        if operation.overlaps(other):
            raise ValidationError(
                _("This overlaps the time of %(operator)s. Correct that period first.") % {"operator": other}
            )
    return operation


@transaction.atomic
def change_operator(facility: Facility, operator: Operator, *, on: date | None, by: User, note: str = "") -> Operation:
    """`on` is the new operator's first day. Only a site's first operator may go without one."""
    authorise(by, facility, operator)
    lock(facility)
    if latest := facility.operations.last():
        if on is None:
            raise ValidationError({"started_on": _("Enter the day of the change. The year of grace depends on it.")})
        if on <= latest.first_day:
            raise ValidationError({"started_on": _("Enter a day after %(operator)s began.") % {"operator": latest}})
        if latest.covers(eve := on - timedelta(days=1)):
            if latest.operator == operator:
                raise ValidationError(
                    {
                        "operator": _(
                            "This is already the operator. For a new name or representative, edit the operator instead."
                        )
                    }
                )
            latest.save_by(by, ended_on=eve)
    return save_operation(Operation(facility=facility), by=by, operator=operator, started_on=on, note=note)


def delete_operation(operation: Operation, *, by: User) -> None:
    delete(operation, by=by)
