"""The way in for every import: a file and the fields wanted give rows, problems and notes."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from apps.sheets.answers import NO_ANSWERS, Answers
from apps.sheets.files import open_sheets
from apps.sheets.grid import Grid
from apps.sheets.headers import Field, Vocabulary, find_header, holds_data
from apps.sheets.limits import check_tables
from apps.sheets.meanings import Word
from apps.sheets.problems import Problem
from apps.sheets.tables import Cell, Row, Table, restated, statements
from apps.sheets.words import clean, key, shorten
from odorcalc.refusal import Refusal
from odorcalc.text import Text, text

T = TypeVar("T")
Lacking = Callable[[Table], Sequence[str]]

_EXAMPLE_SHEETS = ("記入例", "記載例", "入力例", "example")


@dataclass
class Reading(Generic[T]):
    """`problems` kept something from being read. `notes` say what was skipped or decided, and need no cure."""

    rows: list[T] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    notes: list[Problem] = field(default_factory=list)
    # The sender's own words, whether or not a person has said what they mean.
    words: list[Word] = field(default_factory=list)
    # The columns that were read as a person said: each one's name, and the key of its field.
    chosen: dict[str, str] = field(default_factory=dict)

    def without_rows(self) -> "Reading[Any]":
        return Reading([], self.problems, self.notes, self.words, self.chosen)

    def refuse_if_empty(self) -> None:
        if self.rows:
            return
        if self.words and not self.problems:
            # As a problem it has a preview, where a wrong answer can be changed.
            message = text(
                "記憶している値の対応付けでは、取り込む行がありません。対応付けを確かめてください。",
                "By the remembered meanings of its words, this file has no row to store. Check them.",
            )
            self.problems.append(Problem(message, question="values"))
        if self.problems:
            raise NothingRead(self.problems, self.without_rows())
        raise Refusal(
            "",
            text(
                "見出しの下にデータの行がありません。行を入力してください。",
                "There are no rows under the header. Add some.",
            ),
        )


class ColumnsLacking(Refusal):
    """Saying what each column holds may cure it."""


class NothingRead(Refusal):
    """Every row has a problem. It reads as the first, and holds them all."""

    def __init__(self, problems: list[Problem], reading: Reading[Any] | None = None) -> None:
        super().__init__(problems[0].place, problems[0].message)
        self.problems = problems
        self.reading = reading or Reading(problems=problems)


def read_rows(
    data: bytes,
    fields: Sequence[Field],
    read_row: Callable[[Row], T | None],
    lacking: Lacking | None = None,
    answers: Answers = NO_ANSWERS,
) -> Reading[T]:
    """One result for each row that has no problem. Refuses a file in which no row can be read."""
    found = find_tables(data, fields, lacking, answers)
    reading: Reading[T] = found.without_rows()
    for table in found.rows:
        for row in table.rows():
            result = None if row.problems else read_row(row)
            reading.problems += row.problems
            if result is not None and not row.problems:
                reading.rows.append(result)
        reading.notes += table.notes
    reading.refuse_if_empty()
    return reading


def find_tables(
    data: bytes, fields: Sequence[Field], lacking: Lacking | None = None, answers: Answers = NO_ANSWERS
) -> Reading[Table]:
    """Every table, on every sheet, that has the required fields. `lacking` names what else a table must have."""
    vocabulary = Vocabulary(fields, answers)
    found: Reading[Table] = Reading(words=vocabulary.glossary.words)
    near_misses: list[tuple[int, Problem]] = []
    grids = open_sheets(data)
    for grid in grids:
        found.notes += [Problem(note, grid.name) for note in grid.notes]
        if is_skipped(grid, grids):
            skipped = text("非表示または記入例のシートは読み取りません。", "A hidden or example sheet is not read.")
            found.notes.append(Problem(skipped, grid.name))
            continue
        before = len(found.rows) + len(found.problems)
        for table in tables_on(grid, vocabulary):
            if (fault := _fault(table, lacking)) is None:
                found.rows.append(table)
                found.chosen |= _chosen_in(table)
                continue
            near_misses.append((len(table.header.columns), fault))
            if len(table.header.columns) >= 3:
                found.problems.append(fault)
        if before == len(found.rows) + len(found.problems) and any(map(any, grid.rows)):
            skipped = text(
                "このシートには対象の表がないため、読み取りません。", "This sheet has no such table, and is not read."
            )
            found.notes.append(Problem(skipped, grid.name))
    if found.rows:
        return found
    if near_misses:
        nearest = max(near_misses, key=lambda miss: miss[0])[1]
        raise ColumnsLacking(nearest.place, nearest.message)
    ja, en = _listed(each.label for each in [each for each in fields if each.required] or fields[:4])
    raise ColumnsLacking(
        "",
        text(
            f"見出しの行が見つかりません。表の上に{ja}などの見出しを入れてください。",
            f"No header row was found. Put headings such as {en} above the table.",
        ),
    )


def _chosen_in(table: Table) -> dict[str, str]:
    columns = [*(column for held in table.header.columns.values() for column in held), *table.header.others]
    return {each.name: to for each in columns if (to := table.vocabulary.chosen(each.name)) is not None}


def is_skipped(grid: Grid, grids: Sequence[Grid]) -> bool:
    return len(grids) > 1 and (grid.hidden or key(grid.name).startswith(_EXAMPLE_SHEETS))


def tables_on(grid: Grid, vocabulary: Vocabulary) -> Iterator[Table]:
    first = count = 0
    stated: dict[str, Cell] = {}
    while header := find_header(grid.rows, vocabulary, first):
        check_tables(count := count + 1)
        lines = (statements(grid, index, header, vocabulary) for index in range(first, header.start))
        stated = restated(stated, {name: cell for line in lines for name, cell in line.items()}, vocabulary)
        table = Table(grid, header, vocabulary, len(grid.rows), stated)
        first = table.end = _end_of(table)
        yield table


def _end_of(table: Table) -> int:
    """Where the next table's title or header starts. Its columns and units may differ."""
    rows, header = table.grid.rows, table.header
    headings = {cell for row in rows[header.start : header.end] for cell in row if cell.strip()}
    gap: int | None = None
    least = max(2, min(3, len(header.columns)))
    for index in range(header.end, len(rows)):
        filled = set(rows[index]) - {""}
        suspect = gap is not None or not headings.isdisjoint(filled)
        # A row of a register can be mostly words such as 電話 and 事業場, but it has a date too.
        may_head = suspect and not holds_data(list(filled - headings))
        if may_head and table.vocabulary.count(rows[index]) >= max(least, len(filled) // 2 + 1):
            return index if gap is None else gap
        if not filled or table.subheading(index):
            gap = index if gap is None else gap
        elif len(filled) >= least:
            gap = None
    return len(rows)


def _fault(table: Table, lacking: Lacking | None) -> Problem | None:
    header = table.header
    absent = [name for name, each in table.vocabulary.fields.items() if each.required and not table.has(name)]
    if absent := [*absent, *(lacking(table) if lacking else ())]:
        ja, en = _listed(table.label(name) for name in absent)
        seen = shorten(", ".join(filter(None, map(clean, table.grid.rows[header.start]))), 100)
        message = text(
            f"{ja}の列が見つかりません。列を追加するか、見出しをこの名前にしてください。今の見出し：{seen}",
            f"No column was found for {en}. Add it, or give its heading that name. The headings are: {seen}",
        )
        return Problem(message, table.grid.name, header.start + 1, field=absent[0])
    for name in header.doubled:
        first, *others = header.columns[name]
        if other := next((each for each in others if list(table.texts(each)) != list(table.texts(first))), None):
            label = table.label(name)
            return table.about(
                other,
                text(
                    f"{first.letters} 列と {other.letters} 列がどちらも「{label['ja']}」です。"
                    "一方を削除するか、見出しを変えてください。",
                    f"Columns {first.letters} and {other.letters} are both “{label['en']}”. Delete or rename one.",
                ),
            )
        header.columns[name] = [first]
    return None


def _listed(labels: Iterable[Text]) -> tuple[str, str]:
    each = list(labels)
    return "".join(f"「{label['ja']}」" for label in each), ", ".join(f"“{label['en']}”" for label in each)
