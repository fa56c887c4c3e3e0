from datetime import date

from django.db import transaction

from apps.core.dates import fiscal_year
from apps.core.models import Counter, Organisation


@transaction.atomic
def next_serial(organisation: Organisation, series: str, on: date) -> int:
    """Counts from 1 in each fiscal year. Called in the transaction that uses the number, it leaves no gap."""
    counter, _ = Counter.objects.select_for_update().get_or_create(
        organisation=organisation, series=series, fiscal_year=fiscal_year(on)
    )
    counter.last += 1
    counter.save(update_fields=["last"])
    return counter.last


def next_number(organisation: Organisation, series: str, on: date) -> str:
    """A record's number, such as 2026-0042."""
    return f"{fiscal_year(on)}-{next_serial(organisation, series, on):04d}"
