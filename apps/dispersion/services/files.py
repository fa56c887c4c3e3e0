"""Stations and sensors, and the life of their files."""

import hashlib
from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict, replace
from functools import partial
from typing import Any, TypeVar

from django.db import transaction

from apps.core import attachments, jobs
from apps.core.models import User
from apps.core.roles import Permission
from apps.dispersion.layout import Layout
from apps.dispersion.models import DataFile, Instrument, Sensor, SensorFile, Station, WeatherFile
from apps.dispersion.models.files import FILE_WORKFLOW
from apps.dispersion.services import alerts
from apps.sheets.asking import check_columns
from apps.sheets.fates import in_order
from apps.sheets.preview import kept, preview_of
from apps.sheets.problems import Problem
from apps.sheets.reading import NothingRead
from apps.sheets.reported import reported
from odorcalc.refusal import Refusal

AnyInstrument = TypeVar("AnyInstrument", bound=Instrument)
Found = TypeVar("Found")
State = DataFile.State
READERS = {WeatherFile: "apps.dispersion.tasks.read_weather_file", SensorFile: "apps.dispersion.tasks.read_sensor_file"}


class HeldBack(Exception):
    """Undoes the storing. It holds the fields that the file would have had."""


def lock(record: Any, *, by: User | None) -> None:
    rows = type(record).objects
    record.refresh_from_db(from_queryset=(rows.visible_to(by) if by else rows).select_for_update())


@transaction.atomic
def save_instrument(instrument: AnyInstrument, *, by: User, **changes: Any) -> AnyInstrument:
    by.require(Permission.HANDLE_CASES)
    if instrument.pk:
        lock(instrument, by=by)
    if isinstance(instrument, Sensor):
        alerts.check_settings(instrument, changes)
    instrument.organisation = by.organisation
    return instrument.save_by(by, **changes)


@transaction.atomic
def receive(
    instrument: Station | Sensor, content: bytes, name: str, *, by: User, wants_preview: bool = False
) -> WeatherFile | SensorFile:
    """A worker reads it. The same bytes again are the file that is already there."""
    by.require(Permission.HANDLE_CASES)
    lock(instrument, by=by)
    same = instrument.files.filter(attachment__sha256=hashlib.sha256(content).hexdigest())
    if file := same.exclude(state=State.WITHDRAWN).first():
        if not wants_preview:
            confirm(file, by=by)
        return file
    file = keep(instrument, content, name, by=by, wants_preview=wants_preview)
    _start_reading(file, by)
    return file


def keep(
    instrument: Station | Sensor, content: bytes, name: str, *, by: User, wants_preview: bool = False
) -> WeatherFile | SensorFile:
    """For a caller that has checked the user's right, and sees to the reading."""
    attachment = attachments.store(content, name, organisation=instrument.organisation, by=by)
    return instrument.files.create(
        organisation=instrument.organisation,
        attachment=attachment,
        layout=instrument.layout,
        wants_preview=wants_preview,
    )


def _start_reading(file: WeatherFile | SensorFile, by: User) -> None:
    file.job = jobs.start(READERS[type(file)], file, by=by)
    file.save(update_fields=["job"])


@transaction.atomic
def read_again(file: WeatherFile | SensorFile, layout: Layout, *, by: User) -> None:
    """It comes back as a preview. The instrument's later files are read in the same way."""
    save_instrument(file.instrument, by=by, layout=asdict(layout))
    lock(file, by=by)
    _start_again(file, by, layout=asdict(layout), takes_good_rows=False, wants_preview=True)


def answer(file: WeatherFile | SensorFile, *, by: User, **said: Any) -> None:
    """As `read_again`, keeping what was said before and is not said anew."""
    check_columns(said.get("columns", {}), file.FIELDS)
    before = Layout(**file.layout)
    read_again(file, replace(before, **said | {"columns": before.columns | said.get("columns", {})}), by=by)


@transaction.atomic
def confirm(file: WeatherFile | SensorFile, *, by: User) -> None:
    """Stores a file that is in preview. Asking twice does no harm."""
    by.require(Permission.HANDLE_CASES)
    lock(file.instrument, by=by)
    lock(file, by=by)
    if file.state == State.PREVIEW:
        _start_again(file, by, wants_preview=False)


@transaction.atomic
def take_good_rows(file: WeatherFile | SensorFile, *, by: User) -> None:
    """Until someone asks for this, a file with any bad row stores nothing."""
    by.require(Permission.HANDLE_CASES)
    lock(file.instrument, by=by)
    lock(file, by=by)
    _start_again(file, by, takes_good_rows=True, wants_preview=False)


def _start_again(file: WeatherFile | SensorFile, by: User, **changes: object) -> None:
    changes |= {"counts": {}, "problems": [], "notes": [], "preview": {}, "first_at": None, "last_at": None}
    changes |= {"rows_done": 0, "rows_in_all": 0, "extra_headings": [], **reported([])}
    FILE_WORKFLOW.move(file, State.READING, by=by, **changes)
    _remove_contents(file)
    _start_reading(file, by)


@transaction.atomic
def withdraw(file: WeatherFile | SensorFile, *, by: User) -> None:
    """Its bytes stay. Maps and searches that used its hours keep their results."""
    by.require(Permission.HANDLE_CASES)
    lock(file.instrument, by=by)
    lock(file, by=by)
    FILE_WORKFLOW.move(file, State.WITHDRAWN, by=by)
    _remove_contents(file)


def _remove_contents(file: WeatherFile | SensorFile) -> None:
    if isinstance(file, WeatherFile):
        file.days.all().delete()
        file.extras.all().delete()
    else:
        file.readings.all().delete()
        alerts.drop_groundless(file.instrument)


def read(
    file: DataFile,
    parse: Callable[..., Found],
    store: Callable[[Found], dict[str, Any]],
    as_table: Callable[[Found], Iterable[Sequence[object]]],
) -> None:
    """`parse` is slow, and runs outside the transaction. `store` gives the file's new fields.

    A preview stores the rows and takes them back, so that its counts and problems are the true ones.
    """
    if file.state != State.READING:
        return
    job_id, data, layout = file.job_id, file.attachment.read(), Layout(**file.layout)

    def settle(state: str, fields: Callable[[], dict[str, Any]]) -> None:
        with transaction.atomic():
            lock(file.instrument, by=None)
            lock(file, by=None)
            if file.state == State.READING and file.job_id == job_id:
                FILE_WORKFLOW.move(file, state, by=None, **fields())

    def stored(found: Found) -> dict[str, Any]:
        fields = store(found)
        if file.wants_preview or (fields["problems"] and not file.takes_good_rows):
            raise HeldBack(fields)
        return fields

    try:
        found = parse(data, layout, progress=file.note_progress)
        settle(State.STORED, partial(stored, found))
    except HeldBack as held:
        told = held.args[0]
        if file.wants_preview:
            preview = preview_of(data, file.FIELDS, layout.answers, as_table(found))
            settle(State.PREVIEW, lambda: told | {"preview": preview})
        else:
            counts = {"problems": told["counts"]["problems"], "has_good_rows": True}
            report = {name: told[name] for name in ("problems", "row_counts", "report")}
            settle(State.REFUSED, lambda: report | {"counts": counts})
    except Refusal as refusal:
        problems = (
            refusal.problems if isinstance(refusal, NothingRead) else [Problem(refusal.message, cell=refusal.field)]
        )
        report = reported(in_order([], problems))
        settle(State.REFUSED, lambda: report | {"problems": kept(problems), "counts": {"problems": len(problems)}})
