"""What becomes of each row of a file, and the report by row that says so. No Django."""

import json
import zlib
from collections.abc import Iterable, Iterator, Sequence
from enum import StrEnum
from typing import Any, NamedTuple

from apps.sheets.problems import Problem
from odorcalc.text import Text, text

# A row's sheet and number.
Origin = tuple[str, int | None]
NOWHERE: Origin = ("", None)


class Fate(StrEnum):
    NEW = "new"
    KNOWN = "known"
    DIFFERS = "differs"
    REPEATED = "repeated"
    MISSING = "missing"
    LEFT_OUT = "left_out"
    PROBLEM = "problem"
    SKIPPED = "skipped"


# Each one's label, and the tone of its badge.
_SHOWN: dict[str, tuple[Text, str]] = {
    Fate.NEW: (text("新規", "New"), "info"),
    Fate.KNOWN: (text("登録済み", "Already on record"), "plain"),
    Fate.DIFFERS: (text("登録済み（内容に相違）", "On record with another value"), "warn"),
    Fate.REPEATED: (text("ファイル内で重複", "Repeated in the file"), "plain"),
    Fate.MISSING: (text("欠測", "Missing value"), "plain"),
    Fate.LEFT_OUT: (text("対象外", "Left out"), "plain"),
    Fate.PROBLEM: (text("要修正", "Has a problem"), "bad"),
    Fate.SKIPPED: (text("データ以外の行", "Not a row of data"), "plain"),
}
_STORED = text("取込み済み", "Imported"), "good"
_HEADINGS = (
    text("シート", "Sheet"),
    text("ファイルの行", "Row in the file"),
    text("結果", "What becomes of it"),
    text("対応する記録", "Its record"),
    text("セル", "Cell"),
    text("説明・修正する内容", "Why, or what to mend"),
)


class Line(NamedTuple):
    sheet: str
    row: int | None
    fate: str
    # The time or the name of the record that it makes or meets.
    label: str = ""
    # Each is a cell and a message.
    remarks: Sequence[tuple[str, Text]] = ()


def line_at(origin: Origin, fate: Fate, label: str, remark: Text | None = None) -> Line:
    return Line(*origin, fate, label, [("", remark)] if remark else ())


def problems_in(lines: Iterable[Line]) -> list[Problem]:
    """Of rows that were read well, and were then found wanting."""
    return [Problem(message, line.sheet, line.row) for line in lines for _cell, message in line.remarks]


def shown(fate: str, *, is_stored: bool) -> tuple[Text, str]:
    return _STORED if is_stored and fate == Fate.NEW else _SHOWN[fate]


def in_order(lines: Iterable[Line], problems: Iterable[Problem] = (), notes: Iterable[Problem] = ()) -> list[Line]:
    """With a line for each row that the reader's problems and notes speak of, as the rows stand on their sheets."""
    remarks: dict[tuple[str, int | None, Fate], list[tuple[str, Text]]] = {}
    for fate, told in ((Fate.PROBLEM, problems), (Fate.SKIPPED, [each for each in notes if each.place])):
        for each in told:
            remarks.setdefault((each.sheet, each.row, fate), []).append((each.cell, each.message))
    every = [*lines, *(Line(*about, remarks=said) for about, said in remarks.items())]
    sheets = {name: place for place, name in enumerate(dict.fromkeys(line.sheet for line in every))}
    return sorted(every, key=lambda line: (sheets[line.sheet], line.row or 0))


def report_rows(lines: Iterable[Line], *, is_stored: bool) -> Iterator[Sequence[object]]:
    """A row for each of the file's, or for each of its problems."""
    yield _HEADINGS
    for line in lines:
        start = [line.sheet, line.row, shown(line.fate, is_stored=is_stored)[0], line.label]
        yield from [[*start, *remark] for remark in line.remarks] or [start]


def pack(content: object) -> bytes:
    return zlib.compress(json.dumps(content, ensure_ascii=False, separators=(",", ":")).encode(), 3)


def unpack(packed: bytes | memoryview) -> Any:
    return json.loads(zlib.decompress(packed))
