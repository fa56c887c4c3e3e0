import io
import json
import math
from datetime import date

import pytest
import shapely
from django.core.exceptions import ValidationError
from django.urls import reverse
from pypdf import PdfReader

from apps.dispersion.models import Run
from apps.dispersion.plane import Square
from apps.dispersion.selectors.emissions import known_sources
from apps.dispersion.selectors.maps import layers_of
from apps.dispersion.selectors.sampling import where_to_sample
from apps.dispersion.services import files, progress, runs
from apps.facilities.models import Estimate
from odorcalc.dispersion.plume import PlumeInput, plume
from tests.cases.factories import make_case
from tests.complaints.factories import make_complaint
from tests.core.factories import run_jobs
from tests.dispersion.factories import FIRST_DAY, after, finished_run, stack, station_with
from tests.facilities.factories import LAT, LON, make_outlet, place
from tests.measurements.factories import make_measurement, make_sample

NORTH_WIND = {"span": "supposed", "from_deg": 0, "speed_m_s": 3}
A_DAY = [(0, 3)] * 12 + [(90, 3)] * 6 + [(0, 0.2)] * 2


def as_sent(form):
    """What a browser would send, untouched."""
    fields = [field for each in (form, *form.source_forms) for field in each]
    return {
        field.html_name: field.value()
        for field in fields
        if field.value() not in (None, "") and field.value() is not False
    }


def measured_outlet(facility, value="30", **given):
    outlet = make_outlet(facility, flow_m3n_h=6000, **place(10, 20))
    make_measurement(make_sample(facility, kind="outlet", outlet=outlet), value, **given)
    return outlet


def test_a_measured_index_becomes_an_emission_rate(facility):
    measured_outlet(facility)
    make_outlet(facility, "2号排出口")
    first, second = known_sources(facility, "odor-index")
    assert (first.rate, first.east_m, first.north_m, second.rate) == (1000 * 100, 10, 20, None)
    assert "Odor index 30" in first.basis["en"]
    assert "臭気指数" in first.basis["ja"]


def test_a_substance_comes_from_its_measurement_or_else_its_estimate(city, facility):
    outlet = measured_outlet(facility, "20", item="ammonia")
    assert known_sources(facility, "ammonia")[0].rate == pytest.approx(20e-6 * 5000)
    common = {"organisation": city, "facility": facility, "substance": "toluene", "activity": {}}
    for year, where, kg in ((2023, outlet, 1), (2024, outlet, 9214), (2024, None, 921.4)):
        result = {"kg": {"air": {"typical": kg}}}
        Estimate.objects.create(fiscal_year=year, outlet=where, operating_hours=1000, result=result, **common)
    assert [source.rate for source in known_sources(facility, "toluene")] == [2.24, 0.224]


@pytest.mark.parametrize(("item", "rate", "per_second"), [("odor-index", 600_000, 10_000), ("toluene", 3.6, 1000)])
def test_a_map_has_the_formulas_value_in_the_items_unit(facility, officer, item, rate, per_second):
    run = finished_run(facility, officer, stack(rate=rate), item=item, **NORTH_WIND)
    # Class D at 300 m: σy = 22.15 m, and σz = 11.63 m.
    vertical = math.exp(-(8.5**2) / (2 * 11.63**2)) + math.exp(-(11.5**2) / (2 * 11.63**2))
    south = run.square.spots().tolist().index([0, -300])
    expected = per_second / (2 * math.pi * 22.15 * 11.63 * 3) * vertical
    assert run.data.grids["max"][south] == pytest.approx(expected, rel=0.003)


def test_a_contour_encloses_the_land_above_its_level():
    square = Square(100, 100)
    ring, middle = square.bands(1 / (square.spots() ** 2).sum(axis=1), [1 / 80**2, 1 / 40**2])
    assert (middle.area, ring.area) == pytest.approx((math.pi * 40**2, math.pi * (80**2 - 40**2)), rel=0.005)


