from datetime import time
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.areas.forms.place import PlaceFields
from apps.cases.models import Case
from apps.core.forms import FilesField, Form, ModelForm, NumberField
from apps.facilities.models import Drain, Facility, Outlet
from apps.facilities.selectors import ZERO_CELSIUS_K, family_ids, parts_of
from apps.measurements.models import Handover, Sample
from apps.measurements.wording import kind_choices
from odorcalc.trace import show

SECONDS_IN_HOUR = 3600
GAS_FIELDS = ("velocity_m_s", "temperature_c", "flow_m3n_h", "dry_flow_m3n_h")
FIELDS_OF_KIND = {"outlet": ("outlet", *GAS_FIELDS), "effluent": ("drain", "effluent_flow_m3_s")}
WEATHER_FIELDS = ("weather", "air_temperature_c", "humidity_pct", "wind_from", "wind_speed_m_s")


def gas_field(name: str, least: float, most: float) -> forms.FloatField:
    label = Outlet._meta.get_field(name).verbose_name  # type: ignore[union-attr]
    return forms.FloatField(label=label, required=False, min_value=least, max_value=most)


class StartForm(Form):
    facility = forms.ModelChoiceField(Facility.objects.unmerged(), label=_("Facility"))
    kind = forms.ChoiceField(label=_("Kind of sample"), choices=kind_choices, widget=forms.RadioSelect)


class SampleForm(PlaceFields, ModelForm[Sample]):
    """Has the fields of one kind of sample."""

    sections = (
        (_("Outlet"), FIELDS_OF_KIND["outlet"]),
        (_("Drain"), FIELDS_OF_KIND["effluent"]),
        (_("Sampling"), ("taken_by", "witness", "duration_s", "operating_state")),
        (_("Weather"), WEATHER_FIELDS),
        (_("Anything else"), ("notes",)),
    )
    effluent_flow_m3_s = NumberField(
        label=_("Effluent flow on the day (m³/s)"),
        help_text=_("A substance's limit depends on it. If it is empty, the drain's registered flow is used."),
        required=False,
        max_digits=20,
    )
    velocity_m_s = gas_field("velocity_m_s", 0.01, 340)
    temperature_c = gas_field("temperature_c", -50, 1700)
    flow_m3n_h = gas_field("flow_m3n_h", 0.1, 30_000_000)
    dry_flow_m3n_h = gas_field("dry_flow_m3n_h", 0.1, 30_000_000)

    class Meta:
        model = Sample
        fields = [
            *("sampled_at", "point_name", "case", "lat", "lon", "outlet", "drain", "effluent_flow_m3_s"),
            *("taken_by", "witness", "duration_s", "operating_state", *WEATHER_FIELDS, "notes"),
        ]
        help_texts = {
            "point_name": _("Such as “north fence”."),
            "outlet": _("Fill in the four figures below only if they were measured on the day."),
            "duration_s": _("For an odor index: 6 to 30 seconds at the boundary, and 60 to 180 at an outlet."),
        }

    def __init__(self, *args: Any, facility: Facility, kind: str, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.kind = kind
        cases = Case.objects.filter(facility__in=family_ids(facility), merged_into=None)
        offered = {
            "case": cases | Case.objects.filter(pk=self.initial.get("case") or 0),
            "outlet": parts_of(facility, Outlet),
            "drain": parts_of(facility, Drain),
        }
        for name, rows in offered.items():
            self.fields[name].queryset = rows  # type: ignore[attr-defined]
        for other, names in FIELDS_OF_KIND.items():
            for name in names if other != kind else ():
                del self.fields[name]
        if kind == "outlet" and parts_of(facility, Outlet).exists():
            self.fields["outlet"].required = True
        self.initial.update(gas_as_typed(self.instance.outlet_conditions))
        self.fields["air_temperature_c"].widget.attrs["inputmode"] = "text"  # a decimal keypad has no minus sign

    def clean(self) -> None:
        super().clean()
        wet, dry = (self.cleaned_data.get(name) for name in ("flow_m3n_h", "dry_flow_m3n_h"))
        if wet and dry and dry > wet:
            self.add_error("dry_flow_m3n_h", _("The dry flow cannot be more than the wet flow. Check both."))

    @property
    def changes(self) -> dict[str, Any]:
        changes = {name: value for name, value in super().changes.items() if name not in GAS_FIELDS}
        # The box holds no seconds, and shows midnight where only the day is known.
        if self.instance.pk and changes["sampled_at"] == self.initial["sampled_at"].replace(second=0, microsecond=0):
            del changes["sampled_at"]
        elif changes["sampled_at"].time() != time.min:
            changes["has_time"] = True
        if self.kind == "outlet" and set(GAS_FIELDS) & set(self.changed_data):
            changes["outlet_conditions"] = self._conditions()
        return changes

    def _conditions(self) -> dict[str, float | None]:
        velocity, celsius, wet, dry = (self.cleaned_data[name] for name in GAS_FIELDS)
        kept = self.instance.outlet_conditions | ({"flow_15c_m3_s": None} if wet else {})
        return kept | {
            "velocity_m_s": velocity,
            "temperature_k": None if celsius is None else celsius + ZERO_CELSIUS_K,
            "flow_m3n_s": wet and wet / SECONDS_IN_HOUR,
            "dry_flow_m3n_h": dry,
        }


def gas_as_typed(conditions: dict[str, float]) -> dict[str, float]:
    """In the units of the outlet register."""
    kelvin, wet = conditions.get("temperature_k"), conditions.get("flow_m3n_s")
    figures = {
        "velocity_m_s": conditions.get("velocity_m_s"),
        "temperature_c": kelvin and kelvin - ZERO_CELSIUS_K,
        "flow_m3n_h": wet and wet * SECONDS_IN_HOUR,
        "dry_flow_m3n_h": conditions.get("dry_flow_m3n_h"),
    }
    return {name: float(show(value, 10)) for name, value in figures.items() if value is not None}


class HandoverForm(ModelForm[Handover]):
    class Meta:
        model = Handover
        fields = ["received_at", "holder", "storage"]
        help_texts = {"storage": _("Such as “sealed, in a shaded box”.")}


class FilesForm(Form):
    uploads = FilesField(
        label=_("Photos or papers"), help_text=_("Photos of the sampling, the laboratory's certificate, and the like.")
    )
    caption = forms.CharField(label=_("What it shows"), max_length=200, required=False)
