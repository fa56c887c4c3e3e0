"""Visits, calls and notes."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.cases.models import Case, Entry, Visit
from apps.cases.services.duties import responded
from apps.cases.services.timeline import lock, lock_open, write
from apps.core import attachments
from apps.core.models import User
from apps.core.roles import Permission
from apps.core.text import both

NOTE_SUMMARIES = {
    "note": _("A note"),
    "call_complainant": _("A call with a complainant"),
    "call_source": _("A call with the source"),
    "call_other": _("A call with someone else"),
}


def attach(entry: Entry, uploads: Sequence[UploadedFile], by: User) -> None:
    entry.attachments.add(*(attachments.store_upload(each, organisation=by.organisation, by=by) for each in uploads))


@transaction.atomic
def add_note(
    case: Case, *, by: User, about: str, body: str, at: datetime | None = None, uploads: Sequence[UploadedFile] = ()
) -> Entry:
    by.require(Permission.LOG_COMPLAINTS)
    kind = Entry.Kind.NOTE if about == "note" else Entry.Kind.CALL
    entry = write(lock(case, by=by), both(NOTE_SUMMARIES[about]), by=by, at=at, body=body, kind=kind)
    attach(entry, uploads, by)
    if about == "call_source":
        responded(case, timezone.localdate(entry.at))
    return entry


def save_visit(visit: Visit, by: User, changes: dict[str, Any]) -> None:
    visit.save_by(by, **changes)
    if visit.wind == Visit.Wind.CALM and visit.wind_from_deg is not None:
        raise ValidationError({"wind_from_deg": _("A calm has no direction. Clear one of the two.")})
    responded(visit.case, timezone.localdate(visit.visited_at))


@transaction.atomic
def record_visit(case: Case, *, by: User, photos: Sequence[UploadedFile] = (), **fields: Any) -> Visit:
    by.require(Permission.HANDLE_CASES)
    visit = Visit(organisation=by.organisation, case=lock_open(case, by=by), visited_at=timezone.now())
    save_visit(visit, by, fields)
    attach(write(case, both(_("Visit")), by=by, at=visit.visited_at, kind=Entry.Kind.VISIT, visit=visit), photos, by)
    return visit


@transaction.atomic
def correct_visit(visit: Visit, *, by: User, photos: Sequence[UploadedFile] = (), **changes: Any) -> Visit:
    by.require(Permission.HANDLE_CASES)
    if changes.get("case", visit.case) != lock(visit.case, by=by):
        raise ValidationError({"case": _("A visit cannot move to another case.")})
    save_visit(visit, by, changes)
    visit.entry.at = visit.visited_at
    visit.entry.save(update_fields=["at"])
    attach(visit.entry, photos, by)
    return visit
