from dataclasses import dataclass
from datetime import date

from apps.core.models import User
from apps.core.services.tokens import digest
from apps.enforcement.docket import Docket
from apps.enforcement.kinds import ORDERS, Found, Sent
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
    # None while a review is pending, as the time to sue then runs from its decision.
    suit: date | None
    decided_on: date | None = None


def appeal_periods(docket: Docket, order: Measure) -> AppealPeriods | None:
    """A review's last day moves off the office's closed days, and a suit's off the courts' (Civil Procedure 95)."""
    served_on = order.paper.served_on if order.kind in ORDERS else None
    if served_on is None:
        return None
    review = docket.calendar.open_on_or_after(last_day(served_on, 3, "months"))
    decided_on = None
    if requests := docket.sent(order, Sent.REVIEW_REQUEST):
        decision = docket.finding(Found.REVIEW, requests[0])
        if decision is None:
            return AppealPeriods(review, None)
        decided_on = decision.found_on
    return AppealPeriods(review, next_working_day(last_day(decided_on or served_on, 6, "months")), decided_on)
