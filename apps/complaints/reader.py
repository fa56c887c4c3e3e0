"""Reads a register of complaints. No Django, and nothing is stored."""

import contextlib
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

from apps.sheets.dates import Moment, parse_moment
from apps.sheets.headers import Field
from apps.sheets.numbers import parse_code
from apps.sheets.places import POSITION_FIELDS, read_position
from apps.sheets.reading import Reading, read_rows
from apps.sheets.tables import Row, Table
from apps.sheets.words import by_key, is_nothing, key
from odorcalc.refusal import Refusal
from odorcalc.text import text

_MAIN_FIELDS = (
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
            "time noticed",
            "date & time",
            "date and time",
            "timestamp",
            "date",
        ),
        glue="/",
    ),
    Field("noticed_time", text("発生時刻", "time of day noticed"), ("発生時間", "時刻", "時間", "time")),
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
            "time received",
            "received on",
        ),
        glue="/",
    ),
    Field("received_time", text("受付時刻", "time of day received"), ("受付時間",)),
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
            "申立ての内容",
            "what was reported",
        ),
        parts=True,
        glue="\n",
    ),
    Field(
        "address",
        text("発生場所", "address"),
        (
            "においのする場所",
            "被害場所",
            "場所",
            "所在地",
            "住所",
            "町丁目",
            "place",
            "location",
            "where it smells",
            "neighbourhood",
        ),
        parts=True,
        glue="",
    ),
    *POSITION_FIELDS,
    Field(
        "number",
        text("受付番号", "number"),
        ("整理番号", "管理番号", "苦情番号", "番号", "complaint number", "id", "no"),
    ),
    Field(
        "source", text("発生源", "source"), ("発生源名", "発生源の名称", "事業場名", "事業所名", "事業場", "facility")
    ),
    Field(
        "ended_on",
        text("終了日", "ended on"),
        (
            "完結日",
            "解決日",
            "処理完了日",
            "完了日",
            "処理年月日",
            "処理日",
            "終了年月日",
            "完結年月日",
            "解決年月日",
            "closed on",
            "date closed",
        ),
    ),
    Field(
        "first_visit_on",
        text("初回現地確認日", "first visit on"),
        ("現地確認日", "現地調査日", "初動調査日", "調査日", "first visit"),
    ),
)
PERSON_FIELDS = (
    Field(
        "name",
        text("申立人の氏名", "complainant's name"),
        (
            "申立人",
            "申立者",
            "申立人氏名",
            "申立者氏名",
            "申立者名",
            "申出人",
            "申出者",
            "通報者",
            "通報者氏名",
            "相談者",
            "苦情者",
            "氏名",
            "complainant",
        ),
        glue=" ",
    ),
    Field("kana", text("ふりがな", "name in kana"), ("氏名カナ", "申立人ふりがな", "カナ"), glue=" "),
    Field(
        "phone",
        text("申立人の電話番号", "complainant's telephone"),
        (
            "申立人電話番号",
            "申立人電話",
            "申立者電話番号",
            "申立者電話",
            "申立人連絡先",
            "電話番号",
            "電話",
            "連絡先",
            "telephone",
            "phone",
            "tel",
        ),
    ),
    Field("email", text("メールアドレス", "email address"), ("申立人メールアドレス", "email")),
    Field(
        "home_address",
        text("申立人の住所", "complainant's address"),
        ("申立人住所", "申立者住所", "申出人住所", "通報者住所", "相談者住所"),
        parts=True,
        glue="",
    ),
)
# Each office has its own words for these, so they are read as typed, and an import asks what they mean.
CODED_FIELDS = (
    Field("channel", text("受付方法", "how it came"), ("受付区分", "申立方法", "受理方法", "channel")),
    Field(
        "smell", text("においの種類", "smell"), ("におい", "臭いの種類", "臭質", "臭気の種類", "what it smells like")
    ),
    Field("intensity", text("においの強さ", "strength"), ("強さ", "臭気強度", "intensity", "how strong it is")),
    Field("frequency", text("頻度", "how often"), ("発生頻度", "frequency")),
    Field(
        "source_kind",
        text("発生源の種類", "kind of source"),
        ("発生源区分", "発生源種別", "発生源の区分", "source kind"),
    ),
    Field("industry", text("業種", "industry"), ("業種区分", "発生源の業種", "業種名")),
    Field(
        "regulated",
        text("規制地域の内外", "inside a regulated area"),
        ("規制地域内外", "規制地域", "規制区域", "regulated area"),
    ),
    Field(
        "is_repeat",
        text("新規・再申立ての別", "new or repeated"),
        ("新規・継続", "新規・再", "新規継続の別", "再申立", "repeat"),
    ),
    Field("state", text("処理状況", "state"), ("状態", "対応状況", "処理区分", "status")),
    Field("outcome", text("処理結果", "outcome"), ("対応結果", "結果", "事案にしない理由", "why it needs no case")),
    Field("inspections", text("立入検査", "inspections"), ("立入検査回数", "立入")),
    Field("reports_demanded", text("報告の徴収", "reports demanded"), ("報告徴収",)),
    Field("measurements", text("測定", "measurements"), ("測定回数", "悪臭の測定", "臭気測定")),
    Field("exceedances", text("基準超過", "over the standard"), ("規制基準超過",)),
    Field("guidance", text("行政指導", "guidance"), ("指導", "指導回数")),
    Field("recommendations", text("改善勧告", "recommendations"), ("勧告",)),
    Field("orders", text("改善命令", "orders"), ("命令",)),
)
FIELDS = (*_MAIN_FIELDS, *PERSON_FIELDS, *CODED_FIELDS)
_NOT_YET = by_key({True: ("未", "未了", "未定", "未解決", "継続", "継続中", "対応中", "処理中", "open", "pending")})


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
    ended_on: date | None
    first_visit_on: date | None
    complainant: dict[str, str]
    coded: dict[str, str]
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
            "ended_on": self.ended_on and self.ended_on.isoformat(),
            "first_visit_on": self.first_visit_on and self.first_visit_on.isoformat(),
            "complainant": self.complainant,
            "coded": self.coded,
            "extras": self.extras,
        }


