import csv
import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from apps.complaints import services as complaints
from apps.complaints.models import Complaint
from apps.core import exports
from apps.core.models import AuditEntry
from apps.core.roles import Role
from apps.facilities import services as facilities
from apps.facilities.models import Facility, Operator
from apps.imports import samples
from apps.imports.models import Import
from apps.imports.registers import REGISTERS
from apps.sheets.files import open_sheets
from apps.sheets.survey import survey
from tests.core.factories import make_user
from tests.imports.factories import HEADINGS, ROWS, imported, preview, run_jobs, statuses
from tests.shared import shared_file
from tests.sheets.files import as_csv


def send(browser, content, kind="complaints"):
    url = browser.post(reverse(f"imports:new_{kind}"), {"file": SimpleUploadedFile("台帳.csv", content)}).url
    run_jobs()
    return url


def post(browser, url, answers):
    response = browser.post(url, answers)
    run_jobs()
    return response


def test_a_register_with_its_own_headings_from_the_file_to_the_undo(pages, officer):
    browser = pages(officer)
    rows = [
        ["台帳"],
        ["ねん", "つき", "ひ", "あらまし", "経路"],
        ["28", "4", "1", "煙", "回覧"],
        ["28", "2", "30", "煙", "回覧"],
    ]
    url = send(browser, as_csv(rows, "cp932"))
    assert "No header row was found" in browser.get(url).text
    assert "あらまし" in browser.get(f"{url}columns/").text
    fields = ["received_at"] * 3 + ["description", "channel"]
    post(browser, f"{url}columns/", {f"column_{n}": name for n, name in enumerate(fields)})
    assert "Some dates can be read in two ways" in browser.get(url).text
    post(browser, f"{url}dates/", {"years": "era"})
    assert "Some words are not known" in browser.get(url).text
    assert "回覧" in browser.get(f"{url}values/").text
    post(browser, f"{url}values/", {"value_0": "letter"})
    assert "Some rows have problems" in browser.post(url, {"unended": "finished"}).text

    browser.post(url, {"unended": "finished", "good_rows_only": "on"})
    assert "<progress" in browser.get(url).text
    run_jobs()
    complaint = Complaint.objects.get()
    assert (complaint.number, complaint.channel) == ("2016-0001", "letter")
    assert "台帳.csv" in browser.get(reverse("imports:complaint_panel", args=[complaint.pk])).text
    report = list(csv.reader(io.StringIO(browser.get(f"{url}report/?export=csv").text)))
    assert [row[1:5] for row in report[1:]] == [["3", "Imported", "2016-0001"], ["4", "Has a problem", "", "A4"]]

    post(browser, f"{url}undo/", {})
    assert ("was undone" in browser.get(url).text, Complaint.objects.count()) == (True, 0)
    again = preview(officer, rows).findings
    assert [name for _heading, name in again.columns] == fields


def test_a_column_that_is_given_no_field_is_kept_and_no_other_takes_its_place(pages, officer):
    browser = pages(officer)
    url = send(browser, as_csv([["受付日", "内容", "発生場所", "住所"], ["2020/6/1", "煙", "工場前", "本町1"]]))
    post(browser, f"{url}columns/", {"column_0": "received_at", "column_1": "description"})
    record = Import.objects.get().findings.sample[0]["record"]
    assert (record["address"], record["extras"]) == ("", {"住所": "本町1", "発生場所": "工場前"})


def test_a_file_that_is_no_table_is_named(pages, officer):
    browser = pages(officer)
    url = send(browser, b"%PDF-1.7")
    page = browser.get(url).text
    assert ("This PDF file holds no table" in page, "columns/" in page) == (True, False)
    assert browser.get(f"{url}columns/").url == url


