import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from odorcalc import Standards
from tests.areas.factories import INSIDE, make_zone
from tests.facilities.factories import make_drain, make_facility, make_operator, make_outlet

IN_ZONE = dict(zip(("lat", "lon"), INSIDE, strict=True))
TOLUENE = {"process": "valves", "row": "painting-toluene", "substance": "toluene", "unit": "kg"}


def test_a_facility_is_registered_with_its_operator_and_found_by_name(api, city, officer, outsider):
    operator = make_operator(city)
    made = api(officer).post("/api/v1/facilities/", {"name": "トンシャ", "operator": operator.pk, **IN_ZONE})
    assert (made.status_code, made.json()["operator"]) == (201, operator.pk)
    assert api(officer).get("/api/v1/facilities/?q=とんしゃ&merged=false").json()["count"] == 1
    assert api(outsider).get("/api/v1/facilities/").json()["count"] == 0
    assert api(outsider).post("/api/v1/facilities/", {"name": "x", "operator": operator.pk}).status_code == 400


def test_limits_cover_the_boundary_each_outlet_and_each_drain(api, city, officer):
    make_zone(city)
    site = make_facility(city, **IN_ZONE)
    make_outlet(site)
    make_outlet(site, "2号", height_m=20, velocity_m_s=None, flow_m3n_h=None)
    make_drain(site)
    limits = api(officer).get(f"/api/v1/facilities/{site.pk}/limits/").json()
    assert [(each["kind"], each["limit"]) for each in limits] == [
        ("boundary", "12"), ("outlet", "30"), ("outlet", None), ("effluent", "28"),
    ]  # fmt: skip
    assert api(officer).get(f"/api/v1/facilities/{site.pk}/limits/?on=2000-01-01").json() == []


def test_an_outlet_is_added_corrected_and_deleted_but_never_moved(api, city, officer):
    site, client = make_facility(city), api(officer)
    made = client.post("/api/v1/outlets/", {"facility": site.pk, "name": "煙突", "height_m": 8})
    url = f"/api/v1/outlets/{made.json()['id']}/"
    assert client.patch(url, {"temperature_c": 100}).json()["used"]["temperature_k"] == 373
    assert "area_m2" in client.patch(url, {"diameter_m": 1, "area_m2": 1}).json()
    assert "height_m" in client.patch(url, {"height_m": "NaN"}).json()
    assert "facility" in client.patch(url, {"facility": make_facility(city).pk}).json()
    assert client.delete(url).status_code == 204


def test_an_alteration_needs_its_day_and_makes_a_new_outlet(api, city, officer):
    old = make_outlet(make_facility(city))
    url = f"/api/v1/outlets/{old.pk}/alter/"
    assert "started_on" in api(officer).post(url, {"height_m": 14}).json()
    new = api(officer).post(url, {"height_m": 14, "started_on": "2025-04-01"}).json()
    assert (new["replaces"], new["height_m"], new["diameter_m"]) == (old.pk, 14, 0.5)


def test_f_max_needs_its_printout(api, city, officer):
    url = f"/api/v1/outlets/{make_outlet(make_facility(city), height_m=30).pk}/f-max/"
    assert "printout" in api(officer).post(url, {"f_max": 2e-5}, format="multipart").json()
    given = {"f_max": 2e-5, "printout": SimpleUploadedFile("run.pdf", b"%PDF-")}
    assert api(officer).post(url, given, format="multipart").json()["used"]["f_max"] == 2e-5


def test_the_screening_adds_a_years_processes_at_an_outlet_and_puts_the_nearest_first(api, city, officer):
    make_zone(city, Standards.for_intensity("2.5"))
    client = api(officer)
    small, large = (make_outlet(make_facility(city, **IN_ZONE), height_m=10, capped=True) for _ in range(2))
    # 92.14 kg of toluene is 22.4 m³N. The limit is 0.108 × 10² × 10 = 108 m³N/h.
    for outlet, year, kmol, hours in (
        (small, 2025, 10, 224),
        (large, 2025, 600, 224),
        (large, 2025, 300, 112),
        (small, 2020, 9000, 224),
    ):
        given = {"facility": outlet.facility_id, "outlet": outlet.pk, "name": "塗装", "fiscal_year": year}
        given |= {"operating_hours": hours, "activity": TOLUENE | {"amount": kmol * 92.14}}
        assert client.post("/api/v1/emission-estimates/", given).status_code == 201
    rows = client.get("/api/v1/emission-estimates/screening/").json()
    assert [(row["outlet"], row["flow_m3n_h"]["typical"], row["limit_m3n_h"], row["priority"]) for row in rows] == [
        (large.pk, pytest.approx(120), 108, "first"),
        (small.pk, pytest.approx(1), 108, "later"),
    ]


def test_the_processes_say_what_an_estimate_needs(api, auditor):
    [tanks] = [
        each for each in api(auditor).get("/api/v1/emission-estimates/processes/").json() if each["key"] == "tanks"
    ]
    assert tanks["rows"][0]["quantities"] == ["capacity_kl", "days", "vapor_pressure_mmhg", "recovery_pct"]


def test_a_facilitys_own_factor_needs_its_source(api, city, officer):
    given = {"facility": make_facility(city).pk, "name": "塗装", "fiscal_year": 2025}
    given["activity"] = TOLUENE | {"amount": 100, "own_factors": {"air": 0.5}}
    assert "basis" in api(officer).post("/api/v1/emission-estimates/", given).json()
    made = api(officer).post("/api/v1/emission-estimates/", given | {"basis": "実測"})
    assert made.json()["result"]["kg"]["air"]["typical"] == 50
