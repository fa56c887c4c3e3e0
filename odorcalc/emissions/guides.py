"""air-or-water and unit-conversion: PRTR manual 4-3-7 and 4-3-8."""

from typing import Annotated

from pydantic import Field, StrictStr
from typing_extensions import TypedDict

from odorcalc.emissions.manual.guides import HENRY, UNIT_SIZES, UNITS, printed
from odorcalc.inputs import Flag, Input, NotNegative, Positive
from odorcalc.refusal import Refusal
from odorcalc.text import text
from odorcalc.trace import Trace, Working, show


class AirOrWaterInput(Input):
    vapor_pressure_pa: Positive
    molar_mass_g_mol: Positive
    solubility_mg_l: Positive
    meets_water: Flag = True


class AirOrWater(TypedDict):
    henry_pa_m3_mol: float
    tendency: str
    trace: Trace


def henry_band(henry_pa_m3_mol: float) -> str:
    """The outer and middle bands hold their own edges."""
    if henry_pa_m3_mol <= HENRY.number("water", "to"):
        return "water"
    if henry_pa_m3_mol < HENRY.number("either", "from"):
        return "mostly-water"
    if henry_pa_m3_mol <= HENRY.number("either", "to"):
        return "either"
    return "mostly-air" if henry_pa_m3_mol < HENRY.number("air", "from") else "air"


def air_or_water(given: AirOrWaterInput) -> AirOrWater:
    working = Working()
    working.rely_on("interpretation")
    henry = given.vapor_pressure_pa * given.molar_mass_g_mol / given.solubility_mg_l
    working.step(
        text("ヘンリー定数", "Henry's constant"),
        HENRY.citation,
        formula="H = p × M ÷ S",
        numbers=f"{show(given.vapor_pressure_pa)} × {show(given.molar_mass_g_mol)} ÷ {show(given.solubility_mg_l)}",
        result=f"{show(henry)} Pa·m³/mol",
    )
    tendency = henry_band(henry) if given.meets_water else "air"
    if given.meets_water:
        working.step(next(row.labels[0] for row in HENRY.rows if row.key == tendency), HENRY.citation)
    else:
        working.step(text("水と接しないため、全量が大気へ", "It never meets water, so all goes to air"), HENRY.citation)
    return {"henry_pa_m3_mol": henry, "tendency": tendency, "trace": working.trace()}


UnitName = Annotated[StrictStr, Field(max_length=20)]
# Superscripts, and the Greek and plain-letter spellings of micro.
_SPELLINGS = str.maketrans({"²": "2", "³": "3", "μ": "µ", "u": "µ"})


class UnitConversionInput(Input):
    value: NotNegative
    from_unit: UnitName
    to_unit: UnitName


class UnitConversion(TypedDict):
    value: float
    unit: str
    trace: Trace


def _size(unit: str, field: str) -> tuple[str, float]:
    if found := UNIT_SIZES.get(unit.strip().translate(_SPELLINGS)):
        return found
    named = ", ".join(UNIT_SIZES)
    raise Refusal(field, text(f"単位は次のいずれかにしてください: {named}", f"The unit must be one of: {named}"))


def unit_conversion(given: UnitConversionInput) -> UnitConversion:
    from_base, from_size = _size(given.from_unit, "from_unit")
    to_base, to_size = _size(given.to_unit, "to_unit")
    if from_base != to_base:
        raise Refusal(
            "to_unit", text("同じ種類の量の単位を選んでください。", "Choose a unit of the same kind of quantity.")
        )
    value, working = given.value * from_size / to_size, Working()
    working.rely_on("interpretation")
    working.step(
        UNITS.title,
        UNITS.citation,
        numbers=f"{show(given.value)} × {show(from_size)} ÷ {show(to_size)}",
        result=f"{show(value)} {printed(given.to_unit)}",
    )
    return {"value": value, "unit": given.to_unit, "trace": working.trace()}
