"""A period's complaints, and the matters that the surveys count.

A matter is a first complaint with every further one about the same source, until that is settled.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property
from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet, Subquery
from django.utils import timezone

from apps.cases.models import Case
from apps.complaints.grid import GRID_250_M, Point
from apps.complaints.models import Complaint
from apps.core.models import Organisation
from apps.facilities.industries import GROUP_OF
from apps.facilities.models import Facility
from apps.imports.models import ImportedComplaint
from apps.reports.tally import Counted
from apps.reports.years import Period

# A named tuple from `values_list`: a year's rows as models would take most of a page's time.
Row = Any
ENDED = (Case.State.CLOSED, Case.State.TRANSFERRED)
ENDING_FIELDS = ("id", "state", "outcome", "ended_on", "ended_at")
CASE_FIELDS = (*ENDING_FIELDS, "source_kind", "facility_id", "lat", "lon", "opened_on", "transferred_from_id")
COMPLAINT_FIELDS = (
    "id", "case_id", "received_at", "channel", "district", "lat", "lon", "source_kind", "settlement", "settled_at",
    "was_in_regulated_area",
)  # fmt: skip
IMPORTED_FIELDS = ("complaint_id", "facility_id", "industry", "ended_on", "first_visit_on", "outcome", "is_repeat")


def point_of(row: Row | None) -> Point | None:
    return None if row is None or row.lat is None or row.lon is None else (row.lat, row.lon)


@dataclass(frozen=True, slots=True)
class Source:
    kind: str
    facility: Row | None
    industry: str

    @property
    def group(self) -> str:
        """Its row in the tables."""
        return GROUP_OF.get(self.industry, self.kind) if self.kind == Case.Source.BUSINESS else self.kind


@dataclass(frozen=True, slots=True)
class Report:
    """One complaint as it came in."""

    row: Row
    day: date
    # The case in which the work goes on.
    case: Row | None
    imported: Row | None
    source: Source

    @property
    def counted(self) -> Counted:
        return Counted("complaint", self.row.id, self.day)


@dataclass(frozen=True, slots=True)
class Ending:
    day: date
    is_transfer: bool
    outcome: str
    # False where an imported complaint says only that it is finished.
    is_dated: bool = True


@dataclass(frozen=True, slots=True)
class Matter:
    day: date
    source: Source
    case: Row | None
    # None where the case came from another office.
    first: Report | None
    ending: Ending | None

    @property
    def counted(self) -> Counted:
        if self.case:
            return Counted("case", self.case.id, self.day)
        assert self.first
        return self.first.counted

    @property
    def is_from_another_office(self) -> bool:
        return self.first is None or self.first.row.channel == Complaint.Channel.OTHER_OFFICE

    @property
    def place(self) -> Point | bool | None:
        """The source's point, or else the complaint's. Or whether it was regulated, where only that was kept."""
        smelled = self.first.row if self.first else None
        kept, smelled_at = smelled and smelled.was_in_regulated_area, point_of(smelled)
        if kept is not None and self.first and self.first.imported:
            return kept
        own = point_of(self.case)
        # A case with no facility begins with a blurred copy of its complaint's point.
        if smelled_at and own == GRID_250_M.blur(smelled_at):
            own = None
        return point_of(self.source.facility) or own or (smelled_at if kept is None else kept)


def followed(pk: int, pointers: dict[int, int]) -> int:
    while pk in pointers:
        pk = pointers[pk]
    return pk


def rows(found: QuerySet[Any], *fields: str) -> list[Row]:
    return list(found.order_by().values_list(*fields, named=True))


class Ledger:
    """All that was in hand at some time in the period, and perhaps more. It reads each table once."""

    def __init__(self, organisation: Organisation, period: Period) -> None:
        self.organisation, self.period = organisation, period

    @cached_property
    def merged_cases(self) -> dict[int, int]:
        merged = Case.objects.filter(organisation=self.organisation, state=Case.State.MERGED)
        return dict(merged.order_by().values_list("pk", "merged_into"))

    @cached_property
    def cases(self) -> dict[int, Row]:
        """By the id of each case, the one in which its work goes on."""
        own = Case.objects.filter(organisation=self.organisation)
        # No complaint joins a case after its ending was recorded.
        live = either(own.filter(state=Case.State.OPEN), own.filter(ended_at__gte=self.period.start, state__in=ENDED))
        took_in = Exists(Case.objects.filter(merged_into=OuterRef("pk")))
        heard_of = Exists(Complaint.objects.filter(case=OuterRef("pk"), received_at__lt=self.period.end))
        begun = Q(Q(opened_on__lte=self.period.last), took_in, heard_of, _connector=Q.OR)
        found = {case.id: case for case in rows(Case.objects.filter(begun, pk__in=live), *CASE_FIELDS)}
        goes_on_in = {pk: followed(pk, self.merged_cases) for pk in self.merged_cases}
        return found | {pk: found[into] for pk, into in goes_on_in.items() if into in found}

    @cached_property
    def complaints(self) -> QuerySet[Complaint]:
        caseless = Complaint.objects.filter(organisation=self.organisation, case=None)
        ids = either(
            Complaint.objects.filter(case__in=list(self.cases)),
            caseless.filter(settled_at=None, received_at__lt=self.period.end),
            caseless.filter(settled_at__gte=self.period.start, received_at__lt=self.period.end),
        )
        return Complaint.objects.filter(pk__in=ids)

    @cached_property
    def imported(self) -> dict[int, Row]:
        found = ImportedComplaint.objects.filter(complaint__in=self.complaints)
        return {row.complaint_id: row for row in rows(found, *IMPORTED_FIELDS, *ImportedComplaint.COUNTS)}

    @cached_property
    def facilities(self) -> dict[int | None, Row]:
        """By the id of each facility, the record that stands for it now."""
        merged = Facility.objects.filter(organisation=self.organisation, merged_into__isnull=False)
        pointers = dict(merged.order_by().values_list("pk", "merged_into"))
        named = {row.facility_id for row in (*self.cases.values(), *self.imported.values())} - {None}
        current = {pk: followed(pk, pointers) for pk in named}
        found = rows(Facility.objects.filter(pk__in=set(current.values())), "id", "name", "industry", "lat", "lon")
        by_id = {facility.id: facility for facility in found}
        return {pk: by_id[now] for pk, now in current.items()}

    def source_of(self, kind: str, facility_id: int | None, industry: str = "") -> Source:
        facility = self.facilities.get(facility_id)
        return Source(kind, facility, (facility and facility.industry) or industry)

    @cached_property
    def everything(self) -> list[Report]:
        """Oldest first, with those that no count includes."""
        zone, found = timezone.get_current_timezone(), []
        for row in sorted(rows(self.complaints, *COMPLAINT_FIELDS), key=lambda row: (row.received_at, row.id)):
            case, imported = self.cases.get(row.case_id), self.imported.get(row.id)
            facility_id = (case or imported).facility_id if case or imported else None  # type: ignore[union-attr]
            source = self.source_of((case or row).source_kind, facility_id, imported.industry if imported else "")
            found.append(Report(row, row.received_at.astimezone(zone).date(), case, imported, source))
        return found

    @cached_property
    def reports(self) -> list[Report]:
        return [report for report in self.everything if report.row.settlement not in Complaint.UNCOUNTED]

    @cached_property
    def matters(self) -> list[Matter]:
        by_case: dict[int, list[Report]] = {case.id: [] for case in self.cases.values()}
        found = []
        for report in self.reports:
            if report.case:
                by_case[report.case.id].append(report)
            elif not (report.imported and report.imported.is_repeat):
                found.append(Matter(report.day, report.source, None, report, caseless_ending(report)))
        undone = undone_endings([pk for pk, reports in by_case.items() if reports])
        for pk, reports in by_case.items():
            found += self.matters_of(self.cases[pk], reports, undone[pk])
        return found

    def matters_of(self, case: Row, reports: list[Report], undone: list[Row]) -> Iterator[Matter]:
        """A case that ended, and was reopened for a later complaint, holds two matters.

        One that was reopened on an earlier day than the complaint came had been closed too soon.
        """
        begun: tuple[date, Report | None] | None = (case.opened_on, None) if case.transferred_from_id else None
        source = self.source_of(case.source_kind, case.facility_id)
        for report in reports:
            ended = [ending for ending in undone if ending.ended_at < report.row.received_at]
            undone = undone[len(ended) :]
            ended = [ending for ending in ended if report.day <= timezone.localdate(ending.reopened_at)]
            if begun and ended:
                yield Matter(begun[0], source, case, begun[1], case_ending(ended[-1], begun[0]))
            if ended or not begun:
                begun, source = (report.day, report), report.source
        if begun:
            yield Matter(begun[0], source, case, begun[1], case_ending(case, begun[0]) if case.state in ENDED else None)


def either(*found: QuerySet[Any]) -> QuerySet[Any]:
    """The ids in any of them. With OR, the database would read all of the organisation's years."""
    first, *others = (each.order_by().values("pk") for each in found)
    return first.union(*others, all=True)


