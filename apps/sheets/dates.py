"""Dates and times as they are typed. A time with no offset is Japan's."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta, timezone
from decimal import Decimal
from functools import lru_cache
from typing import Literal

from apps.sheets.problems import unreadable

JST = timezone(timedelta(hours=9), "JST")
DateOrder = Literal["day-first", "month-first"] | None
# What the 26 of 26/6/10 is. "era" is Reiwa where that year has begun, and otherwise Heisei.
ShortYears = Literal["western", "era"] | None

# era: (its first day, the first day of the next)
_ERAS = {
    "M": (date(1868, 1, 1), date(1912, 7, 30)),
    "T": (date(1912, 7, 30), date(1926, 12, 25)),
    "S": (date(1926, 12, 25), date(1989, 1, 8)),
    "H": (date(1989, 1, 8), date(2019, 5, 1)),
    "R": (date(2019, 5, 1), date.max),
}
_ERA_LETTERS = {"明": "M", "大": "T", "昭": "S", "平": "H", "令": "R"}
_MONTHS = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")
_MONTH = rf"(?P<name>{'|'.join(_MONTHS)})[A-Z]*\.?"
_MONTH_DAY = r" ?[年./-] ?(?P<month>\d\d?) ?[月./-] ?(?P<day>\d\d?)(?!\d) ?日?"
_DAY_AND_MONTH = re.compile(r"(?P<first>\d\d?)[./-](?P<second>\d\d?)[./-](?P<year>\d{4})(?!\d)")
_DATES = [
    re.compile(r"(?P<year>\d{4})" + _MONTH_DAY),
    re.compile(r"(?P<era>令和?|平成?|昭和?|大正?|明治?|[RHSTM])\.? ?(?P<year>\d\d?|元)" + _MONTH_DAY),
    re.compile(r"(?P<year>(?:19|20)\d\d)(?P<month>\d\d)(?P<day>\d\d)(?=$|[ T]|\d{4}(\d\d)?$)"),
    _DAY_AND_MONTH,
    re.compile(rf"(?P<day>\d\d?)(?:ST|ND|RD|TH)?[ -]{_MONTH}[ ,-]+(?P<year>\d{{4}})"),
    re.compile(rf"{_MONTH} (?P<day>\d\d?)(?:ST|ND|RD|TH)?,? (?P<year>\d{{4}})"),
]
_SHORT_YEAR = re.compile(r"(?P<year>\d\d?|元)" + _MONTH_DAY)
_WEEKDAY = re.compile(
    r"\((?:[月火水木金土日](?:曜日?)?|[A-Z]{3})\)|[月火水木金土日]曜日?|^(?:MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*,? "
)
_TIME = re.compile(
    r"(?P<before>午前|午後|AM|PM)? ?(?P<hour>\d\d?)"
    r"(?::(?P<minute>\d\d)(?::(?P<second>\d\d)(?:\.\d+)?)?"
    r"|時 ?(?:(?P<half>半)|(?P<fun>\d\d?)分?(?:(?P<byo>\d\d?)秒)?)?"
    r"|(?P<packed>\d\d)(?P<packed_second>\d\d)?|(?= ?[AP]M))"
    r" ?(?P<after>AM|PM)?(?:頃|ごろ)? ?(?P<zone>Z|UTC|GMT|JST|[+-](?:0\d|1[0-4])(?::?[0-5]\d)?)?"
)
_EXCEL_EPOCH = date(1899, 12, 30)
# 1954 to 2119. A smaller number is more likely a year or a count than a date.
_SERIALS = (20_000, 80_000)


@dataclass(frozen=True, slots=True)
class Moment:
    """`at` is the day's midnight where `has_time` is false."""

    at: datetime
    has_time: bool


def parse_moment(typed: str, order: DateOrder = None, zone: timezone = JST, years: ShortYears = None) -> Moment:
    words = _fold(typed)
    if years and (short := _SHORT_YEAR.match(words)):
        words = _in_full(short["year"], years) + words[short.end("year") :]
    return _moment(typed, words, order, zone)


