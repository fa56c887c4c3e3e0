"""What an officer should weigh before a step, although the law does not bar it."""

from collections.abc import Callable, Iterator
from datetime import date

from django.utils import timezone
from django.utils.translation import gettext as _

from apps.core.conditions import Condition
from apps.core.text import display, local
from apps.enforcement import kinds
from apps.enforcement.docket import Docket
from apps.enforcement.grace import measured_again
from apps.enforcement.guards import orders, recommendation
from apps.enforcement.guards.orders import grace_for
from apps.enforcement.kinds import Kind
from apps.enforcement.models import Measure

# The law asks for a reasonable time and gives no figure. Under these many days, the officer is asked to think again.
SHORT_DAYS: dict[str, int] = {Kind.RECOMMENDATION: 14, Kind.ORDER: 14, Kind.EXPLANATION_NOTICE: 7}
ASKED_UNTIL_SERVED: dict[str, Callable[[Docket, Measure, date], Iterator[Condition]]] = {
    Kind.RECOMMENDATION: recommendation.recommendation,
    Kind.EXPLANATION_NOTICE: orders.notice,
    Kind.ORDER: orders.order,
    Kind.EMERGENCY_ORDER: orders.emergency_order,
}


def why_not_to_send(docket: Docket, measure: Measure) -> str:
    """A paper takes effect when it arrives, so what changes between its issue and its service still counts."""
    if measure.kind not in ASKED_UNTIL_SERVED or not measure.issued_on or measure.served_on:
        return ""
    lines = ASKED_UNTIL_SERVED[measure.kind](docket, measure, timezone.localdate())
    failed = next((each for each in lines if not each.met), None)
    message = _(
        "Since its issue, a condition has failed (%(label)s: %(detail)s). "
        "If it has not left the office, withdraw it. If it has arrived, record the service."
    )
    return message % {"label": failed.label, "detail": failed.detail} if failed else ""


def cautions(docket: Docket, measure: Measure) -> Iterator[str]:
    if reason := why_not_to_send(docket, measure):
        yield reason
    if measure.pk and not docket.is_open(measure):
        return
    yield from _fallen_evidence(measure)
    if measure.kind in kinds.ORDERS and measure.is_editable:
        yield from _before_an_order(docket, measure)
    if measure.kind in SHORT_DAYS:
        yield from _toward_an_order(docket, measure)


def _fallen_evidence(measure: Measure) -> Iterator[str]:
    """Of a paper that is in force, or of the order that a referral is about."""
    paper = measure.earlier if measure.kind == Kind.REFERRAL else measure
    if paper.kind not in {Kind.RECOMMENDATION, *kinds.ORDERS} or not paper.served_on:
        return
    source = paper.earlier if paper.kind == Kind.ORDER else paper
    lines = recommendation.grounding([verdict.latest for verdict in source.cited], "")
    if failed := next((each for each in lines if not each.met), None):
        message = _("A measurement behind %(measure)s no longer stands (%(detail)s). Consider withdrawing it.")
        yield message % {"measure": paper, "detail": failed.detail}


def _before_an_order(docket: Docket, order: Measure) -> Iterator[str]:
    for earlier in filter(None, [order.basis, docket.notice_for(order)]):
        if 0 < (days := docket.days_given(earlier) or 0) < SHORT_DAYS[earlier.kind]:
            message = _(
                "Days from the service of %(measure)s to its deadline: %(days)s. "
                "If that was not a reasonable time, the order can be revoked. An extension mends this."
            )
            yield message % {"measure": earlier, "days": days}
    today = timezone.localdate()
    wider = grace_for(docket, order, today, for_newcomers=True)
    if wider and today <= wider.last_day and wider != grace_for(docket, order, today):
        message = _(
            "A year of grace began on %(first)s and runs until %(last)s, for whoever ran the site on its first day. "
            "By the register this operator did not. Check that before you order."
        )
        yield message % {"first": display(wider.first_day), "last": display(wider.last_day)}


def _toward_an_order(docket: Docket, measure: Measure) -> Iterator[str]:
    today = timezone.localdate()
    grace = grace_for(docket, measure, today) if measure.kind != Kind.ORDER else None
    if grace and today <= grace.last_day:
        names = {"reason": local(grace.reason), "article": local(grace.article), "day": display(grace.orders_from)}
        yield (
            _("%(reason)s Grace bars no recommendation, but no order is possible before %(day)s (%(article)s).") % names
        )
    if not measure.is_editable:
        return
    if measure.due_on and 0 < (days := (measure.due_on - today).days) < SHORT_DAYS[measure.kind]:
        yield _("Days left to the deadline: %(days)s. The law asks for a reasonable time after service.") % {
            "days": days
        }
    for verdict in (measure.basis or measure).cited:
        newest = next(iter(measured_again(verdict)), verdict).measurement.sample.sampled_on
        that_day = [each for each in measured_again(verdict) if each.measurement.sample.sampled_on == newest]
        if that_day and all(each.result == "complies" for each in that_day):
            yield _("The newest measurement, of %(day)s, complies. Is this step still needed?") % {
                "day": display(newest)
            }
            break
    if measure.kind == Kind.RECOMMENDATION:
        yield from _before_a_recommendation(docket, measure)


def _before_a_recommendation(docket: Docket, measure: Measure) -> Iterator[str]:
    if any(each.pk != measure.pk for each in docket.open_measures({Kind.RECOMMENDATION})):
        yield _("This case already has a recommendation that has not ended.")
    for other in docket.recommendations_on(measure.cited):
        if other.pk != measure.pk:
            yield _("%(measure)s already rests on this measurement.") % {"measure": other}
    if not any(each.kind in kinds.GUIDANCES for each in docket.measures):
        yield _("No guidance is recorded in this case. The Act does not require it, but it usually comes first.")
