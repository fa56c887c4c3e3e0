"""Reads hourly weather: JMA's download, そらまめくん, or any station's table. No Django, and nothing is stored."""

import re
from dataclasses import asdict, dataclass, field
from datetime import datetime, timedelta
from functools import partial
from itertools import islice
from typing import Any

from apps.dispersion.layout import NO_LAYOUT, Layout
from apps.sheets.dates import Moment, parse_moment, parse_time
from apps.sheets.fates import NOWHERE, Origin
from apps.sheets.headers import Field
from apps.sheets.numbers import parse_number
from apps.sheets.problems import unreadable
from apps.sheets.progress import Progress, read_counting
from apps.sheets.reading import Reading
from apps.sheets.tables import Row, Table
from apps.sheets.words import by_key, key, narrow
from odorcalc.refusal import Refusal
from odorcalc.text import text

FIELDS = (
    Field(
        "at",
        text("日時", "date and time"),
        (
            "年月日時",
            "観測日時",
            "測定日時",
            "at",
            "datetime",
            "timestamp",
            "epoch time",
            "epoch",
            "observed at",
            "年月日",
            "日付",
            "観測日",
            "測定日",
            "年月",
            "date",
        ),
    ),
    Field("time", text("時刻", "time"), ("時", "時間", "観測時刻", "hour")),
    Field("year", text("年", "year")),
    Field("month", text("月", "month")),
    Field("day", text("日", "day")),
    Field("speed", text("風速", "wind speed"), ("平均風速", "ws", "speed", "wspd", "sonicws"), required=True),
    Field(
        "direction",
        text("風向", "wind direction"),
        ("風向き", "wd", "direction", "wind dir", "wdir", "from", "sonicwd"),
        required=True,
    ),
    Field("temperature", text("気温", "temperature"), ("temp", "air temperature")),
    Field("sunshine", text("日照時間", "sunshine")),
    Field("radiation", text("日射量", "solar radiation"), ("全天日射量", "radiation", "solar")),
    Field("station", text("測定局", "station"), ("測定局コード", "測定局名", "観測所", "地点", "地点名")),
    Field("speed_quality", text("風速 品質情報", "wind speed quality")),
    Field("direction_quality", text("風向 品質情報", "wind direction quality")),
    Field("temperature_quality", text("気温 品質情報", "temperature quality")),
    Field("sunshine_quality", text("日照時間 品質情報", "sunshine quality")),
    Field("radiation_quality", text("日射量 品質情報", "solar radiation quality"), ("全天日射量 品質情報",)),
)

_POINTS_JA = "北 北北東 北東 東北東 東 東南東 南東 南南東 南 南南西 南西 西南西 西 西北西 北西 北北西"
_POINTS_EN = "N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW"
_WORDS = {"N": "north", "E": "east", "S": "south", "W": "west"}
_BEARINGS = by_key(
    {
        22.5 * n: (ja, f"{ja}の風", en, "".join(_WORDS[letter] for letter in en))
        for n, (ja, en) in enumerate(zip(_POINTS_JA.split(), _POINTS_EN.split(), strict=True))
    }
)
_CALM = {key(word) for word in ("静穏", "無風", "calm", "c")}
# JMA: 8 is normal and 5 nearly so. 4 has too little data, 2 is doubtful, 1 missing and 0 not observed.
_USABLE_QUALITY, _UNUSABLE_QUALITY = {"8", "5"}, {"4", "2", "1", "0"}
# The same grades as marks after the value: ")" is nearly normal, and the others cannot be used.
_UNUSABLE_MARK = re.compile(r"(?:.*[\]#]|[×x*]+|nan)$", re.IGNORECASE)
_MOST_SPEED_M_S = 100
# An hour's total in MJ/m² is 3.6 times its mean in kW/m².
_RADIATION_UNITS = {key("kW/m2"): 1, key("W/m2"): 0.001, key("MJ/m2"): 1 / 3.6, key("0.01MJ/m2"): 0.01 / 3.6}
_MOST_RADIATION_KW_M2 = 1.5
_MEASURED = ("speed", "direction", "temperature", "sunshine", "radiation")
_SUN_UNITS = {"sunshine": "h", "radiation": "MJ/m2"}


