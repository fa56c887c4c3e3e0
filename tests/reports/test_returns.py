import re
from datetime import date
from html import unescape
from io import BytesIO

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from python_calamine import CalamineWorkbook

from apps.core.models import Organisation
from apps.core.roles import Role
from apps.reports import services, tables
from apps.reports.models import ClosedYear
from tests.complaints.factories import RESIDENT
from tests.core.factories import make_organisation, make_user

SENT_ON = date(2026, 5, 20)


@pytest.fixture
def year(office):
    """Fiscal 2025, seen from May 2026: a settled case with two complaints, and a complaint that waits."""
    case = office.case(office.site("pig-farm"), title="=SUM(1) 豚舎")
    office.hear(case, contact=RESIDENT, description="綾小路です")
    office.on(2025, 7, 1).close(case)
    office.hear(contact=RESIDENT, description="綾小路です")
    office.on(2026, 5, 20)
    return case


@pytest.fixture
def governor(db):
    return make_user(make_organisation("試験県", kind=Organisation.Kind.PREFECTURE), Role.OFFICER)


def sheets(response):
    book = CalamineWorkbook.from_filelike(BytesIO(response.content))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def row(sheet, label):
    return next(each[1:] for each in sheet if each[0] == label)


@pytest.mark.slow
def test_each_number_opens_as_many_records(year, auditor, pages):
    browser = pages(auditor)
    links = re.findall(r'<a href="(/returns/records/[^"]+)">(\d+)</a>', browser.get("/returns/").text)
    assert len(links) == 16
    for url, count in links:
        assert len(browser.get(unescape(url)).context["records"]) == int(count)
    behind = browser.get("/returns/records/?figure=sources.livestock.inside")
    assert year.get_absolute_url() in behind.text


def test_the_workbook_holds_both_returns_and_their_records_and_no_resident(year, officer, pages):
    found = sheets(pages(officer).get("/returns/?year=2025&export=xlsx"))
    assert row(found["Odor Control Law survey"], "Livestock") == [1, 0, 0, 1]
    assert row(found["Pollution complaints survey"], "Carried over to the next year")[0] == 1
    assert f"{year.number} =SUM(1) 豚舎" in [each[2] for each in found["Records"]]
    assert "綾小路" not in str(found)


def test_the_check_leads_to_the_record_to_mend(year, office, officer, pages):
    complaint = office.on(2026, 3, 1).hear(source_kind="daily_life")
    page = pages(officer).get("/returns/check/?year=2025")
    assert "Complaints with no case yet" in page.text
    assert complaint.get_absolute_url() in page.text
    assert pages(officer).get("/returns/records/?year=2025&figure=lacks.case.all").context["total"] == 2
    assert "Every record of this year" in pages(officer).get("/returns/check/?year=2020").text


@pytest.mark.slow
def test_a_closed_year_stays_as_it_was_sent(year, office, officer, pages):
    browser = pages(officer)
    assert browser.post("/returns/close/?year=2025", {"sent_on": "2026-05-20"}).status_code == 302
    year.facility.save_by(officer, industry="restaurant")
    assert "Records have changed since" in browser.get("/returns/").text
    assert row(sheets(browser.get("/returns/?export=xlsx"))["Odor Control Law survey"], "Livestock")[0] == 1
    assert year.get_absolute_url() in browser.get("/returns/records/?figure=sources.livestock.inside").text

    assert browser.post("/returns/reopen/?year=2025", {"reason": "業種の誤り"}).status_code == 302
    assert row(sheets(browser.get("/returns/?export=xlsx"))["Odor Control Law survey"], "Livestock")[0] == 0
    services.close_year(2025, by=officer, sent_on=SENT_ON)
    first = ClosedYear.objects.earliest("pk")
    assert row(sheets(browser.get(f"/returns/earlier/?closing={first.pk}"))["Odor Control Law survey"], "Livestock")[0]
    assert "業種の誤り" in browser.get("/returns/").text


def test_figures_that_changed_while_one_looked_are_not_closed(year, officer, pages):
    browser = pages(officer)
    seen = browser.get("/returns/").context["seen"]
    year.facility.save_by(officer, industry="restaurant")
    answer = browser.post("/returns/close/?year=2025", {"sent_on": "2026-05-20", "seen": seen})
    assert "The figures have changed" in answer.text
    assert not ClosedYear.objects.exists()


