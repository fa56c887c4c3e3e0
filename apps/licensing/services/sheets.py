"""An uploaded table: read, shown, and then stored whole by a worker, or not at all."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.core import attachments, audit, jobs
from apps.core.conditions import Condition, require
from apps.core.models import Job, User
from apps.core.roles import Permission
from apps.core.text import both, local
from apps.licensing import reader
from apps.licensing.models import Sheet, Sitting
from apps.licensing.services.access import locked
from apps.licensing.services.importing import judges, marks, payments
from apps.licensing.services.importing.sifting import Sifted
from apps.licensing.services.results import require_marking
from apps.sheets.answers import Answers
from apps.sheets.asking import settle
from apps.sheets.fates import report_rows
from apps.sheets.files import open_sheets
from apps.sheets.headers import Field
from apps.sheets.mapping import remembered
from apps.sheets.meanings import Meanings, meanings_in
from apps.sheets.problems import Problem
from apps.sheets.reading import NothingRead, Reading
from odorcalc.refusal import Refusal

READERS: dict[str, tuple[Callable[[bytes, Answers], Reading[Any]], Sequence[Field]]] = {
    Sheet.Kind.JUDGES: (reader.read_judges, reader.judges.FIELDS),
    Sheet.Kind.MARKS: (reader.read_marks, reader.marks.FIELDS),
    Sheet.Kind.PAYMENTS: (reader.read_payments, reader.payments.FIELDS),
}


def _read(sheet: Sheet, answers: Answers) -> Reading[Any]:
    read, _fields = READERS[sheet.kind]
    try:
        return read(sheet.file.read(), answers)
    except NothingRead as nothing:
        return nothing.reading
    except Refusal as refusal:
        return Reading(problems=[Problem(refusal.message, refusal.field)])


def examine(sheet: Sheet) -> Sifted[Any]:
    reading = _read(sheet, sheet.answers)
    if sheet.sitting:
        return marks.check(reading, sheet.sitting)
    return (judges.check if sheet.kind == Sheet.Kind.JUDGES else payments.check)(reading, sheet.organisation)


def report_of(sheet: Sheet) -> Iterator[Sequence[object]]:
    """Once the sheet is stored, it is the report of that moment."""
    if sheet.stored_rows is None:
        return report_rows(examine(sheet).lines(), is_stored=False)
    return report_rows(sheet.lines, is_stored=True)


def undo_conditions(sheet: Sheet) -> list[Condition]:
    if sheet.sitting:
        return [marks.undo_condition(sheet.made, sheet.sitting)]
    return [(judges.undo_condition if sheet.kind == Sheet.Kind.JUDGES else payments.undo_condition)(sheet.made)]


@transaction.atomic
def upload(kind: str, *, by: User, file: UploadedFile, sitting: Sitting | None = None) -> Sheet:
    by.require(Permission.RUN_LICENSING)
    if kind != Sheet.Kind.MARKS:
        sitting = None
    elif not require_marking(sitting and locked(sitting, by)).is_examination:
        raise ValidationError(_("A smell test is recorded odor by odor, on each candidate's page."))
    try:
        open_sheets(attachments.content_of(file))
    except Refusal as refusal:
        raise ValidationError({"file": f"{refusal.field} {local(refusal.message)}".strip()}) from None
    stored = attachments.store_upload(file, organisation=by.organisation, by=by)
    known = remembered(by.organisation_id, kind)
    sheet = Sheet(organisation=by.organisation, kind=kind, file=stored, sitting=sitting, columns=dict(known.columns))
    sheet.values = meanings_in(_read(sheet, known).words) if any(known.values.values()) else {}
    sheet.save()
    return sheet


@transaction.atomic
def answer(
    sheet: Sheet, *, by: User, columns: Mapping[str, str] | None = None, values: Meanings | None = None
) -> Sheet:
    """Says what columns hold and what words mean, for this file and the next."""
    sheet = locked(sheet, by)
    if not sheet.is_in_preview:
        raise ValidationError(_("This file has been stored. Undo the import, and upload it again."))
    given, (_reader, fields) = Answers(columns or {}, values=values or {}), READERS[sheet.kind]
    settled = settle(sheet.kind, sheet.answers, given, fields, lambda answers: _read(sheet, answers).words, by=by)
    sheet.columns, sheet.values = settled.columns, settled.values
    sheet.save()
    return sheet


@transaction.atomic
def confirm(sheet: Sheet, *, by: User, takes_good_rows: bool = False) -> Sheet:
    sheet = locked(sheet, by)
    if sheet.is_in_preview:
        sheet.takes_good_rows = takes_good_rows
        sheet.job = jobs.start("apps.licensing.tasks.store_sheet", sheet, by=by)
        sheet.save()
    return sheet


@transaction.atomic
def store(sheet: Sheet, *, by: User) -> None:
    """Checks again, as the records may have changed since the preview."""
    sheet = locked(sheet, by)
    if sheet.stored_rows is not None:
        return
    reading = examine(sheet)
    if reading.problems and not sheet.takes_good_rows:
        raise ValidationError(_("Some rows have problems, so nothing was stored."))
    if sheet.sitting:
        sheet.made = marks.store(reading.rows, sheet.sitting, by=by)
    else:
        sheet.made = (judges.store if sheet.kind == Sheet.Kind.JUDGES else payments.store)(reading.rows, by=by)
    sheet.stored_rows, sheet.problems = len(reading.rows), [problem.as_json() for problem in reading.problems]
    sheet.report = reading.lines()
    sheet.save()


@transaction.atomic
def ask_to_undo(sheet: Sheet, *, by: User) -> Sheet:
    sheet = locked(sheet, by)
    if not sheet.stored_rows or sheet.undone_on:
        raise ValidationError(_("Nothing from this file is stored."))
    if not sheet.undo_job or sheet.undo_job.state == Job.State.FAILED:
        require(undo_conditions(sheet))
        sheet.undo_job = jobs.start("apps.licensing.tasks.undo_sheet", sheet, by=by)
        sheet.save()
    return sheet


@transaction.atomic
def undo(sheet: Sheet, *, by: User) -> None:
    sheet = locked(sheet, by)
    if sheet.undone_on:
        return
    require(undo_conditions(sheet))
    if sheet.sitting:
        marks.undo(sheet.made, sheet.sitting, by=by)
    else:
        (judges.undo if sheet.kind == Sheet.Kind.JUDGES else payments.undo)(sheet.made, by=by)
    sheet.undone_on = timezone.localdate()
    sheet.save()
    audit.record(audit.Action.CHANGED, sheet, both(_("The import was undone")), by=by)
