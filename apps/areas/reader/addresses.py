"""Reads MLIT's 位置参照情報, by town district (大字・町丁目レベル) or by block (街区レベル)."""

from dataclasses import asdict, dataclass
from typing import Any

from apps.sheets.answers import NO_ANSWERS, Answers
from apps.sheets.headers import Field
from apps.sheets.numbers import parse_latitude, parse_longitude
from apps.sheets.reading import Reading, read_rows
from apps.sheets.tables import Row
from odorcalc.text import text

FIELDS = [
    Field("prefecture", text("都道府県名", "prefecture"), names=("都道府県",)),
    Field("city", text("市区町村名", "municipality"), names=("市区町村", "市町村名", "city"), required=True),
    Field(
        "town", text("大字町丁目名", "town"), names=("大字・丁目名", "大字・町丁目", "町丁目名", "町名"), required=True
    ),
    Field("quarter", text("小字・通称名", "quarter"), names=("小字",)),
    Field("block", text("街区符号・地番", "block"), names=("街区符号", "地番")),
    Field("lat", text("緯度", "latitude"), names=("lat",), required=True),
    Field("lon", text("経度", "longitude"), names=("lon", "lng"), required=True),
]
LONGEST = {"prefecture": 20, "city": 60, "town": 70, "quarter": 30, "block": 30}


@dataclass(frozen=True, slots=True)
class AddressPoint:
    prefecture: str
    city: str
    town: str
    block: str
    lat: float
    lon: float

    def as_json(self) -> dict[str, Any]:
        return asdict(self)


def read_addresses(data: bytes, answers: Answers = NO_ANSWERS) -> Reading[AddressPoint]:
    return read_rows(data, FIELDS, _point, answers=answers)


def _point(row: Row) -> AddressPoint | None:
    names = {key: row.text(key) or "" for key in LONGEST}
    for key, longest in LONGEST.items():
        if len(names[key]) > longest:
            row.fail(key, text(f"{longest} 文字までです。", f"At most {longest} characters are allowed."))
    for key in ("city", "town"):
        if not names[key]:
            row.fail(key, text("空欄です。名前を入力してください。", "This is empty. Enter the name."))
    lat = row.read_number("lat", parse_latitude, required=True)
    lon = row.read_number("lon", parse_longitude, required=True)
    if lat is None or lon is None:
        return None
    return AddressPoint(names["prefecture"], names["city"], names["town"] + names["quarter"], names["block"], lat, lon)
