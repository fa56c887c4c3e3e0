"""The standards of one zone, as its notice states them (Act 4)."""

from datetime import date
from decimal import Decimal
from typing import Annotated, Literal, Self

from pydantic import Field, StrictStr, model_validator

from odorcalc.inputs import REQUIRED, Input, NotNegative, Positive, PositiveExact, Whole
from odorcalc.refusal import Refusal
from odorcalc.substances import INTENSITIES, ODOR_INDEX, SUBSTANCES, ItemKey, SubstanceKey
from odorcalc.text import text
from odorcalc.trace import show

Regime = Literal["substances", "index"]
Kind = Literal["boundary", "outlet", "effluent"]

INDEX_RANGE = (10, 21)  # Ordinance 6
EFFLUENT_INDEX_MARGIN = 16  # Ordinance 6-3
# The day from which each of the six standards could be set.
STANDARD_EXISTS_FROM: dict[tuple[Regime, Kind], date] = {
    ("substances", "boundary"): date(1972, 5, 31),
    ("substances", "outlet"): date(1972, 5, 31),
    ("substances", "effluent"): date(1995, 4, 1),
    ("index", "boundary"): date(1996, 4, 1),
    ("index", "outlet"): date(1999, 9, 13),
    ("index", "effluent"): date(2001, 4, 1),
}

Index = Annotated[Whole, Field(ge=1, le=99)]
OutletRuleKind = Literal["index", "rate", "rate-per-height-squared", "rate-over-f-max", "ppm", "flow"]
OTHER_REGIME = text(
    "この規制方式では使わない値です。空欄にしてください。", "This belongs to the other regime. Remove it."
)


def check_boundary_index(index: int, field: str = "boundary_index") -> None:
    lowest, highest = INDEX_RANGE
    if not lowest <= index <= highest:
        raise Refusal(
            field,
            text(
                f"敷地境界の臭気指数の規制基準は {lowest} 以上 {highest} 以下です（施行規則第6条）。",
                f"A boundary odor index standard lies from {lowest} to {highest} (Ordinance 6).",
            ),
        )


def check_boundary_ppm(key: str, ppm: Decimal, field: str = "boundary_ppm") -> None:
    name, (lowest, highest) = SUBSTANCES[key].name, SUBSTANCES[key].range_ppm
    if not lowest <= ppm <= highest:
        raise Refusal(
            field,
            text(
                f"{name['ja']}の敷地境界の規制基準は {show(lowest)} ppm 以上 {show(highest)} ppm 以下です"
                "（施行規則別表第1）。",
                f"A boundary standard for {name['en']} lies from {show(lowest)} to {show(highest)} ppm "
                "(Ordinance Table 1).",
            ),
        )


class OutletRule(Input):
    """One cell of a notice's own outlet table. `from` is inclusive and `below` is not.

    By `kind`, `value` is an odor index; an emission rate in m³N/min; c in qt = c·Ho²; c in qt = c / Fmax;
    a substance's ppm; or its flow in m³N/h. `building` compares the outlet's real height with 2.5 times the building's.
    """

    item: ItemKey = ODOR_INDEX
    height_from_m: NotNegative = 0
    height_below_m: Positive | None = None
    diameter_from_m: NotNegative = 0
    diameter_below_m: Positive | None = None
    building: Literal["any", "under-2.5", "from-2.5"] = "any"
    kind: OutletRuleKind = "index"
    value: PositiveExact

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.item == ODOR_INDEX) == (self.kind in ("ppm", "flow")):
            raise Refusal("kind", text("項目に合う基準の種類を選んでください。", "Choose a kind that suits the item."))
        if self.kind == "index" and (self.value != self.value.to_integral_value() or self.value > 99):
            raise Refusal("value", text("臭気指数は 99 以下の整数です。", "An odor index is a whole number up to 99."))
        for field, (start, end) in zip(("height_below_m", "diameter_below_m"), self.spans, strict=True):
            if end <= start:
                raise Refusal(field, text("下限より大きい値にしてください。", "Enter a value over the lower bound."))
        return self

    @property
    def spans(self) -> tuple[tuple[float, float], tuple[float, float]]:
        """Of height, then of diameter."""
        endless = float("inf")
        return (
            (self.height_from_m, self.height_below_m or endless),
            (self.diameter_from_m, self.diameter_below_m or endless),
        )

    def overlaps(self, other: "OutletRule") -> bool:
        return (
            self.item == other.item
            and {self.building, other.building} != {"under-2.5", "from-2.5"}
            and all(a[0] < b[1] and b[0] < a[1] for a, b in zip(self.spans, other.spans, strict=True))
        )


