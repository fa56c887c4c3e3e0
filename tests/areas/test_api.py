from django.core.files.uploadedfile import SimpleUploadedFile

from apps.areas.reader.addresses import AddressPoint
from apps.areas.services.addresses import store_addresses
from tests.areas.factories import INSIDE, make_zone
from tests.areas.maps import geojson, shapefile_parts, square, zipped

INDEX_12 = {"regime": "index", "boundary_index": 12}
AT = f"/api/v1/zones/at/?lat={INSIDE[0]}&lon={INSIDE[1]}"


def created(response):
    assert response.status_code == 201, response.data
    return response.data


def test_a_notice_goes_from_draft_to_force(api, officer):
    client = api(officer)
    draft = created(client.post("/api/v1/designations/", {"reason": "新規"}))
    url = f"/api/v1/designations/{draft['id']}/"
    created(client.post(f"{url}maps/", {"files": [SimpleUploadedFile("a.json", geojson(square()))]}, "multipart"))
    zone = created(client.post("/api/v1/zones/", {"designation": draft["id"], "name": "A", "standards": INDEX_12}))
    client.post(f"{url}assign/", {"districts": [client.get(f"{url}districts/").data[0]["id"]], "zone": zone["id"]})
    created(client.post(f"{url}draw/", {"geometry": square(140.01), "zone": zone["id"]}))
    [opinion] = created(client.post(f"{url}ask/", {"on": "2024-01-10", "mayor": "隣町長"}))
    assert client.patch(url, {"notice_number": "第1号"}).data["notice_number"] == "第1号"
    gazette = {"notice_on": "2024-03-01", "in_force_on": "2024-04-01"}
    assert list(client.post(f"{url}announce/", gazette).data) == ["opinions"]
    client.post(f"/api/v1/opinions/{opinion['id']}/answer/", {"on": "2024-02-01", "answer": "異議なし"})
    assert [each["key"] for each in client.get(f"{url}conditions/").data if not each["met"]] == ["gazette", "day"]
    assert client.post(f"{url}announce/", gazette).data["state"] == "announced"
    assert client.get(f"{AT}&on=2024-04-01").data["zone"]["standards"]["boundary_index"] == 12
    assert client.get(f"{AT}&on=2024-03-31").data == {
        "is_regulated": False, "zone": None, "designation": None, "local_rules": [],
    }  # fmt: skip
    assert round(client.get(f"{url}geojson/").data["features"][0]["properties"]["area_ha"]) == 200


def test_a_zone_in_force_cannot_be_changed(api, officer, city):
    url = f"/api/v1/zones/{make_zone(city).pk}/"
    assert [api(officer).patch(url, {"name": "B"}).status_code, api(officer).delete(url).status_code] == [400, 400]


def test_a_notice_cannot_leave_the_national_range_by_naming_an_ordinance(api, officer):
    client = api(officer)
    zone = {"designation": created(client.post("/api/v1/designations/"))["id"], "name": "A"}
    too_strict = INDEX_12 | {"boundary_index": 9}
    assert "boundary_index" in client.post("/api/v1/zones/", zone | {"standards": too_strict}).data["standards"]
    assert client.post("/api/v1/zones/", zone | {"standards": too_strict | {"local_ordinance": "x"}}).status_code == 400


def test_a_map_without_its_coordinate_system_needs_crs(api, officer):
    url = f"/api/v1/designations/{created(api(officer).post('/api/v1/designations/'))['id']}/maps/"

    def send(**options):
        file = SimpleUploadedFile("a.zip", zipped(shapefile_parts(epsg=None)))
        return api(officer).post(url, {"files": [file], **options}, "multipart").status_code

    assert (send(), send(crs="EPSG:6677")) == (400, 201)


def test_another_municipality_sees_and_changes_nothing(api, outsider, city):
    zone = make_zone(city)
    client = api(outsider)
    assert client.post(f"/api/v1/designations/{zone.designation_id}/correct/").status_code == 404
    assert (
        client.post(
            "/api/v1/zones/", {"designation": zone.designation_id, "name": "A", "standards": INDEX_12}
        ).status_code
        == 400
    )
    assert not client.get(AT).data["is_regulated"]


def test_local_rules_requests_and_addresses(api, officer, city):
    client = api(officer)
    rule = {"name": "条例", "first_day": "2020-01-01", "standards": INDEX_12 | {"boundary_index": 8}}
    created(client.post("/api/v1/local-rules/", rule))
    assert client.get(AT).data["local_rules"][0]["standards"]["local_ordinance"] == "条例"
    asked = {"requester": "甲", "addressee": "乙", "asks": "set", "content": "丙", "requested_on": "2024-01-10"}
    url = f"/api/v1/area-requests/{created(client.post('/api/v1/area-requests/', asked))['id']}/answer/"
    assert client.post(url, {"on": "2024-02-01", "answer": "応じる"}).data["answer"] == "応じる"
    store_addresses(city, [AddressPoint("", "試験市", "本町", "", *INSIDE)])
    assert client.get("/api/v1/addresses/find/?q=本町5").data[0]["address"]["lat"] == INSIDE[0]
