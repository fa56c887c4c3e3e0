from dataclasses import astuple
from datetime import date
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.core.models import User
from apps.core.ownership import require_own
from apps.measurements import results
from apps.measurements.measurers import MEASURER_FIELDS, Measurer
from apps.measurements.models import Measurement, Sample
from apps.measurements.services import telling
from apps.measurements.services.judging import judge_sample, request_judging
from apps.measurements.services.locks import locked
from apps.measurements.validity import read_panel
from odorcalc import ODOR_INDEX, Reading

OLFACTORY_FACTS = ("panel", "panel_size")
INSTRUMENTAL_FACTS = ("blank_clear", "within_calibration", "hours_to_analysis", "kept_dark_and_cold", "ph")
FACTS = ("tested_on", "source_place", *OLFACTORY_FACTS, *INSTRUMENTAL_FACTS)
BOUNDS = {"panel_size": (1, 100), "hours_to_analysis": (0, 10_000), "ph": (0, 14)}


@transaction.atomic
def record_measurement(sample: Sample, *, by: User, judge_later: bool = True, **given: Any) -> Measurement:
    """`given` has `item` and `measurer`; `value`, `less_than` and `unit`, or `calculation` and `raw`; and any FACTS.

    With both a value and raw data, the reported value is judged and any difference is said. A caller that already
    runs in a worker passes `judge_later=False`, and calls `judge_sample` itself.
    """
    require_own(by, sample)
    measurement = _build(locked(sample.pk), by, **given)
    _save(measurement)
    if judge_later:
        request_judging(sample, by=by)
    return measurement


@transaction.atomic
def correct_measurement(
    measurement: Measurement, *, by: User, reason: str, judge_later: bool = True, **changes: Any
) -> Measurement:
    """`changes` are as for `record_measurement`. The old version and its verdicts stay, and ground nothing."""
    old = _current(measurement, by, reason)
    kept = {name: getattr(old, name) for name in ("item", "measurer", "calculation", "raw", *FACTS)}
    if old.is_reported:
        kept |= {"value": old.value, "less_than": old.less_than, "unit": old.unit}
    if "raw" in changes:
        kept = {name: value for name, value in kept.items() if name not in _facts_in(old.raw, old.worked)}
    new = _build(old.sample, by, **kept | changes)
    if all(getattr(new, name) == getattr(old, name) for name in ("value_display", "item", "measurer", "raw", *FACTS)):
        raise ValidationError(_("Nothing was changed. Change what was wrong, or go back."))
    new.replaces, new.version, new.correction_reason = old, old.version + 1, reason.strip()
    _end(old, state=Measurement.State.CORRECTED)
    _save(new)
    telling.measurement_corrected(old, new, by=by)
    if judge_later:
        request_judging(new.sample, by=by)
    return new


@transaction.atomic
def correct_measurer(measurement: Measurement, measurer: Measurer, *, reason: str) -> Measurement:
    """For when a register shows another term than was recorded. No person makes this version, and it is judged."""
    old = locked(measurement.sample_id).measurements.get(pk=measurement.pk)
    if not old.is_current or old.measurer == measurer:
        return old.latest
    own = {"id", "created_at", "recorded_by_id", "replaces_id", "version", "correction_reason"}
    kept = {field.attname: getattr(old, field.attname) for field in old._meta.fields if field.attname not in own}
    new = Measurement(**kept | _measurer_fields(measurer), replaces=old, version=old.version + 1)
    new.correction_reason = reason
    _end(old, state=Measurement.State.CORRECTED)
    _save(new)
    telling.measurer_corrected(new)
    judge_sample(new.sample)
    return new


@transaction.atomic
def void_measurement(measurement: Measurement, *, by: User, reason: str) -> Measurement:
    measurement = _current(measurement, by, reason)
    _end(measurement, state=Measurement.State.VOID, voided_at=timezone.now(), voided_by=by, void_reason=reason.strip())
    telling.measurement_voided(measurement, by=by)
    return measurement


def _current(measurement: Measurement, by: User, reason: str) -> Measurement:
    require_own(by, measurement)
    fresh = locked(measurement.sample_id).measurements.get(pk=measurement.pk)
    if not fresh.is_current:
        raise ValidationError(_("This measurement has already been corrected or voided. Open its newest version."))
    if not reason.strip():
        raise ValidationError({"reason": _("Give the reason. It stays on the record.")})
    return fresh


