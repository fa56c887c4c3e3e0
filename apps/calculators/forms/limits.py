"""The forms for a standard's limit, and for a verdict."""

from decimal import Decimal
from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.calculators.forms.base import CalculationForm, Fact, Part, celsius, item_field, kelvin, number, quantity
from apps.core.forms import WholeNumberField
from apps.core.text import both, local
from odorcalc import ODOR_INDEX, SUBSTANCES, Outlet, Refusal
from odorcalc.readings import KIND_NAMES, UNIT_SYMBOLS
from odorcalc.substances import INTENSITIES, ITEM_NAMES
from odorcalc.verdicts import VERDICT_NAMES

NOT_APPLICABLE = _("No limit applies")
LIMIT = _("Limit")
GAS = ("velocity_m_s", "temperature_c", "flow_m3n_s", "capped")
SITE = ("outlet_to_boundary_m", "building_to_boundary_m")


def preset_choices() -> list[tuple[str, Any]]:
    return [("", _("Choose")), *((level, f"{_('Odor intensity')} {level}") for level in INTENSITIES)]


class BoundaryPpmForm(CalculationForm):
    preset = forms.ChoiceField(
        label=_("The zone's boundary standard"),
        help_text=_("Most notices set every substance at one odor intensity."),
        choices=preset_choices,
        required=False,
    )
    boundary_ppm = number(_("Or the notice's own value (ppm)"))

    def boundary(self, values: dict[str, Any], substance: str) -> Decimal:
        preset, own = values.pop("preset"), values.pop("boundary_ppm")
        if bool(preset) == (own is not None):
            raise Refusal("preset", both(_("Choose an odor intensity or enter a value, but not both.")))
        return SUBSTANCES[substance].presets_ppm[INTENSITIES.index(preset)] if preset else own


