from dataclasses import dataclass
from datetime import date

from apps.core.calendar import OfficeCalendar
from apps.core.models import User
from apps.core.services.tokens import digest
from apps.enforcement.models import InspectorCard, Measure, OperatorLink
from odorcalc.periods import last_day, next_working_day


def card_of(inspector: User, day: date) -> InspectorCard | None:
    return next((card for card in InspectorCard.objects.filter(holder=inspector) if card.covers(day)), None)


def link_with(secret: str) -> OperatorLink | None:
    link = OperatorLink.objects.select_related("organisation", "operator", "case").filter(sha256=digest(secret)).first()
    return link if link and link.is_valid else None


@dataclass(frozen=True)
class AppealPeriods:
    """Last days, taking the day of service as the day on which the operator learned of the order."""

    review: date
    suit: date


def appeal_periods(order: Measure, calendar: OfficeCalendar, decided_on: date | None = None) -> AppealPeriods | None:
    """A review's last day moves off the office's closed days, and a suit's off the courts' (Civil Procedure 95)."""
    served_on = order.paper.served_on
    if served_on is None:
        return None
    review = calendar.open_on_or_after(last_day(served_on, 3, "months"))
    return AppealPeriods(review, next_working_day(last_day(decided_on or served_on, 6, "months")))
