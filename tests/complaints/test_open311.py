from datetime import timedelta
from xml.etree import ElementTree

import pytest
import time_machine
from django.utils import timezone
from georeport import GeoReport

from apps.complaints import services
from apps.complaints.models import Complaint, Open311Key
from apps.complaints.services import desk, limits

ROOT = "/open311/v2"
REQUEST = {"service_code": "odor", "lat": "36.1051", "long": "140.0052", "description": "<b>くさい</b> & \x0b煙"}


@pytest.fixture
def key(administrator):
    desk.change_desk(by=administrator, serves_open311=True)
    return desk.create_key("app", by=administrator)


@pytest.fixture
def post(client, key):
    def send(extension="json", headers=None, **sent):
        return client.post(f"{ROOT}/requests.{extension}", {"api_key": key} | REQUEST | sent, headers=headers)

    return send


def ids(response):
    return [each["service_request_id"] for each in response.json()]


def test_it_is_off_until_turned_on(city, client):
    assert {client.get(f"{ROOT}/{name}").status_code for name in ("", "services.json", "discovery.xml")} == {404}


def test_discovery_has_the_specifications_shape(client, key):
    response = client.get(f"{ROOT}/discovery.xml")
    assert response["Content-Type"] == "text/xml; charset=utf-8"
    assert response.content.startswith(b"<?xml version='1.0' encoding='UTF-8'?>")
    root = ElementTree.fromstring(response.content)
    assert [node.tag for node in root] == ["changeset", "contact", "key_service", "endpoints"]
    assert [node.text for node in root.findall("endpoints/endpoint/formats/format")] == ["text/xml", "application/json"]
    [endpoint] = client.get(f"{ROOT}/discovery.json").json()["endpoints"]
    assert (endpoint["url"], endpoint["type"]) == ("http://testserver/open311/v2", "production")


def test_a_request_becomes_a_waiting_complaint_with_its_attributes(post):
    attributes = {
        "attribute[smell]": "smoke",
        "attribute[intensity]": "4",
        "attribute[noticed_at]": "2020-06-10T12:30:00Z",
        "attribute[health_effects][]": ["headache", "sleep"],
        "attribute[frequency]": "",
    }
    response = post("xml", service_code="odor-open-burning", first_name="花子", last_name="綾小路", **attributes)
    complaint = Complaint.objects.get()
    answer = ElementTree.fromstring(response.content)
    assert (response.status_code, answer.tag) == (201, "service_requests")
    assert complaint.link.token in answer.findtext("request/service_notice")
    assert (complaint.standing, complaint.source_kind, complaint.intensity) == ("waiting", "open_burning", 4)
    assert (complaint.health_effects, complaint.complainant.name) == (["headache", "sleep"], "綾小路 花子")
    assert f"{timezone.localtime(complaint.noticed_at):%H:%M}" == "21:30"


@pytest.mark.parametrize(
    ("sent", "status", "named"),
    [
        ({"api_key": ""}, 403, "api_key"),
        ({"api_key": "wrong"}, 403, "api_key"),
        ({"service_code": ""}, 400, "service_code"),
        ({"service_code": "pothole"}, 404, "service_code"),
        ({"jurisdiction_id": "nowhere"}, 404, "jurisdiction_id"),
        ({"lat": "", "long": ""}, 400, "address_string"),
        ({"long": ""}, 400, "long"),
        ({"lat": "140"}, 400, "lat"),
        ({"attribute[intensity]": "9"}, 400, "attribute[intensity]"),
        ({"attribute[noticed_at]": "2020-06-10T12:30:00"}, 400, "attribute[noticed_at]"),
        ({"attribute[noticed_at]": "2999-06-10T12:30:00Z"}, 400, "attribute[noticed_at]"),
        ({"description": "あ" * 4001}, 400, "description"),
    ],
)
def test_an_error_has_its_code_and_names_the_argument(post, sent, status, named):
    response = post(**sent)
    [error] = response.json()
    assert (response.status_code, error["code"], error["description"].startswith(named)) == (status, status, True)
    assert not Complaint.objects.exists()


