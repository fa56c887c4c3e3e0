"""What a facility does with one substance in a year: the input of an estimate."""

from typing import Annotated, Literal, Self

from pydantic import Field, StrictStr, model_validator

from odorcalc.emissions.manual.table import Destination
from odorcalc.emissions.treatment import DECOMPOSES_TOO_MUCH, Percent, ResidueTo
from odorcalc.inputs import Input, NotNegative, Positive
from odorcalc.refusal import Refusal
from odorcalc.substances import SubstanceKey
from odorcalc.text import text

Key = Annotated[StrictStr, Field(max_length=60)]
AmountUnit = Literal["kg", "t", "L", "kL"]
GasForm = Literal["dust", "organic", "soluble-organic", "inorganic"]
WaterForm = Literal["suspended-inorganic", "suspended-organic", "dissolved-inorganic", "dissolved-organic"]
MOST_DEVICES = 3
NEEDS_DENSITY = text(
    "質量と体積を換算するため、密度（kg/L）を入力してください。",
    "Enter the density in kg/L, to go between mass and volume.",
)


class Device(Input):
    """A device of the manual's table. The facility's own rates replace the table's; "other" has only those."""

    device: Key
    removal_pct: Percent | None = None
    decomposition_pct: Percent | None = None
    residue_to: ResidueTo = "waste"

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.removal_pct is None and (self.device == "other" or self.decomposition_pct is not None):
            raise Refusal("removal_pct", text("除去率を入力してください。", "Enter the removal rate."))
        if (self.decomposition_pct or 0) > (self.removal_pct or 0):
            raise Refusal("decomposition_pct", DECOMPOSES_TOO_MUCH)
        return self


Devices = Annotated[tuple[Device, ...], Field(max_length=MOST_DEVICES)]


class Activity(Input):
    """`amount` is of the material, of which `content_pct` by mass is the substance."""

    process: Key
    row: Key
    variant: Key = ""
    substance: SubstanceKey | None = None  # where it is one of the 22
    amount: Positive
    unit: AmountUnit = "kg"
    density_kg_l: Annotated[Positive, Field(le=25)] | None = None
    content_pct: Annotated[Positive, Field(le=100)] = 100
    quantities: dict[Key, NotNegative] = {}
    own_factors: dict[Key, NotNegative] = {}
    rest_to: Destination | None = None
    gas_form: GasForm | None = None
    gas_devices: Devices = ()
    water_form: WaterForm | None = None
    water_devices: Devices = ()

    @property
    def density(self) -> float:
        if self.density_kg_l is None:
            raise Refusal("density_kg_l", NEEDS_DENSITY)
        return self.density_kg_l

    @property
    def material_kg(self) -> float:
        thousands = 1000 if self.unit in ("t", "kL") else 1
        return self.amount * thousands * (self.density if self.unit in ("L", "kL") else 1)

    def quantity(self, key: str) -> float:
        match key:
            case "handled_kg":
                return self.material_kg * self.content_pct / 100
            case "material_t":
                return self.material_kg / 1000
            case "volume_kl":
                return self.material_kg / self.density / 1000
            case "content":
                return self.content_pct / 100
            case "density_kg_l":
                return self.density
        if key not in self.quantities:
            raise Refusal(
                f"quantities.{key}",
                text("入力してください。なければ 0 とします。", "This is required. Enter 0 if there was none."),
            )
        return self.quantities[key]
