"""period-end: Civil Code 140 to 143, and Local Autonomy Act 4-2."""

import calendar
from collections.abc import Callable, Collection
from datetime import date, timedelta
from functools import cache
from importlib import import_module
from typing import Annotated, Literal

from pydantic import Field
from typing_extensions import TypedDict

from odorcalc.inputs import Day, Flag, Input, Whole
from odorcalc.refusal import Refusal
from odorcalc.text import Text, text
from odorcalc.trace import Trace, Working

PeriodUnit = Literal["days", "weeks", "months", "years"]
ONE_DAY = timedelta(days=1)
LONGEST = {"days": 36_500, "weeks": 5_200, "months": 1_200, "years": 100}
YEAR_END_CLOSURE = {(12, 29), (12, 30), (12, 31), (1, 1), (1, 2), (1, 3)}


class PeriodEndInput(Input):
    event_on: Day
    length: Annotated[Whole, Field(ge=1)]
    unit: PeriodUnit
    count_first_day: Flag = False
    filing: Flag = False  # a deadline for filing with a municipality, which moves off its holidays
    closed_days: Annotated[tuple[Day, ...], Field(max_length=1000)] = ()  # besides the usual ones


class PeriodEnd(TypedDict):
    first_day: str
    last_day: str
    trace: Trace


@cache
def national_holidays(year: int) -> frozenset[date]:
    # Loaded on first use: the package takes longer to import than all of odorcalc.
    return frozenset(import_module("holidays").country_holidays("JP", years=year))


def is_closed(day: date, closed_days: Collection[date] = ()) -> bool:
    """Saturdays, Sundays, national holidays, 29 December to 3 January, and the municipality's own `closed_days`."""
    return (
        day.weekday() >= calendar.SATURDAY
        or (day.month, day.day) in YEAR_END_CLOSURE
        or day in closed_days
        or day in national_holidays(day.year)
    )


def next_working_day(day: date, closed: Callable[[date], bool] = is_closed) -> date:
    """The day itself when the office is open."""
    while closed(day):
        day += ONE_DAY
    return day


def last_day(event_on: date, length: int, unit: PeriodUnit, *, count_first_day: bool = False) -> date:
    """The first day counts where the period starts at midnight, or the text says 起算して."""
    first = event_on if count_first_day else event_on + ONE_DAY
    if unit in ("days", "weeks"):
        return first + timedelta(days=length * (7 if unit == "weeks" else 1) - 1)
    year, month = divmod(first.year * 12 + first.month - 1 + length * (12 if unit == "years" else 1), 12)
    days_in_month = calendar.monthrange(year, month + 1)[1]
    if first.day > days_in_month:
        return date(year, month + 1, days_in_month)
    return date(year, month + 1, first.day) - ONE_DAY


def period_end(given: PeriodEndInput) -> PeriodEnd:
    if given.length > LONGEST[given.unit]:
        raise Refusal("length", text("100 年以内の期間にしてください。", "Give a period of at most 100 years."))
    if given.closed_days and not given.filing:
        raise Refusal(
            "closed_days",
            text("休日で期限が延びるのは、申請や届出の期限だけです。", "Closed days move only a deadline for filing."),
        )
    working = Working()
    first = given.event_on if given.count_first_day else given.event_on + ONE_DAY
    counted = text("起算日（初日を算入する）", "First day (the day itself counts)")
    not_counted = text("起算日（初日は算入しない）", "First day (the day itself does not count)")
    working.step(counted if given.count_first_day else not_counted, _civil_code(140), result=str(first))
    end = last_day(given.event_on, given.length, given.unit, count_first_day=given.count_first_day)
    if given.unit == "days":
        working.step(text("期間の末日", "Last day of the period"), _civil_code(141), result=str(end))
    else:
        label = text(
            "起算日に応当する日の前日（応当する日がなければ、その月の末日）",
            "The day before the matching day, or the month's last day where there is none",
        )
        working.step(label, _civil_code(143), result=str(end))
    if given.filing and is_closed(end, given.closed_days):
        end = next_working_day(end, lambda day: is_closed(day, given.closed_days))
        working.step(
            text("末日が休日のため、次の開庁日", "That is a closed day, so the next working day"),
            text("地方自治法第4条の2第4項", "Local Autonomy Act 4-2(4)"),
            result=str(end),
        )
    return {"first_day": str(first), "last_day": str(end), "trace": working.trace()}


def _civil_code(article: int) -> Text:
    return text(f"民法第{article}条", f"Civil Code {article}")