def test_what_cannot_be_closed(year, officer, approver):
    for which, sent_on in ((2026, SENT_ON), (2025, date(2026, 3, 31)), (2025, date(2026, 5, 21))):
        with pytest.raises(ValidationError):
            services.close_year(which, by=officer, sent_on=sent_on)
    with pytest.raises(PermissionDenied):
        services.close_year(2025, by=approver, sent_on=SENT_ON)
    services.close_year(2020, by=officer, sent_on=SENT_ON)
    with pytest.raises(ValidationError, match="already closed"):
        services.close_year(2020, by=officer, sent_on=SENT_ON)


@pytest.mark.parametrize(
    "url",
    ["/returns/?year=x", "/returns/?year=1970", "/returns/?year=9999", "/returns/records/?figure=x",
     "/dashboard/?year=", "/dashboard/records/?figure=facility.0.this", "/returns/earlier/?closing=1",
     "/returns/municipalities/?municipality=none"],
)  # fmt: skip
def test_an_address_that_names_nothing_is_not_found(officer, pages, url):
    assert pages(officer).get(url).status_code == 404


def test_a_prefecture_sees_the_totals_that_it_is_granted_and_no_record(year, city, administrator, governor, pages, api):
    town = make_organisation("試験町", prefecture=governor.organisation)
    browser, own = pages(governor), f"/returns/municipalities/?municipality={city.code}"
    assert browser.get(own).status_code == 404

    pages(administrator).post("/returns/share/", {"prefecture": governor.organisation_id})
    everyone = browser.get("/returns/municipalities/")
    assert [(each.organisation, counts[0]) for each, counts in everyone.context["rows"]] == [(city, 2), (town, 0)]
    book = sheets(browser.get("/returns/municipalities/?export=xlsx"))
    assert row(book["Municipalities"], "New complaints by source / Total / Total") == [2, 2, 0]
    answer = api(governor).get("/api/v1/returns/municipalities/")
    assert answer.json()[0]["figures"]["sources.all.all"] == 2
    for shown in (everyone.text, browser.get(own).text, str(book), answer.content.decode()):
        assert not re.search("綾小路|豚舎|/records/", shown)
    assert browser.get(f"/returns/records/?municipality={city.code}").context["records"] == []

    services.share_totals(None, by=administrator)
    assert browser.get(own).status_code == 404
    assert pages(make_user(town, Role.OFFICER)).get(own).status_code == 404


def test_the_api_reads_closes_and_reopens(year, officer, auditor, api):
    caller = api(officer)
    found = caller.get("/api/v1/returns/figures/").json()
    assert found["figures"].keys() == tables.names_of(*tables.TABLES).keys()
    assert (found["year"], found["sent_on"], found["lacks"]["lacks.case.all"]) == (2025, None, 1)
    behind = caller.get("/api/v1/returns/records/?figure=handling.settled.all").json()["results"]
    assert [(each["kind"], each["id"]) for each in behind] == [("case", year.pk)]
    assert caller.get("/api/v1/returns/figures/?year=2027").status_code == 400
    body = {"year": 2025, "sent_on": "2026-05-20"}
    assert api(auditor).post("/api/v1/returns/close/", body).status_code == 403
    assert caller.post("/api/v1/returns/close/", body).json()["sent_on"] == "2026-05-20"
    assert caller.post("/api/v1/returns/reopen/", {"reason": "訂正"}).json()["sent_on"] is None


@pytest.mark.slow
@pytest.mark.parametrize("role", [Role.OFFICER, Role.APPROVER, Role.ADMINISTRATOR])
def test_every_link_and_form_of_the_returns_answers(year, city, officer, governor, pages, role):
    services.close_year(2024, by=officer, sent_on=SENT_ON)
    browser = pages(make_user(city, role))
    shown = "".join(browser.get(url).text for url in ("/returns/", "/returns/?year=2024", "/dashboard/?year=2025"))
    links = {url.split("?")[0]: unescape(url) for url in re.findall(r'href="(/(?:returns|dashboard)/[^"]*)"', shown)}
    assert ("/returns/close/" in links, "/returns/share/" in links) == (role == "officer", role == "administrator")
    for url in links.values():
        assert browser.get(url).status_code == 200, url
        assert browser.post(url).status_code in {200, 302}, url
