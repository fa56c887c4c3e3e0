"""The two yearly returns, counted from the records as they are now. docs/reports.md gives the rules."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date

from django.db.models import Exists, OuterRef, Q
from django.utils import timezone

from apps.areas.selectors import Atlas
from apps.cases.models import Case
from apps.complaints.models import Complaint
from apps.core.models import Organisation
from apps.enforcement.models import Measure, Submission
from apps.imports.models import ImportedComplaint
from apps.letters.models import Letter
from apps.measurements.models import Measurement, Verdict
from apps.reports import tables
from apps.reports.selectors.ledger import Ledger, Matter
from apps.reports.tally import Counted, Tally
from apps.reports.years import Period, period_of
from odorcalc.periods import last_day

MEASURE_ROWS: dict[str, str] = {
    Measure.Kind.INSPECTION: "inspections",
    Measure.Kind.REPORT_DEMAND: "reports_demanded",
    Measure.Kind.SPOKEN_GUIDANCE: "guidance",
    Measure.Kind.GUIDANCE: "guidance",
    Measure.Kind.RECOMMENDATION: "recommendations",
    Measure.Kind.ORDER: "orders",
    Measure.Kind.EMERGENCY_ORDER: "emergency_orders",
}


def time_row(began_on: date, ended_on: date) -> str:
    spans = tables.SPANS.items()
    return next((row for row, (length, unit) in spans if ended_on <= last_day(began_on, length, unit)), "longer")


class Count:
    """`tally` holds the returns, and `lacks` the records that would make them better."""

    def __init__(self, organisation: Organisation, year: int) -> None:
        self.organisation, self.period = organisation, period_of(year)
        self.tally, self.lacks = Tally(), Tally()
        self.lacking: set[tuple[str, str, int]] = set()
        ledger = Ledger(organisation, self.period)
        self.count_sources([matter for matter in ledger.matters if matter.day in self.period])
        for matter in ledger.matters:
            if matter.day <= self.period.last and not (matter.ending and matter.ending.day < self.period.first):
                self.count_handling(matter)
        self.count_reports(ledger)
        self.count_measures()
        self.count_samples()

    def lack(self, record: Counted, what: str) -> None:
        if (seen := (what, record.kind, record.pk)) not in self.lacking:
            self.lacking.add(seen)
            self.lacks.add(record, tables.LACKS.key, what)

    def count_sources(self, matters: Sequence[Matter]) -> None:
        for matter, area in self.areas(matters):
            record, source = matter.counted, matter.source
            self.tally.add(record, tables.COMPLAINTS.key, source.group, area, totals=True)
            never_found = matter.ending and matter.ending.outcome == Case.Outcome.NOT_CONFIRMED
            if source.group == Case.Source.UNKNOWN and not never_found:
                self.lack(record, "source")
            elif source.group == Case.Source.BUSINESS and source.facility:
                self.lack(Counted("facility", source.facility.id, matter.day), "industry")
            elif source.group == Case.Source.BUSINESS:
                self.lack(record, "facility")

    def areas(self, matters: Sequence[Matter]) -> Iterator[tuple[Matter, str]]:
        atlas, under_notice = Atlas(self.organisation), defaultdict(list)
        for matter in matters:
            place = matter.place
            if isinstance(place, bool):
                yield matter, "inside" if place else "outside"
            elif (notice := atlas.designation_on(matter.day)) is None:
                self.lack(matter.counted, "notice")
                yield matter, "outside"
            elif place is None:
                self.lack(matter.counted, "place")
                yield matter, "unknown"
            else:
                under_notice[notice.pk].append((matter, place))
        for placed in under_notice.values():
            found = atlas.at_many([place for _matter, place in placed], placed[0][0].day)
            for (matter, _place), applied in zip(placed, found, strict=True):
                yield matter, "inside" if applied.is_regulated else "outside"

    def count_handling(self, matter: Matter) -> None:
        record, ending = matter.counted, matter.ending
        came = "transferred" if matter.is_from_another_office else "direct"
        self.tally.add(record, tables.INTAKE.key, came if matter.day in self.period else "carried", totals=True)
        if ending is None and matter.case is None:
            self.lack(record, "case")
        if ending is None or ending.day > self.period.last:
            self.tally.add(record, tables.HANDLING.key, "carried", totals=True)
        elif ending.is_transfer:
            self.tally.add(record, tables.HANDLING.key, "transferred", totals=True)
        else:
            self.tally.add(record, tables.HANDLING.key, "settled", totals=True)
            took = time_row(matter.day, ending.day) if ending.is_dated else "unknown"
            self.tally.add(record, tables.TIME_TAKEN.key, took, totals=True)
            outcome = ending.outcome if ending.outcome in tables.OUTCOMES else "unknown"
            self.tally.add(record, tables.ENDINGS.key, outcome, totals=True)
            if not ending.is_dated:
                self.lack(record, "ending")

    def count_reports(self, ledger: Ledger) -> None:
        firsts = {matter.first.row.id for matter in ledger.matters if matter.first}
        for report in ledger.everything:
            if report.day not in self.period:
                continue
            if report.row.settlement in Complaint.UNCOUNTED:
                self.tally.add(report.counted, tables.LEFT_OUT.key, "uncounted")
                continue
            if report.row.id not in firsts:
                self.tally.add(report.counted, tables.LEFT_OUT.key, "further")
            for row in ImportedComplaint.COUNTS if report.imported else ():
                if times := getattr(report.imported, row):
                    self.tally.add(report.counted._replace(times=times), tables.MEASURES.key, row)

    def count_measures(self) -> None:
        for measure in measures_about(self.organisation, self.period):
            if day := measure.taken_on:
                if day in self.period:
                    self.tally.add(Counted("measure", measure.pk, day), tables.MEASURES.key, MEASURE_ROWS[measure.kind])
            elif measure.kind == Measure.Kind.INSPECTION and measure.held_on and measure.held_on < timezone.localdate():
                self.lack(Counted("measure", measure.pk, measure.held_on), "inspection")

    def count_samples(self) -> None:
        verdicts = Verdict.objects.current().statutory().filter(measurement=OuterRef("pk"), is_valid=True)
        results = Measurement.objects.current().filter(
            sample__organisation=self.organisation,
            sample__sampled_at__gte=self.period.start,
            sample__sampled_at__lt=self.period.end,
        )
        judged = results.annotate(
            exceeds=Exists(verdicts.filter(result="exceeds")), is_decided=Exists(verdicts.exclude(result="undecided"))
        )
        by_sample = defaultdict(list)
        for pk, at, *verdict in judged.values_list("sample", "sample__sampled_at", "exceeds", "is_decided"):
            by_sample[Counted("sample", pk, timezone.localdate(at))].append(verdict)
        for record, found in by_sample.items():
            self.tally.add(record, tables.MEASURES.key, "measurements")
            if any(exceeds for exceeds, _is_decided in found):
                self.tally.add(record, tables.MEASURES.key, "exceedances")
            elif not all(is_decided for _exceeds, is_decided in found):
                self.lack(record, "verdict")


def measures_about(organisation: Organisation, period: Period) -> Iterator[Measure]:
    days = (period.first, period.last)
    measures = Measure.objects.filter(
        Q(held_on__range=days) | Q(letter__issued_on__range=days), organisation=organisation, kind__in=MEASURE_ROWS
    )
    # Spoken guidance that is put in writing on request is one guidance.
    on_request = Submission.objects.filter(measure=OuterRef("basis"), kind=Submission.Kind.WRITING_REQUEST)
    measures = measures.exclude(Exists(on_request), kind=Measure.Kind.GUIDANCE).select_related("letter")
    measures = measures.exclude(letter__state=Letter.State.WITHDRAWN, letter__issued_on=None)
    return measures.only("kind", "held_on", "conduct", "letter__issued_on", "letter__state").iterator()
