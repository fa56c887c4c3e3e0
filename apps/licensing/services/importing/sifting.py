from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TypeVar

from apps.licensing.reader.rows import Placed
from apps.sheets.fates import Fate, Line, Origin, in_order
from apps.sheets.reading import Reading
from odorcalc.text import Text

Listed = TypeVar("Listed", bound=Placed)


@dataclass
class Sifted(Reading[Listed]):
    """`rows` are to be stored, and `known` are on record already."""

    known: list[Listed] = field(default_factory=list)

    def lines(self) -> list[Line]:
        """For the report by row. A row is named by its number or its amount, as the report outlasts an undo."""
        remarks: dict[Origin, list[tuple[str, Text]]] = {(row.sheet, row.row): [] for row in (*self.rows, *self.known)}
        for note in self.notes:
            remarks.get((note.sheet, note.row), []).append((note.cell, note.message))
        lines = (
            Line(row.sheet, row.row, fate, row.identity, remarks[row.sheet, row.row])
            for fate, rows in ((Fate.NEW, self.rows), (Fate.KNOWN, self.known))
            for row in rows
        )
        return in_order(lines, self.problems, [note for note in self.notes if (note.sheet, note.row) not in remarks])


def sift(
    reading: Reading[Listed],
    fault_of: Callable[[Listed], Text | None],
    is_known: Callable[[Listed], bool] = lambda row: False,
) -> Sifted[Listed]:
    """Each row that has a fault becomes a problem."""
    sifted: Sifted[Listed] = Sifted([], list(reading.problems), list(reading.notes), reading.words, reading.chosen)
    for row in reading.rows:
        if fault := fault_of(row):
            sifted.problems.append(row.problem(fault))
        else:
            (sifted.known if is_known(row) else sifted.rows).append(row)
    sifted.problems.sort(key=lambda problem: (problem.sheet, problem.row or 0))
    return sifted
