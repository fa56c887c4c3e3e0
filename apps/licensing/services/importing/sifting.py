from collections.abc import Callable
from dataclasses import dataclass, field
from typing import TypeVar

from apps.licensing.reader.rows import Placed
from apps.sheets.reading import Reading
from odorcalc.text import Text

Listed = TypeVar("Listed", bound=Placed)


@dataclass
class Sifted(Reading[Listed]):
    """`rows` are to be stored, and `known` are on record already."""

    known: list[Listed] = field(default_factory=list)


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