class OutletForm(CalculationForm):
    """Of these boxes, a form keeps those that its `parts` name."""

    renamed = {"temperature_k": "temperature_c"}

    height_m = number(_("Height of the outlet (m)"), _("Its real height above the ground."), required=True)
    diameter_m = number(_("Diameter of the outlet (m)"))
    area_m2 = number(_("Or, if it is not round, its area (m²)"))
    building_height_m = number(
        _("Height of the tallest nearby building (m)"),
        _("Of the site's buildings that stand within ten times their own height of the outlet. Enter 0 if none does."),
    )
    velocity_m_s = number(_("Gas velocity (m/s)"))
    temperature_c = celsius(_("Gas temperature (°C)"), 1700)
    flow_m3n_s = number(_("Gas flow at 0 °C (m³N/s)"), _("Divide a flow in m³N/h by 3,600."))
    flow_15c_m3_s = number(_("Or the gas flow at 15 °C (m³/s)"))
    dry_flow_m3n_h = number(_("Dry gas flow (m³N/h)"), _("It turns a concentration into the substance's flow."))
    capped = forms.BooleanField(label=_("The outlet is capped, or points sideways"), required=False)
    outlet_to_boundary_m = number(_("Shortest distance from the outlet to the boundary (m)"))
    building_to_boundary_m = number(_("Shortest distance from that building to the boundary (m)"))
    f_max = number(
        _("Fmax from the Ministry's simulator (s/m³N)"),
        _("It replaces the computed curve, and may be written as 2e-5."),
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name in OutletForm.base_fields.keys() - {name for part in self.parts for name in part.before}:
            del self.fields[name]

    def outlet(self, values: dict[str, Any]) -> dict[str, Any]:
        figures = {name: value for name, value in values.items() if name in Outlet.model_fields}
        return figures | {"temperature_k": kelvin(values["temperature_c"])}


class EffluentLimitForm(BoundaryPpmForm):
    calculation = "effluent-limit"
    about = _("The limit in mg/L for the four sulfur compounds. Under the odor index, the limit is simply L + 16.")
    example = {"substance": "hydrogen-sulfide", "preset": "2.5", "flow_m3_s": 0.004}
    field_order = ["substance"]

    substance = item_field(_("Substance"), [key for key, each in SUBSTANCES.items() if each.has_effluent_standard])
    flow_m3_s = number(_("Effluent flow (m³/s)"), _("Divide a flow in m³ a day by 86,400."), required=True)

    def gather(self, values: dict[str, Any]) -> dict[str, Any]:
        return {"boundary_ppm": self.boundary(values, values["substance"]), **values}

    def facts(self) -> list[Fact]:
        exact = quantity(self.result["exact_mg_l"], "mg/L", 6)
        return [(LIMIT, quantity(self.result["limit_mg_l"], "mg/L")), (_("Before rounding"), exact)]


class OutletFlowLimitForm(BoundaryPpmForm, OutletForm):
    calculation = "outlet-flow-limit"
    about = _("How much of a substance may leave an outlet, from its corrected height.")
    example = {
        "substance": "ammonia",
        "preset": "2.5",
        "height_m": 18,
        "velocity_m_s": 12,
        "temperature_c": 80,
        "flow_m3n_s": 3.5,
    }
    parts = (
        Part(before=("substance", "preset", "boundary_ppm")),
        Part(_("The outlet"), ("height_m", "velocity_m_s", "temperature_c", "flow_m3n_s", "flow_15c_m3_s", "capped")),
    )

    substance = item_field(
        _("Substance"),
        [key for key, each in SUBSTANCES.items() if each.has_outlet_standard],
        _("The other nine have no outlet standard."),
    )

    def gather(self, values: dict[str, Any]) -> dict[str, Any]:
        if values["flow_m3n_s"] is not None and values["flow_15c_m3_s"] is not None:
            raise Refusal("flow_15c_m3_s", both(_("Enter one of the two flows, not both.")))
        boundary = self.boundary(values, values["substance"])
        return {"substance": values["substance"], "boundary_ppm": boundary, **self.outlet(values)}

    def facts(self) -> list[Fact]:
        limit = quantity(self.result["limit_m3n_h"], "m³N/h", 6) if self.result["applies"] else NOT_APPLICABLE
        return [(LIMIT, limit), (_("Corrected height"), quantity(self.result["corrected_height_m"], "m"))]


class OutletOdorLimitForm(OutletForm):
    calculation = "outlet-odor-limit"
    about = _("An odor index for an outlet under 15 m, or an emission rate from 15 m, with the curve of F(x).")
    example = {
        "boundary_index": 12,
        "height_m": 30,
        "diameter_m": 0.8,
        "building_height_m": 16,
        "velocity_m_s": 10,
        "temperature_c": 30,
        "flow_m3n_s": 4.5,
        "outlet_to_boundary_m": 40,
        "building_to_boundary_m": 25,
    }
    parts = (
        Part(_("The outlet"), ("height_m", "diameter_m", "area_m2", "building_height_m")),
        Part(_("For an outlet of 15 m or more"), (*GAS, *SITE, "f_max"), folded=True),
    )

    boundary_index = WholeNumberField(label=_("The zone's boundary odor index"), help_text=_("From 10 to 21."))

    def gather(self, values: dict[str, Any]) -> dict[str, Any]:
        return {"boundary_index": values["boundary_index"], **self.outlet(values)}

    def facts(self) -> list[Fact]:
        result = self.result
        if result["kind"] == "index":
            return [
                (_("Limit of the odor index"), result["limit_index"]),
                (_("Before rounding"), quantity(result["exact_index"])),
            ]
        return [
            (_("Limit of the odor emission rate"), quantity(result["exact_m3n_min"], "m³N/min", 6)),
            (_("The same as an odor index, at this flow"), f"{result['equivalent_index']:.1f}"),
            ("Fmax", quantity(result["f_max"], "s/m³N")),
        ]


class VerdictForm(BoundaryPpmForm, OutletForm):
    calculation = "verdict"
    about = _("Whether one measured value meets a standard, by the national formulas. Nothing is recorded.")
    example = {
        "kind": "boundary",
        "item": "trimethylamine",
        "value": 7,
        "unit": "ppb",
        "preset": "2.5",
        "sampled_on": "2025-06-10",
    }
    parts = (
        Part(before=("kind", "item", "value", "less_than", "unit", "sampled_on")),
        Part(_("The standard"), ("boundary_index", "preset", "boundary_ppm")),
        Part(_("For effluent"), ("effluent_flow_m3_s",), folded=True),
        Part(
            _("For an outlet"),
            ("height_m", "diameter_m", "area_m2", "building_height_m", *GAS, "dry_flow_m3n_h", *SITE, "f_max"),
            folded=True,
        ),
    )

    kind = forms.ChoiceField(
        label=_("Where it was measured"),
        choices=lambda: [(kind, local(name)) for kind, name in KIND_NAMES.items()],
        initial="boundary",
        widget=forms.RadioSelect(attrs={"class": "inline"}),
    )
    item = item_field(_("Item"), ITEM_NAMES)
    value = number(_("Measured value"), required=True)
    less_than = forms.BooleanField(label=_("Less than this value"), required=False)
    unit = forms.ChoiceField(
        label=_("Unit"),
        choices=[
            ("", _("None (odor index)")),
            *((unit, UNIT_SYMBOLS.get(unit, unit)) for unit in ("ppm", "ppb", "mg/L", "ug/L", "m3N/h", "m3N/min")),
        ],
        required=False,
    )
    sampled_on = forms.DateField(label=_("Day of sampling"), initial=timezone.localdate)
    boundary_index = WholeNumberField(
        label=_("The zone's boundary odor index"), help_text=_("For an odor index. From 10 to 21."), required=False
    )
    height_m = number(_("Height of the outlet (m)"))
    effluent_flow_m3_s = number(_("Effluent flow (m³/s)"), _("Divide a flow in m³ a day by 86,400."))

    def gather(self, values: dict[str, Any]) -> dict[str, Any]:
        item, kind = values["item"], values["kind"]
        reading = {name: values[name] for name in ("kind", "item", "value", "less_than", "unit")}
        if kind == "outlet":
            reading["outlet"] = self.outlet(values)
        if kind == "effluent":
            reading["effluent_flow_m3_s"] = values["effluent_flow_m3_s"]
        if item == ODOR_INDEX:
            standards = {"regime": "index", "boundary_index": values["boundary_index"]}
        else:
            standards = {"regime": "substances", "boundary_ppm": {item: self.boundary(values, item)}}
        return {"reading": reading, "standards": standards, "sampled_on": values["sampled_on"]}

    def box_for(self, path: str) -> str:
        return "boundary_ppm" if "boundary_ppm" in path else super().box_for(path.rpartition(".")[2])

    def facts(self) -> list[Fact]:
        result = self.result
        unit = UNIT_SYMBOLS.get(result["unit"], result["unit"])
        return [
            (_("Verdict"), local(VERDICT_NAMES[result["verdict"]]).capitalize()),
            (_("Measured value"), f"{'< ' if self.cleaned_data['less_than'] else ''}{result['value']} {unit}"),
            (LIMIT, f"{result['limit']} {unit}" if result["limit"] else "—"),
        ]