def _end(measurement: Measurement, **changes: Any) -> None:
    measurement.note(**changes)
    measurement.verdicts.current().update(ended_at=timezone.now())


def _save(measurement: Measurement) -> None:
    if measurement.sample.measurements.current().filter(item=measurement.item).exists():
        raise ValidationError({"item": _("This sample already has a result for this item. Correct that one instead.")})
    measurement.full_clean(exclude=["organisation"], validate_unique=False, validate_constraints=False)
    measurement.save()


def _build(
    sample: Sample,
    by: User,
    *,
    item: str,
    measurer: Measurer,
    value: Decimal | str | int | None = None,
    less_than: bool = False,
    unit: str = "",
    calculation: str = "",
    raw: object = None,
    **facts: Any,
) -> Measurement:
    if unknown := facts.keys() - FACTS:
        raise TypeError(f"A measurement has no {', '.join(sorted(unknown))}.")
    measurer.check()
    facts = {name: fact for name, fact in facts.items() if fact is not None}
    is_reported, worked = value is not None, None
    if raw is not None:
        calculation = calculation or results.calculation_for(sample.kind, item)
        raw, worked = results.work_out(calculation, raw, sample.kind, item)
        facts = _with_facts_in_raw(facts, _facts_in(raw, worked))
        if not is_reported:
            computed = results.value_of(worked)
            value, less_than, unit = computed.value, computed.less_than, computed.unit
    reading = Reading.parse(
        {"kind": sample.kind, "item": item, "less_than": less_than, "unit": unit}
        | ({} if value is None else {"value": value})
    )
    facts["panel"] = [panelist.to_json() for panelist in read_panel(facts.get("panel", []))]
    _check_facts(sample, item, facts)
    return Measurement(
        organisation=by.organisation,
        sample=sample,
        item=item,
        value=Decimal(f"{reading.value:f}"),
        less_than=less_than,
        unit=unit,
        is_reported=is_reported,
        calculation=calculation if worked else "",
        raw=raw,
        worked=worked,
        discrepancy=results.discrepancy(reading, worked) if worked and is_reported else None,
        recorded_by=by,
        **_measurer_fields(measurer),
        **facts,
    )


def _measurer_fields(measurer: Measurer) -> dict[str, Any]:
    return dict(zip(MEASURER_FIELDS, astuple(measurer), strict=True))


def _facts_in(raw: dict[str, Any] | None, worked: dict[str, Any] | None) -> dict[str, Any]:
    if raw is None or worked is None:
        return {}
    if "tested_on" in raw:
        answers = raw["rounds"][0]["answers"] if "rounds" in raw else raw["answers"]
        return {"tested_on": date.fromisoformat(raw["tested_on"]), "panel_size": len(answers)}
    facts = {"ph": raw["ph"]} if "ph" in raw else {}
    if worked["lines"]:
        # A result of “less than” reads no amount from the line.
        facts["within_calibration"] = worked.get("below_determination_limit") or not worked["outside_calibration"]
    return facts


def _with_facts_in_raw(stated: dict[str, Any], in_raw: dict[str, Any]) -> dict[str, Any]:
    for name, fact in in_raw.items():
        if stated.get(name, fact) != fact:
            raise ValidationError({name: _("The raw data say otherwise. Check both.")})
    return stated | in_raw


def _check_facts(sample: Sample, item: str, facts: dict[str, Any]) -> None:
    for name in INSTRUMENTAL_FACTS if item == ODOR_INDEX else OLFACTORY_FACTS:
        if facts.get(name, []) != []:
            raise ValidationError({name: _("This does not belong to this item's method. Leave it empty.")})
    for name, (least, most) in BOUNDS.items():
        if not least <= facts.get(name, least) <= most:
            told = _("Enter a value from %(least)s to %(most)s.") % {"least": least, "most": most}
            raise ValidationError({name: told})
    if facts["panel"] and facts.get("panel_size", len(facts["panel"])) != len(facts["panel"]):
        raise ValidationError({"panel": _("The number of panelists differs from the number who answered.")})
    tested_on = facts.get("tested_on", sample.sampled_on)
    if tested_on < sample.sampled_on:
        raise ValidationError({"tested_on": _("The test cannot be before the sampling. Check both dates.")})
    if "tested_on" in facts and tested_on > timezone.localdate():
        raise ValidationError({"tested_on": _("This is in the future. Check the date.")})
