"""The first job: reads the file into lines, and finds what a person must know before importing them."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict
from itertools import islice

from django.db import transaction

from apps.core.models import User
from apps.imports.codes import Decoder
from apps.imports.models import IMPORT_WORKFLOW, Chunk, Findings, Import, Line, Status
from apps.imports.registers import Register, register_of
from apps.imports.surroundings import around_most_of, around_the_city
from apps.sheets.problems import Problem
from apps.sheets.reading import ColumnsLacking, Reading, find_tables
from apps.sheets.tables import Table
from odorcalc.refusal import Refusal
from odorcalc.text import text

CHUNK_ROWS = 5000
SAMPLE_ROWS = 5
MOST_LISTED = 100
MOST_FAR_LISTED = 10


def read(batch_id: int, job_id: int, *, by: User) -> None:
    """It holds no transaction while it reads, and whoever finishes first writes."""
    waiting = Import.objects.filter(pk=batch_id, job=job_id, state=Import.State.READING)
    if not (batch := waiting.first()):
        return
    reader = FileReader(batch)
    try:
        chunks = list(reader.chunks())
        if not reader.counts.keys() - {Status.SKIPPED}:
            Reading().refuse_if_empty()
    except Refusal as refusal:
        place = f"{refusal.field}: " if refusal.field else ""
        reader.findings.is_table = isinstance(refusal, ColumnsLacking)
        chunks, reader.findings.refusal = [], text(place + refusal.message["ja"], place + refusal.message["en"])
    with transaction.atomic():
        if batch := waiting.select_for_update().first():
            batch.chunks.all().delete()
            for chunk in chunks:
                chunk.save()
            reader.findings.save()
            IMPORT_WORKFLOW.move(batch, Import.State.PREVIEW, by=by, counts=reader.counts)


class FileReader:
    def __init__(self, batch: Import) -> None:
        self.batch = batch
        self.register: Register = register_of(batch)
        asked = batch.findings
        self.findings = Findings(
            pk=asked.pk, organisation=batch.organisation, batch_id=batch.pk, answers_json=asked.answers_json
        )
        self.decoder = Decoder(self.register.CODES, asked.answers.values)
        self.counts: Counter[str] = Counter()
        self.surroundings = around_the_city(batch.organisation)
        self.far: list[Problem] = []

    def chunks(self) -> Iterator[Chunk]:
        register, findings = self.register, self.findings
        found = find_tables(self.batch.file.read(), register.FIELDS, register.lacking, findings.answers)
        findings.rows_in_all = sum(table.end - table.header.end for table in found.rows)
        findings.columns = _columns(found.rows)
        lines = self._lines(found)
        while some := list(islice(lines, CHUNK_ROWS)):
            register.recognise([line for line in some if line.record])
            self._count(some)
            self._check_positions(some)
            yield Chunk(organisation_id=self.batch.organisation_id, batch_id=self.batch.pk, packed=Chunk.pack(some))
            findings.rows_done += len(some)
            Findings.objects.filter(pk=findings.pk).update(
                rows_done=findings.rows_done, rows_in_all=findings.rows_in_all
            )
        findings.notes += [each.as_json() for each in self.far]
        findings.values = list(self.decoder.values())

    def _lines(self, found: Reading[Table]) -> Iterator[Line]:
        for problem in found.problems:
            yield self._failed([problem])
        for table in found.rows:
            for row in table.rows():
                record = None if row.problems else self.register.read(row, self.decoder)
                if row.problems:
                    yield self._failed(row.problems)
                else:
                    yield Line(row.sheet, row.number, Status.NEW if record else Status.REPEATED, record)
            found.notes += table.notes
        self.findings.notes = [each.as_json() for each in found.notes[:MOST_LISTED]]
        for note in found.notes:
            if note.row or note.sheet:
                yield Line(note.sheet, note.row, Status.SKIPPED, remarks=[(note.cell, note.message)])

    def _failed(self, problems: list[Problem]) -> Line:
        findings = self.findings
        for problem in problems:
            if len(findings.problems) < MOST_LISTED:
                findings.problems.append(problem.as_json())
            if problem.question:
                findings.questions.setdefault(problem.question, {"count": 0, "first": problem.message})["count"] += 1
        remarks = [(problem.cell, problem.message) for problem in problems]
        return Line(problems[0].sheet, problems[0].row, Status.PROBLEM, remarks=remarks)

    def _check_positions(self, lines: list[Line]) -> None:
        new = ((line, line.record) for line in lines if line.record and line.status == Status.NEW)
        placed = [(line, (record["lat"], record["lon"])) for line, record in new if record["lat"] is not None]
        self.surroundings = self.surroundings or around_most_of([point for _line, point in placed])
        for line, point in placed:
            if doubt := self.surroundings and self.surroundings.doubt(*point):
                line.remarks.append(("", doubt))
                self.counts["far"] += 1
                if len(self.far) < MOST_FAR_LISTED:
                    self.far.append(Problem(doubt, line.sheet, line.row, field="lat"))

    def _count(self, lines: list[Line]) -> None:
        self.counts.update(line.status for line in lines)
        new = [line for line in lines if line.status == Status.NEW]
        self.counts.update(tally for line in new for tally in self.register.tallies(line.record or {}))
        self.findings.sample += [asdict(line) for line in new[: SAMPLE_ROWS - len(self.findings.sample)]]


def _columns(tables: list[Table]) -> list[tuple[str, str]]:
    held: dict[tuple[str, str], None] = {}
    for table in tables:
        own = [(column, name) for name, columns in table.header.columns.items() for column in columns]
        own += [(column, "") for column in table.header.others if column.heading or any(table.texts(column))]
        held |= dict.fromkeys((column.name, name) for column, name in sorted(own, key=lambda each: each[0].index))
    return list(held)[:MOST_LISTED]