def read_complaints(data: bytes) -> Reading[ListedComplaint]:
    return read_rows(data, FIELDS, read_complaint, lacking)


def lacking(table: Table) -> list[str]:
    needs = {"noticed_at": ("epoch", "received_at"), "description": ("address", "lat", "smell", "source")}
    return [name for name, instead in needs.items() if not any(map(table.has, (name, *instead)))]


def read_complaint(row: Row) -> ListedComplaint | None:
    received = row.moment("received_at", "received_time" if row.table.has("noticed_at") else _time_column(row.table))
    noticed = _noticed(row) or received
    if noticed is None and not row.problems:
        row.missing(next(name for name in ("noticed_at", "epoch", "received_at") if row.table.has(name)))
    lat, lon = read_position(row)
    number = row.read("number", parse_code)
    complainant, coded = _filled(row, PERSON_FIELDS), _filled(row, CODED_FIELDS)
    if "phone" in complainant:
        row.read("phone", parse_code)
    ending = row.text("ended_on")
    if goes_on := len(ending) < 8 and key(ending) in _NOT_YET:
        coded.setdefault("state", ending)
    ended, visited = None if goes_on else row.moment("ended_on"), row.moment("first_visit_on")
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
        ended_on=ended.at.date() if ended else None,
        first_visit_on=visited.at.date() if visited else None,
        complainant=complainant,
        coded=coded,
        extras=row.extras(),
    )


def _filled(row: Row, fields: tuple[Field, ...]) -> dict[str, str]:
    present = row.table.header.columns
    return {each.key: words for each in fields if each.key in present and not is_nothing(words := row.text(each.key))}


def _time_column(table: Table) -> str:
    return "received_time" if table.has("received_time") else "noticed_time"


def _noticed(row: Row) -> Moment | None:
    if is_nothing(row.text("epoch")):
        return row.moment("noticed_at", "noticed_time") if row.table.has("noticed_at") else None
    counted = row.moment("epoch")
    # Epoch seconds cannot be misread. The written time that agrees with them adds the local offset.
    for order in ("month-first", "day-first"):
        with contextlib.suppress(Refusal):
            if (written := parse_moment(row.text("noticed_at"), order)) == counted:
                return written
    return counted
