"""A file's columns, whether or not they can be read yet, so that a person can say what each one holds."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import islice

from apps.sheets.answers import NO_ANSWERS, Answers
from apps.sheets.grid import Grid
from apps.sheets.headers import Field, Vocabulary, unknown_header
from apps.sheets.reading import is_skipped, tables_on
from apps.sheets.tables import Table
from apps.sheets.words import shorten

MOST_COLUMNS = 200
EXAMPLES = 3
ROWS_FOR_EXAMPLES = 2000


@dataclass(frozen=True)
class Surveyed:
    name: str
    # The key of the field that it is read as, or nothing.
    field: str
    examples: list[str]


def survey(grids: Sequence[Grid], fields: Sequence[Field], answers: Answers = NO_ANSWERS) -> list[Surveyed]:
    """Columns of one name count once, whatever their sheet. Those with no heading and no text are left out."""
    vocabulary = Vocabulary(fields, answers)
    found: dict[str, Surveyed] = {}
    for grid in grids:
        if is_skipped(grid, grids):
            continue
        tables = list(tables_on(grid, vocabulary))
        if not tables and (header := unknown_header(grid.rows, vocabulary)):
            tables = [Table(grid, header, vocabulary, len(grid.rows))]
        for table in tables:
            held = [(column, name) for name, columns in table.header.columns.items() for column in columns]
            held += [(column, "") for column in table.header.others]
            for column, name in sorted(held, key=lambda each: each[0].index)[:MOST_COLUMNS]:
                if column.name in found:
                    continue
                texts = dict.fromkeys(filter(None, islice(table.texts(column), ROWS_FOR_EXAMPLES)))
                if column.heading or texts:
                    examples = [shorten(each, 24) for each in islice(texts, EXAMPLES)]
                    found[column.name] = Surveyed(column.name, name, examples)
    return list(found.values())[:MOST_COLUMNS]
