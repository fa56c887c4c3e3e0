"""Reads a sensor's log: a time and a value on each row. No Django, and nothing is stored."""

import re
from dataclasses import dataclass, field
from datetime import datetime
from functools import partial
from typing import Any

from apps.dispersion.layout import NO_LAYOUT, Layout
from apps.sheets.fates import NOWHERE, Origin
from apps.sheets.headers import Field
from apps.sheets.numbers import parse_amount
from apps.sheets.problems import unreadable
from apps.sheets.progress import Progress, read_counting
from apps.sheets.reading import Reading
from apps.sheets.tables import Row, Table
from apps.sheets.units import convert, known_unit
from apps.sheets.words import narrow
from odorcalc.text import text

FIELDS = (
    Field(
        "at",
        text("日時", "date and time"),
        ("測定日時", "年月日時", "at", "datetime", "timestamp", "epoch time", "日付", "年月日", "測定日", "date"),
    ),
    Field("time", text("時刻", "time"), ("時", "時間", "測定時刻", "hour")),
    Field(
        "value",
        text("指示値", "reading"),
        ("測定値", "値", "センサー値", "臭気指数相当値", "濃度", "value", "value read", "level", "concentration"),
        required=True,
    ),
)
LARGEST_VALUE = 1e9


@dataclass(frozen=True, slots=True)
class Logged:
    at: datetime
    # None where the file marks it as missing.
    value: float | None
    extras: dict[str, str] = field(default_factory=dict)
    origin: Origin = field(default=NOWHERE, compare=False)

    def as_json(self) -> dict[str, Any]:
        return {"at": self.at.isoformat(), "value": self.value, "extras": self.extras}


def read_readings(
    data: bytes, layout: Layout = NO_LAYOUT, unit: str = "", progress: Progress | None = None
) -> Reading[Logged]:
    """Values are converted to the sensor's `unit` where the file states another."""
    logged, lacking = partial(_logged, layout, known_unit(unit)), partial(_lacking, layout)
    return read_counting(data, FIELDS, logged, lacking, layout.answers, progress)


def _lacking(layout: Layout, table: Table) -> list[str]:
    layout.supply_units(table)
    column = table.column("at") or table.column("time")
    if column is None:
        return ["at"]
    timed = any(re.search(r"[:時]|^\d{9,}|^\d{5}[.,]", narrow(stamp)) for stamp in table.texts(column))
    return [] if timed or table.has("time") or not any(table.texts(column)) else ["time"]


def _logged(layout: Layout, unit: str | None, row: Row) -> Logged | None:
    moment = row.moment("at", "time", required=True) if row.table.has("at") else row.moment("time", required=True)
    # Without a column of times, a bare date among the others is how Excel shows midnight.
    if moment and not moment.has_time and row.table.has("at") and row.table.has("time") and not row.problems:
        row.missing("time")
    column = row.table.column("value")

    def parse(typed: str) -> float:
        amount = parse_amount(typed, row.decimal_mark)
        if amount.value is None or amount.below or abs(amount.value) > LARGEST_VALUE:
            raise unreadable(
                typed,
                "は指示値として使えません。数値にするか、空欄にしてください。",
                "cannot be used as a reading. Give a number, or leave the cell empty.",
            )
        stated = amount.unit or (column.unit if column else None)
        return float(convert(amount.value, stated, unit) if stated and unit else amount.value)

    value = None if layout.means_missing(row.text("value")) else row.read("value", parse, required=True)
    return None if moment is None else Logged(moment.at, value, row.extras(), (row.sheet, row.number))