def undone_endings(case_ids: Collection[int]) -> dict[int, list[Row]]:
    """The endings of each case that was reopened afterwards, oldest first."""
    reopened = Case.history.filter(id=OuterRef("id"), history_id__gt=OuterRef("history_id"), state=Case.State.OPEN)
    versions = Case.history.filter(Exists(reopened), id__in=case_ids, state__in=ENDED, ended_at__isnull=False)
    versions = versions.annotate(reopened_at=Subquery(reopened.order_by("history_id").values("history_date")[:1]))
    found: dict[int, dict[datetime, Row]] = defaultdict(dict)
    for version in versions.order_by("ended_at", "history_id").values_list(*ENDING_FIELDS, "reopened_at", named=True):
        found[version.id][version.ended_at] = version
    return defaultdict(list, {pk: list(endings.values()) for pk, endings in found.items()})


def case_ending(version: Row, began_on: date) -> Ending:
    return Ending(max(version.ended_on, began_on), version.state == Case.State.TRANSFERRED, version.outcome)


def caseless_ending(report: Report) -> Ending | None:
    row, imported = report.row, report.imported
    if row.settled_at is None:
        return None
    day = max(timezone.localdate(row.settled_at), report.day)
    is_transfer = row.settlement == Complaint.Settlement.REFERRED
    if imported and (imported.ended_on or row.settled_at == row.received_at):
        return Ending(day, is_transfer, imported.outcome or row.settlement, imported.ended_on is not None)
    return Ending(day, is_transfer, row.settlement)
