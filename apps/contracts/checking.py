"""A delivered sheet, read as any upload is, and then set beside its order."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.contracts.models import Delivery, Work, WorkOrder
from apps.contracts.models.work import work_of
from apps.contracts.qualifying import Finding, assess
from apps.core.search import search_key
from apps.core.text import both, local
from apps.measurements.measurers import Measurer, Qualification
from apps.sheets.problems import Problem
from apps.uploads.models import Upload
from apps.uploads.planning import Line, Plan, PlannedSample, Status, plan_of
from odorcalc.text import Text

MOST_TOLD = 20
ORDER_HEADINGS = {search_key(heading) for heading in ("発注番号", "order number", "work order")}
ANOTHER_SITE = _("This order is for %(site)s, but the row says “%(name)s”. Correct the name, or take the row out.")
ANOTHER_ORDER = _("This row is for order %(other)s. Deliver it under that order.")
NOT_ORDERED = _("This order is for %(work)s (%(kinds)s). Take this row out.")
TOO_EARLY = _("This was measured before the order of %(day)s. Check the date, or deliver it under its own order.")
PAST_THE_TERM = _("This was measured after the contract ended on %(day)s.")
ON_RECORD = _("A result for this point, time and item is already on record. It cannot be delivered again.")
WHEN_TESTED = _("The qualification ended on %(day)s. Give the day of the test, in a column headed 試験日.")
GROUNDS_NOTHING = _("%(reason)s Such a result is stored, but grounds no recommendation.")


@dataclass(frozen=True)
class Checked:
    plan: Plan
    finding: Finding

    @property
    def is_whole(self) -> bool:
        return self.plan.has_work and not self.plan.problems

    def require_whole(self) -> None:
        told = [f"{each.place}: {local(each.message)}".removeprefix(": ") for each in self.plan.problems[:MOST_TOLD]]
        if not self.is_whole:
            raise ValidationError({"file": told or _("There is no result in this file.")})


def check(delivery: Delivery) -> Checked:
    """The contractor reads this too, so it tells no value that is on record."""
    order = delivery.order
    # Who measured can be worked out only from the days in the sheet, so the reading is not asked about it.
    unasked = Measurer(order.contract.contractor.name, Qualification.PUBLIC_BODY)
    plan = plan_of(Upload(facility=order.facility, file=delivery.file, measurer_json=unasked.to_json()))
    days: list[date] = []
    kinds = set()
    for sample in plan.samples:
        for line in sample.lines:
            if fault := _fault(order, plan, sample, line):
                plan.refuse([line], *fault)
            line.stored = None
            if line.status != Status.REFUSED:
                days += _days(sample, line)
                kinds.add(line.reading.kind)
    days = days or [order.planned_on]
    finding = assess(order.contract.contractor, order.work, kinds or order.kinds, min(days), max(days), delivery.judge)
    if finding.why_not:
        plan.warnings.append(Problem(both(GROUNDS_NOTHING, reason=finding.why_not)))
    elif (until := finding.measurer.valid_until) and until < timezone.localdate(delivery.created_at):
        undated = [line for sample in plan.samples for line in sample.lines if not line.result.sample.tested_on]
        plan.refuse(undated, "tested_on", both(WHEN_TESTED, day=until))
    return Checked(plan, finding)


def _days(sample: PlannedSample, line: Line) -> tuple[date, date]:
    sampled_on = timezone.localdate(sample.sampled_at)
    return sampled_on, line.result.sample.tested_on or sampled_on


def _fault(order: WorkOrder, plan: Plan, sample: PlannedSample, line: Line) -> tuple[str, Text] | None:
    def at(field: str, message: StrOrPromise, **values: Any) -> tuple[str, Text]:
        return field, both(message, **values)

    row, tested_on = line.result.sample, _days(sample, line)[1]
    if row.facility in plan.other_names:
        return at("facility", ANOTHER_SITE, site=order.facility.current.name, name=row.facility)
    for heading, number in row.extras.items():
        if search_key(heading) in ORDER_HEADINGS and search_key(number) != search_key(order.number):
            return at("value", ANOTHER_ORDER, other=number)
    if work_of(line.reading.item) != order.work or row.kind not in order.kinds:
        return at("item", NOT_ORDERED, work=Work(order.work).label, kinds=order.kind_names)
    if tested_on < order.ordered_on:
        return at("sampled_at", TOO_EARLY, day=order.ordered_on)
    if tested_on > (last_day := min(order.contract.cancelled_on or date.max, order.contract.last_day)):
        return at("sampled_at", PAST_THE_TERM, day=last_day)
    return at("value", ON_RECORD) if line.stored else None
