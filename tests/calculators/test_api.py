import pytest
from rest_framework.test import APIClient

URL = "/api/v1/calculations/effluent-limit/"
GOOD = {"substance": "hydrogen-sulfide", "boundary_ppm": 0.02, "flow_m3_s": 0.004}
ENGLISH = {"Accept-Language": "en"}


def test_any_member_of_staff_may_calculate_and_a_stranger_may_not(api, auditor):
    assert api(auditor).post(URL, GOOD).json()["limit_mg_l"] == 0.02
    assert APIClient().post(URL, GOOD).status_code == 401


def test_a_signed_in_browser_may_calculate_with_its_csrf_token(auditor):
    client = APIClient(enforce_csrf_checks=True)
    client.force_login(auditor)
    client.cookies["csrftoken"] = "a" * 32
    assert client.post(URL, GOOD, headers={"X-CSRFToken": "a" * 32}).json()["limit_mg_l"] == 0.02


def test_a_refusal_has_the_commands_shape_alone_and_in_an_array(api, auditor):
    bad = GOOD | {"flow_m3_s": 0}
    error = {"error": {"field": "flow_m3_s", "message": "Enter a value over 0."}}
    alone, listed = (api(auditor).post(URL, body, headers=ENGLISH) for body in (bad, [GOOD, bad]))
    assert (alone.status_code, alone.json()) == (400, error)
    assert (listed.status_code, listed.json()[1]) == (200, error)


@pytest.mark.parametrize(
    "body",
    [
        "",
        "{",
        '{"flow_m3_s": NaN}',
        '{"\\ud800": 1, "\\ud800": 2}',
        "[" * 50_000,
        "[" + "{}," * 1000 + "{}]",
        " " * 3 * 2**20,
    ],
    ids=["empty", "broken", "nan", "surrogate", "deep", "many", "large"],
)
def test_an_unusable_body_is_a_400_with_a_reason(api, auditor, body):
    response = api(auditor).post(URL, body, content_type="application/json")
    assert response.status_code == 400
    assert response.json()["error"]["message"]


def test_calculations_are_listed_with_their_inputs(api, auditor):
    client = api(auditor)
    assert "period-end" in [each["name"] for each in client.get("/api/v1/calculations/").json()["results"]]
    assert client.get(URL).json()["input"]["required"] == ["substance", "boundary_ppm", "flow_m3_s"]
    assert client.post("/api/v1/calculations/nothing/", GOOD).status_code == 404
