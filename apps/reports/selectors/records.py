"""The records behind a figure, named so that every role may read them."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date
from itertools import islice
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from apps.cases.models import Case
from apps.complaints.models import Complaint
from apps.core.models import User
from apps.enforcement.models import Measure
from apps.facilities.models import Facility
from apps.measurements.models import Sample
from apps.reports.tally import Counted

BATCH = 2000
# Each kind's rows, and what says more about one than its name.
KINDS: dict[str, tuple[QuerySet[Any], Callable[[Any], Iterable[object]]]] = {
    "case": (Case.objects.all(), lambda case: [case.get_state_display(), case.transferred_to]),
    "complaint": (Complaint.objects.all(), lambda complaint: [complaint.district, complaint.get_smell_display()]),
    "facility": (Facility.objects.all(), lambda facility: [facility.address]),
    "measure": (Measure.objects.select_related("letter", "case"), lambda measure: [measure.case]),
    "sample": (Sample.objects.select_related("facility"), lambda sample: [sample.facility]),
}


@dataclass(frozen=True)
class Named:
    kind: str
    id: int
    day: date
    times: int
    kind_label: str
    name: str
    detail: str
    url: str


def joined(parts: Iterable[object]) -> str:
    return " · ".join(str(part) for part in parts if part)


def named(user: User, records: Iterable[Counted]) -> Iterable[Named]:
    remaining = iter(records)
    while batch := list(islice(remaining, BATCH)):
        ids = defaultdict(list)
        for record in batch:
            ids[record.kind].append(record.pk)
        found = {
            (kind, row.pk): row
            for kind, pks in ids.items()
            for row in KINDS[kind][0].visible_to(user).filter(pk__in=pks).order_by()  # type: ignore[attr-defined]
        }
        for record in batch:
            rows, describe = KINDS[record.kind]
            row = found.get((record.kind, record.pk))
            # An import can be undone after its year was closed.
            about = (str(row), joined(describe(row)), row.get_absolute_url()) if row else (_("No longer held"), "", "")
            yield Named(*record, str(rows.model._meta.verbose_name), *about)
