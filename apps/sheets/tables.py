"""A header with the rows under it, and the reading of one row's cells."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import UTC, datetime, time
from decimal import Decimal
from functools import cached_property
from typing import TypeVar

from apps.sheets.dates import JST, DateOrder, Moment, date_order, parse_moment, parse_time
from apps.sheets.grid import Grid
from apps.sheets.headers import Column, Header, Vocabulary
from apps.sheets.meanings import Coded
from apps.sheets.numbers import parse_amount
from apps.sheets.problems import Ambiguity, Problem, column_letters, unreadable
from apps.sheets.units import convert
from apps.sheets.words import clean, is_nothing, key, narrow, shorten
from odorcalc.refusal import Refusal
from odorcalc.text import Text, text

T = TypeVar("T")

_DITTO = frozenset({"〃", "同上", "仝", "々", "″", "”", "“", '"', "＂", "''", "↑", "上に同じ", "ditto", "Ditto", "do."})
_TOTAL = re.compile(
    r"(?:[合小総]?計|総合計|平均値?|最[大小]値?|件数|"
    r"(?:grand ?|sub ?)?totals?|sum|average|mean)(?:$|\s*[:(]|\s*\d+\s*件?$)"
)
_SHORT_START = re.compile(r"\D*\d\d?\D")
_FOOTNOTE = re.compile(
    r"[※*#＊]|```|[(【]?(?:(?:注[意記]?|備考|出典|資料|notes?|source)(?:$|[\s\d:.)】])|以上$|以下余白)"
)


@dataclass(frozen=True, slots=True)
class Cell:
    text: str
    sheet: str
    row: int
    address: str


@dataclass
class Table:
    grid: Grid
    header: Header
    vocabulary: Vocabulary
    end: int
    stated_above: dict[str, Cell] = field(default_factory=dict)
    notes: list[Problem] = field(default_factory=list)
    _orders: dict[str, DateOrder] = field(default_factory=dict)

    def has(self, name: str) -> bool:
        return name in self.header.columns or name in self.stated_above

    def column(self, name: str) -> Column | None:
        return self.header.columns[name][0] if name in self.header.columns else None

    def label(self, name: str) -> Text:
        return self.vocabulary.fields[name].label

    def texts(self, column: Column) -> Iterator[str]:
        lines = self.grid.rows[self.header.end : self.end]
        return (clean(line[column.index]) if column.index < len(line) else "" for line in lines)

    def order_of_dates(self, name: str) -> DateOrder:
        if name not in self._orders:
            column = self.column(name)
            self._orders[name] = (column and date_order(self.texts(column))) or self.vocabulary.answers.dates
        return self._orders[name]

    def about(self, column: Column, message: Text) -> Problem:
        row = self.header.start + 1
        return Problem(message, self.grid.name, row, f"{column.letters}{row}")

    def rows(self) -> Iterator["Row"]:
        """The data, with ditto marks filled in. Totals and footnotes go to `notes`."""
        above: list[str] = []
        stated = self.stated_above
        pending: dict[str, Cell] = {}
        for index in range(self.header.end, self.end):
            cells = list(map(clean, self.grid.rows[index]))
            if not any(cells):
                continue
            if found := self.subheading(index):
                pending |= found
                message = text("以降の行の見出しとして読み取りました。", "Read as a heading for the rows below.")
                self.notes.append(Problem(message, self.grid.name, index + 1))
                continue
            if aside := self._aside(cells, index):
                words = shorten(aside)
                message = text(
                    f"合計・注記の行として読み飛ばしました：{words}", f"Skipped as a total or a note: {words}"
                )
                self.notes.append(Problem(message, self.grid.name, index + 1))
                continue
            if pending:
                stated, pending = restated(stated, pending, self.vocabulary), {}
            row = Row(self, index + 1, cells, stated)
            if not _DITTO.isdisjoint(cells):
                row.fill_dittos(above)
            if self.grid.delimited and (len(cells) > self._usual_width or any(cells[self._header_width :])):
                row.fail(
                    "",
                    text(
                        "見出しより列が多く、値がずれています。1,200 のような値の中の区切り文字を削除してください。",
                        "This row has more cells than the header, so its values are out of place. Remove the "
                        "separator from inside a value such as 1,200.",
                    ),
                )
            above = cells
            yield row

    def subheading(self, index: int) -> dict[str, Cell]:
        """What a row restates for the rows below it, where it holds nothing but labels and their values."""
        if not self.stated_above:
            return {}
        found = statements(self.grid, index, self.header, self.vocabulary)
        return found if len(set(self.grid.rows[index]) - {""}) <= 2 * len(found) else {}

    def _aside(self, cells: list[str], index: int) -> str:
        first = next(filter(None, cells))
        words = narrow(first).lower()
        filled = len(set(cells) - {""})
        if _TOTAL.match(words):
            return first
        if filled <= 2 and _FOOTNOTE.match(words) and len(self.header.columns) > filled:
            return first
        # Between rows of data, a lone line may be a subheading that changes what the later rows mean.
        if filled > 1 or index < self._last_full_row or len(self.header.columns) < 3:
            return ""
        after_gap = index > self._gap_below
        return first if first.endswith(("。", ".")) or (after_gap and re.search(r"[:：\s]", first)) else ""

    @cached_property
    def in_utc(self) -> set[str]:
        return {name for name, columns in self.header.columns.items() if columns[0].unit == "UTC"}

    @cached_property
    def _last_full_row(self) -> int:
        upwards = range(self.end - 1, self.header.end - 1, -1)
        return next((index for index in upwards if len(set(self.grid.rows[index]) - {""}) > 1), self.header.end)

    @cached_property
    def _gap_below(self) -> int:
        return next(
            (index for index in range(self._last_full_row, self.end) if not any(self.grid.rows[index])), self.end
        )

    @cached_property
    def _header_width(self) -> int:
        return max(len(line) for line in self.grid.rows[self.header.start : self.header.end])

    @cached_property
    def _usual_width(self) -> int:
        widths = Counter(len(line) for line in self.grid.rows[self.header.end : self.end] if line)
        return max(self._header_width, widths.most_common(1)[0][0])


@dataclass(slots=True)
class Row:
    """Each way of reading a cell gives None and records a problem when it fails, so one pass names every fault."""

    table: Table
    number: int
    cells: list[str]
    stated: dict[str, Cell]
    problems: list[Problem] = field(default_factory=list)

    @property
    def sheet(self) -> str:
        return self.table.grid.name

    @property
    def decimal_mark(self) -> str | None:
        return self.table.grid.decimal_mark

    def text(self, name: str) -> str:
        if columns := self.table.header.columns.get(name):
            if len(columns) == 1:
                index = columns[0].index
                return self.cells[index] if index < len(self.cells) else ""
            return self.table.header.glue.get(name, "").join(filter(None, map(self.under, columns)))
        return self.stated[name].text if name in self.stated else ""

    def under(self, column: Column) -> str:
        return self.cells[column.index] if column.index < len(self.cells) else ""

    def cell(self, name: str) -> Cell:
        if column := self.table.column(name):
            return Cell(self.text(name), self.sheet, self.number, f"{column.letters}{self.number}")
        return self.stated.get(name) or Cell("", self.sheet, self.number, "")

    def extras(self) -> dict[str, str]:
        """The cells of columns that no field took, by their heading."""
        extras: dict[str, str] = {}
        for column in self.table.header.others:
            if words := self.under(column):
                plain = column.heading and column.heading not in extras
                extras[column.heading if plain else f"{column.heading} ({column.letters})".strip()] = words
        return dict(sorted(extras.items()))

    def fail(self, name: str, message: Text, question: str = "") -> None:
        self.problems.append(Problem(message, self.sheet, self.number, self.cell(name).address, name, question))

    def missing(self, name: str) -> None:
        ja, en = self.table.label(name)["ja"], self.table.label(name)["en"]
        if self.table.has(name):
            self.fail(name, text(f"「{ja}」が空欄です。入力してください。", f"“{en}” is empty. Fill it in."))
        else:
            self.fail(
                name,
                text(
                    f"この行には「{ja}」が必要です。列を追加してください。", f"This row needs “{en}”. Add that column."
                ),
            )

    def read(self, name: str, parse: Callable[[str], T], *, required: bool = False) -> T | None:
        typed = self.text(name)
        if is_nothing(typed):
            if required:
                self.missing(name)
            return None
        try:
            return parse(typed)
        except Refusal as refusal:
            self.fail(name, refusal.message, refusal.question if isinstance(refusal, Ambiguity) else "")
            return None

    def coded(self, name: str, coded: Coded, parse: Callable[[str], str], *, required: bool = False) -> str | None:
        """As `read`, but a word that `parse` refuses has the code that a person gave it, and is noted for asking."""

        def decode(typed: str) -> str:
            try:
                return parse(typed)
            except Refusal as refusal:
                if code := self.meaning(coded, typed):
                    return code
                raise Ambiguity("values", refusal.message) from None

        return self.read(name, decode, required=required)

    def meaning(self, coded: Coded, typed: str) -> str | None:
        return self.table.vocabulary.glossary.look_up(coded, typed, (self.sheet, self.number))

    def own_words(self, name: str, coded: Coded) -> dict[str, str]:
        """The cell under its heading, if a person's answer gave it its code."""
        column, typed = self.table.column(name), self.text(name)
        return {column.name: typed} if column and self.table.vocabulary.glossary.was_answered(coded.key, typed) else {}

    def has_fault(self, name: str) -> bool:
        return any(problem.field == name for problem in self.problems)

    def read_number(self, name: str, parse: Callable[[str, str | None], T], *, required: bool = False) -> T | None:
        """As `read`, for the parsers that must know the file's decimal mark."""
        return self.read(name, lambda typed: parse(typed, self.decimal_mark), required=required)

    def quantity(self, name: str, unit: str, *, required: bool = False) -> Decimal | None:
        """A number in `unit`, converted from the unit that the cell or its heading states."""
        column = self.table.column(name)

        def parse(typed: str) -> Decimal:
            amount = parse_amount(typed, self.decimal_mark)
            if amount.value is None or amount.below:
                raise unreadable(
                    typed, "はここでは使えません。数値を入力してください。", "cannot be used here. Give a number."
                )
            if stated := amount.unit or (column.unit if column else None):
                return convert(amount.value, stated, unit)
            label = self.table.label(name)
            raise unreadable(
                typed,
                f"の単位が分かりません。見出しを「{label['ja']}({unit})」のようにして単位を示してください。",
                f"has no unit that is known. Give it in the heading, such as “{label['en']} ({unit})”.",
            )

        return self.read(name, parse, required=required)

    def moment(self, name: str, time_name: str = "", *, required: bool = False) -> Moment | None:
        """A date and time in one cell, or in two."""
        if not (required or self.text(name) or self.text(time_name)):
            return None
        zone = JST if self.table.in_utc.isdisjoint((name, time_name)) else UTC
        years = self.table.vocabulary.answers.years
        order = self.table.order_of_dates(name) if _SHORT_START.match(self.text(name)) else None
        moment = self.read(name, lambda typed: parse_moment(typed, order, zone, years), required=required)
        clock = self.read(time_name, parse_time)
        if moment is None or clock is None:
            return moment
        combined = datetime.combine(moment.at.date(), time(), moment.at.tzinfo) + clock
        if moment.has_time and moment.at.time() != time() and moment.at != combined:
            self.fail(
                time_name,
                text(
                    "日時の列の時刻と食い違っています。どちらかを直してください。",
                    "This differs from the time in the date's cell. Correct one.",
                ),
            )
        return Moment(combined, has_time=True)

    def fill_dittos(self, above: list[str]) -> None:
        for index, words in enumerate(self.cells):
            if words not in _DITTO:
                continue
            self.cells[index] = above[index] if index < len(above) else ""
            if not above:
                message = unreadable(
                    words, "の上に値がありません。値を入力してください。", "has no value above it. Type the value."
                )
                self.problems.append(
                    Problem(message.message, self.sheet, self.number, f"{column_letters(index)}{self.number}")
                )


def statements(grid: Grid, index: int, header: Header, vocabulary: Vocabulary) -> dict[str, Cell]:
    """Values that a row gives once for the rows below, as "label：value" in one cell or in two."""
    stated = {}
    cells = [(column, words) for column, cell in enumerate(grid.rows[index]) if (words := clean(cell))]
    for place, (column, words) in enumerate(cells):
        label, *value = re.split("[:：]", words, maxsplit=1)
        found = vocabulary.names.get(key(label))
        if not found or not vocabulary.fields[found[0]].above or found[0] in header.columns:
            continue
        beside = next(((n, other) for n, other in cells[place + 1 :] if other != words), (column, ""))
        at, typed = (column, value[0].strip()) if value and value[0].strip() else beside
        if typed and key(typed) not in vocabulary.names:
            stated[found[0]] = Cell(typed, grid.name, index + 1, f"{column_letters(at)}{index + 1}")
    return stated


def restated(earlier: dict[str, Cell], later: dict[str, Cell], vocabulary: Vocabulary) -> dict[str, Cell]:
    """A new block keeps the facility and the day of the one before, but not what was that one's own."""
    return {name: cell for name, cell in earlier.items() if not later or vocabulary.fields[name].lasting} | later
