"""The days on which an office is open."""

from datetime import date

from apps.core.models import ClosedDay, Organisation
from odorcalc.periods import ONE_DAY, YEAR_END_CLOSURE, national_holidays


class OfficeCalendar:
    def __init__(self, organisation: Organisation) -> None:
        self.year_end = YEAR_END_CLOSURE if organisation.closes_at_year_end else set()
        self.own_closed_days = set(ClosedDay.objects.filter(organisation=organisation).values_list("day", flat=True))

    def is_open(self, day: date) -> bool:
        return not (
            day.weekday() >= 5
            or (day.month, day.day) in self.year_end
            or day in self.own_closed_days
            or day in national_holidays(day.year)
        )

    def open_on_or_after(self, day: date) -> date:
        while not self.is_open(day):
            day += ONE_DAY
        return day

    def add_working_days(self, day: date, count: int) -> date:
        for _ in range(count):
            day = self.open_on_or_after(day + ONE_DAY)
        return day

    def working_days_between(self, first: date, last: date) -> int:
        """The working days after `first`, up to and including `last`. Negative when `last` is earlier."""
        if last < first:
            return -self.working_days_between(last, first)
        return sum(self.is_open(first + ONE_DAY * offset) for offset in range(1, (last - first).days + 1))
