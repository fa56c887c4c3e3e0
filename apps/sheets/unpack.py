"""Turns a workbook on standard input into JSON on standard output.

It runs as a process of its own, with a limit on its memory: the parser allocates the whole rectangle between a sheet's
farthest cells and aborts when it cannot, and a damaged file must not take a web server down with it.
"""

import contextlib
import io
import json
import re
import sys
import zipfile
from collections.abc import Iterator
from datetime import datetime, time, timedelta
from typing import Any
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

if sys.platform != "win32":
    import resource

Range = tuple[tuple[int, int], tuple[int, int]]
Shown = dict[tuple[int, int], str]

_ODS = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_LESS_THAN = re.compile("[<＜]|未満")


def cell_text(value: object) -> str:
    if isinstance(value, float):
        # Fifteen digits are what a spreadsheet keeps, so 0.1 + 0.2 stays 0.3.
        return f"{value:.15g}"
    if isinstance(value, datetime):
        return (value + timedelta(milliseconds=500)).isoformat(" ", "seconds")
    if isinstance(value, time):
        value = timedelta(hours=value.hour, minutes=value.minute, seconds=value.second + value.microsecond / 1e6)
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return str(value)


def ods_layout(archive: zipfile.ZipFile) -> Iterator[tuple[str, list[Range], Shown]]:
    """Each sheet's merged ranges, and the cells that are shown with a less-than sign."""
    for table in ElementTree.fromstring(archive.read("content.xml")).iter(f"{_ODS}table"):
        merged: list[Range] = []
        shown: Shown = {}
        row = 0
        for line in table.iter(f"{_ODS}table-row"):
            column, height = 0, int(line.get(f"{_ODS}number-rows-repeated", 1))
            for cell in line:
                down, across = (int(cell.get(f"{_ODS}number-{way}-spanned", 1)) for way in ("rows", "columns"))
                width = int(cell.get(f"{_ODS}number-columns-repeated", 1))
                if down * across > 1:
                    merged.append(((row, column), (row + down - 1, column + across - 1)))
                if _LESS_THAN.search(
                    words := "".join(cell.findall("{*}p")[0].itertext()) if cell.findall("{*}p") else ""
                ):
                    shown |= {(row + r, column + c): words for r in range(height) for c in range(width)}
                column += width
            row += height
        yield table.get(f"{_ODS}name", ""), merged, shown


def xlsx_shown(archive: zipfile.ZipFile) -> Iterator[tuple[str, Shown]]:
    """What the parser drops: errors such as #DIV/0!, and a less-than sign that only the number format supplies."""
    marked: set[str] = set()
    if "xl/styles.xml" in archive.namelist():
        styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
        formats = {
            each.get("numFmtId")
            for each in styles.iterfind("{*}numFmts/{*}numFmt")
            if _LESS_THAN.search(re.sub(r"\[[^]]*]", "", each.get("formatCode", "").split(";")[0]))
        }
        conditional = {
            each.get("numFmtId") for each in styles.iterfind("{*}numFmts/{*}numFmt") if _is_conditional(each)
        }
        cell_styles = list(enumerate(styles.iterfind("{*}cellXfs/{*}xf")))
        marked = {str(n) for n, style in cell_styles if style.get("numFmtId") in formats - conditional}
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    parts = {link.get("Id"): link.get("Target", "").removeprefix("/").removeprefix("xl/") for link in links}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind("{*}sheets/{*}sheet"):
        link_id = next(value for name, value in sheet.items() if name.endswith("}id"))
        content = archive.read(f"xl/{parts[link_id]}")
        if marked or b't="e"' in content:
            yield sheet.get("name", ""), dict(_xlsx_cells(content, marked))


def _is_conditional(number_format: ElementTree.Element) -> bool:
    """A format such as [<0.002]"<0.002";0.000 only hides the true value, which is the better one to read."""
    return bool(re.search(r"\[[<>=]", number_format.get("formatCode", "")))


def _xlsx_cells(content: bytes, marked: set[str]) -> Iterator[tuple[tuple[int, int], str]]:
    for _, element in ElementTree.iterparse(io.BytesIO(content)):
        if element.tag.endswith("}row"):
            element.clear()
        address = re.fullmatch(r"([A-Z]+)(\d+)", element.get("r", "")) if element.tag.endswith("}c") else None
        if not address or not (value := element.findtext("{*}v")):
            continue
        column = sum((ord(letter) - 64) * 26**place for place, letter in enumerate(reversed(address[1])))
        if element.get("t") == "e":
            yield (int(address[2]) - 1, column - 1), value
        elif element.get("t", "n") == "n" and element.get("s") in marked:
            yield (int(address[2]) - 1, column - 1), f"<{cell_text(float(value))}"


def layouts(data: bytes) -> dict[str, tuple[list[Range], Shown]]:
    if not data.startswith(b"PK"):
        return {}
    archive = zipfile.ZipFile(io.BytesIO(data))
    if "content.xml" in archive.namelist():
        return {name: (merged, shown) for name, merged, shown in ods_layout(archive)}
    return {name: ([], shown) for name, shown in xlsx_shown(archive)} if "xl/workbook.xml" in archive.namelist() else {}


def unpack(data: bytes, max_rows: int, max_cells: int) -> dict[str, Any]:
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    layout = layouts(data)
    sheets, height, cells = [], 0, 0
    for about in workbook.sheets_metadata:
        if about.typ != SheetTypeEnum.WorkSheet:
            continue
        sheet = workbook.get_sheet_by_name(about.name)
        last_row, last_column = sheet.end or (-1, -1)
        height, cells = height + last_row + 1, cells + (last_row + 1) * (last_column + 1)
        if height > max_rows or cells > max_cells:
            return {"rows": height, "cells": cells}
        rows = [[cell_text(value) for value in row] for row in sheet.to_python(skip_empty_area=False)]
        merged, shown = layout.get(about.name, ([], {}))
        for (row, column), words in shown.items():
            if row <= last_row and column <= last_column and not _LESS_THAN.search(rows[row][column]):
                rows[row][column] = words
        for (top, left), (bottom, right) in sheet.merged_cell_ranges or merged:
            for row in range(top, min(bottom, last_row) + 1):
                for column in range(left, min(right, last_column) + 1):
                    rows[row][column] = rows[top][left]
        sheets.append({"name": about.name, "rows": rows, "hidden": about.visible != SheetVisibleEnum.Visible})
    return {"rows": height, "cells": cells, "sheets": sheets}


if __name__ == "__main__":
    memory, most_rows, most_cells = map(int, sys.argv[1:])
    if sys.platform != "win32":
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_AS, (memory, memory))
    try:
        answer = unpack(sys.stdin.buffer.read(), most_rows, most_cells)
    except PasswordError:
        answer = {"locked": True}
    sys.stdout.buffer.write(json.dumps(answer, ensure_ascii=False).encode(errors="replace"))
