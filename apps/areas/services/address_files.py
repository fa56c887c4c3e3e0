"""The life of an address file: its preview, its loading, and its undoing."""

from collections import Counter
from collections.abc import Collection, Mapping
from itertools import chain
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.areas.address_keys import without_county
from apps.areas.address_rows import Place, Sorted, place_of, sort_rows, with_middles
from apps.areas.models import Address, AddressFile
from apps.areas.models.address import LOAD_TASK, UNDO_TASK
from apps.areas.reader.addresses import FIELDS, AddressPoint, read_addresses
from apps.areas.selectors.address_files import addresses_of, municipalities_in, points_by_place, undo_conditions
from apps.areas.services import addresses
from apps.core import attachments, audit, jobs
from apps.core.conditions import require
from apps.core.models import Organisation, User
from apps.core.roles import Permission
from apps.core.text import both
from apps.sheets.answers import Answers
from apps.sheets.asking import check_columns
from apps.sheets.fates import in_order
from apps.sheets.mapping import remember, remembered
from apps.sheets.preview import kept, preview_of
from apps.sheets.problems import Problem
from apps.sheets.reading import NothingRead, Reading
from apps.sheets.reported import reported
from odorcalc.refusal import Refusal
from odorcalc.text import text

KIND = "addresses"
SHOWN = ("prefecture", "city", "town", "block", "lat", "lon")
State = AddressFile.State


@transaction.atomic
def upload_addresses(
    content: bytes,
    name: str,
    *,
    by: User,
    keeps_neighbours: bool = False,
    good_rows_only: bool = False,
    wants_preview: bool = False,
) -> AddressFile:
    """Keeps the file and leaves it to a worker, as a prefecture's blocks are hundreds of thousands of rows."""
    by.require(Permission.SET_UP_CASEWORK)
    file = attachments.store(content, name, organisation=by.organisation, by=by)
    upload = AddressFile.objects.create(
        organisation=by.organisation,
        file=file,
        keeps_neighbours=keeps_neighbours,
        good_rows_only=good_rows_only,
        wants_preview=wants_preview,
        columns=dict(remembered(by.organisation.pk, KIND).columns),
    )
    _save(upload, job=jobs.start(LOAD_TASK, upload, by=by))
    return upload


@transaction.atomic
def name_columns(upload: AddressFile, columns: Mapping[str, str], *, by: User) -> None:
    """Adds to what was said of its columns, which is remembered for the next file."""
    check_columns(columns, FIELDS)
    _read_again(upload, by, columns={**upload.columns, **columns}, wants_preview=True, preview={})
    remember(KIND, Answers(columns), by=by)


def confirm(upload: AddressFile, *, by: User, good_rows_only: bool = False) -> None:
    _read_again(upload, by, wants_preview=False, good_rows_only=good_rows_only)


@transaction.atomic
def _read_again(upload: AddressFile, by: User, **changes: object) -> None:
    _lock_waiting(upload, by)
    changes |= {"problems": [], "problem_count": 0, "notes": [], "rows_done": 0, "rows_in_all": 0, **reported([])}
    _save(upload, job=jobs.start(LOAD_TASK, upload, by=by), **changes)


@transaction.atomic
def discard(upload: AddressFile, *, by: User) -> None:
    _lock_waiting(upload, by)
    _save(upload, withdrawn_at=timezone.now())
    audit.record(audit.Action.CHANGED, upload, both(_("Discarded the address file")), by=by)


@transaction.atomic
def undo(upload: AddressFile, *, by: User) -> None:
    """Has a worker remove its addresses, and bring back those that they replaced. Asking twice is asking once."""
    _lock(upload, by)
    if upload.state in {State.UNDOING, State.UNDONE}:
        return
    if upload.state != State.STORED:
        raise ValidationError(_("Only a file that has been imported can be undone."))
    require(undo_conditions(upload))
    _save(upload, job=jobs.start(UNDO_TASK, upload, by=by))


def _lock(upload: AddressFile, by: User) -> None:
    by.require(Permission.SET_UP_CASEWORK)
    upload.refresh_from_db(from_queryset=AddressFile.objects.visible_to(by).select_for_update())


