import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from apps.measurements.models import Measurement
from odorcalc import Standards
from tests.core.factories import run_jobs
from tests.measurements.factories import bag_answers, make_sample, make_verdict, regulate

MEASURER = {"name": "県環境科学センター", "qualification": "public-body"}


@pytest.fixture
def client(api, officer):
    return api(officer)


def test_a_sample_and_a_result_go_in_and_a_verdict_comes_out(client, case):
    regulate(case.facility, Standards.for_intensity("2.5"))
    taken = {"facility": case.facility_id, "case": case.pk, "kind": "effluent", "sampled_at": "2025-06-10T11:15+09:00"}
    sample = client.post("/api/v1/samples/", taken | {"effluent_flow_m3_s": 0.004}).json()
    result = {
        "sample": sample["id"],
        "item": "hydrogen-sulfide",
        "value": "0.050",
        "unit": "mg/L",
        "measurer": MEASURER,
    }
    made = client.post("/api/v1/measurements/", result)
    assert (made.status_code, made.json()["verdicts"]) == (201, [])
    run_jobs()
    (listed,) = client.get("/api/v1/measurements/", {"case": case.pk}).json()["results"]
    (verdict,) = listed["verdicts"]
    assert (listed["value"], verdict["limit"], verdict["result"]) == ("0.050", "0.02", "exceeds")
    assert client.get(f"/api/v1/verdicts/{verdict['id']}/grounds/").json()["can_ground_recommendation"] is True


def test_raw_answers_are_worked_out_and_the_panels_details_are_not_given_back(client, facility):
    panel = [{"name": name, "born_on": "1990-05-05", "screened_on": "2024-04-01"} for name in "ABCDEF"]
    result = {"sample": make_sample(facility).pk, "item": "odor-index", "measurer": MEASURER}
    made = client.post("/api/v1/measurements/", result | {"raw": bag_answers(), "panel": panel})
    assert made.json()["value"] == "15"
    assert "1990-05-05" not in made.text


@pytest.mark.parametrize(
    ("wrong", "field"),
    [
        ({"unit": "ppm"}, "unit"),
        ({"value": "NaN"}, "value"),
        ({"value": "1e400"}, "value"),
        ({"item": "smoke"}, "item"),
        ({"raw": [1]}, "raw"),
        ({"panel": "six"}, "panel"),
        ({"measurer": {"name": "A", "qualification": "expert"}}, "measurer"),
    ],
)
def test_a_bad_result_is_refused_by_its_field(client, facility, wrong, field):
    result = {"sample": make_sample(facility).pk, "item": "odor-index", "value": 17, "measurer": MEASURER}
    refused = client.post("/api/v1/measurements/", result | wrong)
    assert (refused.status_code, list(refused.json())) == (400, [field])


def test_a_measurement_is_corrected_or_voided_and_never_edited(client, case):
    old = make_verdict(case, "10", less_than=True)
    address = f"/api/v1/measurements/{old.measurement_id}/"
    assert [client.patch(address, {"value": 1}).status_code, client.delete(address).status_code] == [405, 405]
    new = client.post(f"{address}correct/", {"reason": "誤記", "value": 13, "less_than": False}).json()
    assert (new["replaces"], new["value"], new["less_than"]) == (old.measurement_id, "13", False)
    conditions = client.get(f"/api/v1/verdicts/{old.pk}/grounds/").json()["conditions"]
    assert [each["key"] for each in conditions if not each["met"]] == ["current", "exceeds"]
    assert client.post(f"/api/v1/measurements/{new['id']}/void/", {"reason": "重複"}).json()["state"] == "void"


def test_a_samples_record_is_edited_and_judged_again(client, case):
    sample = make_verdict(case).measurement.sample
    address = f"/api/v1/samples/{sample.pk}/"
    client.patch(address, {"duration_s": 45})
    client.post(f"{address}handovers/", {"received_at": "2025-06-10T12:00+09:00", "holder": "運搬 一郎"})
    shown = client.post(f"{address}files/", {"file": SimpleUploadedFile("a.txt", b"abc")}, format="multipart").json()
    run_jobs()
    assert (shown["handovers"][0]["holder"], shown["files"][0]["sha256"][:8]) == ("運搬 一郎", "ba7816bf")
    assert client.get(f"{address}files/{shown['files'][0]['id']}/").getvalue() == b"abc"
    (current,) = client.get("/api/v1/verdicts/", {"sample": sample.pk, "is_current": True}).json()["results"]
    assert (current["version"], current["is_valid"], current["is_changed"]) == (2, False, True)


def test_other_roles_only_read_and_other_municipalities_see_nothing(api, case, auditor, outsider):
    measurement = make_verdict(case).measurement
    void = f"/api/v1/measurements/{measurement.pk}/void/"
    assert [api(user).post(void, {"reason": "x"}).status_code for user in (auditor, outsider)] == [403, 404]
    for name in ("samples", "measurements", "verdicts"):
        assert [api(user).get(f"/api/v1/{name}/").json()["count"] for user in (auditor, outsider)] == [1, 0]
    result = {"sample": measurement.sample_id, "item": "ammonia", "value": 1, "unit": "ppm", "measurer": MEASURER}
    assert list(api(outsider).post("/api/v1/measurements/", result).json()) == ["sample"]
    assert Measurement.objects.get().is_current