def test_only_officers_see_a_file_and_a_colleagues_viewing_is_logged(pages, city, officer, administrator, outsider):
    url = preview(officer, [HEADINGS, *ROWS]).get_absolute_url()
    assert [pages(user).get(url).status_code for user in (officer, administrator, outsider)] == [200, 403, 404]
    assert "台帳.csv" not in pages(administrator).get(reverse("imports:list")).text
    pages(colleague := make_user(city, Role.OFFICER)).get(f"{url}original/")
    assert [entry.actor for entry in AuditEntry.objects.filter(action="viewed")] == [colleague]


@pytest.mark.slow
@pytest.mark.parametrize(("language", "extension"), [("ja", "csv"), ("en", "xlsx")])
def test_what_is_exported_can_be_imported_again(pages, officer, outsider, language, extension):
    facts = {"channel": "counter", "smell": "smoke", "intensity": 3, "frequency": "daily", "source_kind": "waterway"}
    logged = complaints.log_complaint(by=officer, lat=35.0, lon=139.0, settlement="withdrawn", **facts)
    site = {"name": "=東工場", "address": "0123", "industry": "coffee", "jsic": "09", "lat": 35.123456, "lon": 139.5}
    operator = facilities.save_operator(Operator(), by=officer, name="'-みなと")
    facilities.register_facility(by=officer, operator=operator, **site)
    for kind in ("complaints", "facilities"):
        exported = pages(officer, language).get(reverse(f"{kind}:list"), {"export": extension}).content
        assert statuses(preview(officer, exported, kind)) == ["known"]
        assert preview(outsider, exported, kind).findings.unknown_values == []
        imported(outsider, exported, kind)
    copy = Complaint.objects.visible_to(outsider).get(settlement="withdrawn", **facts)
    assert (copy.received_at, copy.point) == (logged.received_at.replace(microsecond=0), logged.rough_point)
    assert Facility.objects.visible_to(outsider).get(**site).operations.get().operator.name == "'-みなと"


@pytest.mark.parametrize("kind", REGISTERS)
def test_every_heading_of_the_blank_form_is_read(kind):
    columns = survey(open_sheets(exports.as_csv(samples.blank_form(kind))), REGISTERS[kind].FIELDS)
    assert all(column.field for column in columns)


def test_the_api_takes_the_same_steps(api, officer):
    client = api(officer)
    file = SimpleUploadedFile("a.csv", b"day,description\n03/04/2020,smoke\n")
    created = client.post("/api/v1/imports/", {"kind": "complaints", "file": file}, format="multipart")
    url = f"/api/v1/imports/{created.json()['id']}/"
    run_jobs()
    assert "noticed at" in client.get(f"{url}preview/").json()["refusal"]["en"]
    assert client.post(f"{url}answers/", {"columns": {"day": "birthday"}}, format="json").status_code == 400
    client.post(f"{url}answers/", {"columns": {"day": "received_at"}, "dates": "day-first"}, format="json")
    run_jobs()
    assert client.post(f"{url}confirm/", {"unended": "finished"}, format="json").status_code == 202
    run_jobs()
    assert (client.get(url).json()["state"], "2020-0001" in client.get(f"{url}report/").text) == ("stored", True)
    assert client.get("/api/v1/imported-complaints/").json()["results"][0]["row"] == 2
    client.post(f"{url}undo/")
    run_jobs()
    assert (client.get(url).json()["state"], Complaint.objects.count()) == ("undone", 0)


@pytest.mark.slow
def test_pittsburghs_reports_go_in_through_the_pages_and_onto_the_map(pages, officer):
    browser, content = pages(officer), shared_file("data/pittsburgh/reports-2017.csv").read_bytes()
    post(browser, send(browser, content), {"unended": "finished"})
    points = browser.get(reverse("complaints:points")).json()["points"]
    assert (len(points), points[-1]["lat"], points[-1]["lon"]) == (8379, 40.4493, -80.0064)
    assert Complaint.objects.last().extras == {"smell value": "1", "zipcode": "15212"}
    assert preview(officer, content).counts == {"known": 8379}
