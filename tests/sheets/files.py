"""Writes a table in each format that the reader takes."""

import csv
import io
import struct
import zipfile
from datetime import datetime
from xml.sax.saxutils import escape

import xlsxwriter


def as_csv(rows, encoding="utf-8", delimiter=",", line_end="\r\n"):
    out = io.StringIO()
    csv.writer(out, delimiter=delimiter, lineterminator=line_end).writerows(rows)
    return out.getvalue().encode(encoding)


def as_xlsx(sheets, merged=(), hidden=(), finish=None):
    """`sheets` is rows, or rows by sheet name. `merged` holds ranges of the first sheet, such as "A2:A3"."""
    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"in_memory": True, "strings_to_formulas": False}) as book:
        dates = book.add_format({"num_format": "yyyy/m/d h:mm"})
        for name, rows in (sheets if isinstance(sheets, dict) else {"Sheet1": sheets}).items():
            sheet = book.add_worksheet(name)
            for cells in merged if sheet.index == 0 else ():
                sheet.merge_range(cells, "")
            for r, row in enumerate(rows):
                for c, value in enumerate(row):
                    sheet.write(r, c, value, dates if isinstance(value, datetime) else None)
            if name in hidden:
                sheet.hide()
        if finish:
            finish(book, book.worksheets()[0])
    return out.getvalue()


def as_ods(rows, spans=None):
    """`spans` gives the height of merged cells by (row, column)."""

    def cell(r, c, value):
        span = f' table:number-rows-spanned="{spans[r, c]}"' if (r, c) in (spans or {}) else ""
        if value == "":
            return "<table:table-cell/>"
        kind = (
            'office:value-type="string"'
            if isinstance(value, str)
            else f'office:value-type="float" office:value="{value}"'
        )
        return f"<table:table-cell{span} {kind}><text:p>{escape(str(value))}</text:p></table:table-cell>"

    body = "".join(
        f"<table:table-row>{''.join(cell(r, c, value) for c, value in enumerate(row or ['']))}</table:table-row>"
        for r, row in enumerate(rows)
    )
    spaces = " ".join(f'xmlns:{n}="urn:oasis:names:tc:opendocument:xmlns:{n}:1.0"' for n in ("office", "table", "text"))
    return as_zip(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest/>",
            "content.xml": f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="Sheet1">{body}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        }
    )


def as_xls(rows):
    """The least that BIFF8 needs, in a compound file with one stream."""

    def record(kind, body=b""):
        return struct.pack("<HH", kind, len(body)) + body

    def begin(part):
        return record(0x0809, struct.pack("<HH12x", 0x0600, part))

    def cell(r, c, value):
        if isinstance(value, str):
            return record(0x0204, struct.pack("<4HB", r, c, 0, len(value), 1) + value.encode("utf-16-le"))
        return record(0x0203, struct.pack("<3Hd", r, c, 0, value))

    def workbook(offset):
        return begin(0x05) + record(0x0085, struct.pack("<IH2B", offset, 0, 6, 0) + b"Sheet1") + record(0x0A)

    cells = b"".join(cell(r, c, value) for r, row in enumerate(rows) for c, value in enumerate(row) if value != "")
    stream = workbook(len(workbook(0))) + begin(0x10) + cells + record(0x0A)
    sectors = max(8, -(-len(stream) // 512))
    end, free = -2, -1

    def entry(name, kind, child, start, size):
        label = name.encode("utf-16-le")
        return struct.pack("<64sH2B3i36xiQ", label, len(label) + 2, kind, 1, free, free, child, start, size)

    header = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + struct.pack(
        "<16x5H10x9i", 0x3E, 3, 0xFFFE, 9, 6, 1, 1, 0, 4096, end, 0, end, 0, 0
    )
    chain = struct.pack(f"<{sectors + 2}i", -3, end, *range(3, sectors + 2), end)
    directory = entry("Root Entry", 5, 1, end, 0) + entry("Workbook", 2, free, 2, sectors * 512)
    parts = (header.ljust(512, b"\xff"), chain.ljust(512, b"\xff"), directory.ljust(512, b"\0"))
    return b"".join(parts) + stream.ljust(sectors * 512, b"\0")


def as_zip(members):
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return out.getvalue()
