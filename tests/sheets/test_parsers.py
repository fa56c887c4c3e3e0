from datetime import date, timedelta
from decimal import Decimal

import pytest

from apps.sheets.dates import date_order, parse_moment, parse_time
from apps.sheets.numbers import Amount, parse_amount, parse_code, parse_latitude, parse_longitude, parse_number
from apps.sheets.units import convert, known_unit
from apps.sheets.words import clean
from odorcalc import Refusal


@pytest.mark.parametrize(
    ("typed", "expected"),
    {
        "１．４": "1.4", "1,200": "1200", "1,234,567.5": "1234567.5", ".5": "0.5", "−3": "-3", "▲3": "-3",
        "1.2×10⁻³": "0.0012", "1.2×10³": "1200", "1.2 x 10^-3": "0.0012", "1.2×10-3": "0.0012", "1.2E-03": "0.0012",
    }.items(),
)  # fmt: skip
def test_numbers_as_people_type_them(typed, expected):
    assert parse_number(typed) == Decimal(expected)


@pytest.mark.parametrize(
    "typed",
    ["1.2×103", "10³", "1,2", "0,020", "1.2.3", "1 200", "1_000", "NaN", "inf", "1e99", "1e400", "①", "1-2", "#DIV/0!"],
)
def test_what_is_not_plainly_a_number_is_refused(typed):
    with pytest.raises(Refusal):
        parse_amount(typed)


def test_a_comma_is_decimal_only_where_the_file_shows_it():
    assert parse_number("1,200", ",") == Decimal("1.2")
    assert parse_number("0,02", None) == Decimal("0.02")
    with pytest.raises(Refusal, match=r"could be 1200 or 1\.200"):
        parse_number("1,200", None)


@pytest.mark.parametrize(
    "typed",
    ["<0.002", "＜０．００２", "< 0.002", "0.002未満", "0.002 未満", "N.D.(<0.002)", "不検出（0.002未満）", "<2×10⁻³"],
)
def test_less_than_values(typed):
    assert parse_amount(typed) == Amount(Decimal("0.002"), below=True)


@pytest.mark.parametrize("typed", ["N.D.", "ND", "ｎ．ｄ．", "不検出", "検出せず", "定量下限値未満"])
def test_not_detected_has_no_value(typed):
    assert parse_amount(typed) == Amount(None, below=True)


@pytest.mark.parametrize("typed", [">5", "5以上", "5以下", "≦5"])
def test_other_ranges_are_not_taken_for_less_than(typed):
    with pytest.raises(Refusal, match="range"):
        parse_amount(typed)


@pytest.mark.parametrize(
    ("typed", "unit"),
    {
        "ＰＰＭ": "ppm", "volppm": "ppm", "vol ppb": "ppb", "㎎/ℓ": "mg/L", "µg/L": "µg/L", "μg/l": "µg/L",
        "㎥N/h": "m3N/h", "Nm³/hr": "m3N/h", "m3(N)/min": "m3N/min", "㎥/日": "m3/day", "℃": "°C", "ppmC": None,
    }.items(),
)  # fmt: skip
def test_spellings_of_units(typed, unit):
    assert known_unit(typed) == unit


def test_conversions_are_exact_at_the_edge_of_a_flow_band():
    assert convert(Decimal("86.4"), "m3/day", "m3/s") == Decimal("0.001")
    assert convert(Decimal(10), "mph", "m/s") == Decimal("4.4704")
    assert convert(Decimal(15), "°C", "K") == 288
    with pytest.raises(Refusal, match="wrong unit"):
        convert(Decimal(1), "m3/h", "m3N/h")


@pytest.mark.parametrize(
    ("typed", "day"),
    {
        "令和8年6月10日": "2026-06-10", "R8.6.10": "2026-06-10", "㋿８年６月１０日（水）": "2026-06-10",
        "令和元年5月1日": "2019-05-01", "S35.02.26": "1960-02-26", "平成31年4月30日": "2019-04-30",
        "46183": "2026-06-10", "20260610": "2026-06-10", "10 Jun 2026": "2026-06-10", "June 10, 2026": "2026-06-10",
        "25/06/2026": "2026-06-25", "06/25/2026": "2026-06-25", "06/06/2026": "2026-06-06",
    }.items(),
)  # fmt: skip
def test_dates_as_people_type_them(typed, day):
    assert parse_moment(typed).at.date() == date.fromisoformat(day)


@pytest.mark.parametrize(
    ("typed", "expected"),
    {
        "2026/6/10 10時30分": "2026-06-10T10:30:00+09:00",
        "令和8年6月10日 午後1時半": "2026-06-10T13:30:00+09:00",
        "2026/6/10 12:05 AM": "2026-06-10T00:05:00+09:00",
        "2026/12/31 24:00": "2027-01-01T00:00:00+09:00",
        "2026/6/10 10:30〜10:45": "2026-06-10T10:30:00+09:00",
        "2026/6/10 10:30-11:00": "2026-06-10T10:30:00+09:00",
        "2026-06-10T01:30Z": "2026-06-10T01:30:00+00:00",
        "12/31/2017 20:13:25 -05:00": "2017-12-31T20:13:25-05:00",
        "46183.4375": "2026-06-10T10:30:00+09:00",
        "46183.4479": "2026-06-10T10:45:00+09:00",
        "1483228800": "2017-01-01T09:00:00+09:00",
        "202606101030": "2026-06-10T10:30:00+09:00",
    }.items(),
)
def test_times_are_japans_unless_they_say_otherwise(typed, expected):
    assert parse_moment(typed).at.isoformat() == expected


@pytest.mark.parametrize(
    ("typed", "cause"),
    {
        "2026/2/30": "not a day", "03/04/2026": "day or the month first", "26/6/10": "short year",
        "令和元年4月30日": "outside that era", "H40.1.1": "outside that era", "2026/6/10 25:00": "no time",
        "2026/6/10 24:30": "no time", "6月10日": "not a date", "2026": "not a date",
    }.items(),
)  # fmt: skip
def test_an_impossible_or_ambiguous_date_is_named(typed, cause):
    with pytest.raises(Refusal, match=cause):
        parse_moment(typed)


def test_a_column_settles_its_order_only_without_contradiction():
    assert date_order(["03/04/2026", "25/04/2026"]) == "day-first"
    assert date_order(["03/04/2026", "04/25/2026"]) == "month-first"
    assert date_order(["25/04/2026", "04/25/2026"]) is None


def test_a_time_in_its_own_cell():
    assert [parse_time(typed) for typed in ("01", "24", "1030", "0.4375")] == [
        timedelta(hours=hours) for hours in (1, 24, 10.5, 10.5)
    ]


def test_a_code_keeps_its_zeros_and_one_that_excel_shortened_is_named():
    assert (parse_code("0000001"), parse_code("1.201E+03")) == ("0000001", "1201")
    with pytest.raises(Refusal, match="Excel has shortened"):
        parse_code("1.3101E+11")


def test_degrees_may_have_minutes_and_a_side():
    assert parse_latitude("北緯35度30分36秒") == 35.51
    assert parse_longitude("79.5W") == -79.5
    with pytest.raises(Refusal, match="swapped"):
        parse_latitude("138.3")


def test_cleaning_joins_voicing_marks_and_keeps_old_kanji():
    assert clean("\u3000カ\u3099ス\x00 \ufa19田\u200b ") == "ガス \ufa19田"
