from collections.abc import Sequence
from datetime import date
from itertools import count

from django.db import transaction

from apps.core.dates import fiscal_year
from apps.core.models import Counter, Organisation


@transaction.atomic
def next_serial(organisation: Organisation, series: str, on: date, how_many: int = 1) -> int:
    """Counts from 1 in each fiscal year. Called in the transaction that uses the number, it leaves no gap."""
    counter, _ = Counter.objects.select_for_update().get_or_create(
        organisation=organisation, series=series, fiscal_year=fiscal_year(on)
    )
    counter.last += how_many
    counter.save(update_fields=["last"])
    return counter.last - how_many + 1


def next_number(organisation: Organisation, series: str, on: date) -> str:
    """A record's number, such as 2026-0042."""
    return next_numbers(organisation, series, [on])[0]


def next_numbers(organisation: Organisation, series: str, days: Sequence[date]) -> list[str]:
    years = [fiscal_year(day) for day in days]
    serials = {
        year: count(next_serial(organisation, series, date(year, 4, 1), years.count(year)))
        for year in sorted(set(years))
    }
    return [f"{year}-{next(serials[year]):04d}" for year in years]
