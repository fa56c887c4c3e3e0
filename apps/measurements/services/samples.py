from datetime import date, datetime, timedelta
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.core import attachments
from apps.core.models import User
from apps.core.ownership import require_own
from apps.facilities.models import Facility
from apps.facilities.selectors import family_ids
from apps.measurements.models import Handover, Sample, SampleFile
from apps.measurements.services import telling
from apps.measurements.services.judging import request_judging
from apps.measurements.services.locks import locked
from odorcalc import Outlet, Reading, Refusal

LAW_IN_FORCE_ON = date(1972, 5, 31)
CLOCK_SLACK = timedelta(minutes=10)
ONLY_FOR = {"outlet": "outlet", "outlet_conditions": "outlet", "drain": "effluent", "effluent_flow_m3_s": "effluent"}
PHOTO_SUFFIXES = (".jpg", ".jpeg", ".png", ".webp")
IN_THE_FUTURE = _("This is in the future. Check the date and the time.")


@transaction.atomic
def record_sample(facility: Facility, *, by: User, **fields: Any) -> Sample:
    """`fields` are those of Sample. `kind` and `sampled_at` are needed."""
    sample = Sample(organisation=by.organisation, facility=facility.current, **fields)
    _check(sample, by)
    telling.sample_taken(sample.save_by(by), by=by)
    return sample


@transaction.atomic
def update_sample(sample: Sample, *, by: User, **changes: Any) -> Sample:
    sample = locked(sample.pk)
    require_own(by, sample)
    case, measurements = sample.case, list(sample.measurements.current())
    if measurements and changes.get("kind", sample.kind) != sample.kind:
        raise ValidationError(
            {"kind": _("A sample with results keeps its kind. Void its results first, or record another sample.")}
        )
    if changes.get("facility", sample.facility).current != sample.facility.current and sample.measurements.exists():
        raise ValidationError(
            {"facility": _("A sample with results stays with its facility. Void them, and record another sample.")}
        )
    for name, value in changes.items():
        setattr(sample, name, value)
    _check(sample, by)
    if any(each.tested_on and each.tested_on < sample.sampled_on for each in measurements):
        raise ValidationError({"sampled_at": _("This is after the day of a test of the sample. Check both dates.")})
    sample.save_by(by)
    if sample.case != case:
        telling.sample_moved(sample, case, by=by)
    if measurements:
        request_judging(sample, by=by)
    return sample


def _check(sample: Sample, by: User) -> None:
    sample.clean_fields(exclude=["organisation"])
    require_own(by, sample.facility, sample.case, sample.outlet, sample.drain, sample.source_file)
    if sample.sampled_at > timezone.now() + CLOCK_SLACK:
        raise ValidationError({"sampled_at": IN_THE_FUTURE})
    if sample.sampled_on < LAW_IN_FORCE_ON:
        raise ValidationError({"sampled_at": _("This is before the Act took force in 1972. Check the year.")})
    if (sample.lat is None) != (sample.lon is None):
        raise ValidationError({"lat": _("Give both the latitude and the longitude, or neither.")})
    for name, kind in ONLY_FOR.items():
        if sample.kind != kind and getattr(sample, name) not in (None, {}):
            raise ValidationError({name: _("This does not belong to this kind of sample. Leave it empty.")})
    _check_site(sample)
    _check_flows(sample)


def _check_site(sample: Sample) -> None:
    family = family_ids(sample.facility)
    if sample.case and sample.case.current.facility_id not in (None, *family):
        raise ValidationError({"case": _("This case is about another facility. Choose one about this facility.")})
    for name, part in (("outlet", sample.outlet_then), ("drain", sample.drain_then)):
        if part and part.facility_id not in family:
            raise ValidationError({name: _("This belongs to another facility. Choose one of this facility's.")})
        if part and not part.first_day <= sample.sampled_on <= part.last_day:
            raise ValidationError({name: _("This was not in use on the day of sampling. Check its dates.")})


def _check_flows(sample: Sample) -> None:
    conditions = sample.outlet_conditions
    if not isinstance(conditions, dict):
        raise ValidationError({"outlet_conditions": _("Give a JSON object.")})
    if "f_max" in conditions:
        raise ValidationError({"outlet_conditions": _("Enter Fmax on the outlet, with the simulator's printout.")})
    given = {name: value for name, value in conditions.items() if value is not None}
    try:
        outlet = Outlet.parse({"height_m": 1} | given)
    except Refusal as refusal:
        raise Refusal(f"outlet_conditions.{refusal.field}", refusal.message) from None
    sample.outlet_conditions = {name: getattr(outlet, name) for name in given}
    Reading.parse(
        {"kind": "effluent", "item": "odor-index", "value": 0, "effluent_flow_m3_s": sample.effluent_flow_m3_s}
    )


@transaction.atomic
def record_handover(sample: Sample, *, by: User, received_at: datetime, holder: str, storage: str = "") -> Handover:
    require_own(by, sample)
    if received_at < sample.sampled_at:
        raise ValidationError({"received_at": _("This is before the sample was taken. Check the date and the time.")})
    if received_at > timezone.now() + CLOCK_SLACK:
        raise ValidationError({"received_at": IN_THE_FUTURE})
    handover = Handover(organisation=by.organisation, sample=sample)
    return handover.save_by(by, received_at=received_at, holder=holder, storage=storage)


@transaction.atomic
def add_file(sample: Sample, upload: UploadedFile, *, by: User, caption: str = "") -> SampleFile:
    """The bytes are kept as they came, as a photo's own time and place are part of the evidence."""
    require_own(by, sample)
    if (upload.name or "").lower().endswith(PHOTO_SUFFIXES):
        attachments.open_photo(upload)
    attachment = attachments.store_upload(upload, organisation=by.organisation, by=by)
    return SampleFile(organisation=by.organisation, sample=sample, attachment=attachment).save_by(by, caption=caption)


def strike_out(entry: Handover | SampleFile, *, by: User) -> None:
    """For an entry made by mistake. It stays on the record, crossed through."""
    require_own(by, entry)
    entry.save_by(by, is_struck_out=True)
