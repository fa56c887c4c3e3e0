"""Settings and the fee schedule."""

from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from apps.core.models import User
from apps.core.roles import Permission
from apps.licensing import rules
from apps.licensing.models import Application, FeeRate, Office
from apps.licensing.selectors.authority import office_of
from apps.licensing.selectors.fees import STATUTORY_YEN, rate_on
from apps.licensing.services.access import begin

MOST_REMINDER_DAYS = 30 * rules.RENEWAL_MONTHS


@transaction.atomic
def change_settings(*, by: User, **fields: Any) -> Office:
    begin(by, Permission.SET_UP_LICENSING)
    if not 1 <= fields.get("last_reminder_days", 1) <= MOST_REMINDER_DAYS:
        message = _("Enter 1 to %(most)s days, so that the reminder falls within the time for renewal.")
        raise ValidationError({"last_reminder_days": message % {"most": MOST_REMINDER_DAYS}})
    return office_of(by.organisation).save_by(by, **fields)


@transaction.atomic
def set_rate(*, by: User, kind: str, yen: int, first_day: date) -> FeeRate:
    """A rate for the same day is replaced. No bill is ever put at odds with the schedule."""
    begin(by, Permission.SET_UP_LICENSING)
    rates = FeeRate.objects.visible_to(by).filter(kind=kind)
    following = rates.filter(first_day__gt=first_day).last()
    billed = Application.objects.visible_to(by).filter(kind=kind, applied_on__gte=first_day, bill__isnull=False)
    billed = billed.filter(applied_on__lt=following.first_day if following else date.max).exclude(bill__yen=yen)
    if billed.exists():
        message = _("Applications from that day on were billed another amount. Choose a later day.")
        raise ValidationError({"first_day": message})
    rate = rates.filter(first_day=first_day).first() or FeeRate(organisation=by.organisation)
    return rate.save_by(by, kind=kind, yen=yen, first_day=first_day)


@transaction.atomic
def adopt_statutory_fees(*, by: User, first_day: date) -> None:
    """For each kind that has no fee on that day."""
    begin(by, Permission.SET_UP_LICENSING)
    for kind, yen in STATUTORY_YEN.items():
        if not rate_on(by.organisation, kind, first_day):
            set_rate(by=by, kind=kind, yen=yen, first_day=first_day)