@dataclass(frozen=True, slots=True)
class Observation:
    """`at` is the file's own stamp: JMA and そらまめくん stamp the end of the hour. What is missing is None."""

    at: datetime
    speed_m_s: float | None
    from_deg: float | None
    calm: bool
    temperature_c: float | None = None
    sunshine_h: float | None = None
    radiation_kw_m2: float | None = None
    station: str = ""
    # As typed, by heading: every cell that is not the time, the wind or the sun.
    extras: dict[str, str] = field(default_factory=dict)
    origin: Origin = field(default=NOWHERE, compare=False)

    def as_json(self) -> dict[str, Any]:
        return {name: value for name, value in asdict(self).items() if name != "origin"} | {"at": self.at.isoformat()}


def read_weather(data: bytes, layout: Layout = NO_LAYOUT, progress: Progress | None = None) -> Reading[Observation]:
    observation, lacking = partial(_observation, layout), partial(_lacking, layout)
    return read_counting(data, FIELDS, observation, lacking, layout.answers, progress)


def _stamp_field(table: Table) -> str:
    return "at" if table.has("at") or table.has("day") else "time"


def _lacking(layout: Layout, table: Table) -> list[str]:
    layout.supply_units(table)
    if _is_daily(table):
        raise Refusal(
            "",
            text(
                "日別（または月別）の値です。時別値（1 時間ごとの風向・風速）が必要です。"
                "気象庁のページで「時別値」を選んでダウンロードし直してください。",
                "These are daily or monthly values, and hourly values of wind are needed. On JMA's page, choose "
                "時別値 (hourly) and download again.",
            ),
        )
    dated = table.has(_stamp_field(table)) or all(map(table.has, ("year", "month", "day", "time")))
    _check_direction_scale(layout, table)
    _note_unused_sun(table)
    return [] if dated else ["at"]


def _unused_sun(table: Table) -> list[str]:
    """Only the wind is essential, so a column whose unit is not known is kept, and not read."""
    sunshine, radiation = table.column("sunshine"), table.column("radiation")
    unknown = {
        "sunshine": sunshine and sunshine.unit is None,
        "radiation": radiation and key(radiation.remark) not in _RADIATION_UNITS,
    }
    return [name for name, is_unknown in unknown.items() if is_unknown]


def _note_unused_sun(table: Table) -> None:
    for name in _unused_sun(table):
        label, unit = table.label(name), _SUN_UNITS[name]
        message = text(
            f"単位が分からないため、この列は計算に使わず、そのまま保存します。使う場合は、見出しを「{label['ja']}({unit})」"
            "のようにしてください。",
            "This column's unit is not known, so it is kept as it is, and no calculation uses it. To use it, give it "
            f"a heading such as “{label['en']} ({unit})”.",
        )
        table.notes.append(table.about(table.header.columns[name][0], message))


def _is_daily(table: Table) -> bool:
    column = table.column("at")
    if column is None or table.has("time") or not table.has("speed"):
        return False
    stamps = [narrow(stamp) for stamp in islice(filter(None, table.texts(column)), 48)]
    return bool(stamps) and not any(re.search(r"[:時]|^\d{9,}|^\d{5}[.,]", stamp) for stamp in stamps)


def _check_direction_scale(layout: Layout, table: Table) -> None:
    column = table.column("direction")
    if column is None or column.unit in {"°", "16-point"}:
        return
    # A mark such as 999 would make points look like degrees.
    typed = (each for each in set(table.texts(column)) if not (layout.means_missing(each) or layout.means_calm(each)))
    numbers = [float(each) for each in map(narrow, typed) if re.fullmatch(r"[0-9]+(\.[0-9]+)?", each)]
    numbers = [number for number in numbers if number <= 360]
    if numbers and all(number.is_integer() and number <= 17 for number in numbers):
        raise table.about(
            column,
            text(
                "風向が 16 方位の番号か角度か分かりません。見出しを「風向(16方位)」か「風向(度)」にしてください。",
                "The directions could be points of the compass or degrees. Head the column “wind direction (16Dir)” "
                "or “wind direction (deg)”.",
            ),
        ).as_refusal()


def _observation(layout: Layout, row: Row) -> Observation | None:
    moment, extras = _moment(row), _extras(row)
    for name in _MEASURED:
        _settle_marks(layout, row, name)
    calm = key(row.text("direction")) in _CALM or key(row.text("speed")) in _CALM
    speed = 0.0 if key(row.text("speed")) in _CALM else _within(row, "speed", "m/s", 0, _MOST_SPEED_M_S)
    column = row.table.column("direction")
    by_points = column is not None and column.unit == "16-point"
    calm = calm or speed == 0 or (by_points and narrow(row.text("direction")) in {"0", "00", "17"})
    bearing = None if calm else row.read("direction", lambda typed: _bearing(typed, row.decimal_mark, by_points))
    # Only the wind is essential, so a column of temperatures with no unit is left unread.
    temperature = _within(row, "temperature", "°C", -60, 60) if _has_unit(row, "temperature") else None
    sunshine = _within(row, "sunshine", "h", 0, 1) if _has_unit(row, "sunshine") else None
    if moment is None:
        return None
    measured = speed, bearing, calm, temperature, sunshine, _radiation(row)
    return Observation(moment.at, *measured, row.text("station"), extras, (row.sheet, row.number))


