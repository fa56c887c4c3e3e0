from collections.abc import Iterator

from django.utils.translation import gettext_lazy as _

from apps.core.conditions import Condition
from apps.core.text import local
from apps.imports.models import Findings, Import, Status
from apps.imports.registers import register_of

MOST_NAMED = 5


def findings_of(batch: Import) -> Findings | None:
    return Findings.objects.filter(batch=batch).first()


def undo_conditions(batch: Import) -> list[Condition]:
    in_use = register_of(batch).in_use()
    named = list(in_use.order_by("pk")[:MOST_NAMED])
    detail = (
        _("In use: %(count)s, such as %(names)s.") % {"count": in_use.count(), "names": ", ".join(map(str, named))}
        if named
        else ""
    )
    label = _("None of its records has been changed, or has anything that depends on it")
    return [Condition("unused", label, not named, detail=detail, mend_url=named[0].get_absolute_url() if named else "")]


def report_rows(batch: Import) -> Iterator[list[object]]:
    """A row for each of the file's, or for each of its problems."""
    yield [_("Sheet"), _("Row in the file"), _("What becomes of it"), _("Its record"), _("Cell"), _("What to mend")]
    labels = {status: str(label) for status, label in Status.choices}
    for chunk in batch.chunks.iterator(chunk_size=1):
        for line in chunk.lines:
            start: list[object] = [line.sheet, line.row, labels[line.status], line.label]
            yield from [[*start, cell, local(message)] for cell, message in line.remarks] or [start]
