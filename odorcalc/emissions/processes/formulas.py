"""Paint transfer (4-3-4), plating (4-3-5), chloroform from bleaching (4-3-3 p), and a facility's own factors."""

from odorcalc.emissions.activity import Activity
from odorcalc.emissions.manual import words as w
from odorcalc.emissions.manual.coatings import PAINT_TRANSFER
from odorcalc.emissions.manual.materials import CHLOROFORM, PAPER
from odorcalc.emissions.manual.metals import PLATING_BATHS
from odorcalc.emissions.manual.table import Column, Row, Table
from odorcalc.emissions.processes.base import OWN_FIGURE, Process, Term
from odorcalc.refusal import Refusal
from odorcalc.substances import SUBSTANCES
from odorcalc.text import Text, text
from odorcalc.trace import Working, show

TRANSFER = Column("transfer", text("塗着効率", "Transfer efficiency"), "%", "product", scale=0.01, opposed=True)
DEPOSIT = Column(
    "efficiency", text("電流効率", "Current efficiency"), "%", "product", ("current_a", "plating_hours"), 0.01
)


class PaintSolids(Process):
    @property
    def title(self) -> Text:
        return text("塗装：顔料などの固形分", "Painting: pigments and other solids")

    def factors(self, row: Row) -> list[Column]:
        return [TRANSFER]

    def terms(self, given: Activity, row: Row, working: Working) -> list[Term]:
        return [self.apply(TRANSFER, self.table.cell(row.key, given.variant), given, working)]


class Plating(Process):
    @property
    def title(self) -> Text:
        return text("めっき：電流から析出量を求める", "Plating: metal deposited, from the current")

    def factors(self, row: Row) -> list[Column]:
        return [DEPOSIT]

    def terms(self, given: Activity, row: Row, working: Working) -> list[Term]:
        equivalent_kg_ah = self.table.number(row.key, "equivalent") / 1000
        working.step(
            text("電気化学当量", "Electrochemical equivalent"),
            self.table.citation,
            result=f"{show(equivalent_kg_ah)} kg/Ah",
        )
        return [self.apply(DEPOSIT, self.table.cell(row.key, "efficiency"), given, working, equivalent_kg_ah)]


class Bleaching(Process):
    """The amount is that of the pulp, and what is handled is the chloroform that forms in it."""

    @property
    def key(self) -> str:
        return CHLOROFORM.key

    @property
    def title(self) -> Text:
        return text("製紙業：パルプの処理量からクロロホルムを求める", "Paper: chloroform, from the pulp bleached")

    @property
    def rows(self) -> tuple[Row, ...]:
        return self.table.rows[:1]

    def asks(self, row: Row) -> list[str]:
        return ["chlorine_pct", "hypochlorite_pct"]

    def handled_kg(self, given: Activity, working: Working) -> float:
        formed_g_t = self._formed_g_t(given)
        formed = formed_g_t * given.quantity("material_t") / 1000
        working.step(
            text("クロロホルムの生成量", "Chloroform formed"),
            self.table.citation,
            formula="(87.8 × Cl − 92.7) + (401 × ClO − 15) g/t",
            numbers=f"{show(formed_g_t)} g/t × {show(given.quantity('material_t'))} t",
            result=f"{show(formed)} kg",
        )
        return formed

    def terms(self, given: Activity, row: Row, working: Working) -> list[Term]:
        content_pct = self._formed_g_t(given) / 1e4
        return super().terms(given.model_copy(update={"content_pct": content_pct}), row, working)

    def _formed_g_t(self, given: Activity) -> float:
        return sum(
            max(0, CHLOROFORM.number(key, "slope") * given.quantity(f"{key}_pct") - CHLOROFORM.number(key, "offset"))
            for key in ("chlorine", "hypochlorite")
        )


class OwnFactors(Process):
    def terms(self, given: Activity, row: Row, working: Working) -> list[Term]:
        if not given.own_factors:
            raise Refusal(
                "own_factors.air", text("少なくとも1つの割合を入力してください。", "Enter at least one share.")
            )
        return [
            self.apply(column, None, given, working) for column in self.factors(row) if column.key in given.own_factors
        ]

    def factors(self, row: Row) -> list[Column]:
        return list(self.table.columns)


PAINT_SOLIDS = PaintSolids(
    PAINT_TRANSFER,
    variant_label=text("塗るもの", "What is painted"),
    variants={column.key: column.label for column in PAINT_TRANSFER.columns},
)
PLATING = Plating(PLATING_BATHS)
BLEACHING = Bleaching(PAPER, also=(CHLOROFORM,), asks_content=False)
OWN = OwnFactors(
    Table(
        "own",
        "",
        text("事業場の独自の係数だけで推計する", "The facility's own factors alone"),
        (w.METHOD,),
        (w.AIR_PCT, w.WATER_PCT, w.WASTE_PCT, w.PRODUCT_PCT),
        (Row("shares", (text("取扱量に対する割合", "Shares of what is handled"),), (None,) * 4, tuple(SUBSTANCES)),),
        OWN_FIGURE,
    )
)
