"""The records are put together field by field, in the widths of the banks' layouts."""

from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from apps.licensing import reader
from apps.licensing.models import BankLine
from apps.licensing.services import sheets
from odorcalc import Refusal


def record(*fields):
    """A number is filled with noughts on its left, and text with spaces on its right."""
    written = "".join(f"{value:0{width}}" if isinstance(value, int) else value.ljust(width) for value, width in fields)
    assert len(written) == 200
    return written


def header(kind):
    start = [(1, 1), (kind, 2), (0, 1), *[(80610, 6)] * 3, (9999, 4), ("ｶｸｳ", 15), (1, 3), ("ﾎﾝﾃﾝ", 15)]
    if kind == 1:
        return record(*start, (1, 1), (1234567, 7), ("ｷﾖｳｶｲ", 40), ("", 93))
    return record(*start, (0, 3), (1, 1), (1234567, 10), ("ｷﾖｳｶｲ", 40), (1, 1), (1, 1), (0, 14), ("", 71))


def noticed(number, yen, payer, code=0, cancelled=" ", day=80609, is_b=False):
    start = [(2, 1), (number, 6), (day, 6), (day, 6), (yen, 10), (0, 10), (code, 10), (payer, 48), ("ﾐﾎﾝ", 15)]
    end = [(0, 12), (0, 12), ("EDI", 20), ("", 28)] if is_b else [("EDI", 20), ("", 52)]
    return record(*start, ("ｴｷﾏｴ", 15), (cancelled, 1), *end)


def stated(number, direction, yen, payer, kind=11):
    start = [(2, 1), (number, 8), (80609, 6), (80609, 6), (direction, 1), (kind, 2), (yen, 12), (0, 12), ("", 23)]
    return record(*start, (0, 10), (payer, 48), ("ﾐﾎﾝ", 15), ("ｴｷﾏｴ", 15), ("ﾌﾘｺﾐ", 20), ("", 20), ("", 1))


def notice(*records, count, yen):
    return [header(1), *records, record((8, 1), (count, 6), (yen, 12), ("", 181)), record((9, 1), ("", 199))]


TRANSFERS = [noticed(1, 9000, "ﾓﾘ ｼﾕｳｲﾁ", 26000018), noticed(2, 9000, "ﾓﾘ ｼﾕｳｲﾁ", is_b=True)]
NOTICE = notice(*TRANSFERS, count=2, yen=18000)


@pytest.mark.parametrize(
    "content",
    [
        "".join(NOTICE).encode("cp932"),
        ("\r\n".join(NOTICE) + "\r\n\x1a").encode("cp932"),
        "\n".join(line.rstrip() for line in NOTICE).encode("utf-8-sig"),
    ],
    ids=["unbroken", "lines", "saved by an editor"],
)
def test_a_notice_of_transfers_is_a_statement(content):
    reading = reader.read_payments(content)
    assert [(row.row, row.paid_on, row.yen, row.payer, row.memo) for row in reading.rows] == [
        (2, date(2026, 6, 9), 9000, "モリ シユウイチ", "EDI 0026000018"),
        (3, date(2026, 6, 9), 9000, "モリ シユウイチ", "EDI"),
    ]
    assert reading.problems == []


def test_a_cancelled_transfer_is_a_problem_and_never_a_payment():
    content = "".join(notice(TRANSFERS[0], noticed(2, 500, "ﾊﾔｼ", cancelled="1"), count=1, yen=9000))
    reading = reader.read_payments(content.encode("cp932"))
    assert ([row.yen for row in reading.rows], [problem.row for problem in reading.problems]) == ([9000], [3])


def test_of_an_accounts_statement_only_the_deposits_are_taken(desk):
    lines = [stated(1, 1, 3500, "ﾊﾔｼ"), stated(2, 2, 440, ""), stated(3, 1, 440, "", 19), stated(4, 2, 70, "ﾓﾘ", 19)]
    trailer = record((8, 1), (2, 6), (3940, 13), (2, 6), (510, 13), (1, 1), (3430, 14), (4, 7), ("", 139))
    content = "".join([header(3), *lines, trailer, record((9, 1), (7, 10), (1, 5), ("", 184))]).encode("cp932")
    sheet = sheets.upload("payments", by=desk.clerk, file=SimpleUploadedFile("meisai.txt", content))
    assert [problem.row for problem in sheets.examine(sheet).problems] == [5]
    sheets.store(sheets.confirm(sheet, by=desk.clerk, takes_good_rows=True), by=desk.clerk)
    line = BankLine.objects.get()
    assert (line.yen, line.payer, line.extras["照会番号"]) == (3500, "ハヤシ", "00000001")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("".join(NOTICE[:3]), "At record 3"),
        ("".join(notice(*TRANSFERS, count=2, yen=18001)), "At record 4"),
        ("".join(NOTICE).replace("ｼﾕｳｲﾁ", "ｼﾕｳｲ", 1), "At record 3"),
        ("".join(notice(noticed(1, 1, "ﾓﾘ", day=260609), count=1, yen=1)), "not one of Reiwa"),
        ("1210" + "1" * 10 + "ｷﾖｳｶｲ".ljust(40) + "0610".ljust(66), "Only two Zengin files"),
    ],
    ids=["cut short", "another total", "shifted", "a Western year", "an order to pay"],
)
def test_any_other_zengin_file_is_refused_with_its_cure(content, cause):
    with pytest.raises(Refusal) as refused:
        reader.read_payments(content.encode("cp932"))
    assert cause in refused.value.message["en"]
    assert "statement in CSV" in refused.value.message["en"]
