"""Everything that was entered or changed about a facility, as one list."""

from dataclasses import dataclass
from typing import Any

from django_stubs_ext import StrOrPromise

from apps.core.history import Version, versions
from apps.facilities.models import Building, Drain, Equipment, Estimate, Facility, Operation, Operator, Outlet
from apps.facilities.selectors import family_ids

ON_SITE: tuple[Any, ...] = (Operation, Building, Outlet, Drain, Equipment, Estimate)


@dataclass(frozen=True)
class Event:
    kind: StrOrPromise
    name: str
    version: Version
    is_deletion: bool = False


def whole_history(facility: Facility) -> list[Event]:
    """Newest first, with its duplicates, its operators, and what has since been deleted."""
    family = family_ids(facility)
    records: list[Any] = [
        *Facility.objects.filter(pk__in=family),
        *Operator.objects.filter(operations__facility__in=family).distinct(),
    ]
    events = []
    for model in ON_SITE:
        records += model.objects.filter(facility__in=family)
        for last in model.history.filter(facility_id__in=family, history_type="-").select_related("history_user"):
            records.append(last.instance)
            deletion = Version(last.history_date, last.history_user, False, [])
            events.append(Event(model._meta.verbose_name, str(last.instance), deletion, is_deletion=True))
    events += (Event(each._meta.verbose_name, str(each), version) for each in records for version in versions(each))
    return sorted(events, key=lambda event: event.version.at, reverse=True)
