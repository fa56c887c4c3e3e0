"""Text separated by commas, tabs or semicolons."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator

from apps.sheets.encodings import LEGACY, decode
from apps.sheets.grid import Grid
from apps.sheets.limits import check_table_size, check_width, too_wide
from apps.sheets.numbers import decimal_mark_of
from odorcalc.refusal import Refusal
from odorcalc.text import text

_DELIMITERS = ",\t;"
_DECLARED = re.compile(r'"?sep=(.)"?[ ,;\t]*(?:\r\n|\r|\n)', re.IGNORECASE)
# How `core.exports`, and many other programs, keep Excel from running text or dropping its zeros.
_SHIELDED = re.compile(r"""'(?='*[-=+@\t\r＝＋－＠])(.*)|="([^"]*)\"""", re.DOTALL)
_LINE = re.compile(r"[^\r\n]*+(?:\r\n?|\n)|.+")
# Excel's own limit is 16,384 columns.
_MOST_DELIMITERS_IN_A_LINE = 100_000
_SAMPLE = 60_000


def read_delimited(data: bytes, name: str = "") -> Grid:
    content, codec = decode(data)
    declared = _DECLARED.match(content)
    if declared and declared[1] in _DELIMITERS + "|":
        # Excel does not show this line, so it is not counted among the rows.
        content, delimiter = content[declared.end() :], declared[1]
    else:
        delimiter = max(_DELIMITERS, key=lambda each: _regularity(content[:_SAMPLE], each))
    check_table_size(max(content.count("\n"), content.count("\r")), content.count(delimiter))
    rows = _split(content, delimiter)
    check_width(rows)
    if "'" in content or '="' in content:
        rows = [[_unshielded(cell) if cell.startswith(("'", "=")) else cell for cell in row] for row in rows]
    grid = Grid(name, rows, delimited=True, decimal_mark=decimal_mark_of(rows, delimiter))
    if codec in LEGACY:
        grid.notes.append(text(f"文字コード {LEGACY[codec]} として読み取りました。", f"Read as {LEGACY[codec]}."))
    return grid


def _unshielded(cell: str) -> str:
    found = _SHIELDED.fullmatch(cell)
    return (found[1] or found[2]) if found else cell


def _regularity(sample: str, delimiter: str) -> int:
    widths = Counter(len(row) for row in csv.reader(io.StringIO(sample, newline=""), delimiter=delimiter))
    return max((count * (width - 1) for width, count in widths.items()), default=0)


def _lines(content: str, delimiter: str) -> Iterator[str]:
    """`io.StringIO` would copy the text, at four bytes a character."""
    for found in _LINE.finditer(content):
        line = found[0]
        if len(line) > _MOST_DELIMITERS_IN_A_LINE and line.count(delimiter) > _MOST_DELIMITERS_IN_A_LINE:
            raise too_wide()
        yield line


def _split(content: str, delimiter: str) -> list[list[str]]:
    quoted = r'"(?:[^"]|"")*+"'
    if '" ' in content:
        # Padding after a closing quote is harmless, but the strict reader stops at it.
        content = re.sub(rf"(?<![^{delimiter}\r\n ])({quoted}) *", r"\1", content)
    rows: list[list[str]] = []
    reader = csv.reader(_lines(content, delimiter), delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        # Most cells repeat an earlier one, and are then held once.
        held: dict[str, str] = {}
        rows.extend(list(map(held.setdefault, row, row)) for row in reader)
    except csv.Error:
        # A lenient reader would swallow the following rows into this cell.
        row = len(rows) + 1
        raise Refusal(
            "",
            text(
                f'{row} 行目の引用符（"）が正しく閉じていないか、セルが長すぎます。余分な引用符を削除するか、'
                "Excel ブック（.xlsx）で保存してください。",
                f'A quotation mark (") in row {row} is not closed properly, or the cell is too long. Remove the stray '
                "mark, or save the file as an Excel workbook (.xlsx).",
            ),
        ) from None
    return rows
