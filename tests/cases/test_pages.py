from io import BytesIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from PIL import Image

from apps.cases import services
from apps.cases.models import Case
from tests.cases.factories import make_case
from tests.facilities.factories import make_facility


@pytest.fixture
def case(city, officer):
    return make_case(city, by=officer, title="豚舎のニオイ")


def test_a_visit_with_a_photo_shows_on_the_timeline(pages, officer, outsider, case):
    photo = BytesIO()
    Image.new("RGB", (8, 8)).save(photo, "PNG")
    visit = {"visited_at": "2026-06-10T10:30", "intensity": "0", "advice": "<b>扉</b>を閉める", "wind_from_deg": "0"}
    sent = visit | {"photos": SimpleUploadedFile("gate.png", photo.getvalue())}
    page = pages(officer).post(f"/cases/{case.pk}/visits/new/", sent, follow=True).text
    assert all(words in page for words in ["&lt;b&gt;扉&lt;/b&gt;を閉める", "0: No odor", "North", 'alt="gate.png"'])

    entry = case.entries.get(kind="visit")
    url = f"/cases/entries/{entry.pk}/files/{entry.attachments.get().pk}/"
    assert (pages(officer).get(url)["Content-Type"], pages(outsider).get(url).status_code) == ("image/png", 404)


def test_two_people_editing_one_case_are_told_and_lose_nothing(pages, officer, case):
    url, client = f"/cases/{case.pk}/edit/", pages(officer)
    seen = client.get(url).context["form"]["seen"].value()
    client.post(url, {"source_kind": "waterway", "title": "先に保存した件名", "seen": seen})

    late = {"source_kind": "waterway", "title": "後から保存した件名"}
    refused = client.post(url, late | {"seen": seen})
    assert all(words in refused.text for words in ["Someone else saved", "先に保存した件名", "後から保存した件名"])
    assert Case.objects.get().title == "先に保存した件名"

    client.post(url, late | {"seen": refused.context["form"]["seen"].value()})
    assert Case.objects.get().title == "後から保存した件名"
    assert "<del>先に保存した件名</del>" in client.get(case.get_absolute_url()).text


def test_another_citys_facility_cannot_be_chosen(pages, api, officer, outsider):
    sent = {"source_kind": "business", "facility": make_facility(outsider.organisation).pk}
    assert "facility" in pages(officer).post("/cases/new/", sent).context["form"].errors
    assert "facility" in api(officer).post("/api/v1/cases/", sent).json()
    assert not Case.objects.exists()


@pytest.mark.parametrize(("query", "count"), [("豚舎", 1), ("ﾆｵｲ", 1), ("におい 豚舎", 1), ("鶏舎", 0), ("%", 0)])
def test_search_ignores_width_and_kana_type(pages, officer, case, query, count):
    assert len(pages(officer).get("/cases/", {"q": query}).context["cells"]) == count


def test_the_list_exports_what_its_filters_show(pages, city, officer, case):
    services.close(make_case(city, by=officer, title="終わった事案"), by=officer, outcome="improved")
    exported = pages(officer).get("/cases/", {"state": "open", "export": "csv", "sort": "-next_due_on"}).text
    assert ("豚舎のニオイ" in exported, "終わった事案" in exported) == (True, False)


@pytest.mark.parametrize("url", ["/", "/cases/", "/cases/{}/", "/api/v1/cases/"])
def test_more_records_cost_no_more_queries(pages, city, officer, case, url):
    def queries():
        make_case(city, make_facility(city), by=officer)
        services.record_visit(case, by=officer)
        client = pages(officer)
        with CaptureQueriesContext(connection) as made:
            assert client.get(url.format(case.pk)).status_code == 200
        return len(made)

    assert queries() == queries()


def test_a_case_runs_its_course_through_the_api(api, officer, approver):
    client = api(officer)
    url = f"/api/v1/cases/{client.post('/api/v1/cases/', {'source_kind': 'waterway'}).json()['id']}/"
    assert api(approver).post(url + "assign/", {"assignee": None}).json()["assignee"] is None
    assert client.post(url + "notes/", {"body": "清掃を依頼"}).status_code == 201
    assert client.post(url + "close/", {"outcome": "other"}).json() == {"note": ["Say how the case ended."]}
    assert client.post(url + "close/", {"outcome": "improved"}).json()["state"] == "closed"
    assert client.patch(url, {"title": "x"}).status_code == 400
    assert client.get(url + "timeline/").json()[0]["summary"]["ja"] == "完結：発生源が改善した"
