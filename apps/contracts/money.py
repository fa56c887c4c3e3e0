"""Whole yen, and consumption tax."""

from dataclasses import dataclass
from datetime import date

from django.core.validators import MaxValueValidator

MOST_YEN = 1_000_000_000
AT_MOST = [MaxValueValidator(MOST_YEN)]
# The standard rate in percent, national and local together, from its first day. Newest first.
TAX_RATES = [(date(2019, 10, 1), 10), (date(2014, 4, 1), 8), (date(1997, 4, 1), 5), (date(1989, 4, 1), 3)]


def tax_percent(on: date) -> int:
    return next((percent for first_day, percent in TAX_RATES if first_day <= on), 0)


@dataclass(frozen=True)
class Price:
    """The tax is worked out once for the whole, and a fraction of a yen is dropped."""

    net: int
    percent: int

    @property
    def tax(self) -> int:
        return self.net * self.percent // 100

    @property
    def total(self) -> int:
        return self.net + self.tax


def tax_within(total: int, percent: int) -> int:
    return total * percent // (100 + percent)
