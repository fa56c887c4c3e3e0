"""From an amount, or from calibration points and a peak, to a concentration."""

import re
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.calculators.forms.base import CalculationForm, Fact, Grid, Part, celsius, item_field, kelvin, number, quantity
from odorcalc import SUBSTANCES
from odorcalc.instrumental.methods import AMOUNT_SYMBOLS
from odorcalc.instrumental.water import HENRY_L_KG

MOST_POINTS = 10
POINT_FIGURES = ("amount", "response", "standard_amount", "standard_response")
ISOMERS = ("ortho", "meta", "para")
CONCENTRATION = _("Concentration")
BY_CALIBRATION = _("Or read it from a calibration line")
PRESSURE = _("Air pressure (kPa)"), _("1,013 hPa is 101.3 kPa.")


def points_grid(*columns: Any) -> Grid:
    rows = [[f"p{row}_{figure}" for figure in POINT_FIGURES[: len(columns)]] for row in range(MOST_POINTS)]
    return Grid(_("Point"), columns, rows, 4)


def example_points(*points: tuple[float, float]) -> dict[str, object]:
    return {
        f"p{row}_{figure}": value
        for row, point in enumerate(points)
        for figure, value in zip(POINT_FIGURES, point, strict=False)
    }


class CalibratedForm(CalculationForm):
    grid: Grid

    response = number(_("The sample's response"), _("Its peak area, peak height or absorbance."))

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.add_grid(self.grid, lambda _column: number(""))

    def calibration(self, values: dict[str, Any]) -> dict[str, Any] | None:
        points = [dict(zip(POINT_FIGURES, row, strict=False)) for row in self.filled_rows(self.grid)]
        sample = {figure: values.get(figure) for figure in POINT_FIGURES[1:]}
        return {"points": points, **sample} if points or any(each is not None for each in sample.values()) else None

    def box_for(self, path: str) -> str:
        if cell := re.fullmatch(r"calibration\.points(?:\.(\d+)\.(\w+))?", path):
            return f"p{cell[1] or 0}_{cell[2] or 'amount'}"
        return "ortho" if path.startswith("isomers") else super().box_for(path.removeprefix("calibration."))


