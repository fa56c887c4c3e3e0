"""Reads a table as `read_rows` does, and tells how far it has come. No Django."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from apps.sheets.answers import Answers
from apps.sheets.headers import Field
from apps.sheets.reading import Lacking, Reading, read_rows
from apps.sheets.tables import Row, Table

T = TypeVar("T")
# Is told the rows done, and the rows in all.
Progress = Callable[[int, int], object]
EVERY_ROWS = 2000


def read_counting(
    data: bytes,
    fields: Sequence[Field],
    read_row: Callable[[Row], T | None],
    lacking: Lacking,
    answers: Answers,
    progress: Progress | None,
) -> Reading[T]:
    if progress is None:
        return read_rows(data, fields, read_row, lacking, answers)
    done = in_all = 0

    def measure(table: Table) -> Sequence[str]:
        nonlocal in_all
        in_all += sum(map(any, table.grid.rows[table.header.end : table.end]))
        return lacking(table)

    def count(row: Row) -> T | None:
        nonlocal done
        if done % EVERY_ROWS == 0:
            progress(done, in_all)
        done += 1
        return read_row(row)

    reading = read_rows(data, fields, count, measure, answers)
    progress(in_all, in_all)
    return reading
