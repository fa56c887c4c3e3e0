"""Open-mould reinforced plastics (PRTR manual 4-3-3 t)."""

from dataclasses import replace

import numpy as np

from odorcalc.emissions.activity import Activity
from odorcalc.emissions.manual import words as w
from odorcalc.emissions.manual.coatings import FRP_COVERS, FRP_METHACRYLATE, FRP_STYRENE
from odorcalc.emissions.manual.table import Column, Row, Table
from odorcalc.emissions.processes.base import Process, Term
from odorcalc.refusal import Refusal
from odorcalc.text import text
from odorcalc.trace import Working

EMITTED = Column("air", w.AIR, "kg/t", "air", ("material_t",))
CAPTURED = Column(
    "captured", text("排ガス処理で捕集", "Captured by exhaust treatment"), "kg/t", "waste", ("material_t",)
)
# The rows that a sheet may cover, and the column of their multiplier.
COVERABLE = {"hand": "hand", "spray": "machine", "spray-treated": "machine", "unatomized": "machine"}


def factor_kg_t(table: Table, row_key: str, content_pct: float) -> float:
    cells = [(float(column.key), table.cell(row_key, column.key)) for column in table.columns]
    contents, factors = zip(*((content, cell) for content, cell in cells if isinstance(cell, int | float)), strict=True)
    if not contents[0] <= content_pct <= contents[-1]:
        raise Refusal(
            "content_pct",
            text(
                f"この行の値があるのは、含有率 {contents[0]:g}% から {contents[-1]:g}% までです。範囲外では、"
                "独自の係数を入力してください。",
                f"This row has figures from {contents[0]:g}% to {contents[-1]:g}%. Outside them, enter the facility's "
                "own factor.",
            ),
        )
    return float(np.interp(content_pct, contents, factors))


class Plastics(Process):
    @property
    def rows(self) -> tuple[Row, ...]:
        odorants = ("styrene",) if self.table is FRP_STYRENE else ()
        return tuple(replace(row, odorants=odorants) for row in self.table.rows)

    def factors(self, row: Row) -> list[Column]:
        return [EMITTED]

    def terms(self, given: Activity, row: Row, working: Working) -> list[Term]:
        treated = "-treated" in row.key
        if treated and given.gas_devices:
            raise Refusal(
                "gas_devices",
                text(
                    "この行の係数には排ガス処理が含まれています。装置を外すか、「処理なし」の行を選んでください。",
                    "This row already counts exhaust treatment. Remove the devices, or choose the untreated row.",
                ),
            )
        if EMITTED.key in given.own_factors:
            return [self.apply(EMITTED, None, given, working)]
        cover = self._cover(given, row)
        factor = factor_kg_t(self.table, row.key, given.content_pct)
        terms = [self.apply(EMITTED, factor, given, working, *cover)]
        if treated:
            untreated = factor_kg_t(self.table, row.key.replace("-treated", ""), given.content_pct)
            terms.append(self.apply(CAPTURED, untreated - factor, given, working, *cover))
        return terms

    def _cover(self, given: Activity, row: Row) -> list[float]:
        if not given.variant:
            return []
        if row.key not in COVERABLE:
            raise Refusal(
                "variant",
                text(
                    "シートの倍率は、従来型樹脂の積層にだけ使えます。「覆わない」を選んでください。",
                    "The multipliers for a sheet are only for laying up conventional resin. Choose “Not covered”.",
                ),
            )
        return [FRP_COVERS.number(given.variant, COVERABLE[row.key])]


STYRENE = Plastics(
    FRP_STYRENE,
    also=(FRP_COVERS,),
    variant_label=text("硬化中のシート", "Sheet during curing"),
    variants={"": text("覆わない", "Not covered"), **{row.key: row.label for row in FRP_COVERS.rows}},
)
METHACRYLATE = Plastics(FRP_METHACRYLATE)
