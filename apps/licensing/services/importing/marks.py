from collections.abc import Sequence
from functools import cache
from typing import Any

from django.db import transaction
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.core.conditions import Condition
from apps.core.models import User
from apps.core.search import search_key
from apps.core.text import both
from apps.licensing.marking import SUBJECTS, mark_fault
from apps.licensing.models import Result, Sitting
from apps.licensing.reader.marks import ListedMarks
from apps.licensing.selectors.sittings import candidates
from apps.licensing.services.access import locked
from apps.licensing.services.importing.sifting import Sifted, sift
from apps.licensing.services.results import require_marking, result_of
from apps.sheets.reading import Reading
from odorcalc.text import Text

# An application's id, with its result and extras before, and its result after.
Change = tuple[int, dict[str, Any] | None, dict[str, Any]]


def check(reading: Reading[ListedMarks], sitting: Sitting) -> Sifted[ListedMarks]:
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

    def is_known(row: ListedMarks) -> bool:
        result = result_of(seated[row.seat])
        return _entered(result) == _given(row) and _extras(row).items() <= result.extras.items()

    checked = sift(reading, fault_of, is_known)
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
        before = _entered(result)
        changes.append((result.application_id, before and before | {"extras": result.extras}, _given(row)))
        result.save_by(by, **_given(row), extras=result.extras | _extras(row))
    return changes


def undo_condition(changes: Sequence[Change], sitting: Sitting) -> Condition:
    label = _("The results have not been sent for approval")
    if not sitting.takes_results:
        detail = _("Results are entered from the day of the sitting, until they are sent for approval.")
        return Condition("unused", label, False, detail=detail, mend_url=sitting.get_absolute_url())
    for application_id, before, _after in changes:
        marks = zip(before["marks"] if before else (), sitting.maxima, strict=False)
        if any(mark > most for mark, most in marks):
            label = _("The earlier marks are within the present full marks")
            return Condition("unused", label, False, mend_url=reverse("licensing:application", args=[application_id]))
    return Condition("unused", label, True)


def undo(changes: Sequence[Change], sitting: Sitting, *, by: User) -> None:
    """A result that has been typed over since is left as it is."""
    results = Result.objects.filter(application__sitting=require_marking(locked(sitting, by)))
    by_candidate = {result.application_id: result for result in results}
    for application_id, before, after in changes:
        if (result := by_candidate.get(application_id)) and _entered(result) == after:
            if before:
                result.save_by(by, **before)
            else:
                result._history_user = by
                result.delete()


def _given(row: ListedMarks) -> dict[str, Any]:
    return {"is_absent": row.is_absent, "marks": row.marks}


def _extras(row: ListedMarks) -> dict[str, str]:
    """Our own sheet for marks has a column of outcomes, which the new marks would leave out of date."""
    return {heading: words for heading, words in row.extras.items() if heading not in _outcome_headings()}


@cache
def _outcome_headings() -> set[str]:
    heading = both(_("Result"))
    return {heading["ja"], heading["en"]}


def _entered(result: Result) -> dict[str, Any] | None:
    return {"is_absent": result.is_absent, "marks": result.marks} if result.pk else None
