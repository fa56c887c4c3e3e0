"""Writes a confirmed sheet's rows as samples and measurements, and judges them."""

from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from apps.areas.selectors import Atlas
from apps.core.jobs import joined_messages
from apps.core.models import User
from apps.core.text import both
from apps.facilities.models import Facility
from apps.measurements import services as measurements
from apps.measurements.models import Measurement, Sample
from apps.uploads.models import UPLOAD_WORKFLOW, Upload
from apps.uploads.planning import Line, PlannedSample, Status, plan_of
from odorcalc import ODOR_INDEX, Refusal
from odorcalc.substances import ITEM_NAMES

LONGEST_NOTES = 4000
LONGEST_PLACE = 300


def store(upload_id: int, by: User) -> None:
    """Call it inside a transaction: a row that is refused undoes them all."""
    upload = Upload.objects.select_for_update().get(pk=upload_id)
    if not upload.is_storing:
        return
    # Two sheets with the same rows take turns, so the second finds them stored.
    Facility.objects.select_for_update().get(pk=upload.facility.current.pk)
    plan = plan_of(upload)
    wanted = {Status.NEW, Status.DIFFERS} if upload.correction_reason else {Status.NEW}
    passed_over = plan.problems or (plan.counts[Status.DIFFERS] and Status.DIFFERS not in wanted)
    if (passed_over and not upload.good_rows_only) or plan.other_names.keys() - upload.names.keys():
        UPLOAD_WORKFLOW.move(upload, Upload.State.PREVIEW, by=by)
        return
    atlas = Atlas(upload.organisation)
    for planned in plan.samples:
        if lines := [line for line in planned.lines if line.status in wanted]:
            upload.measurements.add(*_store_sample(upload, planned, lines, by, atlas))
    problems = [problem.as_json() for problem in plan.problems]
    UPLOAD_WORKFLOW.move(upload, Upload.State.STORED, by=by, counts=dict(plan.counts), problems=problems)


def _store_sample(
    upload: Upload, planned: PlannedSample, lines: list[Line], by: User, atlas: Atlas
) -> list[Measurement]:
    line, stored = lines[0], []
    try:
        sample = _sample(upload, planned, lines, by)
        for line in lines:
            stored.append(_measurement(upload, sample, line, by))
    except (Refusal, ValidationError) as error:
        cause = error.message if isinstance(error, Refusal) else joined_messages(error)
        raise Refusal(
            "", both(_("Nothing was stored, because of %(place)s: %(cause)s"), place=line.place, cause=cause)
        ) from None
    measurements.judge_sample(sample, by=by, atlas=atlas)
    return stored


def _sample(upload: Upload, planned: PlannedSample, lines: list[Line], by: User) -> Sample:
    case = upload.case.current if upload.case else None
    if planned.stored:
        changes = planned.changes | ({"case": case} if case and not planned.stored.case_id else {})
        if (notes := _notes(planned.stored.notes, planned, lines)) != planned.stored.notes:
            changes["notes"] = notes
        return measurements.update_sample(planned.stored, by=by, **changes) if changes else planned.stored
    rows = [line.result.sample for line in planned.lines]
    return measurements.record_sample(
        upload.facility,
        by=by,
        case=case,
        kind=rows[0].kind,
        point_name=rows[0].point,
        sampled_at=planned.sampled_at,
        has_time=rows[0].has_time,
        outlet=planned.outlet,
        drain=planned.drain,
        taken_by=next((row.taken_by for row in rows if row.taken_by), ""),
        duration_s=_duration_s(planned),
        notes=_notes("", planned, lines),
        source_file=upload.file,
        **planned.figures,
    )


def _notes(earlier: str, planned: PlannedSample, lines: list[Line]) -> str:
    """Adds the columns that no field took. What is not true of all the sample's rows names its item."""
    notes = [earlier] if earlier else []
    for line in lines:
        for heading, words in line.result.sample.extras.items():
            is_shared = all(each.result.sample.extras.get(heading) == words for each in planned.lines)
            note = f"{heading}: {words}" if is_shared else f"{heading} ({ITEM_NAMES[line.reading.item]['ja']}): {words}"
            if not any(f"\n{note}\n" in f"\n{each}\n" for each in notes):
                notes.append(note)
    return "\n".join(notes)[:LONGEST_NOTES]


def _source_place(upload: Upload, line: Line) -> str:
    place = " ".join([line.place, *(f"「{words}」" for words in line.result.own_words)])
    return f"{upload.file.name[-max(20, min(200, LONGEST_PLACE - 1 - len(place))) :]} {place}"[:LONGEST_PLACE]


def _duration_s(planned: PlannedSample) -> float | None:
    """The law sets a sampling time only for the odor index, so that row's comes first."""
    lines = sorted(planned.lines, key=lambda line: line.reading.item != ODOR_INDEX)
    return next((float(seconds) for line in lines if (seconds := line.result.sample.duration_s)), None)


def _measurement(upload: Upload, sample: Sample, line: Line, by: User) -> Measurement:
    if line.stored and not line.changes_result:
        return line.stored
    given = {name: fact for name, fact in _facts(line).items() if fact is not None}
    given |= {
        "measurer": upload.measurer,
        "source_place": _source_place(upload, line),
        "judge_later": False,
    }
    if line.stored:
        return measurements.correct_measurement(line.stored, by=by, reason=upload.correction_reason, **given)
    return measurements.record_measurement(sample, by=by, item=line.reading.item, **given)


def _facts(line: Line) -> dict[str, Any]:
    result, panel = line.result, line.result.panel
    facts: dict[str, Any] = {"tested_on": result.sample.tested_on, "panel_size": result.panel_size}
    if panel is None or panel.reported:
        facts |= {"value": line.reading.value, "less_than": line.reading.less_than, "unit": line.reading.unit}
    if panel:
        has_ages = all("age" in panelist for panelist in panel.panelists)
        facts |= {"calculation": panel.method, "raw": panel.given, "panel": panel.panelists if has_ages else None}
    return facts
