import json
from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from apps.core import exports
from apps.licensing import reader
from apps.licensing.models import Kind, Licence, Person, Result
from apps.licensing.selectors.standing import standing
from apps.licensing.services import results, sheets
from odorcase.cli import main
from tests.core.factories import run_jobs
from tests.licensing.factories import refusal, table

JUDGES = ["免状番号", "氏名", "生年月日", "交付年月日", "有効期限", "状態", "失効年月日", "勤務先"]
KAGAWA = ["第0012号", "香川 京子", "S50.5.10", "令和5年4月1日", "R10.3.31", "有効", "", "架空分析"]
KURODA = ["13", "黒田 隆", "1960/2/29", "2022/4/1", "2027/4/1", "取消", "2026/1/10", ""]
MARKS = ["受験番号", "嗅覚概論", "悪臭防止行政", "悪臭測定概論", "分析統計概論", "臭気指数等に係る測定の実務"]


def places(reading):
    return [problem.place for problem in reading.problems]


def test_the_register_comes_in_from_excel_with_its_printed_dates(desk):
    file = SimpleUploadedFile("名簿.xlsx", exports.as_xlsx([["臭気判定士名簿"], [], JUDGES, KAGAWA, KURODA]))
    sheets.confirm(sheets.upload("judges", by=desk.clerk, file=file), by=desk.clerk)
    assert not Licence.objects.exists()
    run_jobs()
    assert [standing("12", "香川京子", date(2028, month, day)).is_licensed for month, day in [(3, 31), (4, 1)]] == [
        True,
        False,
    ]
    assert standing("13", "黒田 隆", date(2026, 6, 10)).revoked_on == date(2026, 1, 10)
    assert Person.objects.get(born_on=date(1975, 5, 10)).extras == {"勤務先": "架空分析"}
    assert desk.first_licence().number == "14"


def test_a_register_brought_in_twice_adds_only_what_is_new(desk):
    desk.bring_in("judges", [JUDGES, KAGAWA])
    assert desk.bring_in("judges", [JUDGES, KAGAWA, KURODA]).stored_rows == 1
    changed = desk.bring_in("judges", [JUDGES, [*KAGAWA[:4], "R10.4.30", *KAGAWA[5:]]])
    assert (places(sheets.examine(changed)), Licence.objects.count()) == (["A2"], 2)


@pytest.mark.parametrize(
    ("column", "typed", "place"),
    [
        (0, "12", "A3"),
        (0, "1.201", "A3"),
        (0, "n/a", "A3"),
        (2, "1961/2/29", "C3"),
        (3, "2028/1/1", "D3"),
        (5, "停止", "F3"),
        (5, "", "F3"),
        (6, "", "G3"),
    ],
)
def test_a_faulty_row_of_the_register_is_named(column, typed, place):
    faulty = [typed if at == column else cell for at, cell in enumerate(KURODA)]
    reading = reader.read_judges(exports.as_csv([JUDGES, KAGAWA, faulty]))
    assert (len(reading.rows), places(reading)) == (1, [place])


def test_an_imported_register_can_be_undone_until_one_of_its_holders_is_dealt_with(desk):
    sheets.ask_to_undo(desk.bring_in("judges", [JUDGES, KAGAWA, KURODA]), by=desk.clerk)
    run_jobs()
    assert not Person.objects.exists()
    sheet = desk.bring_in("judges", [JUDGES, KAGAWA, KURODA])
    desk.apply(Person.objects.get(name="香川 京子"), Kind.REISSUE, loss="lost")
    assert refusal(sheets.undo, sheet, by=desk.clerk) == ["unused"]
    assert "Licence 0012" in sheets.undo_conditions(sheet)[0].detail
    assert Licence.objects.count() == 2


def test_a_mark_over_the_maximum_or_an_unknown_seat_is_refused_by_row_with_nothing_stored(desk):
    venue = desk.venue()
    for _ in range(2):
        desk.admit(venue)
    rows = [MARKS, ["0001", 80, 80, 80, 80, 100], ["0002", 80, 80, 101, 80, 80], ["0003", 1, 2, 3, 4, 5]]
    sheet = desk.bring_in("marks", rows, venue.sitting)
    over, unknown = sheets.examine(sheet).problems
    assert (over.row, unknown.row, Result.objects.count()) == (3, 4, 0)
    assert "Odor measurement: The mark 101 is out of range" in over.message["en"]
    assert "seat number 3" in unknown.message["en"]


def test_the_list_of_candidates_is_the_sheet_for_their_marks(desk, pages):
    venue = desk.venue()
    first, second = desk.admit(venue), desk.admit(venue)
    results.record_result(first, by=desk.clerk, marks=[1, 2, 3, 4, 5])
    results.record_result(second, by=desk.clerk, is_absent=True)
    for language in ("ja", "en"):
        exported = pages(desk.clerk, language).get(f"/licensing/sittings/{venue.sitting_id}/candidates/?export=xlsx")
        rows = reader.read_marks(exported.content).rows
        assert [(row.seat, row.is_absent, row.marks) for row in rows] == [(1, False, [1, 2, 3, 4, 5]), (2, True, [])]


