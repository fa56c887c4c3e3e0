"""The shape that every table of the manual shares, so that one page shows them and one method applies them."""

from dataclasses import dataclass
from enum import Enum
from typing import Literal

from odorcalc.text import Text, text

Destination = Literal["air", "water", "waste", "product", "decomposed", "unassigned"]

DESTINATIONS: dict[Destination, Text] = {
    "air": text("大気への排出", "Released to air"),
    "water": text("水域への排出", "Released to water"),
    "waste": text("廃棄物への移動", "Moved to waste"),
    "product": text("製品として搬出", "Leaves in the product"),
    "decomposed": text("分解・反応", "Decomposed or reacted"),
    "unassigned": text(
        "その他（製品・消費など、係数に定めのないもの）", "Other (product, use; the factors do not say)"
    ),
}


@dataclass(frozen=True)
class Span:
    """A figure that the manual gives as a range, with or without a representative value."""

    low: float
    high: float
    representative: float | None = None

    @property
    def typical(self) -> float:
        return (self.low + self.high) / 2 if self.representative is None else self.representative


class Gap(Enum):
    UNREADABLE = "unreadable"


UNREADABLE = Gap.UNREADABLE

# None is a cell that the manual leaves empty.
Cell = float | Span | Gap | None


@dataclass(frozen=True)
class Column:
    """With a destination, the column is a factor: kg = cell × scale × each quantity in `per`."""

    key: str
    label: Text
    unit: str = ""
    to: Destination | None = None
    per: tuple[str, ...] = ("handled_kg",)
    scale: float = 1.0
    complement: bool = False  # the cell is the percentage of something else, so 100 less it counts
    opposed: bool = False  # its range is high when the release is low


@dataclass(frozen=True)
class Row:
    key: str
    labels: tuple[Text, ...]
    cells: tuple[Cell, ...]
    odorants: tuple[str, ...] = ()  # the specified offensive odor substances that the row covers
    rest: Destination | None = None
    caution: Text | None = None

    @property
    def label(self) -> Text:
        return text("／".join(part["ja"] for part in self.labels), " / ".join(part["en"] for part in self.labels))


@dataclass(frozen=True)
class Table:
    key: str
    section: str
    title: Text
    headings: tuple[Text, ...]
    columns: tuple[Column, ...]
    rows: tuple[Row, ...]
    source: Text
    limits: tuple[Text, ...] = ()
    readings: tuple[Text, ...] = ()  # where the printed text is damaged, and how it is read here
    rest: Destination = "unassigned"  # where the part that no factor accounts for goes

    @property
    def is_factor_table(self) -> bool:
        return any(column.to for column in self.columns)

    @property
    def citation(self) -> Text:
        return text(f"PRTR排出量等算出マニュアル {self.section}", f"PRTR manual {self.section}")

    def row(self, key: str) -> Row | None:
        return next((row for row in self.rows if row.key == key), None)

    def cell(self, row_key: str, column_key: str) -> Cell:
        cells = next(row.cells for row in self.rows if row.key == row_key)
        return cells[[column.key for column in self.columns].index(column_key)]

    def number(self, row_key: str, column_key: str) -> float:
        cell = self.cell(row_key, column_key)
        if not isinstance(cell, int | float):
            raise LookupError(f"{self.key} holds no single number at {row_key}, {column_key}")
        return cell


def same(words: str) -> Text:
    """Figures and codes, which read alike in both languages."""
    return text(words, words)