# Ten years of a register hold the same few thousand days again and again.
@lru_cache(maxsize=8192)
def _moment(typed: str, words: str, order: DateOrder, zone: timezone) -> Moment:
    if counted := _counted(words, zone):
        return counted
    found = next((found for pattern in _DATES if (found := pattern.match(words))), None)
    if not found:
        raise _not_a_date(typed, words)
    midnight = datetime.combine(_day(typed, found.groupdict(), order), time(), zone)
    rest = words[found.end() :].strip(" ,T_")
    if not rest:
        return Moment(midnight, has_time=False)
    since_midnight, offset = _clock(typed, rest)
    return Moment((midnight + since_midnight).replace(tzinfo=offset or zone), has_time=True)


def parse_time(typed: str) -> timedelta:
    """The time since midnight, so that 24:00 is the end of its day. A bare 1 to 24 is an hour."""
    words = _fold(typed)
    if re.fullmatch(r"0\.\d+", words):
        return timedelta(seconds=round(Decimal(words) * 86400))
    # Excel gives a time of day the date of its own epoch.
    words = re.sub(r"^1899-12-3[01] ", "", words)
    since_midnight, offset = _clock(typed, f"{words}:00" if re.fullmatch(r"\d\d?", words) else words)
    return since_midnight + (JST.utcoffset(None) - offset.utcoffset(None) if offset else timedelta())


def date_order(column: Iterable[str]) -> DateOrder:
    """What a column's own dates prove about 03/04/2026: one 25/04/2026 among them settles it."""
    pairs = [(int(found[1]), int(found[2])) for typed in column if (found := _DAY_AND_MONTH.match(_fold(typed)))]
    day_first, month_first = any(a > 12 >= b for a, b in pairs), any(b > 12 >= a for a, b in pairs)
    return None if day_first == month_first else "day-first" if day_first else "month-first"


@lru_cache(maxsize=8192)
def _fold(typed: str) -> str:
    words = unicodedata.normalize("NFKC", typed).upper().replace("−", "-").replace("‐", "-")
    return " ".join(_WEEKDAY.sub(" ", words).split())


def _in_full(short: str, years: ShortYears) -> str:
    year, this_year = 1 if short == "元" else int(short), datetime.now(JST).year
    if years == "western" and short != "元":
        return str(2000 + year if 2000 + year <= this_year else 1900 + year)
    return f"{'R' if 2018 + year <= this_year else 'H' if year <= 31 else 'S'}{year}"


