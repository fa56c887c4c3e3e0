"""A fiscal year beside the one before, for the section chief."""

from bisect import bisect_left
from collections import Counter, defaultdict
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from statistics import median

from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.cases.models import Deadline, Visit
from apps.cases.selectors import pending_deadlines
from apps.complaints.grid import GRID_250_M, Cell
from apps.core.models import Organisation
from apps.reports.selectors.counting import time_row
from apps.reports.selectors.ledger import Ledger, Matter, Report, Row, point_of
from apps.reports.tally import Tally
from apps.reports.years import Period, period_of

MONTHS = [*range(4, 13), 1, 2, 3]
# The most days of each.
VISIT_DAYS = {"same_day": 0, "next_day": 1, "three_days": 3, "week": 7}
VISIT_TIMES = {
    "same_day": _("The same day"),
    "next_day": _("The next day"),
    "three_days": _("2 or 3 days"),
    "week": _("4 to 7 days"),
    "longer": _("Over a week"),
    "none": _("No visit is recorded"),
}


@dataclass(frozen=True)
class Returning:
    facility: Row
    months: int
    latest: date


def year_before(day: date) -> date:
    return day.replace(year=day.year - 1, day=28 if (day.month, day.day) == (2, 29) else day.day)


class Dashboard:
    """Its tally has the columns `this` and `last`. While a year runs, `last` stops on the same day a year ago."""

    def __init__(self, organisation: Organisation, year: int) -> None:
        self.organisation, self.year = organisation, year
        whole, before = period_of(year), period_of(year - 1)
        self.is_running = timezone.localdate() < whole.last
        until = min(whole.last, timezone.localdate())
        self.periods = {"this": Period(whole.first, until), "last": Period(before.first, year_before(until))}
        self.ledger = Ledger(organisation, Period(before.first, whole.last))
        self.tally = Tally()
        self.days: dict[tuple[str, str], list[int]] = defaultdict(list)
        for report in self.reports:
            self.tally.add(report.counted, "month", str(report.day.month), "last" if report.day in before else "this")
            if column := self.column_of(report.day):
                self.count_report(report, column)
        for matter in self.ledger.matters:
            self.count_matter(matter)

    @cached_property
    def reports(self) -> list[Report]:
        return [report for report in self.ledger.reports if report.day in self.ledger.period]

    def column_of(self, day: date) -> str | None:
        return next((column for column, period in self.periods.items() if day in period), None)

    def count_report(self, report: Report, column: str) -> None:
        record = report.counted
        self.tally.add(record, "received", "all", column)
        self.tally.add(record, "source", report.source.group, column)
        self.tally.add(record, "district", report.row.district, column)
        if facility := report.source.facility:
            self.tally.add(record, "facility", str(facility.id), column)

    def count_matter(self, matter: Matter) -> None:
        record, ending = matter.counted, matter.ending
        if column := self.column_of(matter.day):
            self.tally.add(record, "new", "all", column)
            row = "none"
            if visited_on := self.first_visit(matter):
                self.days["visit", column].append(days := (visited_on - matter.day).days)
                row = next((row for row, most in VISIT_DAYS.items() if days <= most), "longer")
            self.tally.add(record, "visit", row, column)
        if ending and ending.is_dated and not ending.is_transfer and (column := self.column_of(ending.day)):
            self.days["closing", column].append((ending.day - matter.day).days)
            self.tally.add(record, "closing", time_row(matter.day, ending.day), column)

    @cached_property
    def visit_days(self) -> dict[int, list[date]]:
        visits = Visit.objects.filter(case__in=list(self.ledger.cases)).order_by("visited_at")
        zone, found = timezone.get_current_timezone(), defaultdict(list)
        for case_id, at in visits.values_list("case", "visited_at"):
            found[self.ledger.cases[case_id].id].append(at.astimezone(zone).date())
        return found

    def first_visit(self, matter: Matter) -> date | None:
        imported = matter.first and matter.first.imported
        if imported and imported.first_visit_on:
            return max(imported.first_visit_on, matter.day)
        days = self.visit_days.get(matter.case.id, []) if matter.case else []
        day = next(iter(days[bisect_left(days, matter.day) :]), None)
        return None if day and matter.ending and day > matter.ending.day else day

    def median_days(self, what: str, column: str) -> float | None:
        return median(days) if (days := self.days[what, column]) else None

    def rows_of(self, table: str) -> list[str]:
        """Those with any complaint, the most first."""
        keys = (key.removeprefix(f"{table}.") for key in self.tally.records if key.startswith(f"{table}."))
        rows = {key.rpartition(".")[0] for key in keys}
        return sorted(rows, key=lambda row: ([-self.tally.count(f"{table}.{row}.{c}") for c in self.periods], row))

    @cached_property
    def returning(self) -> list[Returning]:
        """Facilities complained of in this year, and in another month of it or of the year before."""
        days = defaultdict(list)
        for report in self.reports:
            if report.source.facility:
                days[report.source.facility].append(report.day)
        found = (Returning(site, len({(d.year, d.month) for d in its}), its[-1]) for site, its in days.items())
        again = (each for each in found if each.months > 1 and each.latest in self.periods["this"])
        return sorted(again, key=lambda each: (each.months, each.latest), reverse=True)

    @cached_property
    def hot_spots(self) -> Counter[Cell]:
        """Every role may read the dashboard, so a place is no finer than its 250 m cell."""
        points = (point_of(report.row) for report in self.reports if report.day in self.periods["this"])
        return Counter(GRID_250_M.cell_of(point) for point in points if point)

    @property
    def overdue(self) -> QuerySet[Deadline]:
        return pending_deadlines(self.organisation).filter(due_on__lt=timezone.localdate())

    def overdue_cases(self) -> int:
        return self.overdue.values("case").distinct().count()
