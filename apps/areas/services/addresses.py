from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import astuple, replace
from itertools import chain
from statistics import median
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.areas.address_keys import address_key, is_in
from apps.areas.models import Address, AddressFile
from apps.areas.reader.addresses import FIELDS, AddressPoint, read_addresses
from apps.core import attachments, audit, jobs
from apps.core.models import Job, Organisation, User
from apps.core.roles import Permission
from apps.core.text import both
from apps.sheets.answers import Answers
from apps.sheets.mapping import remembered
from apps.sheets.preview import kept, preview_of
from apps.sheets.problems import Problem
from apps.sheets.reading import NothingRead
from odorcalc.refusal import Refusal
from odorcalc.text import text

KIND = "addresses"
LOAD_TASK = "apps.areas.tasks.load_address_file"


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
    jobs.start(LOAD_TASK, upload, by=by)
    return upload


def job_of(upload: AddressFile) -> Job | None:
    return Job.objects.filter(subject_type=upload._meta.label_lower, subject_id=upload.pk).order_by("pk").last()


def name_columns(upload: AddressFile, answers: Answers, *, by: User) -> None:
    _read_again(upload, by, columns=dict(answers.columns), wants_preview=True, preview={})


def confirm(upload: AddressFile, *, by: User, good_rows_only: bool = False) -> None:
    _read_again(upload, by, wants_preview=False, good_rows_only=good_rows_only)


@transaction.atomic
def _read_again(upload: AddressFile, by: User, **changes: object) -> None:
    by.require(Permission.SET_UP_CASEWORK)
    upload.refresh_from_db(from_queryset=AddressFile.objects.visible_to(by).select_for_update())
    if upload.stored_at or ((job := job_of(upload)) and not job.is_finished):
        raise ValidationError(_("This file is being read, or is already loaded."))
    _save(upload, problems=[], problem_count=0, notes=[], **changes)
    jobs.start(LOAD_TASK, upload, by=by)


def _save(upload: AddressFile, **changes: object) -> None:
    for name, value in changes.items():
        setattr(upload, name, value)
    upload.save(update_fields=list(changes))


def load_addresses(upload: AddressFile, *, by: User | None) -> None:
    if upload.stored_at:
        return
    data, answers = upload.file.read(), Answers(upload.columns)
    try:
        reading = read_addresses(data, answers)
    except NothingRead as refusal:
        _save(upload, problems=kept(refusal.problems), problem_count=len(refusal.problems))
        raise
    points, left_out = _wanted(upload, reading.rows)
    problems = reading.problems
    _save(upload, problems=kept(problems), problem_count=len(problems), notes=kept(left_out + reading.notes))
    if upload.wants_preview:
        headings: Sequence[object] = [each.label for each in FIELDS if each.key != "quarter"]
        table = chain([headings], map(_cells, points))
        _save(upload, preview=preview_of(data, FIELDS, answers, table) | {"cities": _cities(upload, points)})
        return
    if problems and not upload.good_rows_only:
        message = _(
            "Some rows have problems, so nothing was stored. Upload a mended file, or choose to store the good rows."
        )
        raise Refusal("", both(message))
    with transaction.atomic():
        _save(upload, count=store_addresses(upload.organisation, points), stored_at=timezone.now())
        audit.record(audit.Action.CHANGED, upload, both(_("Loaded %(count)s addresses"), count=upload.count), by=by)


def _wanted(upload: AddressFile, points: list[AddressPoint]) -> tuple[list[AddressPoint], list[Problem]]:
    """The points to store, and a note of the others."""
    cities = {city for city in {point.city for point in points} if is_in(city, upload.organisation.name)}
    own = [point for point in points if point.city in cities]
    others = len(points) - len(own)
    if upload.keeps_neighbours or not own or not others:
        return points, []
    note = text(
        f"他の市区町村の {others:,} 行は取り込みません。", f"Rows of other municipalities are left out: {others:,}."
    )
    return own, [Problem(note)]


def _cells(point: AddressPoint) -> list[str]:
    return [str(value) for value in astuple(point)]


def _cities(upload: AddressFile, points: Sequence[AddressPoint]) -> list[dict[str, Any]]:
    return [
        {"name": prefecture + city, "rows": rows, "replaces": _replaced(upload.organisation, prefecture, city).count()}
        for (prefecture, city), rows in Counter((point.prefecture, point.city) for point in points).items()
    ]


def _replaced(organisation: Organisation, prefecture: str, city: str) -> QuerySet[Address]:
    return Address.objects.filter(organisation=organisation, prefecture__in=[prefecture, ""], city=city)


@transaction.atomic
def remove_addresses(prefecture: str, city: str, *, by: User) -> None:
    """Records keep their own points, so nothing depends on an address."""
    by.require(Permission.SET_UP_CASEWORK)
    if Address.objects.visible_to(by).filter(prefecture=prefecture, city=city).delete()[0]:
        audit.record(
            audit.Action.CHANGED, by.organisation, both(_("Removed the addresses of %(city)s"), city=city), by=by
        )


def store_addresses(organisation: Organisation, points: Sequence[AddressPoint]) -> int:
    """Replaces what was known of the same municipalities, so that loading a file twice doubles nothing."""
    distinct = {(point.prefecture, point.city, point.town, point.block): point for point in reversed(points)}
    blocks = defaultdict(list)
    for (prefecture, city, town, _block), point in distinct.items():
        blocks[prefecture, city, town, ""].append(point)
    # A file of blocks has no point for the town district itself.
    middles = {
        key: replace(each[0], block="", lat=median(p.lat for p in each), lon=median(p.lon for p in each))
        for key, each in blocks.items()
    }
    keys = {town: address_key(town) for _prefecture, _city, town, _block in middles}
    Organisation.objects.select_for_update().get(pk=organisation.pk)
    for prefecture, city in {key[:2] for key in middles}:
        _replaced(organisation, prefecture, city).delete()
    rows = [
        Address(organisation=organisation, town_key=keys[point.town], **point.as_json())
        for point in (middles | distinct).values()
    ]
    Address.objects.bulk_create(rows, batch_size=1000)
    return len(distinct)