def _counted(words: str, zone: timezone) -> Moment | None:
    """Excel's days since 1900, or seconds or milliseconds since 1970."""
    if re.fullmatch(r"\d{5}([.,]\d+)?", words):
        days = Decimal(words.replace(",", "."))
        if _SERIALS[0] <= days < _SERIALS[1]:
            seconds = round(days * 86400)
            # A serial cut to five decimals misses its minute by up to half a second, and one cut to four by 4.3.
            if len(words) <= 10:
                seconds = round(seconds / 60) * 60
            return Moment(datetime.combine(_EXCEL_EPOCH, time(), zone) + timedelta(seconds=seconds), days % 1 != 0)
    # Ten digits that start with 20 would be 2033 or later, and are far likelier to be a date and an hour.
    if re.fullmatch(r"(\d{9}|1\d{9})(\.\d+)?|1\d{12}", words):
        seconds = int(Decimal(words))
        return Moment(datetime.fromtimestamp(seconds // 1000 if seconds > 10**12 else seconds, JST), has_time=True)
    return None


def _day(typed: str, parts: dict[str, str], order: DateOrder) -> date:
    year = 1 if parts["year"] == "元" else int(parts["year"])
    if "first" in parts:
        month, day = _month_and_day(typed, int(parts["first"]), int(parts["second"]), order)
    else:
        month, day = _MONTHS.index(parts["name"]) + 1 if "name" in parts else int(parts["month"]), int(parts["day"])
    era = _ERAS[_ERA_LETTERS.get(parts["era"][0], parts["era"])] if "era" in parts else None
    try:
        result = date(era[0].year + year - 1 if era else year, month, day)
    except ValueError:
        result = date.min
    if not 1868 <= result.year < 2200:
        raise unreadable(
            typed,
            "という日付はありません。年・月・日を確かめてください。",
            "is not a day of the calendar. Check the year, month and day.",
        )
    # Papers went on saying 平成31年 until the end of that fiscal year.
    if era and (result < era[0] or result.year > era[1].year + 1):
        raise unreadable(
            typed,
            "はその元号の期間にない日付です。元号と年を確かめてください。",
            "is outside that era. Check the era and the year.",
        )
    return result


def _month_and_day(typed: str, first: int, second: int, order: DateOrder) -> tuple[int, int]:
    if first > 12 or (order == "day-first" and second <= 12):
        return second, first
    if second > 12 or first == second or order == "month-first":
        return first, second
    raise unreadable(
        typed,
        f"は {first}月{second}日 とも {second}月{first}日 とも読めます。2026/6/10 のように年から入力してください。",
        "could have the day or the month first. Type it as year, month, day, such as 2026-06-10.",
        question="dates",
    )


def _clock(typed: str, words: str) -> tuple[timedelta, timezone | None]:
    # A sampling period, 10:30〜10:45, is known by its start.
    start, *end = re.split(r" ?(?:[~〜]|から) ?", words, maxsplit=1)
    found = _TIME.fullmatch(start)
    if not found or (end and end[0] and not _TIME.fullmatch(end[0])):
        raise _not_a_time(typed)
    hour, half_day = int(found["hour"]), found["before"] or found["after"]
    minute = 30 if found["half"] else int(found["minute"] or found["fun"] or found["packed"] or 0)
    second = int(found["second"] or found["byo"] or found["packed_second"] or 0)
    if half_day in {"午前", "午後"} and hour == 12:
        if half_day == "午前":
            raise _not_a_time(typed)
    elif half_day and hour <= 12:
        hour = hour % 12 + (12 if half_day in {"PM", "午後"} else 0)
    elif half_day in {"AM", "午前"}:
        raise _not_a_time(typed)
    if minute > 59 or second > 59 or (hour, minute, second) > (24, 0, 0):
        raise _not_a_time(typed)
    zone = found["zone"] or ""
    # 10:30-11:00 is a period, not an offset: an offset follows seconds, or a space or T of its own.
    if zone.startswith("-") and not found["second"] and " -" not in start and "T" not in typed.upper():
        zone = ""
    return timedelta(hours=hour, minutes=minute, seconds=second), _offset(zone)


def _offset(zone: str) -> timezone | None:
    if not zone or zone.isalpha():
        return {"": None, "JST": JST}.get(zone, timezone(timedelta()))
    digits = zone[1:].replace(":", "")
    return timezone(timedelta(hours=int(digits[:2]), minutes=int(digits[2:] or 0)) * (-1 if zone[0] == "-" else 1))


def _not_a_time(typed: str) -> Exception:
    return unreadable(
        typed,
        "の時刻を読み取れません。10:30 のように 24 時間制で入力してください。",
        "has no time that can be read. Type it on the 24-hour clock, such as 10:30.",
    )


def _not_a_date(typed: str, words: str) -> Exception:
    if _SHORT_YEAR.match(words):
        return unreadable(
            typed,
            "は年が和暦か西暦か分かりません。2026/6/10 または R8.6.10 のように入力してください。",
            "has a short year, which could be Western or of an era. Type it as 2026-06-10 or R8.6.10.",
            question="years",
        )
    return unreadable(
        typed,
        "は日付として読めません。2026/6/10 10:30 や 令和8年6月10日 のように入力してください。",
        "is not a date. Type it as 2026-06-10 10:30 or 令和8年6月10日.",
    )
