"""The returns as an Excel workbook: a sheet for each survey, and then the lists behind them."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from io import BytesIO
from typing import Any

from django.utils.translation import gettext as _
from xlsxwriter import Workbook

from apps.reports.tables import SURVEYS, Survey
from apps.reports.tally import Figures

A4 = 9
LONGEST_SHEET_NAME = 31
Rows = Iterable[Sequence[object]]


class Book:
    def __init__(self, book: Any) -> None:
        self.book = book
        ruled = {"border": 1, "border_color": "#9AA3B0", "valign": "top"}
        self.title = book.add_format({"bold": True, "font_size": 14})
        self.note = book.add_format({"font_size": 9, "font_color": "#535E6E"})
        self.heading = book.add_format({**ruled, "bold": True, "bg_color": "#E8EDF4", "text_wrap": True})
        self.cell = book.add_format({**ruled, "num_format": "#,##0"})
        self.total = book.add_format({**ruled, "num_format": "#,##0", "bold": True})
        self.day = book.add_format({**ruled, "num_format": "yyyy/mm/dd"})

    def sheet(self, name: object) -> Any:
        sheet = self.book.add_worksheet(str(name)[:LONGEST_SHEET_NAME])
        sheet.set_paper(A4)
        sheet.fit_to_pages(1, 0)
        sheet.set_column(0, 0, 52)
        return sheet

    def write(self, sheet: Any, y: int, row: Sequence[object], style: object) -> None:
        for x, value in enumerate(row):
            if isinstance(value, int):
                sheet.write_number(y, x, value, style)
            elif isinstance(value, date):
                sheet.write_datetime(y, x, value, self.day)
            else:
                sheet.write_string(y, x, str(value), style)

    def add_survey(self, survey: Survey, caption: Sequence[str], figures: Figures) -> None:
        sheet = self.sheet(survey.title)
        sheet.set_column(1, 4, 14)
        self.write(sheet, 0, [survey.title], self.title)
        for y, line in enumerate(caption, 1):
            self.write(sheet, y, [line], None)
        y = len(caption)
        for table in survey.tables:
            self.write(sheet, y := y + 2, [table.title, *table.columns.values()], self.heading)
            for row, label in table.rows.items():
                numbers = [figures.get(table.key_of(row, column), 0) for column in table.columns]
                self.write(sheet, y := y + 1, [label, *numbers], self.total if row == "all" else self.cell)
            if table.note:
                self.write(sheet, y := y + 1, [table.note], self.note)
        self.write(
            sheet, y + 2, [_("The layout is odorcase's own. Copy the figures into the official sheet.")], self.note
        )

    def add_list(self, name: str, rows: Rows) -> None:
        sheet = self.sheet(name)
        sheet.freeze_panes(1, 1)
        for y, row in enumerate(rows):
            if y == 0:
                sheet.set_column(1, len(row) - 1, 20)
            self.write(sheet, y, row, self.cell if y else self.heading)


def as_workbook(caption: Sequence[str], figures: Figures, lists: Mapping[str, Rows]) -> bytes:
    written = BytesIO()
    with Workbook(written, {"constant_memory": True}) as workbook:
        book = Book(workbook)
        for survey in SURVEYS:
            book.add_survey(survey, caption, figures)
        for name, rows in lists.items():
            book.add_list(name, rows)
    return written.getvalue()
