"""The wording of each paper. It follows from the records alone, never from today's date."""

from collections.abc import Callable

from apps.enforcement.docket import Docket
from apps.enforcement.kinds import Kind
from apps.enforcement.models import Measure
from apps.enforcement.papers import authorities, first_steps, follow_up, orders
from apps.letters.content import Content

PAPERS: dict[str, Callable[[Docket, Measure], Content]] = {
    Kind.GUIDANCE: first_steps.guidance,
    Kind.REPORT_DEMAND: first_steps.report_demand,
    Kind.INSPECTION: first_steps.inspection_record,
    Kind.RECOMMENDATION: orders.recommendation,
    Kind.EXPLANATION_NOTICE: orders.notice,
    Kind.ORDER: orders.order,
    Kind.EMERGENCY_ORDER: orders.emergency_order,
    Kind.REQUEST: authorities.request,
    Kind.REFERRAL: authorities.referral,
    Kind.EXTENSION: follow_up.extension,
    Kind.WITHDRAWAL: follow_up.withdrawal,
}


def compose(docket: Docket, measure: Measure) -> Content:
    return PAPERS[measure.kind](docket, measure)
