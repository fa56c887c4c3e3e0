"""Calculations that help an officer's advice and diary."""

import re
from datetime import date
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.calculators.forms.base import CalculationForm, Fact, Grid, Part, item_field, number, quantity
from apps.core.dates import era_date
from apps.core.forms import WholeNumberField
from apps.core.models import ClosedDay
from apps.core.text import display, local
from odorcalc import SUBSTANCES
from odorcalc.emissions.manual.guides import HENRY, UNIT_SIZES, printed

STAGE_FIGURES = ("removal_pct", "decomposition_pct", "residue_to")
RESIDUES = [("", _("Waste")), ("water", _("Water")), ("air", _("Air"))]
UNIT_CHOICES = [(unit, printed(unit)) for unit in UNIT_SIZES]


class OdorIntensityForm(CalculationForm):
    calculation = "odor-intensity"
    about = _("How strong a concentration smells, on the scale from 0 to 5, or the other way round. For advice only.")
    example = {"substance": "hydrogen-sulfide", "ppm": 0.5}

    substance = item_field(_("Substance"), SUBSTANCES)
    ppm = number(_("Concentration (ppm)"))
    intensity = number(_("Or an odor intensity, from 0 to 5"))

    def facts(self) -> list[Fact]:
        facts: list[Fact] = [
            (_("Odor intensity"), f"{self.result['intensity']:.1f}"),
            (_("Concentration"), quantity(self.result["ppm"], "ppm", 3)),
        ]
        ordered = facts if "ppm" in self.given else facts[::-1]
        return [*ordered, (_("How it smells"), local(self.result["description"]))]


class PeriodEndForm(CalculationForm):
    calculation = "period-end"
    about = _("The day on which a period ends, as the Civil Code counts it.")
    example = {"event_on": "2026-02-03", "length": 3, "unit": "months", "filing": "on"}

    event_on = forms.DateField(
        label=_("Day of the event"), help_text=_("Such as the day on which a letter was served.")
    )
    length = WholeNumberField(label=_("Length of the period"))
    unit = forms.ChoiceField(
        label=_("Unit"),
        choices=[
            ("days", pgettext_lazy("period", "days")),
            ("weeks", pgettext_lazy("period", "weeks")),
            ("months", pgettext_lazy("period", "months")),
            ("years", pgettext_lazy("period", "years")),
        ],
        initial="days",
        widget=forms.RadioSelect(attrs={"class": "inline"}),
    )
    count_first_day = forms.BooleanField(
        label=_("The day of the event counts"),
        help_text=_("Where the period starts at midnight, or the text says “counted from” that day."),
        required=False,
    )
    filing = forms.BooleanField(
        label=_("It is a deadline for filing with the municipality"),
        help_text=_("It then moves off weekends, holidays and your office's closed days."),
        required=False,
    )

    def gather(self, values: dict[str, Any]) -> dict[str, Any]:
        if not (values["filing"] and self.user):
            return values
        closed = ClosedDay.objects.visible_to(self.user).filter(day__gte=values["event_on"]).order_by("day")
        return values | {"closed_days": list(closed.values_list("day", flat=True)[:1000])}

    def facts(self) -> list[Fact]:
        first, last = (date.fromisoformat(self.result[name]) for name in ("first_day", "last_day"))
        return [
            (_("Last day"), display(last)),
            (_("In the era's years"), era_date(last)),
            (_("First day counted"), display(first)),
        ]


class TreatmentForm(CalculationForm):
    calculation = "treatment"
    about = _("What is left after deodorizers or other treatments in series, and where the rest goes.")
    example = {"inflow_kg": 1200, "s0_removal_pct": 80, "s1_removal_pct": 95, "s1_decomposition_pct": 95}
    grid = Grid(
        _("Stage"),
        (_("Removed (%)"), _("Decomposed (%)"), _("The residue goes to")),
        [[f"s{row}_{figure}" for figure in STAGE_FIGURES] for row in range(8)],
        2,
    )
    parts = (Part(_("The stages, in order"), grid=grid, help=_("Both rates are shares of what reaches the stage.")),)

    inflow_kg = number(_("Amount that enters (kg)"), required=True)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.add_grid(
            self.grid, lambda column: forms.ChoiceField(choices=RESIDUES, required=False) if column == 2 else number("")
        )

    def gather(self, values: dict[str, Any]) -> dict[str, Any]:
        stages = [dict(zip(STAGE_FIGURES, row, strict=True)) for row in self.filled_rows(self.grid)]
        return {"inflow_kg": values["inflow_kg"], "stages": stages or [{}]}

    def box_for(self, path: str) -> str:
        return re.sub(r"^stages\.(\d+)\.", r"s\1_", path)

    def facts(self) -> list[Fact]:
        labels = {
            "released_kg": _("Passes every stage"),
            "decomposed_kg": _("Decomposed"),
            "to_waste_kg": _("Residue to waste"),
            "to_water_kg": _("Residue to water"),
            "to_air_kg": _("Residue to air"),
        }
        return [(label, quantity(self.result[name], "kg")) for name, label in labels.items()]


class AirOrWaterForm(CalculationForm):
    calculation = "air-or-water"
    about = _("Where most of a substance goes when a process uses water, by Henry's constant.")
    example = {"vapor_pressure_pa": 3800, "molar_mass_g_mol": 92.1, "solubility_mg_l": 526, "meets_water": "on"}

    vapor_pressure_pa = number(_("Vapor pressure (Pa)"), _("The safety data sheet gives these three."), required=True)
    molar_mass_g_mol = number(_("Molar mass (g/mol)"), required=True)
    solubility_mg_l = number(_("Solubility in water (mg/L)"), required=True)
    meets_water = forms.BooleanField(label=_("The substance meets water in the process"), required=False, initial=True)

    def facts(self) -> list[Fact]:
        tendency = next(row.labels[0] for row in HENRY.rows if row.key == self.result["tendency"])
        henry = quantity(self.result["henry_pa_m3_mol"], "Pa·m³/mol")
        return [(_("Where it goes"), local(tendency)), (_("Henry's constant"), henry)]


class UnitConversionForm(CalculationForm):
    calculation = "unit-conversion"
    about = _("Between the units that data sheets and purchase records use.")
    example = {"value": 5, "from_unit": UNIT_CHOICES[1][0], "to_unit": UNIT_CHOICES[0][0]}

    value = number(_("Value"), required=True)
    from_unit = forms.ChoiceField(label=_("From this unit"), choices=UNIT_CHOICES)
    to_unit = forms.ChoiceField(label=_("To this unit"), choices=UNIT_CHOICES)

    def facts(self) -> list[Fact]:
        return [(_("Value"), quantity(self.result["value"], printed(self.result["unit"]), 6))]
