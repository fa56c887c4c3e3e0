import hashlib
from collections.abc import Mapping
from functools import partial
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from apps.cases.models import Case
from apps.core import attachments, jobs
from apps.core.conditions import require
from apps.core.models import User
from apps.core.ownership import require_own
from apps.facilities.models import Facility
from apps.facilities.selectors import family_ids
from apps.measurements import services as measurements
from apps.measurements.measurers import Measurer
from apps.sheets.answers import NO_ANSWERS, Answers
from apps.sheets.asking import settle
from apps.sheets.meanings import Meanings, meanings_in
from apps.sheets.reading import ColumnsLacking
from apps.uploads.models import UPLOAD_WORKFLOW, Upload
from apps.uploads.planning import Plan, Status, plan_of, read_sheet, words_in
from apps.uploads.reader.fields import FIELDS
from apps.uploads.selectors import undo_conditions
from apps.uploads.tasks import store_upload
from odorcalc import Refusal
from odorcalc.text import text

KIND = "measurements"
NO_SITE = _("Only a business site is measured. Name the facility as this case's source first.")


def receive(
    content: bytes,
    name: str,
    *,
    by: User,
    measurer: Measurer,
    facility: Facility | None = None,
    case: Case | None = None,
    answers: Answers = NO_ANSWERS,
    keeps_unknown_headings: bool = False,
) -> Upload:
    """Keeps the file for a preview, and stores none of its rows. The same file again leads to its earlier upload.

    A file whose headings are not known is refused, unless it is kept so that they can be asked about.
    """
    require_own(by, facility, case)
    measurer.check()
    case = case.current if case else None
    facility = _facility_of(facility, case)
    said = {"columns": dict(answers.columns), "values": _meanings_used(content, answers, keeps_unknown_headings)}
    with transaction.atomic():
        Facility.objects.select_for_update().get(pk=facility.pk)
        same_file = Upload.objects.filter(
            facility__in=family_ids(facility), file__sha256=hashlib.sha256(content).hexdigest()
        )
        earlier = (
            same_file.filter(file__removed_at=None)
            .exclude(state__in=[Upload.State.DISCARDED, Upload.State.UNDONE])
            .first()
        )
        if earlier and earlier.state == Upload.State.PREVIEW:
            said["columns"] = earlier.columns | said["columns"]
            return earlier.save_by(by, case=case, measurer_json=measurer.to_json(), **said)
        if earlier and (earlier.is_storing or not _has_more(earlier, said["values"])):
            return earlier
        file = attachments.store(content, name, organisation=by.organisation, by=by)
        upload = Upload(organisation=by.organisation, facility=facility, case=case, file=file, **said)
        return upload.save_by(by, measurer_json=measurer.to_json())


def _meanings_used(content: bytes, answers: Answers, keeps_unknown_headings: bool) -> dict[str, Any]:
    try:
        return meanings_in(read_sheet(content, answers).words)
    except Refusal as refusal:
        if keeps_unknown_headings and isinstance(refusal, ColumnsLacking):
            return {}
        place = f"{refusal.field}: " if refusal.field else ""
        raise Refusal("file", text(place + refusal.message["ja"], place + refusal.message["en"])) from None


def _has_more(stored: Upload, meanings: Meanings) -> bool:
    """Rows that were left out for their words can come in once the words are known."""
    plan = plan_of(stored)
    return plan.has_work or plan.has_unknown_words or meanings != stored.values


@transaction.atomic
def confirm(
    upload: Upload,
    *,
    by: User,
    names: dict[str, bool] | None = None,
    good_rows_only: bool = False,
    correction_reason: str = "",
) -> Upload:
    """Has a worker store and judge the rows. Asking twice is asking once."""
    upload = _locked(upload, by)
    if upload.state in {Upload.State.STORING, Upload.State.STORED}:
        return upload
    choices: dict[str, Any] = {"good_rows_only": good_rows_only, "correction_reason": correction_reason.strip()}
    upload.names = names or {}
    plan = plan_of(upload)
    _check_choices(plan, upload.names, **choices)
    upload.names = {name: upload.names[name] for name in plan.other_names}
    UPLOAD_WORKFLOW.move(upload, Upload.State.STORING, by=by, job=jobs.start(store_upload, upload, by=by), **choices)
    return upload


@transaction.atomic
def discard(upload: Upload, *, by: User) -> Upload:
    """The file stays on record."""
    upload = _locked(upload, by)
    if upload.state != Upload.State.DISCARDED:
        if not upload.can_be_discarded:
            raise ValidationError(_("These results are stored or being stored. Void those that are wrong instead."))
        UPLOAD_WORKFLOW.move(upload, Upload.State.DISCARDED, by=by)
    return upload


@transaction.atomic
def answer(
    upload: Upload, *, by: User, columns: Mapping[str, str] | None = None, values: Meanings | None = None
) -> Upload:
    """Says what columns hold and what words mean, for this sheet and the next."""
    upload = _locked(upload, by)
    if upload.state != Upload.State.PREVIEW or upload.file.removed_at:
        raise ValidationError(_("This file is no longer waiting to be checked. Reload the page to see what happened."))
    given, words_of = Answers(columns or {}, values=values or {}), partial(words_in, upload.file.read())
    settled = settle(KIND, upload.answers, given, FIELDS, words_of, by=by)
    return upload.save_by(by, columns=settled.columns, values=settled.values)


@transaction.atomic
def undo(upload: Upload, *, by: User, reason: str) -> Upload:
    """Results are evidence, so they are voided and not removed."""
    upload = _locked(upload, by)
    if upload.state != Upload.State.UNDONE:
        UPLOAD_WORKFLOW.move(upload, Upload.State.UNDONE, by=by)
        require(undo_conditions(upload))
        for measurement in upload.measurements.current():
            measurements.void_measurement(measurement, by=by, reason=reason)
    return upload


def _locked(upload: Upload, by: User) -> Upload:
    require_own(by, upload)
    return Upload.objects.select_for_update().get(pk=upload.pk)


def _facility_of(facility: Facility | None, case: Case | None) -> Facility:
    of_case = case.site if case else None
    if case and not of_case:
        raise ValidationError({"case": NO_SITE})
    if facility and of_case and facility.current != of_case:
        raise ValidationError({"case": _("This case is about another facility. Choose one about this facility.")})
    if chosen := of_case or facility:
        return chosen.current
    raise ValidationError({"facility": _("Choose the facility that was measured.")})


def _check_choices(plan: Plan, names: dict[str, bool], *, good_rows_only: bool, correction_reason: str) -> None:
    faults: dict[str, Any] = {}
    if unanswered := [name for name in plan.other_names if name not in names]:
        faults["names"] = _("Say whether “%(name)s” is this facility.") % {"name": unanswered[0]}
    if plan.problems and not good_rows_only:
        faults["good_rows_only"] = _(
            "Some rows have problems, so nothing was stored. Upload a mended file, or choose to store the good rows."
        )
    counts = plan.counts
    if counts[Status.DIFFERS] and not correction_reason and not (good_rows_only and counts[Status.NEW]):
        faults["correction_reason"] = _("Some rows differ from the stored results. To correct those, give the reason.")
    if faults:
        raise ValidationError(faults)
    if not plan.has_work:
        raise ValidationError(_("There is nothing new to store in this file."))
