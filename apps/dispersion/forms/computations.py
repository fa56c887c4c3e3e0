from collections.abc import Sequence
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.dates import WEEKDAYS_ABBR
from django.utils.translation import gettext_lazy as _

from apps.core.forms import Form, ModelForm
from apps.dispersion.models import Run, RunSource, Search, Station
from apps.dispersion.wording import bearing_choices
from apps.facilities.models import Facility
from apps.measurements.wording import item_choices
from odorcalc import ODOR_INDEX
from odorcalc.trace import show

BLANK_SOURCES = 2


def station_field() -> forms.ModelChoiceField[Station]:
    return forms.ModelChoiceField(
        Station.objects.filter(is_active=True),
        label=_("Weather station"),
        required=False,
        empty_label=_("The nearest that covers the time"),
    )


def bearing_field(*, required: bool) -> forms.TypedChoiceField:
    return forms.TypedChoiceField(
        label=_("Wind from"), choices=bearing_choices, coerce=float, empty_value=None, required=required
    )


class SearchForm(ModelForm[Search]):
    station = station_field()

    class Meta:
        model = Search
        fields = ["radius_m", "station", "name"]


class SubjectForm(Form):
    facility = forms.ModelChoiceField(Facility.objects.unmerged(), label=_("Facility"))
    item = forms.ChoiceField(label=_("Item"), choices=item_choices, initial=ODOR_INDEX)


class SamplingForm(SubjectForm):
    from_deg = bearing_field(required=True)
    speed_m_s = forms.FloatField(label=_("Wind speed (m/s)"), min_value=0, max_value=50)
    sky = forms.ChoiceField(label=_("Sky"), choices=Run.Sky.choices)


class SourceForm(ModelForm[RunSource]):
    """One that is not ticked is not checked either."""

    is_used = forms.BooleanField(label=_("Include this source"), required=False)
    weekdays = forms.TypedMultipleChoiceField(
        label=_("Days on which it runs"),
        choices=list(WEEKDAYS_ABBR.items()),
        coerce=int,
        widget=forms.CheckboxSelectMultiple({"class": "inline"}),
    )
    MAIN = ("rate", "removal_pct", "height_m")
    SHAPE = ("diameter_m", "velocity_m_s", "temperature_c", "building_height_m", "width_m", "east_m", "north_m")

    class Meta:
        model = RunSource
        fields = [
            "name", "rate", "removal_pct", "height_m", "diameter_m", "velocity_m_s", "temperature_c", "capped",
            "building_height_m", "width_m", "east_m", "north_m", "weekdays", "from_hour", "to_hour",
        ]  # fmt: skip

    def __init__(self, *args: Any, instance: RunSource, unit: str, **kwargs: Any) -> None:
        super().__init__(*args, instance=instance, **kwargs)
        self.known = instance
        self.fields["rate"].required = instance.rate is not None
        self.fields["rate"].label = f"{self.fields['rate'].label} ({unit})"
        self.initial = {
            name: show(value, 10) if isinstance(value, float) else value for name, value in self.initial.items()
        }
        self.initial["is_used"] = instance.rate is not None

    @property
    def is_wanted(self) -> bool:
        """A source that had no rate has no tick either: typing one includes it."""
        return bool(str(self["rate"].value() or "").strip() if self.known.rate is None else self["is_used"].value())

    def main_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.MAIN]

    def shape_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.SHAPE]

    def full_clean(self) -> None:
        self.empty_permitted = not self.is_wanted
        super().full_clean()

    def has_changed(self) -> bool:
        return self.is_wanted

    def source(self) -> RunSource:
        if self.instance.rate != self.known.rate:
            self.instance.basis = None
        return self.instance


class WithSources(ModelForm[Run]):
    def __init__(self, *args: Any, sources: Sequence[RunSource], item: str, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        data, unit = self.data if self.is_bound else None, Run(item=item).rate_unit
        self.source_forms = [
            SourceForm(data, instance=source, unit=unit, prefix=f"source{number}")
            for number, source in enumerate([*sources, *(RunSource() for _each in range(BLANK_SOURCES))])
        ]

    def clean(self) -> None:
        super().clean()
        for form in self.source_forms:
            if not form.is_valid():
                name = form["name"].value() or _("Another source")
                self.add_error(None, ValidationError(_("Correct the marked figures of “%(name)s”.") % {"name": name}))

    @property
    def sources(self) -> list[RunSource]:
        return [form.source() for form in self.source_forms if form.is_wanted]


class RunForm(WithSources):
    station = station_field()
    from_deg = bearing_field(required=False)

    class Meta:
        model = Run
        fields = [
            "name", "span", "first_day", "last_day", "at", "from_deg", "speed_m_s", "sky", "station",
            "reach_m", "side", "threshold", "percentile", "short_peaks",
        ]  # fmt: skip
        widgets = {"span": forms.RadioSelect}


class WhatIfForm(WithSources):
    name = forms.CharField(label=_("What is different"), max_length=200, help_text=_("Such as: a 30 m stack."))

    class Meta:
        model = Run
        fields = ["name"]
