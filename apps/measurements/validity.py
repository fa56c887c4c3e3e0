"""The method's conditions, asked of what is recorded about a measurement."""

from datetime import date
from typing import Annotated, Self, cast

from django.utils.translation import gettext_lazy as _
from pydantic import Field, StrictStr, model_validator

from apps.core.text import both
from apps.measurements.models import Measurement
from odorcalc import Refusal
from odorcalc.articles import NO_ARTICLE
from odorcalc.inputs import Day, Input, Whole
from odorcalc.standards import Kind
from odorcalc.validity import Check, PanelMember, instrumental_checks, olfactory_checks


class Panelist(Input):
    """One entry of a measurement's `panel`. `age` is on the day of the test; `screened_on` is the last pass."""

    name: Annotated[StrictStr, Field(max_length=100)]
    born_on: Day | None = None
    age: Annotated[Whole, Field(ge=1, le=120)] | None = None
    screened_on: Day | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.born_on is None) == (self.age is None):
            raise Refusal("age", both(_("Give either the age or the date of birth.")))
        return self

    def member(self, tested_on: date) -> PanelMember:
        if self.born_on:
            return PanelMember(self.name, self.born_on, self.screened_on)
        return PanelMember.aged(self.name, self.age or 0, self.screened_on, tested_on)


def read_panel(entries: object) -> list[Panelist]:
    if not isinstance(entries, list | tuple):
        raise Refusal("panel", both(_("Give a list of panelists.")))
    panel = []
    for number, entry in enumerate(entries):
        if isinstance(entry, PanelMember):
            entry = {"name": entry.label, "born_on": entry.born_on, "screened_on": entry.screened_on}
        try:
            panel.append(Panelist.parse(entry))
        except Refusal as refusal:
            raise Refusal(f"panel.{number}.{refusal.field}".rstrip("."), refusal.message) from None
    return panel


def checks_of(measurement: Measurement) -> list[Check]:
    sample = measurement.sample
    kind = cast(Kind, sample.kind)
    if measurement.is_olfactory:
        checks = olfactory_checks(
            kind,
            sample.sampled_on,
            tested_on=measurement.tested_on,
            panel=[each.member(measurement.tested_on or sample.sampled_on) for each in read_panel(measurement.panel)],
            panel_size=measurement.panel_size,
            sampling_seconds=sample.duration_s,
        )
        # Who may measure is asked apart, of substances too.
        return [check for check in checks if check["key"] != "operator"]
    return instrumental_checks(
        kind,
        measurement.item,
        blank_clear=measurement.blank_clear,
        within_calibration=measurement.within_calibration,
        hours_to_analysis=_hours_to_analysis(measurement.hours_to_analysis, sample.sampled_on, measurement.tested_on),
        kept_dark_and_cold=measurement.kept_dark_and_cold,
        ph=measurement.ph,
    )


def _hours_to_analysis(stated: float | None, sampled_on: date, tested_on: date | None) -> float | None:
    """Where whole days lie between the two dates, at least that long passed, whatever was stated."""
    at_least = 24 * ((tested_on or sampled_on) - sampled_on).days - 24
    return max(stated or 0, at_least) if at_least > 0 else stated


def raw_data_check(measurement: Measurement, *, same_verdict: bool) -> Check:
    """An interpretation: a reported value that differs from its raw data stands only if both give one verdict."""
    return Check(
        key="raw-data",
        met=same_verdict,
        rule=both(_("The reported value and its raw data give the same verdict")),
        finding=measurement.discrepancy or both(_("They agree")),
        article=NO_ARTICLE,
    )
