"""A case's whole file, gathered through a sieve."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.cases.models import Case, Entry
from apps.cases.selectors import timeline
from apps.complaints.models import Complaint
from apps.complaints.privacy import Complainants
from apps.complaints.selectors import complaints_of, contact_of
from apps.core.models import Attachment
from apps.core.text import both
from apps.enforcement.bundle.sieves import Sieve
from apps.enforcement.docket import Docket
from apps.enforcement.models import Measure
from apps.enforcement.papers.parts import fill, when
from apps.facilities.selectors import operator_on
from apps.letters import content as c
from apps.letters.models import Letter
from apps.measurements.models import Sample
from apps.measurements.selectors import result_rows, samples_of
from odorcalc.readings import KIND_NAMES
from odorcalc.substances import ITEM_NAMES
from odorcalc.text import Text, text

Facts = list[tuple[c.Words, c.Words]]


@dataclass(frozen=True)
class Exhibit:
    label: Text
    attachment: Attachment
    is_letter: bool = False


def heading_of(day: date | None, name: c.Words) -> Text:
    return fill("{day} {name}", "{day}: {name}", day=day, name=name)


def chosen(record: object, name: str) -> Text:
    """A choice's label in both languages."""
    value = getattr(record, name)
    label = dict(record._meta.get_field(name).flatchoices).get(value)  # type: ignore[attr-defined]
    return both(label) if label else text("", "")


def as_table(facts: Facts) -> c.Block:
    return c.facts((label, value) for label, value in facts if c.both(value)["ja"])


