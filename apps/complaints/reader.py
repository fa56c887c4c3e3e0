"""Reads a register of complaints. No Django, and nothing is stored."""

import contextlib
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from apps.sheets.dates import Moment, parse_moment
from apps.sheets.headers import Field
from apps.sheets.numbers import parse_code
from apps.sheets.places import POSITION_FIELDS, read_position
from apps.sheets.reading import Reading, read_rows
from apps.sheets.tables import Row, Table
from apps.sheets.words import is_nothing
from odorcalc.refusal import Refusal
from odorcalc.text import text

FIELDS = (
    Field(
        "noticed_at",
        text("発生日時", "noticed at"),
        (
            "感知日時",
            "においを感じた日時",
            "発生年月日",
            "発生日",
            "日時",
            "年月日",
            "日付",
            "noticed",
            "date & time",
            "date and time",
            "timestamp",
            "date",
        ),
    ),
    Field("noticed_time", text("発生時刻", "time noticed"), ("発生時間", "時刻", "時間", "time")),
    Field("epoch", text("UNIX 時刻", "epoch time"), ("epoch", "unix time")),
    Field(
        "received_at",
        text("受付日時", "received at"),
        (
            "受付年月日",
            "受付日",
            "受理年月日",
            "受理日",
            "申立日",
            "通報日時",
            "received",
            "reported at",
            "date received",
        ),
    ),
    Field("received_time", text("受付時刻", "time received"), ("受付時間",)),
    Field(
        "description",
        text("苦情の内容", "description"),
        (
            "苦情内容",
            "申立内容",
            "相談内容",
            "通報内容",
            "内容",
            "概要",
            "においの内容",
            "smell description",
            "details",
        ),
        parts=True,
    ),
    Field(
        "address", text("発生場所", "address"), ("被害場所", "場所", "所在地", "住所", "place", "location"), parts=True
    ),
    *POSITION_FIELDS,
    Field("number", text("受付番号", "number"), ("整理番号", "管理番号", "苦情番号", "番号", "id", "no")),
    Field("source", text("発生源", "source"), ("発生源名", "事業場名", "事業場", "facility")),
)


@dataclass(frozen=True, slots=True)
class ListedComplaint:
    """Where a register has only the time received, that stands for the time noticed too."""

    noticed_at: datetime
    has_time: bool
    received_at: datetime | None
    lat: float | None
    lon: float | None
    address: str
    description: str
    number: str
    source: str
    extras: dict[str, str]

    def as_json(self) -> dict[str, Any]:
        return {
            "noticed_at": self.noticed_at.isoformat(),
            "has_time": self.has_time,
            "received_at": self.received_at and self.received_at.isoformat(),
            "lat": self.lat,
            "lon": self.lon,
            "address": self.address,
            "description": self.description,
            "number": self.number,
            "source": self.source,
            "extras": self.extras,
        }


def read_complaints(data: bytes) -> Reading[ListedComplaint]:
    return read_rows(data, FIELDS, _complaint, _lacking)


def _lacking(table: Table) -> list[str]:
    needs = {"noticed_at": ("epoch", "received_at"), "description": ("address", "lat")}
    return [name for name, instead in needs.items() if not any(map(table.has, (name, *instead)))]


def _complaint(row: Row) -> ListedComplaint | None:
    received = row.moment("received_at", "received_time" if row.table.has("noticed_at") else _time_column(row.table))
    noticed = _noticed(row) or received
    if noticed is None and not row.problems:
        row.missing(next(name for name in ("noticed_at", "epoch", "received_at") if row.table.has(name)))
    lat, lon = read_position(row)
    number = row.read("number", parse_code)
    if noticed is None:
        return None
    return ListedComplaint(
        noticed_at=noticed.at,
        has_time=noticed.has_time,
        received_at=received.at if received else None,
        lat=lat,
        lon=lon,
        address=row.text("address"),
        description=row.text("description"),
        number=number or "",
        source=row.text("source"),
        extras=row.extras(),
    )


def _time_column(table: Table) -> str:
    return "received_time" if table.has("received_time") else "noticed_time"


def _noticed(row: Row) -> Moment | None:
    if is_nothing(row.text("epoch")):
        return row.moment("noticed_at", "noticed_time")
    counted = row.moment("epoch")
    # Epoch seconds cannot be misread. The written time that agrees with them adds the local offset.
    for order in ("month-first", "day-first"):
        with contextlib.suppress(Refusal):
            if (written := parse_moment(row.text("noticed_at"), order)) == counted:
                return written
    return counted
