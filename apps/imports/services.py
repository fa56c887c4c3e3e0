import hashlib
from dataclasses import asdict, replace
from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from apps.core import attachments, audit, jobs
from apps.core.conditions import require
from apps.core.models import User
from apps.core.roles import Permission
from apps.core.text import both
from apps.imports import storing, tasks
from apps.imports.models import IMPORT_WORKFLOW, Findings, Import, Status
from apps.imports.registers import REGISTERS
from apps.imports.selectors import undo_conditions
from apps.sheets.limits import check_file_size
from apps.sheets.mapping import remember, remembered

NOT_A_PREVIEW = _("This file is no longer waiting to be checked. Reload the page to see what happened.")


def require_right(kind: str, by: User) -> None:
    by.require(Permission.HANDLE_CASES)
    if REGISTERS[kind].IS_PERSONAL:
        by.require(Permission.SEE_COMPLAINANTS)


@transaction.atomic
def receive(kind: str, content: bytes, name: str, *, by: User) -> Import:
    """Keeps the file, and has a worker read it. A file that is still waiting is not kept twice."""
    require_right(kind, by)
    check_file_size(len(content))
    same_file = Import.objects.visible_to(by).filter(kind=kind, file__sha256=hashlib.sha256(content).hexdigest())
    if earlier := same_file.filter(
        state__in=[Import.State.READING, Import.State.PREVIEW, Import.State.STORING]
    ).first():
        return answer(earlier, by=by) if earlier.state == Import.State.PREVIEW else earlier
    file = attachments.store(content, name, organisation=by.organisation, by=by)
    batch = Import(organisation=by.organisation, kind=kind, name=file.name, file=file).save_by(by)
    answers = remembered(by.organisation_id, kind)
    Findings.objects.create(organisation=by.organisation, batch=batch, answers_json=asdict(answers))
    return batch.save_by(by, job=jobs.start(tasks.read_import, batch, by=by))


@transaction.atomic
def answer(batch: Import, *, by: User, **given: Any) -> Import:
    """Adds to the `Answers` and reads the file again. Columns and values are remembered for the next file."""
    batch = _locked(batch, by)
    if batch.state != Import.State.PREVIEW:
        raise ValidationError(NOT_A_PREVIEW)
    register, before = REGISTERS[batch.kind], batch.findings.answers
    columns, values = given.pop("columns", {}), given.pop("values", {})
    if unknown := set(columns.values()) - {"", *(each.key for each in register.FIELDS)}:
        raise ValidationError({"columns": _("“%(name)s” is not one of the choices.") % {"name": min(unknown)}})
    for name, meanings in values.items():
        if (
            unknown := {name}
            if name not in register.CODES
            else set(meanings.values()) - {"", *register.CODES[name].labels}
        ):
            raise ValidationError({"values": _("“%(name)s” is not one of the choices.") % {"name": min(unknown)}})
    remember(batch.kind, replace(before, columns=columns, values=values), by=by)
    merged = {name: {**before.values.get(name, {}), **values.get(name, {})} for name in {*before.values, *values}}
    answers = replace(before, columns={**before.columns, **columns}, values=merged, **given)
    Findings.objects.filter(batch=batch).update(answers_json=asdict(answers), rows_done=0)
    IMPORT_WORKFLOW.move(batch, Import.State.READING, by=by, job=jobs.start(tasks.read_import, batch, by=by))
    return batch


@transaction.atomic
def confirm(batch: Import, *, by: User, good_rows_only: bool = False, unended: str = "") -> Import:
    """Has a worker store the new rows. Asking twice is asking once."""
    batch = _locked(batch, by)
    if batch.state in {Import.State.STORING, Import.State.STORED}:
        return batch
    if batch.state != Import.State.PREVIEW:
        raise ValidationError(NOT_A_PREVIEW)
    if not batch.counts.get(Status.NEW):
        raise ValidationError(_("There is nothing new to store in this file."))
    faults = {}
    if batch.counts.get(Status.PROBLEM) and not good_rows_only:
        faults["good_rows_only"] = _(
            "Some rows have problems, so nothing was stored. Upload a mended file, or choose to store the good rows."
        )
    if batch.counts.get("unended") and unended not in Import.Unended.values:
        faults["unended"] = _("Say whether the complaints with no ending are finished.")
    if faults:
        raise ValidationError(faults)
    Findings.objects.filter(batch=batch).update(rows_done=0)
    choices = {"good_rows_only": good_rows_only, "unended": unended}
    IMPORT_WORKFLOW.move(
        batch, Import.State.STORING, by=by, job=jobs.start(tasks.store_import, batch, by=by), **choices
    )
    return batch


@transaction.atomic
def discard(batch: Import, *, by: User) -> Import:
    batch = _locked(batch, by)
    if batch.state != Import.State.DISCARDED:
        IMPORT_WORKFLOW.move(batch, Import.State.DISCARDED, by=by)
        storing.forget(batch, by)
    return batch


@transaction.atomic
def undo(batch: Import, *, by: User) -> Import:
    """Has a worker remove every record that the import stored, with their history."""
    batch = _locked(batch, by)
    if batch.state in {Import.State.UNDOING, Import.State.UNDONE}:
        return batch
    if not batch.can_be_undone:
        raise ValidationError(_("Only a file that has been imported can be undone."))
    require(undo_conditions(batch))
    IMPORT_WORKFLOW.move(batch, Import.State.UNDOING, by=by, job=jobs.start(tasks.undo_import, batch, by=by))
    return batch


def note_viewing(batch: Import, *, by: User) -> None:
    """Call it before showing what a file says. Whoever brought the file has seen it already."""
    require_right(batch.kind, by)
    if REGISTERS[batch.kind].IS_PERSONAL and batch.file.uploaded_by_id != by.pk:
        audit.record(audit.Action.VIEWED, batch, both(_("The rows of a file of complaints")), by=by)


def _locked(batch: Import, by: User) -> Import:
    require_right(batch.kind, by)
    if batch.organisation_id != by.organisation_id:
        raise PermissionDenied
    return Import.objects.select_for_update().get(pk=batch.pk)