def test_an_officer_draws_a_days_map_and_compares_a_what_if(city, facility, officer, pages):
    station_with(A_DAY, officer)
    measured_outlet(facility, "40")
    case, client = make_case(city, facility), pages(officer)
    make_complaint(city, case, noticed_at=after(5), **place(0, -200))
    url = f"{reverse('dispersion:new_run')}?facility={facility.pk}&case={case.pk}&item=odor-index"
    started = client.post(url, as_sent(client.get(url).context["form"]) | {"side": 31, "reach_m": 300})
    assert "Waiting for its turn" in client.get(started.url).text
    run_jobs()
    page = client.get(started.url)
    assert "24 in all: 18 with wind, 2 calm, 4 missing" in page.text
    assert "4 of the 24 hours have no weather" in page.text
    assert "Measured on" in page.text
    assert [point["kind"] for point in page.context["maps"][0][1]] == ["complaint", "outlet"]
    assert case.entries.filter(url=started.url).exists()

    url = f"{started.url}what-if/"
    scrubbed = client.post(url, as_sent(client.get(url).context["form"]) | {"name": "洗浄", "source0-removal_pct": 90})
    run_jobs()
    before, then = client.get(f"{scrubbed.url}?layer=max").context["shown"]
    assert int(before.highest_outside) - int(then.highest_outside) == 10
    assert "— → <strong>90</strong>" in client.get(scrubbed.url).text


def test_a_bad_source_is_named_and_what_was_typed_is_kept(facility, officer, pages):
    client, url = pages(officer), f"{reverse('dispersion:new_run')}?facility={facility.pk}&item=odor-index"
    sent = as_sent(client.get(url).context["form"])
    assert "Give from 1 to 50 sources" in client.post(url, sent | {"from_deg": 0}).text
    page = client.post(url, sent | {"source0-rate": "１２３４", "source0-height_m": "-1", "side": 500})
    assert "Correct the marked figures of “The site as a whole”" in page.text
    assert "less than or equal to 201" in page.text
    assert 'value="1234"' in page.text
    assert not Run.objects.exists()


def test_operating_hours_are_those_of_the_clock(facility, officer):
    station_with(A_DAY, officer)
    # 1 June 2025 is a Sunday, and its east wind blew from noon to 18:00.
    run = finished_run(facility, officer, stack(weekdays=[6], from_hour=12, to_hour=18), threshold=1, **FIRST_DAY)
    (band, *_), spots = layers_of(run)[0].bands, run.square.spots()
    assert max(run.data.grids["share_over"]) == pytest.approx(6 / 20)
    assert (spots[[share > 0 for share in run.data.grids["share_over"]], 0] < 0).all()
    assert band.area_above_ha > 0
    assert stack(weekdays=[6], from_hour=22, to_hour=2).hours_of_week == [0, 1, 166, 167]


def test_a_run_keeps_its_inputs_when_the_weather_is_withdrawn(facility, officer, pages):
    station = station_with(A_DAY, officer)
    run = finished_run(facility, officer, **FIRST_DAY)
    files.withdraw(station.files.get(), by=officer)
    given = json.loads(pages(officer).get(reverse("dispersion:run_inputs", args=[run.pk])).content)
    assert plume(PlumeInput.parse(given))["mean"] == pytest.approx(run.data.grids["mean"], rel=1e-3)


@pytest.mark.parametrize(
    ("settings", "cause"),
    [
        ({"first_day": date(2024, 1, 1), "last_day": date(2024, 1, 9)}, "no weather for this time"),
        ({"first_day": date(2024, 1, 1), "last_day": date(2025, 6, 1)}, "at most one year"),
        ({"span": "hour", "at": after(22)}, "no weather for this time"),
        ({"span": "supposed", "speed_m_s": 2}, "direction and its speed"),
        (FIRST_DAY | {"threshold": 300}, "not an odor concentration"),
    ],
)
def test_a_run_that_would_mislead_is_refused(facility, officer, settings, cause):
    station_with(A_DAY, officer)
    with pytest.raises(ValidationError, match=cause):
        finished_run(facility, officer, **settings)


def test_a_run_stops_when_it_is_cancelled_on_the_way(facility, officer, pages, monkeypatch):
    run, shares = runs.start_run(facility, [stack()], by=officer, **NORTH_WIND), []

    def cancelled_halfway(given, report):
        report(0.5)
        shares.append(pages(officer).get(reverse("dispersion:run_progress", args=[run.pk])).text)
        pages(officer).post(reverse("dispersion:cancel_run", args=[run.pk]))
        return plume(given, report)

    monkeypatch.setattr(progress, "REPORT_EVERY_S", 0)
    monkeypatch.setattr(runs, "plume", cancelled_halfway)
    run_jobs()
    run = Run.objects.get()
    assert "50%" in shares[0]
    assert (run.state, run.data.grids) == ("cancelled", {})


