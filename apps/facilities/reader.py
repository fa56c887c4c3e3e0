"""Reads a list of facilities. No Django, and nothing is stored."""

from dataclasses import asdict, dataclass
from typing import Any

from apps.sheets.headers import Field
from apps.sheets.numbers import parse_code
from apps.sheets.places import POSITION_FIELDS, read_position
from apps.sheets.reading import Reading, read_rows
from apps.sheets.tables import Row, Table
from odorcalc.text import text

FIELDS = (
    Field(
        "name",
        text("事業場名", "name"),
        (
            "事業場",
            "事業場名称",
            "事業場の名称",
            "事業所名",
            "事業所",
            "工場名",
            "工場・事業場名",
            "施設名",
            "施設名称",
            "名称",
            "facility",
            "facility name",
            "site name",
            "plant",
            "plant name",
        ),
        parts=True,
        glue=" ",
    ),
    Field(
        "operator",
        text("事業者名", "operator"),
        ("事業者", "事業者名称", "会社名", "法人名", "企業名", "設置者", "company", "company name", "operator name"),
    ),
    Field(
        "address",
        text("所在地", "address"),
        ("事業場所在地", "事業場の所在地", "事業所所在地", "所在地_連結表記", "住所", "location"),
        parts=True,
        glue="",
    ),
    Field("prefecture", text("都道府県", "prefecture"), ("都道府県名",)),
    Field("city", text("市区町村", "city"), ("市区町村名", "市町村", "市町村名")),
    *POSITION_FIELDS,
    Field("code", text("事業場番号", "code"), ("事業場コード", "管理番号", "整理番号", "台帳番号", "コード", "id")),
    Field("industry", text("業種", "industry"), ("業種名", "業種区分")),
    Field(
        "jsic",
        text("産業分類", "classification"),
        ("日本標準産業分類", "産業中分類", "jsic", "standard industrial classification"),
    ),
    Field("phone", text("電話番号", "phone"), ("電話", "tel", "telephone", "telephone number", "phone number")),
)


@dataclass(frozen=True, slots=True)
class ListedFacility:
    name: str
    address: str | None
    lat: float | None
    lon: float | None
    operator: str
    code: str
    industry: str
    jsic: str
    phone: str
    extras: dict[str, str]

    def as_json(self) -> dict[str, Any]:
        return asdict(self)


def read_facilities(data: bytes) -> Reading[ListedFacility]:
    return read_rows(data, FIELDS, read_facility, lacking)


def lacking(table: Table) -> list[str]:
    return [] if table.has("name") or table.has("operator") else ["name"]


def _address(row: Row) -> str | None:
    address = row.read("address", str)
    for larger in (row.text("city"), row.text("prefecture")):
        if address and larger not in address:
            address = f"{address}, {larger}" if larger.isascii() else larger + address
    return address


def read_facility(row: Row) -> ListedFacility:
    # A small business is often listed under its operator's name alone.
    name = row.read("name" if row.table.has("name") else "operator", str, required=True)
    lat, lon = read_position(row)
    return ListedFacility(
        name=name or "",
        address=_address(row),
        lat=lat,
        lon=lon,
        operator=row.text("operator"),
        code=row.read("code", parse_code) or "",
        industry=row.text("industry"),
        jsic=row.text("jsic"),
        phone=row.read("phone", parse_code) or "",
        extras=row.extras(),
    )