def test_a_key_sees_only_its_own_requests(administrator, client, key, post):
    other = desk.create_key("other app", by=administrator)
    [ours], [theirs] = ids(post()), ids(post(api_key=other))
    assert ids(client.get(f"{ROOT}/requests.json", {"api_key": key})) == [ours]
    assert ids(client.get(f"{ROOT}/requests.json", {"api_key": key, "service_request_id": f"{ours},{theirs}"})) == [
        ours
    ]
    assert client.get(f"{ROOT}/requests/{theirs}.json", {"api_key": key}).status_code == 404
    assert client.get(f"{ROOT}/requests.json").json() == []
    [bare] = client.get(f"{ROOT}/requests/{ours}.json").json()
    assert (bare["status"], bare["description"], bare["lat"]) == ("open", None, None)

    desk.revoke_key(Open311Key.objects.get(name="app"), by=administrator)
    assert client.get(f"{ROOT}/requests.json", {"api_key": key}).status_code == 403


def test_an_app_reads_what_it_sent_and_not_what_staff_added(client, key, post, intake):
    post()
    services.change_complaint(Complaint.objects.get(), by=intake, description="職員の追記")
    answer = ElementTree.fromstring(client.get(f"{ROOT}/requests.xml", {"api_key": key}).content)
    assert answer.findtext("request/description") == "<b>くさい</b> & 煙"
    assert answer.findtext("request/requested_datetime").endswith("+09:00")


def test_requests_are_filtered_by_status_service_and_ninety_days(client, key, post, intake):
    then = timezone.now() - timedelta(days=100)
    with time_machine.travel(then):
        old = ids(post())
    closed = ids(post(service_code="odor-waterway"))
    services.settle(Complaint.objects.first(), by=intake, settlement="referred")
    opened = ids(post())

    def get(**query):
        return client.get(f"{ROOT}/requests.json", {"api_key": key, **query})

    assert ids(get()) == ids(get(status="open,closed")) == opened + closed
    assert ids(get(status="closed")) == ids(get(service_code="odor-waterway")) == closed
    assert ids(get(start_date=(then - timedelta(days=1)).isoformat())) == old
    assert get(start_date=then.isoformat(), end_date=timezone.now().isoformat()).status_code == 400


def test_among_several_jurisdictions_a_call_names_one_or_gets_the_default(city, client, key, post, outsider):
    desk.change_desk(by=outsider, serves_open311=True)
    assert client.get(f"{ROOT}/services.json").status_code == 400
    assert client.get(f"{ROOT}/services.json", {"jurisdiction_id": city.code}).status_code == 200
    assert post(jurisdiction_id=outsider.organisation.code).status_code == 403
    outsider.organisation.runs_installation = True
    desk.name_default_jurisdiction(outsider.organisation, by=outsider)
    assert client.get(f"{ROOT}/services.json").status_code == 200
    post()
    assert Complaint.objects.get().organisation == city


def test_a_retry_makes_one_complaint_and_a_flood_is_slowed(post, monkeypatch):
    monkeypatch.setattr(limits, "REQUESTS_WITH_A_KEY", limits.Allowance("open311", 1))
    retry = {"Idempotency-Key": "a"}
    assert ids(post(headers=retry)) == ids(post(headers=retry))
    assert (post().status_code, Complaint.objects.count()) == (429, 1)


@pytest.mark.django_db(transaction=True)
def test_the_georeport_client_reads_services_and_requests(city, key, post, live_server, monkeypatch):
    monkeypatch.setenv("no_proxy", "*")
    made = ids(post()) + ids(post(service_code="odor-business"))
    # This client sends no key of its own with a GET.
    endpoint = live_server.url.replace("://", f"://{key}:@") + ROOT
    for output_format in ("json", "xml"):
        reader = GeoReport(endpoint, jurisdiction=city.code, output_format=output_format)
        assert [each["service_code"] for each in reader.get_service_list()][:2] == ["odor", "odor-business"]
        assert reader.get_service_definition("odor")["service_code"] == "odor"
        assert [each["service_request_id"] for each in reader.get_service_requests(status="open")] == made[::-1]
        assert float(reader.get_service_request(made[0])["long"]) == 140.0052
        keyless = GeoReport(live_server.url + ROOT, output_format=output_format)
        assert keyless.get_service_request(made[0])["status"] == "open"