class GasConcentrationForm(CalibratedForm):
    calculation = "gas-concentration"
    about = _("All eight tables: from an amount, or from calibration points and a peak, to ppm and an outlet's flow.")
    example = {
        "substance": "toluene",
        "unit": "ug",
        "gas_volume_l": 1,
        "temperature_c": 22,
        "pressure_kpa": 100.8,
        "response": 5230,
        **example_points((10, 1210), (25, 2980), (50, 6040), (100, 11950)),
    }
    grid = points_grid(_("Amount"), _("Response"), _("Internal standard's amount"), _("Internal standard's response"))
    parts = (
        Part(before=("substance", "gas_volume_l", "temperature_c", "pressure_kpa")),
        Part(_("What the analysis found"), ("unit", "amount", "aliquot_ml")),
        Part(
            BY_CALIBRATION,
            grid=grid,
            after=POINT_FIGURES[1:],
            help=_("Leave the internal standard's boxes empty unless one was used, as for aldehydes by DNPH."),
            folded=True,
        ),
        Part(_("Or, for xylene, the amount of each isomer"), ISOMERS, folded=True),
        Part(_("Outlet flow and limit of determination"), ("dry_flow_m3n_h", "determination_limit_ppm"), folded=True),
    )

    substance = item_field(_("Substance"), SUBSTANCES)
    gas_volume_l = number(_("Volume of gas sampled (L)"), required=True)
    temperature_c = celsius(_("Temperature at the gas meter (°C)"), 100, required=True)
    pressure_kpa = number(*PRESSURE, required=True)
    unit = forms.ChoiceField(
        label=_("Unit of the amount"),
        help_text=_(
            "µL for ammonia, sulfur compounds, fatty acids and aldehydes by GC-MS; ng for trimethylamine; else µg."
        ),
        choices=list(AMOUNT_SYMBOLS.items()),
        widget=forms.RadioSelect(attrs={"class": "inline"}),
    )
    amount = number(_("Amount found"))
    aliquot_ml = number(
        _("Aliquot analysed (mL)"), _("Only for ammonia and trimethylamine. 10 mL of the 50 mL, if left empty.")
    )
    standard_amount = number(_("Internal standard's amount in the sample"))
    standard_response = number(_("Internal standard's response in the sample"))
    ortho = number(_("o-xylene"))
    meta = number(_("m-xylene"), _("If m- and p-xylene share a peak, enter it here."))
    para = number(_("p-xylene"))
    dry_flow_m3n_h = number(_("Dry gas flow (m³N/h)"), _("It turns a concentration into the substance's flow."))
    determination_limit_ppm = number(_("The laboratory's own limit of determination (ppm)"))

    def gather(self, values: dict[str, Any]) -> dict[str, Any]:
        names = ("substance", "gas_volume_l", "temperature_c", "pressure_kpa", "unit", "amount", "aliquot_ml")
        given = {name: values.get(name) for name in (*names, "dry_flow_m3n_h", "determination_limit_ppm")}
        isomers = [{"amount": values[name]} for name in ISOMERS if values.get(name) is not None]
        return given | {"calibration": self.calibration(values), "isomers": isomers or None}

    def facts(self) -> list[Fact]:
        result = self.result
        limit, computed = quantity(result["determination_limit_ppm"], "ppm"), quantity(result["ppm"], "ppm")
        facts: list[Fact] = [(CONCENTRATION, f"< {limit}" if result["below_determination_limit"] else computed)]
        if "flow_m3n_h" in result:
            facts.append((_("Flow of the substance"), quantity(result["flow_m3n_h"], "m³N/h")))
        return [*facts, (_("Limit of determination"), limit)]


class WaterConcentrationForm(CalibratedForm):
    calculation = "water-concentration"
    about = _("A sulfur compound in effluent, in mg/L, by the headspace method.")
    example = {
        "substance": "hydrogen-sulfide",
        "headspace_ppm": 8,
        "liquid_l": 0.05,
        "gas_l": 0.07,
        "room_temperature_c": 23,
        "bath_temperature_c": 30,
        "pressure_kpa": 101.1,
        "ph": 3.4,
    }
    renamed = {"room_temperature_k": "room_temperature_c", "bath_temperature_k": "bath_temperature_c"}
    grid = points_grid(_("Concentration (ppm)"), _("Response"))
    parts = (
        Part(_("What the analysis found"), ("headspace_ppm",)),
        Part(BY_CALIBRATION, grid=grid, after=("response",), folded=True),
    )

    substance = item_field(_("Substance"), HENRY_L_KG)
    liquid_l = number(_("Volume of water in the vial (L)"), _("50 mL is 0.05 L."), required=True, initial="0.05")
    gas_l = number(_("Volume of the headspace (L)"), _("The vial's whole volume, less the water."), required=True)
    room_temperature_c = celsius(_("Room temperature when the vial was filled (°C)"), 100, required=True)
    bath_temperature_c = celsius(_("Temperature of the bath (°C)"), 100, required=True)
    pressure_kpa = number(*PRESSURE, required=True)
    ph = number(_("pH after the test"), _("The test is void outside 3.0 to 4.0."), required=True)
    headspace_ppm = number(_("Concentration in the headspace (ppm)"))

    def gather(self, values: dict[str, Any]) -> dict[str, Any]:
        names = ("substance", "liquid_l", "gas_l", "pressure_kpa", "ph", "headspace_ppm")
        temperatures = {name: kelvin(values[box]) for name, box in self.renamed.items()}
        return {name: values.get(name) for name in names} | temperatures | {"calibration": self.calibration(values)}

    def facts(self) -> list[Fact]:
        return [(CONCENTRATION, quantity(self.result["mg_l"], "mg/L"))]
