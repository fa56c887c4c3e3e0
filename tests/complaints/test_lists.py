import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from apps.complaints.models import Complaint
from tests.cases.factories import make_case
from tests.complaints.factories import HOME, RESIDENT, make_complaint
from tests.facilities.factories import make_facility

API = "/api/v1/complaints/"


@pytest.mark.parametrize(
    ("query", "count"),
    [
        ({"q": "豚舎"}, 1),
        ({"q": "ｼﾝﾅｰ"}, 1),
        ({"q": "しんなー　豚舎"}, 1),
        ({"q": "ａｂｃ"}, 1),
        ({"q": "鶏舎"}, 0),
        ({"smell": "smoke"}, 1),
        ({"intensity": "3"}, 1),
        ({"standing": "waiting"}, 1),
        ({"standing": "finished"}, 0),
        ({"received_to": "2020-01-01"}, 0),
        ({"received_from": "2020-01-01"}, 2),
        ({"received_from": "yesterday"}, 0),
    ],
)
def test_the_list_and_the_map_share_their_filters(city, officer, pages, query, count):
    make_complaint(city, description="ABC豚舎のシンナー臭", intensity=4)
    make_complaint(city, make_case(city), smell="smoke", intensity=2)
    browser = pages(officer)
    assert browser.get("/complaints/", query).context["page"].paginator.count == count
    assert len(browser.get(browser.get("/complaints/map/", query).context["src"]).json()["points"]) == count


@pytest.mark.parametrize("path", ["/complaints/", "/complaints/map/points/", "/complaints/home/", API])
def test_more_complaints_need_no_more_queries(city, officer, intake, pages, path):
    browser, counts = pages(officer), []
    for _ in range(2):
        make_complaint(city, make_case(city, by=officer), by=intake, contact=RESIDENT, description="くさい")
        make_complaint(city, by=intake, contact=RESIDENT)
        with CaptureQueriesContext(connection) as queries:
            assert browser.get(path).status_code == 200
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_the_api_logs_a_complaint_in_its_facilitys_case_once(city, intake, api):
    facility = make_facility(city)
    sent = HOME | {"smell": "rotten_eggs", "complainant": RESIDENT, "facility": facility.pk}
    first, again = (api(intake).post(API, sent, headers={"Idempotency-Key": "a"}) for _ in range(2))
    assert (first.status_code, again.data["id"]) == (201, first.data["id"])
    assert first.data["case"] == facility.cases.get().pk
    assert first.data["complainant"]["name"] == RESIDENT["name"]
    assert first.data["suggested_substances"] == ["hydrogen-sulfide"]


def test_the_api_names_what_is_missing_and_takes_no_foreign_case(intake, outsider, api):
    assert set(api(intake).post(API, {}).data) == {"address", "smell"}
    foreign = make_case(outsider.organisation)
    assert set(api(intake).post(API, HOME | {"smell": "smoke", "case": foreign.pk}).data) == {"case"}


def test_the_api_refuses_an_edit_of_an_older_version(city, intake, api):
    url = f"{API}{make_complaint(city, contact=RESIDENT).pk}/"
    seen = api(intake).get(url).data["updated_at"]
    changed = api(intake).patch(url, {"seen": seen, "description": "先", "complainant": {"kana": "はなこ"}})
    assert changed.data["complainant"] == RESIDENT | {"kana": "はなこ", "home_address": ""}
    assert api(intake).patch(url, {"seen": seen, "description": "後"}).status_code == 409
    assert Complaint.objects.get().description == "先"


def test_the_api_files_splits_and_settles(city, officer, api):
    complaint, case = make_complaint(city), make_case(city)
    url = f"{API}{complaint.pk}/"
    assert api(officer).post(f"{url}file/", {"case": case.pk}).data["case"] == case.pk
    [moved] = api(officer).post(f"{API}split/", {"case": case.pk, "complaints": [complaint.pk]}).data
    assert moved["case"] not in {case.pk, None}
    settled = api(officer).post(f"{url}settle/", {"settlement": "duplicate"}).data
    assert (settled["case"], settled["standing"]) == (None, "finished")


def test_a_cases_map_gets_its_complaints(city, officer, pages):
    case = make_case(city)
    make_complaint(city, case)
    make_complaint(city)
    [point] = pages(officer).get(reverse("complaints:case_points", args=[case.pk])).json()["points"]
    assert (point["lat"], point["lon"], point["kind"]) == (HOME["lat"], HOME["lon"], "complaint")
