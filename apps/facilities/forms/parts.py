from decimal import Decimal
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext_lazy as _

from apps.areas.forms.place import OutlineField, PlaceFields
from apps.core import attachments
from apps.core.forms import ChangeForm, ModelForm, NumberField
from apps.core.text import display
from apps.facilities.models import Building, Drain, Equipment, Outlet
from apps.facilities.models.parts import AnyPart
from apps.facilities.selectors import CORRECTABLE, parts_of
from odorcalc.trace import show

DAYS = (_("Dates"), ["started_on", "ended_on"])
PLACE = (_("Place"), ["lat", "lon"])
DAYS_HELP = {
    "started_on": _("Empty means since before the records."),
    "ended_on": _("Leave it empty while it is in use."),
}
SHEET_NAME_HELP = _("A laboratory's sheet finds it by this name.")
SECONDS_IN = {"s": 1, "h": 3600, "day": 86_400}


class PartForm(ModelForm[AnyPart]):
    def __init__(self, *args: Any, altering: bool = False, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial.update({name: show(value, 12) for name, value in self.initial.items() if isinstance(value, float)})
        if altering:
            self.initial["started_on"] = None
            day = self.fields["started_on"]
            day.label, day.help_text, day.required = _("First day after the alteration"), "", True
            self.sections = [DAYS, *(section for section in self.sections if section is not DAYS)]
            del self.fields["ended_on"]


class BuildingForm(PartForm[Building]):
    sections = [(_("Place"), ["footprint"]), DAYS]

    footprint = OutlineField(label=_("Footprint"), required=False)

    class Meta:
        model = Building
        fields = ["name", "height_m", "footprint", "started_on", "ended_on"]
        help_texts = DAYS_HELP | {"height_m": _("Enter the buildings inside the site. Those outside it do not count.")}


class OutletForm(PlaceFields, PartForm[Outlet]):
    sections = [
        (_("Shape"), ["height_m", "diameter_m", "area_m2", "capped"]),
        (_("Exhaust gas"), ["velocity_m_s", "temperature_c", "flow_m3n_h", "dry_flow_m3n_h"]),
        PLACE,
        (_("Surroundings"), list(CORRECTABLE)),
        DAYS,
    ]

    class Meta:
        model = Outlet
        fields = [
            "name", "height_m", "diameter_m", "area_m2", "capped", "velocity_m_s", "temperature_c", "flow_m3n_h",
            "dry_flow_m3n_h", "lat", "lon", "building_height_m", "outlet_to_boundary_m", "building_to_boundary_m",
            "started_on", "ended_on",
        ]  # fmt: skip
        help_texts = DAYS_HELP | {
            "name": SHEET_NAME_HELP,
            "area_m2": _("For an outlet that is not round, in place of the diameter."),
            "velocity_m_s": _(
                "The gas figures are in a stack test's report. Under 15 m, the odor index needs none of them."
            ),
            "flow_m3n_h": _("At 0 °C and 1 atm, for an hour. Multiply m³N/min by 60."),
            "dry_flow_m3n_h": _("It turns a substance's ppm into a flow."),
            "building_height_m": _(
                "Leave these three empty to have them worked out from the map. The building is the tallest on the "
                "site that stands within ten of its own heights from the outlet. Enter 0 if there is none."
            ),
        }


class DrainForm(PlaceFields, PartForm[Drain]):
    sections = [PLACE, DAYS]
    field_order = ["name", "flow", "per", "discharges_to"]

    flow = NumberField(
        label=_("Effluent flow"),
        help_text=_("The limits of the four sulfur compounds depend on it."),
        required=False,
        min_value=Decimal("1e-10"),
        max_value=10**8,
    )
    per = forms.ChoiceField(
        label=_("Unit of the flow"), choices=[("s", "m³/s"), ("h", "m³/h"), ("day", _("m³/day"))], initial="s"
    )

    class Meta:
        model = Drain
        fields = ["name", "discharges_to", "lat", "lon", "started_on", "ended_on"]
        help_texts = DAYS_HELP | {"name": SHEET_NAME_HELP}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["flow"] = self.instance.flow_m3_s and show(self.instance.flow_m3_s)

    @property
    def changes(self) -> dict[str, Any]:
        changes = super().changes
        flow, seconds = changes.pop("flow"), SECONDS_IN[changes.pop("per")]
        return changes | {"flow_m3_s": None if flow is None else round(flow / seconds, 10)}

    def refuse(self, name: str, messages: list[str]) -> None:
        super().refuse("flow" if name == "flow_m3_s" else name, messages)


class EquipmentForm(PlaceFields, PartForm[Equipment]):
    sections = [(_("What it treats"), ["outlet", "drain"]), PLACE, DAYS]

    class Meta:
        model = Equipment
        fields = ["name", "kind", "removal_pct", "note", "outlet", "drain", "lat", "lon", "started_on", "ended_on"]
        help_texts = DAYS_HELP | {"removal_pct": _("As measured, or as its maker states.")}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name, model in (("outlet", Outlet), ("drain", Drain)):
            self.fields[name] = PartChoice(
                parts_of(self.instance.facility, model), label=self.fields[name].label, required=False
            )


class PartChoice(forms.ModelChoiceField[Any]):
    def label_from_instance(self, part: Any) -> str:
        if part.ended_on:
            return _("%(name)s (until %(day)s)") % {"name": part.name, "day": display(part.ended_on)}
        return part.name


class FMaxForm(ChangeForm):
    """Its `initial` holds the figures that the page gives for the simulator."""

    f_max = NumberField(
        label=_("Fmax from the simulator (s/m³N)"),
        help_text=_("As printed. 2.5E-05 and 0.000025 are both accepted."),
    )
    printout = forms.FileField(
        label=_("Simulator's printout"), help_text=_("A PDF or a picture that shows the inputs and the result.")
    )

    def tell_of_other_values(self) -> None:
        self.add_error("f_max", _("The outlet's figures have changed. Check your printout against those on this page."))

    def clean_printout(self) -> UploadedFile:
        attachments.content_of(self.cleaned_data["printout"])
        return self.cleaned_data["printout"]
