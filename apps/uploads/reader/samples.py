"""The part of a row that describes the sample: where, when, of what kind, and the outlet's or the drain's figures."""

import re
from typing import Any, cast

from apps.sheets.problems import unreadable
from apps.sheets.tables import Row, Table
from apps.sheets.words import by_key, key
from apps.uploads.reader.choices import KIND
from apps.uploads.reader.fields import CAPPED, OUTLET_FIELDS
from apps.uploads.reader.results import LabSample
from odorcalc import Outlet, Refusal
from odorcalc.standards import Kind
from odorcalc.text import text

LONGEST_NAME = 200
_NAMING_FIELDS = ("facility", "sampled_at", "kind", "point")
# The three standards are known by their item in Act 4: 1号, 2号 and 3号.
_KIND_WORDS: dict[Kind, str] = {
    "boundary": "敷地境界線?|1号|一号|siteboundary|boundary",
    "outlet": "気体排出口|排出ガス|排ガス|煙突|2号|二号|gasoutlet|outlet|stack",
    "effluent": "排出水|排水|放流水|3号|三号|effluent|wastewater",
}
_SHORT_KINDS: dict[str, Kind] = by_key(
    {
        "boundary": ("境界", "環境", "環境試料", "1", "ambient"),
        "outlet": ("排出口", "排出口試料", "2"),
        "effluent": ("3", "water"),
    }
)
_NAMED_KINDS: dict[Kind, str] = {"boundary": "敷地境界", "outlet": "気体排出口", "effluent": "排出水"}
_TIME_OR_LENGTH = text(
    "時刻か所要時間か分かりません。時刻は 10:00 のように入力し、所要時間は見出しを「採取時間(秒)」にしてください。",
    "This could be an hour or a length of time. Type 10:00, or head the column “sampling duration (s)”.",
)
_YES_NO = by_key(
    {True: ("あり", "有", "はい", "yes", "true", "1"), False: ("なし", "無", "いいえ", "no", "false", "0")}
)


def parse_kind(typed: str) -> Kind:
    for kind, words in _KIND_WORDS.items():
        if re.fullmatch(f"(?:第?(?:{words})(?:規制)?(?:基準|試料|上)?)+", key(typed)[:40]):
            return kind
    if key(typed) in _SHORT_KINDS:
        return _SHORT_KINDS[key(typed)]
    raise unreadable(
        typed,
        "は区分として読めません。敷地境界（1号）、気体排出口（2号）、排出水（3号）のいずれかを入力してください。",
        "is not a kind of sample. Type boundary (1号), outlet (2号) or effluent (3号).",
    )


def kind_named_in(words: str) -> Kind | None:
    """For a sheet with no column of kinds. A number is no clue here: 1号炉 is a furnace."""
    named: list[Kind] = [kind for kind, word in _NAMED_KINDS.items() if word in key(words)]
    return named[0] if len(named) == 1 else None


def states_kind(table: Table) -> bool:
    point = table.column("point")
    in_points = point is not None and any(map(kind_named_in, table.texts(point)))
    return table.has("kind") or in_points or kind_named_in(table.grid.name) is not None


def continues_sample(row: Row) -> bool:
    """Merged cells that were saved as text leave all of a sample's own columns empty on its later rows."""
    columns = [name for name in _NAMING_FIELDS if row.table.column(name)]
    return len(columns) > 1 and not any(map(row.text, columns))


def read_sample(row: Row) -> LabSample | None:
    table = row.table
    moment = row.moment("sampled_at", "sampled_time", required=table.has("sampled_at"))
    if re.fullmatch(r"\d\d?", row.text("sampled_time")):
        row.fail("sampled_time", _TIME_OR_LENGTH)
    duration = row.quantity("duration", "s")
    if duration is not None and not 1 <= duration <= 86_400:
        row.fail("duration", text("1 秒から 24 時間までの値にしてください。", "Give a time from 1 second to 24 hours."))
    taken_by = row.read("taken_by", _name) or ""
    tested = row.moment("tested_on")
    kind = None if table.has("kind") else kind_named_in(row.text("point")) or kind_named_in(row.sheet)
    kind = kind or cast(Kind | None, row.coded("kind", KIND, parse_kind, required=True))
    if "kind" in row.stated and kind and kind_named_in(row.text("point")) not in (None, kind):
        row.fail(
            "point",
            text(
                "表の上の区分と食い違っています。区分の列を加えてください。",
                "This contradicts the kind stated above. Add a column of kinds.",
            ),
        )
    flow = row.quantity("effluent_flow", "m3/s") if kind == "effluent" else None
    if flow is not None and flow <= 0:
        row.fail(
            "effluent_flow", text("排出水量は 0 より大きい値にしてください。", "The effluent flow must be over 0.")
        )
    if moment and tested and tested.at.date() < moment.at.date():
        row.fail(
            "tested_on",
            text(
                "試験日が採取日より前です。日付を確かめてください。",
                "The test is before the sampling. Check both dates.",
            ),
        )
    facility, point = row.read("facility", _name) or "", row.read("point", _name) or ""
    outlet = _outlet(row) if kind == "outlet" else {}
    if kind is None or row.problems:
        return None
    return LabSample(
        facility=facility,
        sampled_at=moment.at if moment else None,
        has_time=bool(moment and moment.has_time),
        kind=kind,
        point=point,
        tested_on=tested.at.date() if tested else None,
        taken_by=taken_by,
        duration_s=duration,
        effluent_flow_m3_s=flow,
        outlet=outlet,
        extras=row.extras(),
        cells={name: row.cell(name) for name in (*_NAMING_FIELDS, "effluent_flow", "tested_on")},
    )


def _name(typed: str) -> str:
    if len(typed) > LONGEST_NAME:
        raise unreadable(
            typed,
            f"は長すぎます。{LONGEST_NAME} 文字以内にしてください。",
            f"is too long. Keep it to {LONGEST_NAME} characters.",
        )
    return re.sub("[\n\t]", " ", typed)


def _outlet(row: Row) -> dict[str, Any]:
    figures = {field.key: row.quantity(field.key, unit) for field, unit in OUTLET_FIELDS}
    facts: dict[str, Any] = {name: float(value) for name, value in figures.items() if value is not None}
    if (capped := row.read(CAPPED.key, _yes_or_no)) is not None:
        facts[CAPPED.key] = capped
    try:
        # The height may come from the register later, so a stand-in lets the other figures be checked now.
        Outlet.parse({"height_m": 1} | facts)
    except Refusal as refusal:
        row.fail(refusal.field, refusal.message)
    return facts


def _yes_or_no(typed: str) -> bool:
    if key(typed) in _YES_NO:
        return _YES_NO[key(typed)]
    raise unreadable(
        typed, "は読み取れません。「あり」か「なし」を入力してください。", "cannot be read. Type yes or no."
    )
