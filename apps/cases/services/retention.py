"""Taking residents out of what staff typed. Both reach a record's earlier versions too."""

import re
from collections.abc import Callable, Collection, Iterator
from typing import Any

from django.db import transaction
from django.db.models import QuerySet

from apps.cases.models import Case, Visit
from apps.core import attachments
from apps.core.models import User
from odorcalc.text import text

MASK = "■■■"


def typed_texts(case: Case) -> Iterator[tuple[QuerySet[Any], list[str]]]:
    for cases in (Case.objects.filter(pk=case.pk), Case.history.filter(id=case.pk)):
        yield cases, ["resident_message"]
    for visits in (case.visits.all(), Visit.history.filter(case_id=case.pk)):
        yield visits, list(Visit.TEXTS)
    yield case.entries.all(), ["body"]


def rewrite(case: Case, changed: Callable[[str], str], changed_name: Callable[[str], str]) -> None:
    def update(rows: QuerySet[Any], names: list[str], change: Callable[[str], str]) -> None:
        for row in rows.values("pk", *names):
            if changes := {name: new for name in names if (new := change(row[name])) != row[name]}:
                rows.filter(pk=row["pk"]).update(**changes)

    for rows, names in typed_texts(case):
        update(rows, names, changed)
    for cases in (Case.objects.filter(pk=case.pk), Case.history.filter(id=case.pk)):
        update(cases, ["title", "address"], changed_name)
    for deadline in case.deadlines.all():
        if deadline.is_reminder:
            title = changed(deadline.title["ja"]) or MASK
            case.deadlines.filter(pk=deadline.pk).update(title=text(title, title))
    for entry in case.entries.exclude(search_text="").select_related("visit"):
        entry.save(update_fields=["search_text"])
    Case.history.filter(id=case.pk).update(search_text="")
    case.refresh_from_db()
    case.save_without_historical_record()  # type: ignore[attr-defined]


def masking(words: Collection[str]) -> Callable[[str], str]:
    """Finds each word however it is spaced."""
    spellings = [r"\s*".join(map(re.escape, "".join(word.split()))) for word in words if word.strip()]
    pattern = re.compile("|".join(sorted(spellings, key=len, reverse=True)) or "(?!)", re.IGNORECASE)
    return lambda typed: pattern.sub(MASK, typed)


@transaction.atomic
def redact(case: Case, words: Collection[str]) -> None:
    """For erasing one person: masks their name, number and address wherever staff typed them."""
    rewrite(case, masking(words), masking(words))
    for received in Case.objects.filter(transferred_from=case):
        redact(received, words)


@transaction.atomic
def remove_free_text(case: Case, words: Collection[str] = (), *, by: User | None) -> None:
    """For retention: drops notes, the words of visits and their files. Dates, outcome and source stay."""
    rewrite(case, lambda typed: "", masking(words))
    for visits in (case.visits.all(), Visit.history.filter(case_id=case.pk)):
        visits.update(lat=None, lon=None)
    for entry in case.entries.prefetch_related("attachments"):
        for attachment in entry.attachments.all():
            attachments.remove(attachment, by=by)
