from collections.abc import Iterable
from dataclasses import replace
from typing import Any, cast

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.calculators.forms.base import CalculationForm
from apps.core.forms import Form
from apps.core.text import local
from apps.measurements.forms.measurer import MEASURER_SECTION, MeasurerFields, measurer_of
from apps.measurements.models import Measurement, Sample
from apps.measurements.services.measurements import INSTRUMENTAL_FACTS
from apps.measurements.wording import heading
from apps.sheets.numbers import parse_amount
from odorcalc import ODOR_INDEX, Reading, Refusal
from odorcalc.readings import UNIT_SYMBOLS, units_for
from odorcalc.standards import Kind
from odorcalc.substances import ITEM_NAMES
from odorcalc.validity import instrumental_checks

FACT_OF_CHECK = {
    "blank-test": "blank_clear",
    "calibrated-range": "within_calibration",
    "holding-time": "hours_to_analysis",
    "storage": "kept_dark_and_cold",
    "ph": "ph",
}
FACTS = ("tested_on", "panel_size", *INSTRUMENTAL_FACTS)
TEST_SECTION = (_("The test"), FACTS)
HOW_TO_TYPE = _("Type “<” before a value that is under the limit of determination, as in <0.002 or <10.")


def facts_for(kind: str, item: str) -> set[str]:
    """Those that the item's method asks about."""
    if item == ODOR_INDEX:
        return {"tested_on", "panel_size"}
    return {"tested_on", *(FACT_OF_CHECK[check["key"]] for check in instrumental_checks(cast(Kind, kind), item))}


class ValueField(forms.CharField):
    """A result as a laboratory writes it, such as “<0.002” or “7 ppb”. It cleans to a measurement's three fields."""

    def __init__(self, kind: str, item: str, **options: Any) -> None:
        self.kind, self.item, self.unit = kind, item, units_for(cast(Kind, kind), item)[0]
        name = heading(ITEM_NAMES[item])
        label = f"{name} ({UNIT_SYMBOLS.get(self.unit, self.unit)})" if self.unit else name
        widget = forms.TextInput({"class": "number", "autocomplete": "off"})
        super().__init__(label=label, max_length=60, widget=widget, **options)

    def clean(self, value: Any) -> dict[str, Any] | None:
        if not (typed := super().clean(value)):
            return None
        try:
            found = parse_amount(typed)
            if found.value is None:
                raise ValidationError(_("Give the limit of determination, as in <0.002."))
            unit = (found.unit or self.unit).replace("µ", "u")
            given = {"value": found.value, "less_than": found.below, "unit": unit}
            Reading.parse({"kind": self.kind, "item": self.item, **given})
        except Refusal as refusal:
            raise ValidationError(local(refusal.message)) from None
        return given


def yes_or_no(name: str) -> forms.NullBooleanField:
    answers = [("", _("Not recorded")), (True, _("Yes")), (False, _("No"))]
    return forms.NullBooleanField(label=label_of(name), required=False, widget=forms.Select(choices=answers))


def label_of(name: str) -> StrOrPromise:
    return Measurement._meta.get_field(name).verbose_name  # type: ignore[union-attr]


class TestForm(MeasurerFields, Form):
    """What decides whether a result is valid, and who measured. It asks only what the items' methods need."""

    sections: Any = (TEST_SECTION, MEASURER_SECTION)

    tested_on = forms.DateField(label=label_of("tested_on"), required=False)
    panel_size = forms.IntegerField(label=label_of("panel_size"), required=False, min_value=1, max_value=100)
    blank_clear = yes_or_no("blank_clear")
    within_calibration = yes_or_no("within_calibration")
    hours_to_analysis = forms.FloatField(label=label_of("hours_to_analysis"), required=False, min_value=0)
    kept_dark_and_cold = yes_or_no("kept_dark_and_cold")
    ph = forms.FloatField(label=label_of("ph"), required=False, min_value=0, max_value=14)

    def __init__(
        self, *args: Any, sample: Sample, items: Iterable[str], without: Iterable[str] = (), **kwargs: Any
    ) -> None:
        super().__init__(*args, **kwargs)
        self.sample = sample
        asked = {name for item in items for name in facts_for(sample.kind, item)} - set(without)
        for name in set(FACTS) - asked:
            del self.fields[name]

    def about(self, item: str) -> dict[str, Any]:
        """For the services."""
        asked = facts_for(self.sample.kind, item) & self.fields.keys()
        return {"measurer": self.measurer(), **{name: self.cleaned_data[name] for name in asked}}


class ReportedForm(TestForm):
    """A box for each item, as on a laboratory's certificate."""

    def __init__(self, *args: Any, sample: Sample, items: list[str], **kwargs: Any) -> None:
        super().__init__(*args, sample=sample, items=items, **kwargs)
        self.items = items
        for item in items:
            self.fields[item] = ValueField(sample.kind, item, required=len(items) == 1)

    def value_boxes(self) -> list[forms.BoundField]:
        return [self[item] for item in self.items]

    def clean(self) -> None:
        if not self.errors and not self.results():
            raise ValidationError(_("Enter at least one result."))

    def results(self) -> list[dict[str, Any]]:
        typed = {item: self.cleaned_data[item] for item in self.items}
        return [{"item": item, **value, **self.about(item)} for item, value in typed.items() if value]


def fit_to_sample(figures: CalculationForm, unmeasured: list[str]) -> None:
    """A calculator's form, less the substances already measured and the outlet's flow, which the sample holds."""
    substance: Any = figures.fields["substance"]
    substance.choices = [(key, name) for key, name in substance.choices if key in ("", *unmeasured)]
    figures.fields.pop("dry_flow_m3n_h", None)
    figures.parts = [
        replace(part, title=_("Limit of determination")) if "dry_flow_m3n_h" in part.before else part
        for part in figures.parts
    ]


class CorrectionForm(TestForm):
    reason = forms.CharField(label=_("Why it is corrected"), max_length=1000, widget=forms.Textarea)

    def __init__(self, *args: Any, measurement: Measurement, **kwargs: Any) -> None:
        sample, self.item, raw = measurement.sample, measurement.item, measurement.raw or {}
        in_raw = {"tested_on", "panel_size"} if "tested_on" in raw else {"ph"} & raw.keys()
        if raw and measurement.worked.get("lines"):
            in_raw.add("within_calibration")
        initial = {name: getattr(measurement, name) for name in FACTS} | measurer_of(measurement)
        initial["value"] = measurement.value_display if measurement.is_reported else ""
        super().__init__(*args, sample=sample, items=[self.item], without=in_raw, initial=initial, **kwargs)
        by_raw = _("Leave it empty to use the value that the raw data give. To change those, void this measurement.")
        self.fields["value"] = ValueField(
            sample.kind, self.item, required=not raw, help_text=by_raw if raw else HOW_TO_TYPE
        )
        self.order_fields(["value", "reason"])

    @property
    def changes(self) -> dict[str, Any]:
        value = self.cleaned_data["value"] or {"value": None}
        return {"reason": self.cleaned_data["reason"], **value, **self.about(self.item)}


class VoidForm(Form):
    reason = forms.CharField(label=_("Why it is void"), max_length=1000, widget=forms.Textarea)
