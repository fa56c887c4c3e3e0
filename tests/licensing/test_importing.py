"""What every kind of table shares: own words, other columns, the report by row, repeating and undoing."""

from datetime import date
from importlib import import_module

import pytest
from django.apps import apps
from django.core.files.uploadedfile import SimpleUploadedFile

from apps.core import exports
from apps.licensing import reader
from apps.licensing.models import Application, BankLine, Kind, Licence, Person, Result, Sheet
from apps.licensing.services import ledger, results, sheets
from apps.sheets.answers import Answers
from apps.sheets.files import open_sheets
from tests.licensing.factories import make_person, table
from tests.licensing.test_files import JUDGES, KAGAWA, KURODA, MARKS

STATEMENT = ["取引日", "入金額", "振込依頼人名", "摘要", "残高", "仕向銀行"]
STRUCK_OFF = [*KURODA[:5], "抹消", *KURODA[6:]]


def report(client, sheet, form="csv"):
    rows = open_sheets(client.get(sheet.get_absolute_url(), {"export": form}).content)[0].rows[1:]
    return [tuple(row[1:4]) for row in rows]


def unmet(sheet):
    return [each.detail for each in sheets.undo_conditions(sheet) if not each.met]


def test_an_offices_own_status_is_asked_about_once_and_kept_with_the_holder(desk, pages):
    client = pages(desk.clerk)
    sheet = sheets.upload("judges", by=desk.clerk, file=table([JUDGES, STRUCK_OFF]))
    assert "Some words are not known" in client.get(sheet.get_absolute_url()).text
    url = f"{sheet.get_absolute_url()}words/"
    (box,) = client.get(url).context["form"].fields
    preview = client.post(url, {box: "revoked"}, follow=True).text
    assert "Rows ready to store: 1" in preview
    assert "remembered answers" in preview
    desk.bring_in("judges", [JUDGES, STRUCK_OFF])
    assert (Licence.objects.get().ending, Person.objects.get().extras) == ("revoked", {"状態": "抹消"})


@pytest.mark.parametrize("status", ["現役", "-"])
def test_a_licence_that_ended_early_never_comes_in_as_valid(status):
    content = exports.as_csv([JUDGES, KAGAWA, [*KURODA[:5], status, *KURODA[6:]]])
    reading = reader.read_judges(content, Answers(values={"status": {"現役": "valid"}}))
    assert [(problem.cell, "ended early" in problem.message["en"]) for problem in reading.problems] == [("F3", True)]


def test_the_api_takes_answers_and_gives_the_report(desk, api):
    rows = [
        ["取引日", "金額", "入払区分", "依頼人名"],
        ["2026/6/9", 3000, "預入", "ﾓﾘ"],
        ["2026/6/9", 440, "引出", "ﾃｽｳﾘﾖｳ"],
    ]
    client = api(desk.clerk)
    url = f"/api/v1/licensing/sheets/{sheets.upload('payments', by=desk.clerk, file=table(rows)).pk}/"
    assert [each["words"] for each in client.get(f"{url}preview/").json()["values"]] == ["預入", "引出"]
    meant = {"direction": {"預入": "credit", "引出": "debit"}}
    assert client.post(f"{url}answers/", {"values": meant}, "json").data["values"] == meant
    preview = client.get(f"{url}preview/").json()
    assert ([row["extras"] for row in preview["rows"]], preview["problems"]) == ([{"入払区分": "預入"}], [])
    assert "¥3,000" in client.get(f"{url}report/").text


def test_the_report_gives_every_rows_fate_before_and_after_storing(desk, pages):
    client, rows = pages(desk.clerk), [JUDGES, KAGAWA, KURODA, ["14", *STRUCK_OFF[1:]]]
    desk.bring_in("judges", rows[:2])
    waiting = sheets.upload("judges", by=desk.clerk, file=table(rows))
    known, refused = ("2", "Already on record", "0012"), ("4", "Has a problem", "")
    assert report(client, waiting) == [known, ("3", "New", "13"), refused]
    stored = desk.bring_in("judges", rows, takes_good_rows=True)
    assert report(client, stored, "xlsx") == [known, ("3", "Imported", "13"), refused]


def test_a_remark_stays_on_its_rows_line_and_a_footnote_has_its_own(desk):
    venue = desk.venue()
    results.record_result(desk.admit(venue), by=desk.clerk, marks=[1, 2, 3, 4, 5])
    replaced, footnote = desk.bring_in("marks", [MARKS, [1, *[80] * 5], ["※ 速報"]], venue.sitting).lines
    assert (replaced.fate, footnote.fate) == ("new", "skipped")
    assert "This replaces the result" in replaced.remarks[0][1]["en"]


