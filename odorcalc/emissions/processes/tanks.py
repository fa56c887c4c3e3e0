"""Storage tanks (PRTR manual 4-3-2)."""

import math

import numpy as np

from odorcalc.emissions.activity import Activity
from odorcalc.emissions.manual import general
from odorcalc.emissions.manual.table import Column, Row
from odorcalc.emissions.manual.words import SOLVENTS
from odorcalc.emissions.processes.base import Process, Term
from odorcalc.refusal import Refusal
from odorcalc.substances import SUBSTANCES
from odorcalc.text import Text, text
from odorcalc.trace import Working, show

BREATHING = Column("breathing", text("呼吸ロス", "Breathing loss"), "kg/d", "air", ("days",))
FILLING = Column("filling", text("受入ロス", "Filling loss"), "kg/kL", "air", ("volume_kl",))
WITHDRAWAL = Column("withdrawal", text("払出ロス", "Withdrawal loss"), "kg/kL", "air", ("volume_kl",))
REFUELLING = Column("refuelling", text("給油ロス", "Refuelling loss"), "kg/kL", "air", ("volume_kl",))
LOSSES = {
    "fixed-roof": [FILLING, BREATHING],
    "fixed-roof-vent": [FILLING, BREATHING],
    "floating-roof": [WITHDRAWAL],
    "underground": [FILLING, REFUELLING],
}
ANY_LIQUID = tuple(SUBSTANCES)
KINDS = (
    Row("fixed-roof", (text("固定屋根式タンク", "Fixed roof"),), (), ANY_LIQUID, "product"),
    Row(
        "fixed-roof-vent",
        (text("固定屋根式タンク（圧力ベント付き）", "Fixed roof with a pressure vent"),),
        (),
        ANY_LIQUID,
        "product",
    ),
    Row("floating-roof", (text("浮屋根式タンク", "Floating roof"),), (), ANY_LIQUID, "product"),
    Row("underground", (text("給油所の地下タンク", "Underground tank of a gas station"),), (), SOLVENTS, "product"),
)


def gasoline_loss(column_key: str, capacity_kl: float) -> float:
    cells = [(size, general.TANKS.cell(str(size), column_key)) for size, *_ in general.TANK_SIZES]
    sizes, losses = zip(*((size, cell) for size, cell in cells if isinstance(cell, float)), strict=True)
    if not sizes[0] <= capacity_kl <= sizes[-1]:
        raise Refusal(
            "quantities.capacity_kl",
            text(
                f"表にあるのは {sizes[0]} kL から {sizes[-1]:,} kL までです。範囲外のタンクには、"
                "独自の係数を入力してください。",
                f"The table runs from {sizes[0]} to {sizes[-1]:,} kL. For another size, enter the facility's own "
                "factor.",
            ),
        )
    return math.exp(np.interp(math.log(capacity_kl), np.log(sizes), np.log(losses)))


class Tanks(Process):
    @property
    def title(self) -> Text:
        return text("貯蔵タンク", "Storage tanks")

    @property
    def rows(self) -> tuple[Row, ...]:
        return KINDS

    def factors(self, row: Row) -> list[Column]:
        return LOSSES[row.key]

    def asks(self, row: Row) -> list[str]:
        size = [] if row.key == "underground" else ["capacity_kl"]
        return [*size, *super().asks(row), "vapor_pressure_mmhg", "recovery_pct"]

    def terms(self, given: Activity, row: Row, working: Working) -> list[Term]:
        terms = []
        for column in self.factors(row):
            if column.key in given.own_factors:
                # A facility's own figure is for its substance and its tank as they are.
                terms.append(self.apply(column, None, given, working))
                continue
            corrections = [self._volatility(given, working), *self._escaping(given, working)]
            if row.key == "fixed-roof-vent" and column is BREATHING:
                working.step(
                    text("圧力ベントの補正", "Correction for the pressure vent"),
                    self.table.citation,
                    result=f"× {general.PRESSURE_VENT_MULTIPLIER}",
                )
                corrections.append(general.PRESSURE_VENT_MULTIPLIER)
            terms.append(self.apply(column, _gasoline_factor(column, row, given), given, working, *corrections))
        # Both losses share the corrections, which are shown once.
        working.steps = [step for at, step in enumerate(working.steps) if step not in working.steps[:at]]
        return terms

    def _volatility(self, given: Activity, working: Working) -> float:
        pressure = given.quantity("vapor_pressure_mmhg")
        ratio = pressure / general.GASOLINE_VAPOR_PRESSURE_MMHG
        working.step(
            text("ガソリンに対する蒸気圧の比", "Vapor pressure over gasoline's"),
            self.table.citation,
            numbers=f"{show(pressure)} ÷ {general.GASOLINE_VAPOR_PRESSURE_MMHG} mmHg",
            result=f"× {show(ratio)}",
        )
        return ratio

    def _escaping(self, given: Activity, working: Working) -> list[float]:
        if given.variant != "vapor-return":
            if given.quantities.get("recovery_pct"):
                raise Refusal(
                    "variant",
                    text(
                        "回収率を使うには、ベーパーリターン設備「あり」を選んでください。",
                        "To use a recovery rate, say that there is a vapor return.",
                    ),
                )
            return []
        recovery = given.quantities.get("recovery_pct", general.USUAL_VAPOR_RECOVERY_PCT)
        working.step(
            text("ベーパーリターンで回収されない割合", "Share that the vapor return does not recover"),
            self.table.citation,
            numbers=f"(100 − {show(recovery)}) ÷ 100",
            result=f"× {show(1 - recovery / 100)}",
        )
        return [1 - recovery / 100]


def _gasoline_factor(column: Column, row: Row, given: Activity) -> float:
    if column in (BREATHING, WITHDRAWAL):
        return gasoline_loss(column.key, given.quantity("capacity_kl"))
    return general.TANK_TRANSFERS.number(row.key.removesuffix("-vent"), column.key)


TANKS = Tanks(
    general.TANKS,
    also=(general.TANK_TRANSFERS,),
    variant_label=text("ベーパーリターン設備", "Vapor return"),
    variants={"": text("なし", "None"), "vapor-return": text("あり", "In use")},
    optional=("recovery_pct",),
)
