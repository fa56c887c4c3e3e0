"""Bytes to sheets. The content decides the format, never the file's name."""

import io
import json
import re
import subprocess
import sys
import zipfile
import zlib
from pathlib import Path, PurePosixPath

from apps.sheets import limits
from apps.sheets.delimited import read_delimited
from apps.sheets.grid import Grid
from apps.sheets.numbers import decimal_mark_of
from apps.sheets.zengin import is_zengin, read_zengin
from odorcalc.refusal import Refusal
from odorcalc.text import text

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_WORKBOOK_PARTS = {"xl/workbook.xml", "xl/workbook.bin", "content.xml"}
_OTHER_FORMATS = {b"%PDF": "PDF", b"\x89PNG": "PNG", b"\xff\xd8\xff": "JPEG", b"GIF8": "GIF", b"\x1f\x8b": "gzip"}
_OTHER_FORMATS |= {b"<?xml": "XML", b"<html": "HTML", b"<!DOCTYPE": "HTML", b"<!doctype": "HTML"}
_ROW_OF_CELL = re.compile(rb'<c r="[A-Z]{1,3}([0-9]{1,7})"')
_FAR_COLUMN = re.compile(rb'<c r="([A-Z]{2,3})[0-9]{1,7}"[^<>]{0,99}(?<!/)><(?:v|is)>')
_ZIP_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, ValueError)


def open_sheets(data: bytes) -> list[Grid]:
    """The sheets of a workbook, of a delimited text, of a bank's Zengin file, or of the delimited texts in a zip."""
    limits.check_file_size(len(data))
    if not data.strip():
        raise Refusal(
            "", text("ファイルが空です。ファイルを選び直してください。", "The file is empty. Choose it again.")
        )
    if data.startswith(_OLE):
        return _read_workbook(data)
    if data.startswith(_ZIP):
        return _read_zip(data)
    if other := next((name for mark, name in _OTHER_FORMATS.items() if data.startswith(mark)), None):
        raise _not_a_table(other)
    return [read_zengin(data) if is_zengin(data) else read_delimited(data)]


def _read_zip(data: bytes) -> list[Grid]:
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        limits.check_unpacked_size(sum(member.file_size for member in archive.infolist()))
        # Python unpacks the other methods whole, whatever size the archive declares.
        if any(member.compress_type not in {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED} for member in archive.infolist()):
            raise _damaged()
        if _WORKBOOK_PARTS & set(archive.namelist()):
            _count_cells(archive)
            return _read_workbook(data)
        paths = {name: PurePosixPath(name) for name in archive.namelist()}
        tables = [
            name for name, path in paths.items() if path.suffix.lower() in {".csv", ".tsv"} and path.name[0] != "."
        ]
        limits.check_file_size(sum(archive.getinfo(name).file_size for name in tables))
        limits.check_tables(len(tables))
        contents = {name: archive.open(name).read(archive.getinfo(name).file_size) for name in tables}
        limits.check_table_size(sum(content.count(b"\n") for content in contents.values()), 0)
        grids = [read_delimited(content, paths[name].name) for name, content in contents.items()]
    except Refusal:
        raise
    except _ZIP_DAMAGE:
        raise _damaged() from None
    if not grids:
        raise _not_a_table("Word" if "word/document.xml" in paths else "ZIP")
    limits.check_table_size(sum(len(grid.rows) for grid in grids), 0)
    return grids


def _count_cells(archive: zipfile.ZipFile) -> None:
    """Refuses a workbook that is plainly too large, without parsing it. The count may fall short, but never over."""
    rows = cells = 0
    for name in archive.namelist():
        if name.startswith("xl/worksheets/") or name == "content.xml":
            last_row = width = 0
            with archive.open(name) as part:
                while block := part.read(limits.MEGABYTE):
                    rows += block.count(b"</c></row>") + block.count(b"</table:table-cell></table:table-row>")
                    cells += block.count(b"</c>") + block.count(b"</table:table-cell>")
                    # The parser takes memory for the whole rectangle up to a stray cell.
                    if last := _ROW_OF_CELL.match(block, max(0, block.rfind(b"<c ", 0, max(0, block.rfind(b"</c>"))))):
                        last_row = max(last_row, int(last[1]))
                    width = max([width, *map(_column_number, set(_FAR_COLUMN.findall(block)))])
                    limits.check_table_size(max(rows, last_row), max(cells, last_row * width))


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


def _read_workbook(data: bytes) -> list[Grid]:
    bounds = (limits.WORKBOOK_MEMORY_BYTES, limits.MAX_ROWS, limits.MAX_CELLS)
    command = [sys.executable, "-P", str(Path(__file__).with_name("unpack.py")), *map(str, bounds)]
    try:
        finished = subprocess.run(command, input=data, capture_output=True, timeout=limits.WORKBOOK_SECONDS)
    except subprocess.TimeoutExpired:
        raise limits.too_large(
            f"読み取り {limits.WORKBOOK_SECONDS} 秒", f"{limits.WORKBOOK_SECONDS} s of reading"
        ) from None
    if finished.returncode and re.search(b"[Mm]emory|limit exceeded", finished.stderr):
        limits.check_table_size(0, limits.MAX_CELLS + 1)
    if finished.returncode:
        raise _damaged()
    answer = json.loads(finished.stdout)
    if answer.get("locked"):
        raise Refusal(
            "",
            text(
                "ファイルにパスワードがかかっています。パスワードを外して保存し直してください。",
                "The file has a password. Save it again without one.",
            ),
        )
    limits.check_table_size(answer["rows"], answer["cells"])
    limits.check_tables(len(answer["sheets"]))
    for sheet in answer["sheets"]:
        limits.check_width(sheet["rows"])
    return [Grid(**sheet, decimal_mark=decimal_mark_of(sheet["rows"])) for sheet in answer["sheets"]]


def _damaged() -> Refusal:
    return Refusal(
        "",
        text(
            "ファイルが壊れているか、表計算のファイルではありません。Excel で開き、.xlsx で保存し直してください。",
            "The file is damaged, or is not a spreadsheet. Open it in Excel and save it again as .xlsx.",
        ),
    )


def _not_a_table(kind: str) -> Refusal:
    return Refusal(
        "",
        text(
            f"この {kind} ファイルから表は読み取れません。Excel（.xlsx、.xls）、.ods または CSV を選んでください。",
            f"This {kind} file holds no table that can be read. Choose an Excel (.xlsx, .xls), .ods or CSV file.",
        ),
    )
