"""A measured value, with what must be known to judge it."""

import math
from decimal import Decimal
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from odorcalc.inputs import Exact, Flag, Input, NotNegative, Number, Positive, PositiveExact
from odorcalc.refusal import Refusal
from odorcalc.standards import Kind
from odorcalc.substances import ODOR_INDEX, ItemKey
from odorcalc.text import Text, text

Unit = Literal["", "ppm", "ppb", "mg/L", "ug/L", "m3N/h", "m3N/min"]
UNIT_SYMBOLS = {"ug/L": "µg/L", "m3N/h": "m³N/h", "m3N/min": "m³N/min"}
KIND_NAMES: dict[Kind, Text] = {
    "boundary": text("敷地境界", "site boundary"),
    "outlet": text("気体排出口", "outlet"),
    "effluent": text("排出水", "effluent"),
}
THOUSANDTHS: dict[Unit, Unit] = {"ppb": "ppm", "ug/L": "mg/L"}
LARGEST_BY_UNIT = {"": 99, "ppm": 10**6, "mg/L": 10**6}


def units_for(kind: Kind, item: str) -> tuple[Unit, ...]:
    """The first is the usual one. An odor index has none; in m³N/min it is an outlet's emission rate."""
    if item == ODOR_INDEX:
        return ("", "m3N/min") if kind == "outlet" else ("",)
    if kind == "effluent":
        return ("mg/L", "ug/L")
    return ("ppm", "ppb", "m3N/h") if kind == "outlet" else ("ppm", "ppb")


def _kelvin(temperature: float) -> float:
    if temperature < 200:
        raise Refusal(
            "",
            text(
                "200 K 未満です。摂氏の値なら 273 を足して、絶対温度で入力してください。",
                "This is under 200 K. If it is Celsius, add 273.",
            ),
        )
    return temperature


Kelvin = Annotated[Number, Field(le=2000), AfterValidator(_kelvin)]
Height = Annotated[Positive, Field(ge=0.01, le=500)]
BuildingHeight = Annotated[NotNegative, Field(le=700)]
Diameter = Annotated[Positive, Field(le=50)]
Area = Annotated[Positive, Field(le=2000)]
Velocity = Annotated[Positive, Field(le=340)]
GasFlow = Annotated[Positive, Field(le=10_000)]
Distance = Annotated[NotNegative, Field(le=20_000)]


OUTLET_FIELD_NAMES: dict[str, Text] = {
    "height_m": text("排出口の実高さ", "the outlet's height"),
    "diameter_m": text("排出口の口径（または断面積）", "the outlet's diameter or area"),
    "velocity_m_s": text("排出速度", "the gas velocity"),
    "temperature_k": text("排出ガスの温度", "the gas temperature"),
    "flow_m3n_s": text("排出ガスの流量", "the gas flow"),
    "flow_15c_m3_s": text("排出ガスの流量", "the gas flow"),
    "dry_flow_m3n_h": text("乾き排出ガス量", "the dry gas flow"),
    "building_height_m": text(
        "周辺最大建物の高さ（建物がなければ 0）", "the tallest nearby building's height (0 for none)"
    ),
    "outlet_to_boundary_m": text("排出口から敷地境界までの距離", "the distance from the outlet to the boundary"),
    "building_to_boundary_m": text(
        "周辺最大建物から敷地境界までの距離", "the distance from the building to the boundary"
    ),
}


def missing(field: str) -> Refusal:
    name = OUTLET_FIELD_NAMES[field]
    return Refusal(
        field, text(f"{name['ja']}が必要です。入力してください。", f"Enter {name['en']}. It is needed here.")
    )


class Outlet(Input):
    """What is known of an outlet. A verdict that needs more is undecided, and names what is missing."""

    height_m: Height
    diameter_m: Diameter | None = None
    area_m2: Area | None = None  # of an outlet that is not round
    velocity_m_s: Velocity | None = None
    temperature_k: Kelvin | None = None
    flow_m3n_s: GasFlow | None = None  # at 0 °C and 1 atm
    flow_15c_m3_s: GasFlow | None = None  # either flow is derived from the other
    dry_flow_m3n_h: Positive | None = None
    capped: Flag = False  # or pointing sideways
    building_height_m: BuildingHeight | None = None  # the tallest within ten of its own heights; 0 where there is none
    outlet_to_boundary_m: Distance | None = None
    building_to_boundary_m: Distance | None = None
    f_max: Positive | None = None  # from the Ministry's simulator

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.diameter_m and self.area_m2:
            raise Refusal(
                "area_m2",
                text("口径と断面積は、どちらか一方を入力してください。", "Give the diameter or the area, not both."),
            )
        return self

    @property
    def bore_m(self) -> float | None:
        """Ordinance 6-2: the diameter, or that of a circle of the same area."""
        return 2 * math.sqrt(self.area_m2 / math.pi) if self.area_m2 else self.diameter_m

    def known(self, field: str) -> float | None:
        """A field's value, or what follows from another field."""
        if field == "diameter_m":
            return self.bore_m
        if field == "flow_m3n_s" and not self.flow_m3n_s and self.flow_15c_m3_s:
            return self.flow_15c_m3_s * 273 / 288
        if field == "flow_15c_m3_s" and not self.flow_15c_m3_s and self.flow_m3n_s:
            return self.flow_m3n_s * 288 / 273
        return getattr(self, field)

    def need(self, field: str) -> float:
        if (value := self.known(field)) is None:
            raise missing(field)
        return value


class Reading(Input):
    kind: Kind
    item: ItemKey
    value: Annotated[Exact, Field(ge=0)]
    less_than: Flag = False
    unit: Unit = ""
    effluent_flow_m3_s: PositiveExact | None = None
    outlet: Outlet | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        units = units_for(self.kind, self.item)
        if self.unit not in units:
            named = ", ".join(units)
            wrong_unit = text(f"単位は次のいずれかにしてください: {named}", f"The unit must be one of: {named}")
            no_unit = text(
                "臭気指数に単位はありません。空欄にしてください。", "An odor index has no unit. Leave it empty."
            )
            raise Refusal("unit", no_unit if self.item == ODOR_INDEX else wrong_unit)
        value, unit = self.in_legal_unit()
        if value > LARGEST_BY_UNIT.get(unit, value):
            too_large = text("大きすぎます。値と単位を確認してください。", "Too large. Check the value and its unit.")
            not_index = text(
                "臭気指数としては大きすぎます。臭気濃度なら 10 × log（臭気濃度）に直してください。",
                "Too large for an odor index. If it is an odor concentration, enter 10 × its logarithm.",
            )
            raise Refusal("value", too_large if unit else not_index)
        if not unit and value != value.to_integral_value():
            raise Refusal(
                "value",
                text(
                    "臭気指数は整数です。四捨五入した値を入力してください。",
                    "An odor index is whole. Round it half up.",
                ),
            )
        if self.less_than and not value:
            raise Refusal("value", text("「0 未満」という値はありません。", "No value is less than 0."))
        return self

    def in_legal_unit(self) -> tuple[Decimal, Unit]:
        if self.unit in THOUSANDTHS:
            return self.value.scaleb(-3), THOUSANDTHS[self.unit]
        return self.value, self.unit
