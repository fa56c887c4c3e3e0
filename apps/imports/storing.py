"""The jobs that change the register: storing an import's lines, and taking them out again."""

from collections import Counter

from django.db import OperationalError, transaction
from django.db.models import F
from django.utils.translation import gettext_lazy as _

from apps.core import attachments, audit
from apps.core.models import User
from apps.core.text import both
from apps.imports.models import IMPORT_WORKFLOW, Chunk, Findings, Import, Status
from apps.imports.registers import Register, register_of


def store(batch_id: int, *, by: User) -> None:
    """A transaction for each chunk, so that others can work meanwhile, and an interrupted job goes on where it was."""
    storing = Import.objects.filter(pk=batch_id, state=Import.State.STORING)
    if not (batch := storing.first()):
        return
    register = register_of(batch)
    try:
        for chunk_id in list(batch.chunks.filter(is_stored=False).values_list("pk", flat=True)):
            _store_chunk(register, chunk_id, by)
    except OperationalError:
        raise
    except Exception:
        _take_back(register)
        raise
    with transaction.atomic():
        if batch := storing.select_for_update().first():
            _finish(batch, by)


def _store_chunk(register: Register, chunk_id: int, by: User) -> None:
    batch = register.batch
    unstored = Chunk.objects.filter(pk=chunk_id, is_stored=False)
    if not (chunk := unstored.first()):
        return
    lines = chunk.lines
    with transaction.atomic():
        still = Import.objects.filter(pk=batch.pk, state=Import.State.STORING).select_for_update()
        if not (still.first() and unstored.update(is_stored=True)):
            return
        register.lock()
        # Another import may have been stored or undone since the preview.
        register.recognise([line for line in lines if line.record])
        new = [line for line in lines if line.status == Status.NEW]
        register.insert(new, by)
        for line in new:
            line.status = Status.STORED
        Chunk.objects.filter(pk=chunk_id).update(report=Chunk.pack(lines, with_records=False))
        Findings.objects.filter(batch=batch).update(rows_done=F("rows_done") + len(lines))


@transaction.atomic
def _take_back(register: Register) -> None:
    """All or nothing, when a failure is not one that passes."""
    register.lock()
    if not register.in_use().exists():
        register.remove()
        register.batch.chunks.update(is_stored=False, report=b"")
        Findings.objects.filter(batch=register.batch).update(rows_done=0)


def _finish(batch: Import, by: User) -> None:
    batch.chunks.update(packed=b"")
    counts = Counter(line.status for chunk in batch.chunks.iterator(chunk_size=1) for line in chunk.lines)
    tallies = {name: count for name, count in batch.counts.items() if name not in Status.values}
    Findings.objects.filter(batch=batch).update(sample=[], values=[], answers_json={})
    release_file(batch, by)
    IMPORT_WORKFLOW.move(batch, Import.State.STORED, by=by, counts=tallies | counts)
    audit.record(audit.Action.CHANGED, batch, both(_("Imported %(count)s records"), count=counts[Status.STORED]), by=by)


def undo(batch_id: int, *, by: User) -> None:
    if not (batch := Import.objects.select_for_update().filter(pk=batch_id, state=Import.State.UNDOING).first()):
        return
    register = register_of(batch)
    register.lock()
    count = len(register.records().select_for_update().order_by().values_list("pk"))
    if register.in_use().exists():
        IMPORT_WORKFLOW.move(batch, Import.State.STORED, by=by)
        return
    register.remove()
    forget(batch, by)
    IMPORT_WORKFLOW.move(batch, Import.State.UNDONE, by=by)
    audit.record(audit.Action.ERASED, batch, both(_("Removed %(count)s imported records"), count=count), by=by)


def release_file(batch: Import, by: User | None) -> None:
    if register_of(batch).IS_PERSONAL:
        attachments.remove(batch.file, by=by)


def forget(batch: Import, by: User | None) -> None:
    """Drops all that quotes the file."""
    batch.chunks.all().delete()
    Findings.objects.filter(batch=batch).delete()
    release_file(batch, by)