def _lock_waiting(upload: AddressFile, by: User) -> None:
    _lock(upload, by)
    if not upload.is_waiting:
        raise ValidationError(_("This file is being read, is already loaded, or was discarded."))


def _save(upload: AddressFile, **changes: object) -> None:
    for name, value in changes.items():
        setattr(upload, name, value)
    upload.save(update_fields=list(changes))


def load(upload: AddressFile, *, by: User | None) -> None:
    """It holds no transaction while it reads."""
    if upload.stored_at or upload.withdrawn_at:
        return
    data, answers = upload.file.read(), Answers(upload.columns)
    try:
        reading = read_addresses(data, answers, upload.note_progress)
        found = _sorted(upload, reading)
    except NothingRead as refusal:
        problems = refusal.problems
        _save(upload, problems=kept(problems), problem_count=len(problems), **reported(in_order([], problems)))
        raise
    on_record = points_by_place(addresses_of(upload.organisation, municipalities_in(found.points)))
    problems, others = reading.problems + found.problems, len(found.left_out)
    left_out = text(
        f"他の市区町村の {others:,} 行は取り込みません。", f"Rows of other municipalities are left out: {others:,}."
    )
    notes = kept([Problem(left_out)] * bool(others) + reading.notes)
    report = reported(in_order(found.lines(on_record), problems, reading.notes))
    _save(upload, problems=kept(problems), problem_count=len(problems), notes=notes, **report)
    if upload.wants_preview:
        _save(upload, preview=preview_of(data, FIELDS, answers, _table(found)) | _effects(found, on_record))
        return
    if problems and not upload.good_rows_only:
        message = _(
            "Some rows have problems, so nothing was stored. Upload a mended file, or choose to store the good rows."
        )
        raise Refusal("", both(message))
    with transaction.atomic():
        addresses.lock(upload.organisation)
        if AddressFile.objects.filter(pk=upload.pk, stored_at=None, withdrawn_at=None).exists():
            addresses.store_addresses(upload.organisation, found.points, upload)
            _save(upload, count=len(found.points), stored_at=timezone.now())
            audit.record(audit.Action.CHANGED, upload, both(_("Loaded %(count)s addresses"), count=upload.count), by=by)


def _sorted(upload: AddressFile, reading: Reading[AddressPoint]) -> Sorted:
    organisation = upload.organisation
    is_municipality = organisation.kind == Organisation.Kind.MUNICIPALITY
    own = organisation.name if is_municipality else ""
    prefectures = dict(Address.objects.filter(organisation=organisation).values_list("city", "prefecture").distinct())
    found = sort_rows(reading.rows, own, prefectures, keeps_neighbours=upload.keeps_neighbours)
    if not found.points:
        raise NothingRead(reading.problems + found.problems)
    if not is_municipality:
        found.has_own = any(point.prefecture in {"", organisation.name} for point in found.points)
    return found


def _table(found: Sorted) -> chain[list[object]]:
    headings: list[object] = [each.label for each in FIELDS if each.key in SHOWN]
    return chain([headings], ([str(getattr(point, name)) for name in SHOWN] for point in found.points))


def _effects(found: Sorted, on_record: Collection[Place]) -> dict[str, Any]:
    rows = Counter((point.prefecture, point.city) for point in found.points)
    replaced = Counter(city for city, _town, _block in on_record)
    cities = [
        {"name": prefecture + city, "rows": count, "replaces": replaced[without_county(city)]}
        for (prefecture, city), count in rows.items()
    ]
    lost = set(on_record).difference(map(place_of, with_middles(found.points)))
    return {"cities": cities, "lacks_own": not found.has_own, "places_lost": len(lost)}


def take_back(upload: AddressFile, *, by: User | None) -> None:
    """In the job's transaction. Another file may have been loaded while the job waited."""
    addresses.lock(upload.organisation)
    upload.refresh_from_db()
    if upload.withdrawn_at:
        return
    require(undo_conditions(upload))
    addresses.take_back(upload)
    _save(upload, withdrawn_at=timezone.now())
    audit.record(
        audit.Action.CHANGED, upload, both(_("Undid the import of %(count)s addresses"), count=upload.count), by=by
    )