def test_undoing_marks_puts_back_what_they_replaced(desk):
    venue = desk.venue()
    typed, _new = desk.admit(venue), desk.admit(venue)
    results.record_result(typed, by=desk.clerk, marks=[1, 2, 3, 4, 5])
    sheet = desk.bring_in("marks", [MARKS, [1, *[80] * 5], [2, "欠席"]], venue.sitting)
    assert list(Result.objects.values_list("marks", flat=True)) == [[80] * 5, []]
    sheets.undo(sheet, by=desk.clerk)
    assert Result.objects.get().marks == [1, 2, 3, 4, 5]


def test_marks_are_whole_and_agree_with_their_total():
    rows = [[1, 10, 10, 10, 10, 10, 50], [2, 10, 10, 10, 10, 10, 51], [3, 9.5, 1, 1, 1, 1, ""], [4, 1, "", 1, 1, 1, ""]]
    assert places(reader.read_marks(exports.as_csv([[*MARKS, "合計"], *rows]))) == ["G3", "B4", "C5"]


def test_a_statement_gives_only_money_received_and_tells_two_like_transfers_apart():
    rows = [
        ["日付", "摘要", "お支払金額", "お預り金額", "残高"],
        ["2026.06.09", "振込 ｶｶﾞﾜ ｷﾖｳｺ", "", "¥9,000", "109,000"],
        ["2026.06.09", "ﾃｽｳﾘﾖｳ", "440", "", "108,560"],
        ["2026.06.09", "振込 ｶｶﾞﾜ ｷﾖｳｺ", "", "9,000円", "117,560"],
    ]
    reading = reader.read_payments(exports.as_csv(rows))
    assert ([row.yen for row in reading.rows], reading.problems) == ([9_000, 9_000], [])
    assert len({row.fingerprint for row in reading.rows}) == 2


@pytest.mark.parametrize(
    ("kind", "rows", "expected"),
    [
        ("judges", [JUDGES, KAGAWA], {"number": "0012", "born_on": "1975-05-10", "expires_on": "2028-03-31"}),
        ("marks", [MARKS, [7, 1, 2, 3, 4, 5]], {"seat": 7, "marks": [1, 2, 3, 4, 5]}),
        ("payments", [["入金日", "金額", "依頼人名"], ["2026/6/9", 3000, "ﾓﾘ"]], {"yen": 3000, "payer": "モリ"}),
    ],
)
def test_each_file_is_a_kind_of_odorcase_read(tmp_path, capsys, kind, rows, expected):
    (path := tmp_path / "file.csv").write_bytes(exports.as_csv(rows))
    assert main(["read", kind, str(path), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["rows"][0].items() >= expected.items()
    assert main(["read", kind, str(path)]) == 0


def test_a_banks_own_headings_are_named_once_and_remembered(desk, pages):
    client, head = pages(desk.clerk), ["処理日", "受入", "相手先"]
    first = sheets.upload("payments", by=desk.clerk, file=table([head, ["2026/6/8", 3000, "ﾓﾘ"]]))
    assert "Rows ready to store: 0" in client.get(first.get_absolute_url()).text
    chosen = {"column_0": "paid_on", "column_1": "received", "column_2": "payer"}
    assert "Rows ready to store: 1" in client.post(f"{first.get_absolute_url()}columns/", chosen, follow=True).text
    assert desk.bring_in("payments", [head, ["2026/6/9", 9000, "ﾊﾔｼ"]]).stored_rows == 1


@pytest.mark.parametrize("typed", ["1,201", "1 201", "1201.0", "第１２０１号"])
def test_a_licence_number_is_not_a_quantity(typed):
    assert reader.read_judges(exports.as_csv([JUDGES, [typed, *KAGAWA[1:]]])).rows[0].number == "1201"


@pytest.mark.parametrize("typed", ["", "n/a", "#N/A", "18.000", "-3000"])
def test_an_unreadable_deposit_is_a_problem_and_is_never_skipped(typed):
    rows = [["取引日", "入金額", "振込依頼人名"], ["2026/6/9", typed, "ﾓﾘ"], ["2026/6/9", 3000, "ﾊﾔｼ"]]
    assert places(reader.read_payments(exports.as_csv(rows))) == ["B2"]


@pytest.mark.parametrize("balance", ["118000", "¥118,000", "118000.0", "118,000.00", "000118000", "１１８０００"])
def test_a_balance_is_the_same_however_the_bank_spells_it(balance):
    rows = [["取引日", "入金額", "振込依頼人名", "残高"], ["2026/12/01", 18000, "ﾊﾅﾑﾗ ｱｵｲ", balance]]
    assert reader.read_payments(exports.as_csv(rows)).rows[0].bank_figures == {"balance": "118000"}