class Standards(Input):
    """The outlet and effluent limits follow from the boundary standard, unless the notice states its own.

    `effluent_mg_l` holds three values a substance: for a flow up to 0.001 m³/s, up to 0.1, and over; None leaves one
    to the formula. Naming a `local_ordinance` (Act 23) lifts the national range, and its verdicts ground nothing
    under Act 8.
    """

    regime: Regime
    boundary_index: Index | None = None
    boundary_ppm: dict[SubstanceKey, PositiveExact] = {}
    effluent_index: Index | None = None
    effluent_mg_l: dict[SubstanceKey, tuple[PositiveExact | None, PositiveExact | None, PositiveExact | None]] = {}
    outlet_rules: Annotated[tuple[OutletRule, ...], Field(max_length=200)] = ()
    local_ordinance: Annotated[StrictStr, Field(max_length=200)] = ""

    @classmethod
    def for_index(cls, index: int) -> Self:
        return cls.parse({"regime": "index", "boundary_index": index})

    @classmethod
    def for_intensity(cls, intensity: str | float | Decimal) -> Self:
        """All 22 substances at odor intensity 2.5, 3.0 or 3.5."""
        name = "3.0" if str(intensity) == "3" else str(intensity)
        if name not in INTENSITIES:
            raise Refusal("intensity", text("2.5、3.0、3.5 から選んでください。", "Choose 2.5, 3.0 or 3.5."))
        column = INTENSITIES.index(name)
        ppm = {key: substance.presets_ppm[column] for key, substance in SUBSTANCES.items()}
        return cls.parse({"regime": "substances", "boundary_ppm": ppm})

    @property
    def intensity(self) -> str | None:
        """The preset that the boundary standards equal, if any."""
        return next((name for name in INTENSITIES if self.for_intensity(name).boundary_ppm == self.boundary_ppm), None)

    @property
    def items(self) -> list[str]:
        return [ODOR_INDEX] if self.regime == "index" else [key for key in SUBSTANCES if key in self.boundary_ppm]

    @model_validator(mode="after")
    def _check(self) -> Self:
        by_index, by_substance = ("boundary_index", "effluent_index"), ("boundary_ppm", "effluent_mg_l")
        own, foreign = (by_index, by_substance) if self.regime == "index" else (by_substance, by_index)
        if not getattr(self, own[0]):
            raise Refusal(own[0], REQUIRED)
        for field in foreign:
            if getattr(self, field):
                raise Refusal(field, OTHER_REGIME)
        self._check_tables()
        if not self.local_ordinance.strip():
            self._check_national_rules()
        return self

    def _check_tables(self) -> None:
        unfounded = text(
            "先にこの項目の敷地境界の規制基準を定めてください。", "Set this item's boundary standard first."
        )
        for key in self.effluent_mg_l:
            if key not in self.boundary_ppm:
                raise Refusal(f"effluent_mg_l.{key}", unfounded)
        for row, rule in enumerate(self.outlet_rules):
            if rule.item not in self.items:
                raise Refusal(f"outlet_rules.{row}.item", unfounded)
            for number, earlier in enumerate(self.outlet_rules[:row], 1):
                if rule.overlaps(earlier):
                    raise Refusal(
                        f"outlet_rules.{row}",
                        text(
                            f"{number} 行目と範囲が重なっています。高さか口径の範囲を分けてください。",
                            f"This overlaps row {number}. Give them separate heights or diameters.",
                        ),
                    )

    def _check_national_rules(self) -> None:
        not_in_law = text("この物質には、法に基づくこの規制基準はありません。", "The Act sets no such standard for it.")
        if self.boundary_index is not None:
            check_boundary_index(self.boundary_index)
        for key, ppm in self.boundary_ppm.items():
            check_boundary_ppm(key, ppm, f"boundary_ppm.{key}")
        for key in self.effluent_mg_l:
            if not SUBSTANCES[key].has_effluent_standard:
                raise Refusal(f"effluent_mg_l.{key}", not_in_law)
        for row, rule in enumerate(self.outlet_rules):
            if rule.item != ODOR_INDEX and not SUBSTANCES[rule.item].has_outlet_standard:
                raise Refusal(f"outlet_rules.{row}.item", not_in_law)
            if rule.kind == "index" and rule.value < (self.boundary_index or 0):
                raise Refusal(
                    f"outlet_rules.{row}.value",
                    text(
                        "気体排出口の臭気指数は、敷地境界の規制基準以上にしてください（施行規則第6条の2第1項）。",
                        "An outlet's index standard is at least the boundary standard (Ordinance 6-2(1)).",
                    ),
                )
