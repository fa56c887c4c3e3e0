from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date, time
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.cases import services as cases
from apps.cases.models import Case
from apps.cases.selectors import cases_about
from apps.complaints.privacy import Complainants
from apps.contracts import guards
from apps.contracts.models import Contract, Credential, Line, MonitoringPoint, Work, WorkOrder
from apps.contracts.models.work import as_json
from apps.contracts.qualifying import FIELD_OF, assess
from apps.contracts.services import telling
from apps.contracts.services.common import lock_order, lock_own
from apps.contracts.workflow import ORDER_WORKFLOW
from apps.core.conditions import require
from apps.core.models import User
from apps.core.numbering import next_number
from apps.core.ownership import require_own
from apps.core.text import both
from apps.uploads.services import NO_SITE

MOST_QUANTITY = 10_000
NAMES_A_COMPLAINANT = _(
    "This holds a complainant's name, telephone number or address, which no contractor may read. Take it out."
)


@transaction.atomic
def place_order(
    contract: Contract,
    *,
    by: User,
    work: str,
    kinds: Sequence[str],
    quantities: Mapping[int, int],
    case: Case | None = None,
    point: MonitoringPoint | None = None,
    **fields: Any,
) -> WorkOrder:
    """`quantities` are by the number of the contract's line. `fields` has `planned_on` and `due_on` at least."""
    require_own(by, case, point)
    lock_own(contract, by)
    today = timezone.localdate()
    order = WorkOrder(organisation=by.organisation, contract=contract, placed_by=by, ordered_on=today, **fields)
    order.work, order.kinds = Work(work), [kind for kind in FIELD_OF if kind in kinds]
    _set_subject(order, case, point, by)
    if not order.kinds or set(kinds) - FIELD_OF.keys():
        raise ValidationError({"kinds": _("Choose among the boundary, an outlet and effluent.")})
    if order.planned_on < today:
        raise ValidationError({"planned_on": _("This day has passed. Choose today or a later day.")})
    if order.due_on < order.planned_on:
        raise ValidationError({"due_on": _("The results cannot be due before the sampling. Check both dates.")})
    check_judge(order, order.judge)
    require(each for each in guards.order_conditions(order) if each.key != "amount")
    set_quantities(order, quantities, contract.lines)
    keep_complainants_out(order, instructions=order.instructions)
    day = order.planned_on
    judge = assess(contract.contractor, order.work, order.kinds, day, day, order.judge).judge
    order.save_by(by, number=next_number(by.organisation, "work-orders", today), judge=judge)
    told = _("Work order %(number)s was placed with %(name)s, for sampling on %(day)s.")
    telling.order_changed(order, both(told, number=order.number, name=contract.contractor, day=day), by=by)
    return order


def _set_subject(order: WorkOrder, case: Case | None, point: MonitoringPoint | None, by: User) -> None:
    if case and not point:
        order.case = cases.lock_open(case.current, by=by)
        if not (site := order.case.site):
            raise ValidationError({"case": NO_SITE})
        order.facility = site
    elif point and not case:
        if (order.work, order.kinds) != (point.work, ["boundary"]):
            raise ValidationError(
                {"work": _("An order for a monitoring point measures what the plan says, in the air.")}
            )
        order.point, order.facility = point, point.facility.current
    else:
        raise ValidationError({"case": _("Name either a case or a monitoring point.")})


def check_judge(order: WorkOrder, judge: Credential | None) -> None:
    if judge and not (order.needs_judge and judge in order.contract.contractor.judges):
        raise ValidationError({"judge": _("Choose one of this contractor's judges, and only for an odor index.")})


def set_quantities(order: WorkOrder, quantities: Mapping[int, int], offered: Sequence[Line]) -> None:
    """Takes so much of each line, and refuses what the contract has no room for."""
    lines = {line.number: line for line in offered if line.work in (order.work, "")}
    wanted = {number: quantity for number, quantity in sorted(quantities.items()) if quantity}
    if wanted.keys() - lines.keys() or not all(0 < quantity <= MOST_QUANTITY for quantity in wanted.values()):
        raise ValidationError({"quantities": _("Give whole quantities, of the contract's lines for this measurement.")})
    if not any(lines[number].work for number in wanted):
        raise ValidationError({"quantities": _("Give the quantity of at least one measurement.")})
    order.lines_json = as_json(replace(lines[number], quantity=quantity) for number, quantity in wanted.items())
    require([guards.amount_condition(order)])


def keep_complainants_out(*orders: WorkOrder, **fields: str) -> None:
    """Those of the orders' own cases, and of any other case about their sites."""
    sites = {order.facility.current for order in orders}
    about = {case for site in sites for case in cases_about(site)} | {order.case for order in orders if order.case}
    for complainants in map(Complainants, about) if any(fields.values()) else ():
        if found := {name: NAMES_A_COMPLAINANT for name, words in fields.items() if complainants.appear_in(words)}:
            raise ValidationError(found)


@transaction.atomic
def schedule(
    order: WorkOrder,
    *,
    by: User,
    planned_on: date,
    planned_time: time | None = None,
    judge: Credential | None = None,
    due_on: date | None = None,
) -> WorkOrder:
    """Either side fixes the day and the judge. Only the municipality moves the day on which results are due."""
    lock_order(order, by)
    if due_on and due_on != order.due_on:
        require_own(by, order)
    if planned_on < timezone.localdate() and planned_on != order.planned_on:
        raise ValidationError({"planned_on": _("This day has passed. Choose today or a later day.")})
    order.planned_on, order.planned_time = planned_on, planned_time
    order.judge, order.due_on = judge or order.judge, due_on or order.due_on
    if order.due_on < planned_on:
        told = _("This is after the results are due. Choose an earlier day, or have the officer move that day.")
        raise ValidationError({"planned_on": told})
    check_judge(order, order.judge)
    require(guards.schedule_conditions(order))
    ORDER_WORKFLOW.move(order, WorkOrder.State.SCHEDULED, by=by)
    told = _("Work order %(number)s: the sampling is fixed for %(day)s.")
    telling.order_changed(order, both(told, number=order.number, day=planned_on), by=by)
    return order


@transaction.atomic
def cancel_order(order: WorkOrder, *, by: User, reason: str) -> WorkOrder:
    require_own(by, order)
    lock_order(order, by)
    if not reason.strip():
        raise ValidationError({"reason": _("Give the reason. It stays on the record.")})
    keep_complainants_out(order, reason=reason)
    ORDER_WORKFLOW.move(order, WorkOrder.State.CANCELLED, by=by, why_cancelled=reason.strip())
    told = both(_("Work order %(number)s was cancelled."), number=order.number)
    telling.order_changed(order, told, by=by, body=order.why_cancelled)
    return order