def test_reports_that_were_stored_with_an_entry_for_each_message_are_converted(desk, pages):
    whole, bare = (desk.bring_in("judges", [JUDGES, row]) for row in (KAGAWA, KURODA))
    said = {"ja": "理由", "en": "Why"}
    entries = [
        ["", 2, "stored", "12", "", None],
        ["", 2, "note", "", "", said],
        ["", 3, "known", "13", "", None],
        ["", 4, "problem", "", "A4", said],
        ["", 4, "problem", "", "B4", said],
        ["", 5, "note", "", "", said],
    ]
    Sheet.objects.filter(pk=whole.pk).update(report=entries)
    problem = {"sheet": "", "row": 7, "cell": "C7", "field": "", "message": said}
    Sheet.objects.filter(pk=bare.pk).update(report=[], problems=[problem])
    import_module("apps.licensing.migrations.0003_bank_figures_and_reports").convert(apps, None)
    client = pages(desk.clerk)
    assert [client.get(each.get_absolute_url(), {"export": "csv"}).text.splitlines()[1:] for each in (whole, bare)] == [
        [
            ",2,Imported,12,,Why",
            ",3,Already on record,13",
            ",4,Has a problem,,A4,Why",
            ",4,Has a problem,,B4,Why",
            ",5,Not a row of data,,,Why",
        ],
        [",7,Has a problem,,C7,Why"],
    ]


def test_marks_keep_their_other_columns_and_are_not_stored_twice(desk, pages):
    venue = desk.venue()
    candidate = desk.admit(venue)
    results.record_result(candidate, by=desk.clerk, marks=[1, 2, 3, 4, 5])
    rows = [[*MARKS, "items", "結果"], [1, *[80] * 5, "<b>別室</b>", "不合格"]]
    sheet = desk.bring_in("marks", rows, venue.sitting)
    assert Result.objects.get().extras == {"items": "<b>別室</b>"}
    assert "&lt;b&gt;別室" in pages(desk.clerk).get(candidate.get_absolute_url()).text
    assert (desk.bring_in("marks", rows, venue.sitting).stored_rows, Result.history.count()) == (0, 2)
    sheets.undo(sheet, by=desk.clerk)
    assert list(Result.objects.values_list("marks", "extras")) == [([1, 2, 3, 4, 5], {})]


def test_bank_lines_keep_their_other_columns_and_their_export_reads_as_the_same_lines(desk, pages):
    rows = [STATEMENT, *(["2026/6/9", 3000, "=ﾓﾘ", "0012", balance, "ﾐﾎﾝ"] for balance in (3000, 6000))]
    sheets.undo(desk.bring_in("payments", rows), by=desk.clerk)
    desk.bring_in("payments", rows)
    lines = BankLine.objects.filter(set_aside="")
    assert "ﾐﾎﾝ" in pages(desk.clerk).get(lines[0].get_absolute_url()).text
    for language, form in (("ja", "csv"), ("en", "xlsx")):
        read = reader.read_payments(pages(desk.clerk, language).get("/licensing/fees/bank/", {"export": form}).content)
        assert {(row.fingerprint, row.payer, row.memo) for row in read.rows} == {
            (line.fingerprint, "=モリ", "0012") for line in lines
        }
        assert read.problems == []


def test_exported_bank_lines_are_all_on_record(desk, pages):
    rows = [[*STATEMENT[:3], "照会番号"], ["2026/6/9", 3000, "ﾓﾘ", "00907"], ["2026/6/9", 3000, "ﾓﾘ", ""]]
    desk.bring_in("payments", rows)
    exported = pages(desk.clerk).get("/licensing/fees/bank/", {"export": "csv"}).content
    checked = sheets.examine(sheets.upload("payments", by=desk.clerk, file=SimpleUploadedFile("a", exported)))
    assert (len(checked.known), checked.rows, checked.problems) == (2, [], [])


def test_the_exported_register_is_all_on_record(desk, pages):
    desk.bring_in("judges", [JUDGES, KAGAWA, KURODA])
    for language, form in (("ja", "csv"), ("en", "xlsx")):
        exported = pages(desk.clerk, language).get("/licensing/licences/", {"export": form}).content
        checked = sheets.examine(sheets.upload("judges", by=desk.clerk, file=SimpleUploadedFile("a", exported)))
        assert ({row.number for row in checked.known}, checked.rows, checked.problems) == ({"0012", "13"}, [], [])


def test_a_statement_is_not_undone_while_an_admission_relies_on_it(desk, pages):
    application = desk.apply(make_person(desk.office), Kind.EXAMINATION, venue=desk.venue())
    bill = application.bill
    sheet = desk.bring_in("payments", [STATEMENT[:3], [date(2026, 6, 9), bill.yen, bill.reference]])
    assert unmet(sheet) == []
    Application.objects.filter(pk=application.pk).update(state=Application.State.COMPLETED)
    assert bill.reference in pages(desk.clerk).post(f"{sheet.get_absolute_url()}undo/").text
    assert Sheet.objects.get().undo_job is None
    ledger.reverse(bill.entries.get(kind="payment"), by=desk.clerk, remark="誤り")
    assert unmet(sheet) == []


def test_a_register_is_not_undone_once_a_holder_has_been_edited(desk):
    sheet = desk.bring_in("judges", [JUDGES, KAGAWA, KURODA])
    assert unmet(sheet) == []
    Person.objects.get(name="黒田 隆").save_by(desk.clerk, phone="000-0000-0000")
    assert "Licence 13" in unmet(sheet)[0]


def test_the_totals_and_the_fee_schedule_export(desk, pages):
    desk.apply(make_person(desk.office), Kind.EXAMINATION, venue=desk.venue())
    client = pages(desk.clerk)
    totals = open_sheets(client.get("/licensing/fees/totals/", {"export": "xlsx"}).content)[0].rows
    assert ["Total", "", "18000", "0", "0", "0"] in [row[2:] for row in totals]
    assert ",18000" in client.get("/licensing/fees/schedule/", {"export": "csv"}).text
