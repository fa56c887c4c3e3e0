import pytest
import shapely
from django.urls import reverse

from apps.complaints.models import Addition, Complaint
from apps.complaints.services.privacy import erase_person
from apps.dispersion import tasks
from apps.dispersion.models import Search
from apps.dispersion.services.searches import start_search
from tests.cases.factories import make_case
from tests.complaints.factories import make_complaint
from tests.core.factories import run_jobs
from tests.dispersion.factories import after, complaints_downwind, shifting_winds, station_with
from tests.facilities.factories import LAT, LON, make_facility, place

WINDS = shifting_winds()


@pytest.fixture
def station(officer):
    return station_with(WINDS, officer)


def searched(by):
    search = start_search(Complaint.objects.all(), by=by)
    run_jobs()
    return Search.objects.get(pk=search.pk)


@pytest.mark.slow
def test_an_officer_finds_a_cases_source(city, officer, facility, station, pages):
    make_facility(city, "隣の工場", industry="printing", **place(15, 0))
    make_facility(city, "試験工場", industry="fishmeal", **place(900, 500))
    make_facility(city, "遠い工場", **place(9000, 0))
    make_facility(city, "場所不明", lat=None, lon=None)
    case, client = make_case(city), pages(officer)
    complaints_downwind(city, WINDS, case)
    make_complaint(city, case, noticed_at=None)
    make_complaint(city, case, noticed_at=after(-500), **place(0, 0))
    make_complaint(city, noticed_at=after(50), **place(0, 99))
    started = client.post(f"{reverse('dispersion:new_search')}?case={case.pk}", {"radius_m": 1500})
    run_jobs()
    page, search = client.get(started.url), Search.objects.get()
    own = next(entry for entry in search.ranking if entry["facility"] == facility.pk)
    assert [entry["supported"] for entry in search.ranking] == [True, True, False]
    assert own["not_told_apart_from"] == ["隣の工場"]
    assert [search.counts[name] for name in ("used", "no_time", "no_weather", "unplaced_facilities")] == [8, 1, 1, 1]
    assert "Rotten fish: usual for this industry" in page.text
    assert "the weather does not cover their hour: 1" in page.text
    assert shapely.geometry.shape(search.places["bands"][-1]["geometry"]).distance(shapely.Point(LON, LAT)) < 0.0005
    assert "試験工場" in client.get(reverse("dispersion:case_panel", args=[case.pk])).text


def test_a_few_complaints_are_too_thin_and_diary_lines_count(city, officer, facility, station, pages):
    (complaint,) = complaints_downwind(city, WINDS, days=1)
    for hours, intensity in ((200, 3), (250, 0)):
        Addition.objects.create(
            organisation=city, complaint=complaint, kind="diary", at=after(hours), intensity=intensity
        )
    search = searched(officer)
    assert (search.finding, search.counts["episodes"], search.places) == ("too-thin", 2, None)
    assert "The evidence is too thin" in pages(officer).get(search.get_absolute_url()).text


def test_a_search_with_nothing_to_go_on_is_refused(city, officer, station, pages):
    client, url = pages(officer), reverse("dispersion:new_search")
    assert "None of these complaints has both" in client.post(url, {"radius_m": 1000}).text
    make_complaint(city, noticed_at=after(-500))
    assert "The weather covers none of the complaints" in client.post(url, {"radius_m": 1000}).text


def test_the_likely_places_are_as_private_as_the_complainants(city, officer, auditor, administrator, station, pages):
    first, *_others = complaints_downwind(city, WINDS)
    search = searched(officer)
    url = reverse("dispersion:search_geojson", args=[search.pk])
    assert (pages(officer).get(url).status_code, pages(auditor).get(url).status_code) == (200, 403)
    for_auditor = pages(auditor).get(search.get_absolute_url())
    assert for_auditor.context["outlines"] == []
    assert str(first.lat) not in for_auditor.text

    erase_person([first], by=administrator)
    assert pages(officer).get(url).status_code == 404
    tasks.forget_places()
    assert Search.objects.get().places is None


def test_the_api_ranks_for_a_list_of_complaints(city, officer, outsider, facility, station, api):
    asked = {"complaints": [complaint.pk for complaint in complaints_downwind(city, WINDS)]}
    made = api(officer).post("/api/v1/source-searches/", asked).json()
    run_jobs()
    found = api(officer).get(f"/api/v1/source-searches/{made['id']}/").json()
    assert (found["state"], found["finding"], found["ranking"][0]["facility"]) == ("done", "supported", facility.pk)
    assert api(outsider).post("/api/v1/source-searches/", asked).status_code == 400
    assert api(officer).post("/api/v1/source-searches/", {}).status_code == 400
