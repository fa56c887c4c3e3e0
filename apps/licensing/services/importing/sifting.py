from collections.abc import Callable
from typing import TypeVar

from apps.licensing.reader.rows import Placed
from apps.sheets.reading import Reading
from odorcalc.text import Text

Listed = TypeVar("Listed", bound=Placed)


def sift(reading: Reading[Listed], fault_of: Callable[[Listed], Text | None]) -> Reading[Listed]:
    """Each row that has a fault becomes a problem."""
    sifted: Reading[Listed] = Reading(problems=list(reading.problems), notes=list(reading.notes))
    for row in reading.rows:
        if fault := fault_of(row):
            sifted.problems.append(row.problem(fault))
        else:
            sifted.rows.append(row)
    sifted.problems.sort(key=lambda problem: (problem.sheet, problem.row or 0))
    return sifted
