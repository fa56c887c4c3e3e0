from collections.abc import Sequence
from typing import Any

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from apps.core.models import User
from apps.core.search import search_key
from apps.core.text import both
from apps.licensing.marking import SUBJECTS, mark_fault
from apps.licensing.models import Result, Sitting
from apps.licensing.reader.marks import ListedMarks
from apps.licensing.selectors.sittings import candidates
from apps.licensing.services.access import locked
from apps.licensing.services.importing.sifting import sift
from apps.licensing.services.results import record_result, require_marking, result_of
from apps.sheets.reading import Reading
from odorcalc.text import Text

# An application's id, with its result before and after.
Change = tuple[int, dict[str, Any] | None, dict[str, Any]]


def check(reading: Reading[ListedMarks], sitting: Sitting) -> Reading[ListedMarks]:
    seated = {each.seat: each for each in candidates(sitting)}

    def fault_of(row: ListedMarks) -> Text | None:
        if not (candidate := seated.get(row.seat)):
            return both(_("No candidate of this sitting has seat number %(seat)s. Check the number."), seat=row.seat)
        if row.name and search_key(row.name) != candidate.person.name_key:
            message = _("Seat number %(seat)s is %(name)s's. Check that the rows have not slipped.")
            return both(message, seat=row.seat, name=candidate.person.name)
        for label, mark, most in zip(SUBJECTS.values(), row.marks, sitting.maxima, strict=False):
            if fault := mark_fault(mark, most):
                return both("%(subject)s: %(fault)s", subject=label, fault=fault)
        return None

    checked = sift(reading, fault_of)
    for row in checked.rows:
        earlier = getattr(seated[row.seat], "result", None)
        if earlier and (earlier.is_absent, earlier.marks) != (row.is_absent, row.marks):
            checked.notes.append(row.problem(both(_("This replaces the result that was entered before."))))
    return checked


@transaction.atomic
def store(rows: Sequence[ListedMarks], sitting: Sitting, *, by: User) -> list[Change]:
    seated = {each.seat: each for each in candidates(require_marking(locked(sitting, by)))}
    changes: list[Change] = []
    for row in rows:
        result = result_of(seated[row.seat])
        changes.append((result.application_id, _entered(result), {"is_absent": row.is_absent, "marks": row.marks}))
        result.save_by(by, is_absent=row.is_absent, marks=row.marks)
    return changes


def undo(changes: Sequence[Change], sitting: Sitting, *, by: User) -> None:
    """A result that has been typed over since is left as it is."""
    results = Result.objects.filter(application__sitting=require_marking(locked(sitting, by)))
    by_candidate = {result.application_id: result for result in results}
    for application_id, before, after in changes:
        if (result := by_candidate.get(application_id)) and _entered(result) == after:
            if before:
                record_result(result.application, by=by, **before)
            else:
                result._history_user = by
                result.delete()


def _entered(result: Result) -> dict[str, Any] | None:
    return {"is_absent": result.is_absent, "marks": result.marks} if result.pk else None