class Dossier:
    def __init__(self, case: Case, sieve: Sieve) -> None:
        self.docket, self.sieve = Docket(case), sieve
        self.case, self.complainants = self.docket.case, Complainants(case)
        self.exhibits: list[Exhibit] = []
        self.withheld_files = 0
        self.samples = list(samples_of(case=self.case).order_by("sampled_at", "pk"))
        sections = [
            c.section(text("事案の概要", "The case"), self.summary()),
            c.section(text("経過", "Chronology"), self.chronology()),
            c.section(text("苦情", "Complaints"), *self.complaints()),
            c.section(text("測定結果と計算過程", "Measurements"), *self.measurements()),
            c.section(text("行政指導と措置", "Measures"), *self.measures()),
            c.section(text("事業者からの提出", "From the operator"), *self.submissions()),
            c.section(text("認定", "Findings"), *self.findings()),
        ]
        self.sections = [section for section in sections if section["blocks"]]

    def typed(self, where: Text, record: object, *names: str) -> Facts:
        """A record's free texts, under their fields' labels."""
        labels: dict[str, StrOrPromise] = {name: record._meta.get_field(name).verbose_name for name in names}  # type: ignore[attr-defined]
        return [
            (
                both(label),
                self.sieve.text(fill("{where}／{field}", "{where} / {field}", where=where, field=both(label)), words),
            )
            for name, label in labels.items()
            if (words := getattr(record, name).strip())
        ]

    def enclose(self, label: Text, attachment: Attachment | None, *, is_letter: bool = False) -> None:
        if attachment is None or attachment.removed_at or any(each.attachment == attachment for each in self.exhibits):
            return
        if self.sieve.file(label, attachment):
            self.exhibits.append(Exhibit(label, attachment, is_letter))
        else:
            self.withheld_files += 1

    def summary(self) -> c.Block:
        case, facility = self.case, self.case.facility.current if self.case.facility else None
        operator = operator_on(facility, case.ended_on or timezone.localdate()) if facility else None
        return as_table(
            [
                (both(_("Case number")), case.number),
                *self.typed(both(_("Case")), case, "title", "address"),
                (both(_("Kind of source")), chosen(case, "source_kind")),
                (both(_("Facility")), f"{facility.name}\n{facility.address}" if facility else ""),
                (both(_("Operator")), operator.name if operator else ""),
                (both(_("Opened on")), when(case.opened_on)),
                (both(_("Ended on")), when(case.ended_on) if case.ended_on else ""),
                (both(_("Outcome")), chosen(case, "outcome")),
            ]
        )

    def chronology(self) -> c.Block:
        rows: list[list[c.Words]] = [
            [when(timezone.localdate(each.at)), self.told(each), each.by.name if each.by else ""]
            for each in timeline(self.case).reverse()
        ]
        return c.table([text("年月日", "Day"), text("内容", "What happened"), text("記録者", "By")], rows)

    def told(self, entry: Entry) -> str:
        where = heading_of(timezone.localdate(entry.at), entry.summary)
        summary = (
            entry.summary["ja"] if self.sieve.keeps_complainants else self.complainants.masked(entry.summary["ja"])
        )
        lines = [summary, *([self.sieve.text(where, entry.body)] if entry.body.strip() else [])]
        if visit := entry.visit:
            facts: Facts = [
                (both(_("How strong it was")), chosen(visit, "intensity")),
                (both(_("Wind blew from")), chosen(visit, "wind_from_deg")),
            ]
            facts += self.typed(where, visit, "smell", "spoke_to", "advice", "findings")
            lines += [f"{c.both(label)['ja']}：{said}" for label, value in facts if (said := c.both(value)["ja"])]
        for attachment in entry.attachments.all():
            self.enclose(where, attachment)
        return "\n".join(lines)

    def complaints(self) -> Iterator[c.Block]:
        for complaint in complaints_of(self.case).order_by("received_at", "pk"):
            where = heading_of(
                timezone.localdate(complaint.received_at), both(_("Complaint %(number)s"), number=complaint.number)
            )
            facts: Facts = [
                (both(_("What it smells like")), chosen(complaint, "smell")),
                (both(_("How strong it is")), chosen(complaint, "intensity")),
                (both(_("How often")), chosen(complaint, "frequency")),
                *self.typed(where, complaint, "description"),
            ]
            yield c.line(where)
            yield as_table(facts + (self.complainant(where, complaint) if self.sieve.keeps_complainants else []))

    def complainant(self, where: Text, complaint: Complaint) -> Facts:
        """Who complained, from where, and what they sent or were sent. None of it is ever offered for disclosure."""
        facts = self.typed(where, complaint, "address", "suspected_source", "referrer")
        if contact := contact_of(complaint):
            facts += self.typed(where, contact, *contact.DETAILS)
        facts += [(heading_of(each.at, chosen(each, "kind")), each.body) for each in complaint.additions.reverse()]
        for enclosure in complaint.enclosures.select_related("attachment"):
            self.enclose(where, enclosure.attachment)
        for reply in complaint.replies.select_related("letter__pdf"):
            self.enclose(heading_of(reply.letter.issued_on, reply.letter.number), reply.letter.pdf, is_letter=True)
        return facts

    def measurements(self) -> Iterator[c.Block]:
        for sample in self.samples:
            where = heading_of(sample.moment, KIND_NAMES[sample.kind])  # type: ignore[index]
            yield c.line(where)
            yield as_table(self.typed(where, sample, "point_name", "taken_by", "operating_state", "notes"))
            yield from self.results(where, sample)
            self.enclose(where, sample.source_file)
            for each in sample.files.filter(is_struck_out=False).select_related("attachment"):
                self.enclose(where, each.attachment)

    def results(self, where: Text, sample: Sample) -> Iterator[c.Block]:
        for row in result_rows(sample.measurements.current()):
            measurement, item = row.measurement, ITEM_NAMES[row.measurement.item]
            facts: Facts = [(item, measurement.value_display), *self.typed(where, measurement, "measured_by")]
            if verdict := row.verdict:
                if verdict.unit != measurement.unit:
                    facts += [(text("基準値と比べる値", "Value compared with the limit"), verdict.value_display)]
                facts += [(both(_("Limit")), verdict.limit_display), (both(_("Verdict")), chosen(verdict, "result"))]
                facts += (
                    [] if verdict.is_valid else [(text("有効性", "Validity"), text("有効な測定ではない", "Not valid"))]
                )
            yield as_table(facts)
            if measurement.worked:
                yield from c.working(
                    measurement.worked["trace"], caption=text("測定値の算出", "How the value was found")
                )
            if verdict:
                yield from c.working(verdict.trace)

    def measures(self) -> Iterator[c.Block]:
        for measure in reversed(self.docket.measures):
            if measure.taken_on:
                name = fill("{kind} {number}", "{kind} {number}", kind=chosen(measure, "kind"), number=measure.number)
                where = heading_of(measure.taken_on, name)
                yield c.line(where)
                yield as_table(
                    self.paper(where, measure, measure.letter) if measure.letter else self.spoken(where, measure)
                )

    def spoken(self, where: Text, measure: Measure) -> Facts:
        return [
            *self.typed(where, measure, "addressee", "reason", "terms"),
            (both(_("Responsible officer")), str(measure.officer)),
        ]

    def paper(self, where: Text, measure: Measure, letter: Letter) -> Facts:
        if self.sieve.keeps_complainants or not any(map(self.complainants.appear_in, c.japanese_words(letter.content))):
            self.enclose(where, letter.pdf, is_letter=True)
        else:
            self.withheld_files += 1
        approvals = [f"{each.title} {each.given_by.name}".strip() for each in letter.approvals.all() if each.given_by]
        deadline = self.docket.stated_deadline(measure)
        return [
            (both(_("State")), chosen(measure, "standing")),
            (text("決裁", "Approved by"), "、".join(approvals)),
            (
                text("送達", "Served"),
                heading_of(letter.served_on, chosen(letter, "service_method")) if letter.served_on else "",
            ),
            (text("期限", "Deadline"), when(deadline) if deadline else ""),
            *self.typed(where, letter, "service_recipient", "service_reference", "withdrawal_reason"),
        ]

    def submissions(self) -> Iterator[c.Block]:
        for sent in reversed(self.docket.submissions):
            where = heading_of(sent.received_on, chosen(sent, "kind"))
            days: Facts = [(both(_("When it happened")), when(sent.occurred_at))] if sent.occurred_at else []
            days += [(both(_("Day the work will be finished")), when(sent.finish_on))] if sent.finish_on else []
            yield c.line(where)
            yield as_table(days + self.typed(where, sent, "sender", "body", "response"))
            for attachment in sent.attachments.all():
                self.enclose(where, attachment)

    def findings(self) -> Iterator[c.Block]:
        for finding in reversed(self.docket.findings):
            where = heading_of(finding.found_on, chosen(finding, "kind"))
            found: Facts = [
                (both(_("What you find")), chosen(finding, "result")),
                (text("認定者", "Found by"), finding.found_by.name),
            ]
            yield c.line(where)
            yield as_table(found + self.typed(where, finding, "grounds"))
