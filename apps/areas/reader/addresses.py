"""Reads MLIT's 位置参照情報, by town district (大字・町丁目レベル) or block (街区レベル), or a typed table."""

import re
from dataclasses import dataclass, field
from typing import Any

from apps.sheets.answers import NO_ANSWERS, Answers
from apps.sheets.fates import NOWHERE, Origin
from apps.sheets.headers import Field
from apps.sheets.places import read_position
from apps.sheets.problems import unreadable
from apps.sheets.progress import Progress, read_counting
from apps.sheets.reading import Reading
from apps.sheets.tables import Row, Table
from apps.sheets.words import is_nothing, narrow
from odorcalc.text import text

FIELDS = [
    Field("prefecture", text("都道府県名", "prefecture"), names=("都道府県",)),
    Field("city", text("市区町村名", "municipality"), names=("市区町村", "市町村名", "市町村", "city")),
    Field("town", text("大字町丁目名", "town"), names=("大字・丁目名", "大字・町丁目", "町丁目名", "町丁目", "町名")),
    Field("quarter", text("小字・通称名", "quarter"), names=("小字",)),
    Field("block", text("街区符号・地番", "block"), names=("街区符号", "地番", "番地")),
    Field(
        "address", text("住所（町名から番地まで）", "address in one cell"), ("住所", "所在地", "address"), parts=True
    ),
    Field("lat", text("緯度", "latitude"), names=("lat", "北緯"), required=True),
    Field("lon", text("経度", "longitude"), names=("lon", "lng", "東経"), required=True),
]
LONGEST = {"prefecture": 20, "city": 60, "town": 70, "quarter": 30, "block": 30}
_PREFECTURE = re.compile(r"(?:〒? ?\d{3}-?\d{4} ?)?(東京都|北海道|京都府|大阪府|[一-鿿]{2,3}県)? ?")
_DASH = r"(?:[-ー]|の(?=\d))"
# 北24条西3丁目 and 第2地割 have numbers in their names.
_NUMBERED = re.compile(rf"(?P<town>.+?丁目|.+?(?<!\d)(?=\d+(?:$| |番(?![町丁])|{_DASH}))) ?(?P<numbers>.*)")
# As a spreadsheet may have formatted it, or with its counter.
_BLOCK_NUMBER = re.compile(r"(\d{1,3}(?:[,. ]\d{3})+|\d+)(?:[.,]0{1,2})?(?:番地?)?")
_DATE = re.compile(r"\d{4}[-/]\d\d?[-/]\d\d?(?:[ T].*)?|\d\d?月\d\d?日|\d\d?-[A-Z][a-z]{2}")


@dataclass(frozen=True, slots=True)
class AddressPoint:
    """Where a table names no municipality, `city` is empty, and `town` may begin with it."""

    prefecture: str
    city: str
    town: str
    block: str
    lat: float
    lon: float
    extras: dict[str, str] = field(default_factory=dict)
    origin: Origin = field(default=NOWHERE, compare=False)

    def __str__(self) -> str:
        return f"{self.city}{self.town}{self.block}"

    def as_json(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in ("prefecture", "city", "town", "block", "lat", "lon", "extras")}


def read_addresses(
    data: bytes, answers: Answers = NO_ANSWERS, progress: Progress | None = None
) -> Reading[AddressPoint]:
    return read_counting(data, FIELDS, _point, _lacking, answers, progress)


def _lacking(table: Table) -> list[str]:
    return [] if table.has("town") or table.has("address") else ["town"]


def _point(row: Row) -> AddressPoint | None:
    names = {key: "" if is_nothing(typed := row.text(key)) else " ".join(typed.split()) for key in LONGEST}
    names["block"] = row.read("block", _block) or ""
    extras, named_in = row.extras(), "town" if row.table.has("town") else "address"
    for column in row.table.header.columns.get("address", ()):
        # Its house number and building have no other place in the record.
        if typed := row.under(column):
            extras[column.name] = typed
    if named_in == "address" and (parts := row.read("address", _parts)):
        names |= {key: part for key, part in parts.items() if not names[key]}
    names["town"] = names["town"].removeprefix(names["city"]).strip() if named_in == "address" else names["town"]
    for key, longest in LONGEST.items():
        if len(names[key]) > longest:
            message = text(f"{longest} 文字までです。", f"At most {longest} characters are allowed.")
            row.fail(key if row.table.has(key) else named_in, message)
    for key, column_key in (("city", "city"), ("town", named_in)):
        if not names[key] and row.table.has(column_key) and all(each.field != column_key for each in row.problems):
            row.fail(column_key, text("空欄です。名前を入力してください。", "This is empty. Enter the name."))
    if is_nothing(row.text("lat")) and is_nothing(row.text("lon")):
        row.missing("lat")
    lat, lon = read_position(row)
    if lat is None or lon is None:
        return None
    town = names["town"] + names["quarter"]
    return AddressPoint(
        names["prefecture"], names["city"], town, names["block"], lat, lon, extras, (row.sheet, row.number)
    )


def _block(typed: str) -> str:
    """A look-up compares plain digits."""
    words = " ".join(narrow(typed).split())
    if _DATE.fullmatch(words):
        raise unreadable(
            typed,
            "は日付になっています。列の書式を「文字列」にして、番地を入力し直してください。",
            "has been turned into a date. Format the column as text, and type the number again.",
        )
    return re.sub(r"\D", "", number[1]) if (number := _BLOCK_NUMBER.fullmatch(words)) else words


def _parts(typed: str) -> dict[str, str]:
    """本町1丁目2-3 and 本町1-2-3 are block 2 of 本町1丁目, and 宮沢町512番地3 is lot 512 of 宮沢町."""
    words = " ".join(narrow(typed).split())
    start = _PREFECTURE.match(words)
    prefecture, rest = (start[1] or "", words[start.end() :]) if start else ("", words)
    found = _NUMBERED.fullmatch(rest)
    town, numbers = (found["town"].replace(" ", ""), found["numbers"]) if found else (rest.replace(" ", ""), "")
    if not town.endswith("丁目") and (dashed := re.match(rf"(\d+){_DASH}(\d+)({_DASH}\d|番)?", numbers)):
        if not dashed[3]:
            first, second = dashed[1], dashed[2]
            raise unreadable(
                typed,
                f"は「{first}丁目{second}」か「{first}番地{second}」か分かりません。どちらかの形で入力してください。",
                f"could mean {first}丁目{second} or {first}番地{second}. Type the one that it is.",
            )
        town, numbers = f"{town}{dashed[1]}丁目", dashed[2]
    return {"prefecture": prefecture, "town": town, "block": re.split(r"\D", numbers.lstrip("-"))[0]}
