import csv
from datetime import date

import pytest

from odorcalc import Refusal, calculate
from odorcalc.periods import national_holidays
from tests.shared import shared_file


def end(event_on, length, unit, **more):
    return calculate("period-end", {"event_on": event_on, "length": length, "unit": unit} | more)["last_day"]


@pytest.mark.parametrize(
    ("event_on", "length", "unit", "counted", "last"),
    [
        ("2026-10-01", 1, "years", True, "2027-09-30"),
        ("2026-10-01", 1, "years", False, "2027-10-01"),
        ("2027-02-28", 1, "months", False, "2027-03-31"),
        ("2027-12-30", 2, "months", False, "2028-02-29"),
        ("2026-06-01", 2, "weeks", False, "2026-06-15"),
        ("2026-06-01", 1, "days", True, "2026-06-01"),
    ],
)
def test_a_period_ends_as_the_civil_code_counts(event_on, length, unit, counted, last):
    assert end(event_on, length, unit, count_first_day=counted) == last


def test_only_a_filing_deadline_moves_off_closed_days():
    assert end("2026-04-30", 2, "days") == "2026-05-02"
    assert end("2026-04-30", 2, "days", filing=True) == "2026-05-07"
    assert end("2026-12-28", 1, "days", filing=True, closed_days=["2027-01-04"]) == "2027-01-05"


@pytest.mark.parametrize(
    ("day", "length"), [("2026-02-30", 1), (20260101, 1), ("2026-01-01", 0), ("2026-01-01", 10**9)]
)
def test_an_impossible_period_is_refused(day, length):
    with pytest.raises(Refusal):
        end(day, length, "years")


def test_national_holidays_are_the_cabinet_offices():
    raw = shared_file("data/syukujitsu.csv").read_bytes().decode("ascii", errors="ignore")
    listed = {date(*map(int, row[0].split("/"))) for row in list(csv.reader(raw.splitlines()))[1:] if row}
    assert {day for year in range(1972, 2028) for day in national_holidays(year)} == {
        d for d in listed if d.year >= 1972
    }
