"""Tables as files that Japanese Excel opens rightly."""

import csv
import re
from collections.abc import Iterable, Sequence
from datetime import date, datetime
from decimal import Decimal
from io import BytesIO, StringIO

from django.http import HttpResponse
from django.utils import timezone
from django.utils.http import content_disposition_header
from xlsxwriter import Workbook

from apps.core.text import display

XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r", "＝", "＋", "－", "＠")
# Excel would drop these codes' leading zeros, or show them as 1.3101E+11.
CODE = re.compile("0[0-9]+|[0-9]{12,200}")
Rows = Iterable[Sequence[object]]


def plain(value: object) -> str | int | float | Decimal | date:
    if isinstance(value, datetime):
        return timezone.localtime(value).replace(tzinfo=None, microsecond=0)
    return value if isinstance(value, int | float | Decimal | date) else display(value)


def as_csv(rows: Rows) -> bytes:
    def cell(value: object) -> object:
        value = plain(value)
        if not isinstance(value, str):
            return value
        if CODE.fullmatch(value):
            return f'="{value}"'
        # Excel would run such text as a formula. The reader takes one apostrophe off again.
        return f"'{value}" if value.lstrip("'").startswith(FORMULA_STARTS) else value

    written = StringIO()
    csv.writer(written).writerows(map(cell, row) for row in rows)
    return written.getvalue().encode("utf-8-sig")


def as_xlsx(rows: Rows) -> bytes:
    written = BytesIO()
    options = {"constant_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with Workbook(written, options) as book:
        sheet = book.add_worksheet()
        heading = book.add_format({"bold": True, "bg_color": "#E8EDF4"})
        formats: dict[type, object] = {
            date: book.add_format({"num_format": "yyyy/mm/dd"}),
            datetime: book.add_format({"num_format": "yyyy/mm/dd hh:mm"}),
        }
        sheet.freeze_panes(1, 0)
        for y, row in enumerate(rows):
            if y == 0:
                sheet.set_column(0, len(row) - 1, 20)
            for x, value in enumerate(map(plain, row)):
                # Plain `write` would take text in {=...} for an array formula.
                write = sheet.write_string if isinstance(value, str) else sheet.write
                write(y, x, value, formats.get(type(value)) if y else heading)
    return written.getvalue()


FORMATS = {"xlsx": (as_xlsx, XLSX_TYPE), "csv": (as_csv, "text/csv; charset=utf-8")}


def download(content: bytes, name: str, content_type: str) -> HttpResponse:
    disposition = content_disposition_header(as_attachment=True, filename=" ".join(name.split()))
    return HttpResponse(content, content_type=content_type, headers={"Content-Disposition": disposition})


def table_download(rows: Rows, name: str, extension: str) -> HttpResponse:
    """The first row is the heading."""
    write, content_type = FORMATS[extension]
    return download(write(rows), f"{name}.{extension}", content_type)
