from dataclasses import dataclass
from datetime import date, datetime, time

from django.utils import timezone
from django.utils.translation import get_language

from apps.core.dates import era_of, fiscal_year
from odorcalc.periods import ONE_DAY

# The Act was made in 1971.
FIRST_YEAR = 1971


def midnight(day: date) -> datetime:
    return datetime.combine(day, time.min, timezone.get_current_timezone())


@dataclass(frozen=True)
class Period:
    first: date
    last: date

    def __contains__(self, day: date | None) -> bool:
        return day is not None and self.first <= day <= self.last

    @property
    def start(self) -> datetime:
        return midnight(self.first)

    @property
    def end(self) -> datetime:
        """The first moment after it."""
        return midnight(self.last + ONE_DAY)


def period_of(year: int) -> Period:
    return Period(date(year, 4, 1), date(year + 1, 3, 31))


def this_year() -> int:
    return fiscal_year(timezone.localdate())


def year_name(year: int) -> str:
    era, number = era_of(date(year, 12, 31)) or ("", year)
    in_era = f"{era}{'元' if number == 1 else number}年度（{year}）"
    return f"Fiscal {year}" if get_language() == "en" else in_era
