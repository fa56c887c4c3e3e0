"""A way to estimate: which rows it offers, what it asks, and how it divides what was handled."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

from odorcalc.articles import NO_ARTICLE
from odorcalc.emissions.activity import Activity
from odorcalc.emissions.manual.table import DESTINATIONS, Cell, Column, Destination, Gap, Row, Span, Table
from odorcalc.emissions.quantities import QUANTITIES
from odorcalc.refusal import Refusal
from odorcalc.text import Text, text
from odorcalc.trace import Working, show

OWN_FIGURE = text("事業場の独自の値", "The facility's own figure")
NO_FIGURE = text(
    "マニュアルに使える値がありません。事業場の独自の係数を入力してください。",
    "The manual has no usable figure for this. Enter the facility's own factor.",
)


class Term(NamedTuple):
    """Kilograms to one destination, when the release is at its lowest, typical and highest."""

    to: Destination
    kg: tuple[float, float, float]


def span_text(low: float, high: float) -> str:
    return show(low) if math.isclose(low, high) else f"{show(min(low, high))}–{show(max(low, high))}"


@dataclass(frozen=True)
class Process:
    """The plain case: each filled cell of a row is a factor. Subclasses add the manual's formulas."""

    table: Table
    also: tuple[Table, ...] = ()  # further tables that it draws on
    variant_label: Text | None = None
    variants: dict[str, Text] = field(default_factory=dict)
    optional: tuple[str, ...] = ()  # quantities that may be left out
    asks_content: bool = True

    @property
    def key(self) -> str:
        return self.table.key

    @property
    def title(self) -> Text:
        return self.table.title

    @property
    def rows(self) -> tuple[Row, ...]:
        return self.table.rows

    def row(self, key: str) -> Row | None:
        return next((row for row in self.rows if row.key == key), None)

    def factors(self, row: Row) -> list[Column]:
        """The figures that a facility may replace with its own."""
        return [c for c, cell in zip(self.table.columns, row.cells, strict=True) if c.to and cell is not None]

    def asks(self, row: Row) -> list[str]:
        keys = (key for column in self.factors(row) for key in column.per)
        return [key for key in dict.fromkeys(keys) if key in QUANTITIES]

    def handled_kg(self, given: Activity, working: Working) -> float:
        handled = given.quantity("handled_kg")
        working.step(
            text("対象物質の年間取扱量", "Substance handled in the year"),
            NO_ARTICLE,
            numbers=f"{show(given.material_kg)} kg × {show(given.content_pct)}%",
            result=f"{show(handled)} kg",
        )
        return handled

    def terms(self, given: Activity, row: Row, working: Working) -> list[Term]:
        return [self.apply(c, self.table.cell(row.key, c.key), given, working) for c in self.factors(row)]

    def apply(self, column: Column, cell: Cell, given: Activity, working: Working, *multipliers: float) -> Term:
        own = column.key in given.own_factors
        figure = given.own_factors[column.key] if own else cell
        if figure is None or isinstance(figure, Gap):
            raise Refusal(f"own_factors.{column.key}", NO_FIGURE)
        span = figure if isinstance(figure, Span) else Span(figure, figure)
        if column.unit.endswith("%") and span.high > 100:
            raise Refusal(f"own_factors.{column.key}", text("100 以下で入力してください。", "Enter 100 or less."))
        ends = (span.high, span.typical, span.low) if column.opposed else (span.low, span.typical, span.high)
        others = [*(given.quantity(key) for key in column.per), *multipliers]
        low, typical, high = (
            (100 - end if column.complement else end) * column.scale * math.prod(others) for end in ends
        )
        shown = span_text(span.low, span.high)
        shown = f"{f'(100 − {shown})' if column.complement else shown} {column.unit}".strip()
        scale = [] if column.scale == 1 or (column.scale == 0.01 and "%" in column.unit) else [column.scale]
        to = column.to or "unassigned"
        name = DESTINATIONS[to]
        working.step(
            text(f"{name['ja']}：{column.label['ja']}", f"{name['en']}: {column.label['en']}")
            if column.key != to
            else name,
            OWN_FIGURE if own else self.table.citation,
            numbers=" × ".join([shown, *map(show, [*others, *scale])]),
            result=f"{span_text(low, high)} kg",
        )
        return Term(to, (low, typical, high))
