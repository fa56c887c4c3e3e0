"""The conditions of each step. One list serves the checklist, the API, the request for approval and the issue."""

from collections.abc import Callable, Iterable
from datetime import date

from django.utils import timezone

from apps.core.conditions import Condition
from apps.enforcement.docket import Docket
from apps.enforcement.guards import orders, others, paper, recommendation
from apps.enforcement.guards.cautions import cautions, why_not_to_send
from apps.enforcement.guards.common import site_conditions
from apps.enforcement.guards.orders import grace_for
from apps.enforcement.kinds import Kind
from apps.enforcement.models import Measure

__all__ = ["cautions", "conditions", "grace_for", "site_conditions", "why_not_to_send"]

GUARDS: dict[str, Callable[[Docket, Measure, date], Iterable[Condition]]] = {
    Kind.SPOKEN_GUIDANCE: others.guidance,
    Kind.GUIDANCE: others.guidance,
    Kind.REPORT_DEMAND: others.report_demand,
    Kind.INSPECTION: others.inspection,
    Kind.RECOMMENDATION: recommendation.recommendation,
    Kind.EXPLANATION_NOTICE: orders.notice,
    Kind.ORDER: orders.order,
    Kind.EMERGENCY_ORDER: orders.emergency_order,
    Kind.REQUEST: others.request,
    Kind.REFERRAL: others.referral,
    Kind.EXTENSION: others.extension,
    Kind.WITHDRAWAL: others.withdrawal,
}


def conditions(measure: Measure, on: date | None = None, docket: Docket | None = None) -> list[Condition]:
    """What the measure needs in order to be issued on that day. It need not be saved."""
    docket = docket or Docket(measure.case)
    found = list(GUARDS[measure.kind](docket, measure, on or timezone.localdate()))
    if measure.letter:
        found.append(paper.no_complainant(docket, measure))
        # Mending any other condition changes the text, so this is asked last.
        if all(condition.met for condition in found):
            found.append(paper.text_current(docket, measure))
    return found