def _extras(row: Row) -> dict[str, str]:
    """An hour's record has no place of its own for the temperature and the station either."""
    extras, columns = row.extras(), row.table.header.columns
    for name in ("station", "temperature", *_unused_sun(row.table)):
        for column in (*columns.get(name, ()), *columns.get(f"{name}_quality", ())):
            if words := row.under(column):
                extras[column.name] = words
    return extras


def _moment(row: Row) -> Moment | None:
    if not row.table.has("at") and row.table.has("day"):
        day = row.read(
            "day", lambda typed: parse_moment(f"{row.text('year')}/{row.text('month')}/{typed}"), required=True
        )
        clock = row.read("time", parse_time, required=True)
        return day and Moment(day.at + (clock or timedelta()), has_time=True)
    name = _stamp_field(row.table)
    moment = row.moment(name, "time" if name == "at" else "", required=True)
    # Without a column of times, a bare date among the hours is how Excel shows midnight.
    if moment and not moment.has_time and name == "at" and row.table.has("time") and not row.problems:
        row.missing("time")
    return moment


def _settle_marks(layout: Layout, row: Row, name: str) -> None:
    """Leaves in the cell a plain value, a calm, or nothing."""
    column = row.table.column(name)
    if column is None or column.index >= len(row.cells):
        return
    quality, typed = narrow(row.text(f"{name}_quality")).removesuffix(".0"), narrow(row.text(name))
    if quality and quality not in _USABLE_QUALITY | _UNUSABLE_QUALITY:
        message = unreadable(
            quality,
            "は気象庁の品質情報（8、5、4、2、1、0）ではありません。",
            "is not one of JMA's quality flags (8, 5, 4, 2, 1, 0).",
        )
        row.fail(f"{name}_quality", message.message)
    if quality in _UNUSABLE_QUALITY or layout.means_missing(typed):
        typed = ""
    elif name in {"speed", "direction"} and layout.means_calm(typed):
        typed = "calm"
    elif _UNUSABLE_MARK.match(typed):
        typed = ""
    row.cells[column.index] = typed if "(" in typed else typed.rstrip(") ")


def _has_unit(row: Row, name: str) -> bool:
    column = row.table.column(name)
    return column is not None and column.unit is not None


def _within(row: Row, name: str, unit: str, least: float, most: float) -> float | None:
    value = row.quantity(name, unit)
    if value is not None and not least <= value <= most:
        message = unreadable(
            row.text(name),
            f"は {least}〜{most} {unit} の範囲外です。欠測なら空欄にしてください。",
            f"is outside {least} to {most} {unit}. Leave the cell empty if the value is missing.",
        )
        row.fail(name, message.message)
    return None if value is None else round(float(value), 6)


def _radiation(row: Row) -> float | None:
    column = row.table.column("radiation")
    size = _RADIATION_UNITS.get(key(column.remark)) if column else None
    value = row.read_number("radiation", parse_number) if size else None
    if size is None or value is None:
        return None
    if float(value) * size > _MOST_RADIATION_KW_M2:
        message = unreadable(
            row.text("radiation"),
            "は 1 時間の日射量として大きすぎます。単位を確認してください。",
            "is more than the sun gives in an hour. Check the unit.",
        )
        row.fail("radiation", message.message)
    # A pyranometer reads a little under zero at night.
    return round(max(0, float(value) * size), 4)


def _bearing(typed: str, decimal_mark: str | None, by_points: bool) -> float:
    if key(typed) in _BEARINGS:
        return _BEARINGS[key(typed)]
    if typed[0].isdigit():
        number = parse_number(typed.rstrip("°度"), decimal_mark)
        # The monitoring stations' numbering: 1 is NNE and 16 is N.
        if by_points and number in range(1, 17):
            return float(number) * 22.5 % 360
        if not by_points and number <= 360:
            return float(number) % 360
    raise unreadable(
        typed,
        "は風向として読めません。北北東、NNE、または 0〜360 の角度で入力してください。",
        "is not a wind direction. Type a point such as NNE, or degrees from 0 to 360.",
    )