def test_a_task_that_runs_twice_has_its_effect_once(city, facility, officer):
    run = finished_run(facility, officer, case=make_case(city, facility), **NORTH_WIND)
    runs.compute(run)
    assert run.case.entries.filter(url=run.get_absolute_url()).count() == 1
    with pytest.raises(ValidationError, match="already finished"):
        progress.cancel(run, by=officer)


@pytest.mark.slow
def test_the_exports_hold_the_contours_and_no_complaint(city, facility, officer, pages):
    make_complaint(city, **place(0, -200))
    run, client = finished_run(facility, officer, name="<b>試算</b>", **NORTH_WIND), pages(officer)
    features = json.loads(client.get(reverse("dispersion:run_geojson", args=[run.pk])).content)["features"]
    assert {each["properties"]["layer"] for each in features} == {"max", "mean", "source"}
    lowest = shapely.geometry.shape(features[0]["geometry"])
    assert lowest.is_valid
    assert lowest.centroid.y < LAT
    assert lowest.centroid.x == pytest.approx(LON, abs=1e-5)
    pdf = PdfReader(io.BytesIO(client.get(reverse("dispersion:run_pdf", args=[run.pk])).content))
    words = " ".join(page.extract_text() for page in pdf.pages)
    assert ("<b>試算</b>" in words, "no verdict" in words, "Complaints" in words) == (True, True, False)


def test_the_api_draws_a_map_from_the_register_and_a_what_if(facility, officer, outsider, api):
    measured_outlet(facility, "40")
    client, asked = api(officer), {"facility": facility.pk, "side": 21, **NORTH_WIND}
    made = client.post("/api/v1/odor-maps/", asked).json()
    assert (made["state"], made["sources"][0]["rate"]) == ("working", 1e6)
    url, taller = f"/api/v1/odor-maps/{made['id']}/", made["sources"][0] | {"height_m": 40}
    what_if = client.post(f"{url}what-if/", {"name": "40 m", "sources": [taller]}).json()
    assert client.post(f"/api/v1/odor-maps/{what_if['id']}/cancel/").json()["state"] == "cancelled"
    run_jobs()
    assert (client.get(url).json()["state"], what_if["base"]) == ("done", made["id"])
    assert client.get(f"{url}geojson/").json()["features"]
    assert "side" in client.post("/api/v1/odor-maps/", asked | {"side": 202}).json()
    assert api(outsider).post("/api/v1/odor-maps/", asked).status_code == 400


def test_the_best_place_to_sample_is_on_the_boundary_downwind_of_the_outlet(city, facility, officer, pages, api):
    measured_outlet(facility)
    best, *others = where_to_sample(facility, "odor-index", 0, 2, "dull").spots
    assert (best.lat, best.lon) == pytest.approx(tuple(place(10, -50).values()), abs=2e-5)
    assert others
    assert all(other.expected < best.expected for other in others)

    station_with([(90, 2)] * 9, officer)
    make_complaint(city, make_case(city, facility), noticed_at=after(6.5))
    page = pages(officer).get(reverse("dispersion:sampling"), {"facility": facility.pk})
    assert page.context["spots"][0][1] == "WNW"
    assert "Most often from 5:00 to 8:00" in page.text
    answer = api(officer).get("/api/v1/sampling-points/", {"facility": facility.pk, "from_deg": 0}).json()
    assert (answer["spots"][0]["lat"], answer["complaints_by_hour"][6]) == (best.lat, 1)


def test_a_tall_stacks_plume_is_said_to_pass_over_the_boundary(facility):
    make_outlet(facility, height_m=40, building_height_m=0)
    advice = where_to_sample(facility, "odor-index", 0, 2, "dull")
    assert (advice.has_rates, advice.lands_at_m > 500) == (False, True)


def test_the_api_refuses_what_is_not_a_number(facility, officer, api):
    asked = {"facility": facility.pk, "sources": [{"name": "煙突", "rate": 1, "height_m": 5}], **NORTH_WIND}
    sent = [("odor-maps", asked | {name: "NaN"}) for name in ("threshold", "percentile", "from_deg", "speed_m_s")]
    sent += [("odor-maps", asked | {"sources": [{"name": "煙突", "rate": "NaN", "height_m": 5}]})]
    sent += [("sensors", {"name": "南", "lat": "NaN", "lon": 1})]
    assert [api(officer).post(f"/api/v1/{name}/", body).status_code for name, body in sent] == [400] * 6
    assert api(officer).get(f"/api/v1/sampling-points/?facility={facility.pk}&from_deg=NaN").status_code == 400
