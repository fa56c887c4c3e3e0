"""water-concentration: table 2, third part, by headspace."""

from typing import Annotated

from pydantic import Field
from typing_extensions import TypedDict

from odorcalc.articles import instrumental_table
from odorcalc.inputs import Input, NotNegative, Number, Positive
from odorcalc.instrumental.calibration import Calibration, Line, read_line
from odorcalc.instrumental.gas import ONE_SOURCE, Pressure
from odorcalc.instrumental.methods import molar_mass_g_mol
from odorcalc.readings import Kelvin
from odorcalc.refusal import Refusal
from odorcalc.substances import SubstanceKey
from odorcalc.text import text
from odorcalc.trace import Trace, Working, show

HENRY_L_KG = {"methyl-mercaptan": 83.1, "hydrogen-sulfide": 322, "dimethyl-sulfide": 38.0, "dimethyl-disulfide": 18.4}
GAS_CONSTANT = 8.31
PH_RANGE = (3.0, 4.0)
BATH_RANGE_K = (302.8, 303.35)  # 30 ± 0.2 °C, whether 0 °C is taken as 273 K or 273.15 K
ARTICLE = instrumental_table(2)

VialVolume = Annotated[Positive, Field(le=1)]
Temperate = Annotated[Kelvin, Field(le=373)]


class WaterConcentrationInput(Input):
    substance: SubstanceKey
    headspace_ppm: Annotated[NotNegative, Field(le=10**6)] | None = None
    calibration: Calibration | None = None  # with amounts in ppm
    liquid_l: VialVolume
    gas_l: VialVolume
    room_temperature_k: Temperate
    bath_temperature_k: Temperate
    pressure_kpa: Pressure
    ph: Number


class WaterConcentration(TypedDict):
    mg_l: float
    outside_calibration: bool
    lines: list[Line]
    trace: Trace


def water_concentration(given: WaterConcentrationInput) -> WaterConcentration:
    _check(given)
    working = Working()
    lines = [read_line(given.calibration, "ppm", ARTICLE, working, "calibration")] if given.calibration else []
    headspace = lines[0]["amount"] if lines else given.headspace_ppm or 0
    henry, mass = HENRY_L_KG[given.substance], molar_mass_g_mol(given.substance)
    bath, liquid = given.bath_temperature_k, given.liquid_l
    a = given.room_temperature_k / bath * henry
    b = henry * given.pressure_kpa * mass * 1e-3 / (GAS_CONSTANT * bath)
    mg_l = (liquid + b * given.gas_l) / (a * liquid) * headspace
    working.step(
        text("係数 a", "Coefficient a"),
        ARTICLE,
        formula="a = TR / T × KH",
        numbers=f"{show(given.room_temperature_k)} / {show(bath)} × {henry}",
        result=show(a),
    )
    working.step(
        text("係数 b", "Coefficient b"),
        ARTICLE,
        formula="b = KH × P × MA × 10^−3 / (R × T)",
        numbers=f"{henry} × {show(given.pressure_kpa)} × {mass} × 10^−3 / (8.31 × {show(bath)})",
        result=show(b),
    )
    working.step(
        text("排出水中の濃度", "Concentration in the water"),
        ARTICLE,
        formula="CL = (VL + b × Vg) / (a × VL) × Ch",
        numbers=f"({show(liquid)} + {show(b)} × {show(given.gas_l)}) / ({show(a)} × {show(liquid)}) × "
        f"{show(headspace)}",
        result=f"{show(mg_l)} mg/L",
    )
    if not BATH_RANGE_K[0] <= bath <= BATH_RANGE_K[1]:
        working.warn(
            text("恒温水槽は 30 ± 0.2 ℃ に保つこととされています。", "The method keeps the bath at 30 ± 0.2 °C.")
        )
    outside = any(line["outside_range"] for line in lines)
    return {"mg_l": mg_l, "outside_calibration": outside, "lines": lines, "trace": working.trace()}


def _check(given: WaterConcentrationInput) -> None:
    if given.substance not in HENRY_L_KG:
        raise Refusal(
            "substance",
            text(
                "この方法で測るのは、硫黄化合物の 4 物質だけです。", "The method is for the four sulfur compounds only."
            ),
        )
    if (given.headspace_ppm is None) == (given.calibration is None):
        raise Refusal("headspace_ppm", ONE_SOURCE)
    if not PH_RANGE[0] <= given.ph <= PH_RANGE[1]:
        raise Refusal(
            "ph",
            text(
                "試験後の pH が 3.0〜4.0 でないため、この測定は無効です。塩酸の量を見直して、やり直してください。",
                "The test is void, as the pH afterwards is outside 3.0–4.0. Adjust the acid and repeat it.",
            ),
        )
