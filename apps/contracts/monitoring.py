"""The monitoring plan of Act 11 for one fiscal year: what was planned, done and found."""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from itertools import pairwise

from django.db import models
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.contracts.models import Delivery, MonitoringPoint, Work, WorkOrder
from apps.contracts.models.work import work_of
from apps.contracts.selectors import measurements_of
from apps.core.dates import fiscal_year
from apps.core.models import Organisation
from apps.core.search import search_key
from apps.measurements.models import Measurement, Verdict
from apps.measurements.selectors import samples_of


class Status(models.TextChoices):
    DONE = "done", pgettext_lazy("monitoring", "Measured")
    ORDERED = "ordered", pgettext_lazy("work order", "Ordered")
    DUE = "due", pgettext_lazy("monitoring", "Due")
    MISSED = "missed", pgettext_lazy("monitoring", "Missed")
    LATER = "later", pgettext_lazy("monitoring", "To come")


TONES = {Status.DONE: "good", Status.ORDERED: "info", Status.DUE: "warn", Status.MISSED: "bad", Status.LATER: "plain"}


@dataclass(frozen=True)
class Period:
    first_day: date
    last_day: date
    status: Status
    # Its sample, or else its order.
    url: str

    @property
    def months(self) -> str:
        return "–".join(dict.fromkeys(date_format(day, "M") for day in (self.first_day, self.last_day)))

    @property
    def tone(self) -> str:
        return TONES[self.status]


@dataclass(frozen=True)
class PointYear:
    point: MonitoringPoint
    periods: list[Period]
    measurements: list[Measurement]

    @property
    def done(self) -> int:
        return sum(period.status == Status.DONE for period in self.periods)

    @property
    def due(self) -> Period | None:
        return next((period for period in self.periods if period.status == Status.DUE), None)

    @cached_property
    def exceedances(self) -> int:
        return Verdict.objects.current().statutory().filter(measurement__in=self.measurements, result="exceeds").count()

    @property
    def highest_index(self) -> str:
        if self.point.work != Work.ODOR_INDEX or not self.measurements:
            return ""
        return max(self.measurements, key=lambda each: (each.value, not each.less_than)).value_display


def plan_for(organisation: Organisation, year: int) -> list[PointYear]:
    points = MonitoringPoint.objects.filter(organisation=organisation).select_related("facility")
    return [each for point in points if (each := _year_of(point, year)).periods]


def due_now(organisation: Organisation) -> list[PointYear]:
    return [each for each in plan_for(organisation, fiscal_year(timezone.localdate())) if each.due]


def summary_rows(plan: list[PointYear]) -> list[list[object]]:
    """The year's summary as a table: its heading, a row for each point, and the totals."""
    head = [
        *(_("Facility"), _("Sampling point"), _("What is measured"), _("Times planned"), _("Times measured")),
        *(_("Number of results"), _("Results over the standard"), _("Highest odor index")),
    ]
    counts = [[len(each.periods), each.done, len(each.measurements), each.exceedances] for each in plan]
    rows = [
        [each.point.facility.current.name, each.point.name, Work(each.point.work).label, *counted, each.highest_index]
        for each, counted in zip(plan, counts, strict=True)
    ]
    return [[*head], *rows, [_("Total"), "", "", *(sum(row[column] for row in counts) for column in range(4)), ""]]


def _year_of(point: MonitoringPoint, year: int) -> PointYear:
    months = 12 // point.times_a_year
    starts = [date(year + month // 12, month % 12 + 1, 1) for month in range(3, 16, months)]
    measurements = [each for each in _measurements(point) if starts[0] <= each.sample.sampled_on < starts[-1]]
    orders, today, periods = list(WorkOrder.objects.filter(point=point).open()), timezone.localdate(), []
    for first_day, following in pairwise(starts):
        if following <= point.first_day or (point.last_day and point.last_day < first_day):
            continue
        order = next((each for each in orders if first_day <= each.planned_on < following), None)
        sample = next((each.sample for each in measurements if first_day <= each.sample.sampled_on < following), None)
        if sample:
            status = Status.DONE
        elif order:
            status = Status.ORDERED
        elif today < max(first_day, point.first_day):
            status = Status.LATER
        else:
            status = Status.DUE if today < following else Status.MISSED
        record = sample or order
        periods.append(
            Period(first_day, following - timedelta(days=1), status, record.get_absolute_url() if record else "")
        )
    return PointYear(point, periods, measurements)


def _measurements(point: MonitoringPoint) -> set[Measurement]:
    """Those of the point's own orders, and any other taken at a point of that name."""
    samples = samples_of(facility=point.facility).filter(kind="boundary")
    here = [sample for sample in samples if search_key(sample.point_name) == search_key(point.name)]
    named = Measurement.objects.current().filter(sample__in=here).select_related("sample")
    deliveries = Delivery.objects.filter(order__point=point).exclude(upload=None)
    ordered = (each for delivery in deliveries for each in measurements_of(delivery))
    return {each for each in (*named, *ordered) if work_of(each.item) == point.work}
