import json
import struct
import zlib
from datetime import date

import pytest
import time_machine
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from hypothesis import given
from hypothesis import strategies as st
from PIL import ImageFile
from rest_framework.parsers import JSONParser

from apps.complaints.services import desk
from apps.core import attachments
from apps.core.models import ClosedDay
from odorcalc.json_limits import DEEPEST_NESTING, MOST_VALUES, check_shape
from odorcalc.refusal import Refusal
from tests import damage
from tests.site.routes import all_routes

MB = 2**20


def nested(levels):
    return "[" * levels + "]" * levels


def declaring(client, url, megabytes, content_type="multipart/form-data; boundary=b"):
    """The test client fails if more is read than the two bytes that are there."""
    return client.generic("POST", url, "{}", content_type, CONTENT_LENGTH=str(megabytes * MB + 1))


def test_a_body_over_its_limit_is_refused_unread(officer, pages, client):
    assert "larger than 200 MB" in declaring(pages(officer), "/cases/new/", 200).text
    assert "larger than 20 MB" in declaring(pages(officer), "/api/v1/cases/", 20, "application/json").json()["detail"]
    assert "larger than 60 MB" in declaring(client, "/public/any/judges/sign-in/", 60).text
    assert declaring(client, "/sign-in/", 1).status_code == 413
    assert declaring(client, "/cases/new/", 1).url == "/sign-in/?next=/cases/new/"


def test_too_many_requests_are_refused_for_their_sender_until_the_next_minute(officer, pages, settings):
    settings.MOST_REQUESTS_A_MINUTE = 2
    with time_machine.travel("2026-06-10 09:00:15 +0900", tick=False) as clock:
        client = pages(officer)
        answers = [client.get("/api/v1/staff/") for _request in range(3)]
        assert [answer.status_code for answer in answers] == [200, 200, 429]
        assert answers[-1]["Retry-After"] == "45"
        clock.shift(45)
        assert [client.get("/account/").status_code for _request in range(3)] == [200, 200, 429]
        client.logout()
        assert client.get("/sign-in/").status_code == 200


def test_a_photo_of_too_many_pixels_is_refused_from_its_header(monkeypatch):
    def chunk(content):
        return struct.pack(">I", len(content) - 4) + content + struct.pack(">I", zlib.crc32(content))

    header = chunk(b"IHDR" + struct.pack(">IIBBBBB", 8000, 7501, 8, 2, 0, 0, 0))
    monkeypatch.setattr(ImageFile.ImageFile, "load", lambda image: pytest.fail("It was decoded."))
    with pytest.raises(ValidationError, match="60 megapixels"):
        attachments.open_photo(SimpleUploadedFile("a.png", b"\x89PNG\r\n\x1a\n" + header + chunk(b"IDAT")))


@given(st.text('[]{}"\\,あ'), st.sampled_from(["utf-8", "utf-16"]))
def test_nesting_is_counted_outside_strings(words, encoding):
    def around(levels):
        return ('{"": ' * levels + json.dumps([words * 40, words], ensure_ascii=False) + "}" * levels).encode(encoding)

    check_shape(around(DEEPEST_NESTING - 1))
    with pytest.raises(Refusal, match="nested too deeply"):
        check_shape(around(DEEPEST_NESTING))


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        (nested(33), "nested too deeply"),
        ("[" + "0," * MOST_VALUES + "0]", "over 2,000,000 values"),
        ('{"title": 1e999}', "finite numbers"),
        ('{"title": "\\u0000"}', "no NUL"),
        ('{"title": "\\ud800"}', "surrogate"),
        ('{\n"title"', "line 2, column 8"),
    ],
    ids=range(6),
)
def test_the_api_refuses_json_that_it_cannot_hold(officer, api, body, cause):
    response = api(officer).post("/api/v1/cases/", body, content_type="application/json")
    assert (response.status_code, cause in response.text) == (400, True)


@pytest.mark.parametrize("moment", ["0001-01-01T00:00", "0026-06-10T09:00"])
def test_a_year_that_cannot_be_meant_is_refused(officer, api, moment):
    response = api(officer).post(
        "/api/v1/complaints/", {"description": "くさい", "address": "本町", "noticed_at": moment}
    )
    assert (response.status_code, "year" in response.text) == (400, True)


def test_no_record_is_stored_with_such_a_year(city):
    with pytest.raises(ValidationError, match=r"day.*between 1900 and 2200"):
        ClosedDay.objects.create(organisation=city, day=date(9999, 12, 31))


def test_no_api_view_reads_json_without_those_limits():
    views = {route.name: route.view.cls(**route.view.initkwargs) for route in all_routes() if route.is_api}
    assert [name for name, view in views.items() if JSONParser in view.parser_classes] == []


@pytest.mark.parametrize("extension", [pytest.param("xml", marks=pytest.mark.slow), "json"])
def test_damaged_open311_requests_get_a_result_or_a_refusal(administrator, client, extension):
    desk.change_desk(by=administrator, serves_open311=True)
    good = {"api_key": desk.create_key("app", by=administrator), "service_code": "odor", "lat": 36, "long": 140}
    posted = ["description", "address_string", "email", "phone", "first_name", "media_url", "jurisdiction_id", *good]
    posted += [f"attribute[{name}]" for name in ("smell", "intensity", "noticed_at", "health_effects", "frequency")]
    asked = ["service_request_id", "service_code", "status", "start_date", "end_date", "jurisdiction_id"]
    values, url = (
        st.sampled_from([*damage.ANY_TEXT, *(f"{each}Z" for each in damage.MOMENTS)]),
        f"/open311/v2/requests.{extension}",
    )

    @given(st.sampled_from([*(("post", name) for name in posted), *(("get", name) for name in asked)]), values)
    def check(place, value):
        response = getattr(client, place[0])(url, good | {place[1]: value})
        assert response.status_code in {200, 201, 400, 403, 404}
        assert response["Content-Type"].split(";")[0].endswith(extension) or "\x00" in value

    check()


def test_pages_may_load_only_our_own_scripts_and_files_may_run_none(officer, pages):
    for url in ("/account/", "/no-such-page/"):
        policy = pages(officer).get(url)["Content-Security-Policy"]
        assert policy.startswith("default-src 'none'; script-src 'self'; style-src 'self';")
        assert "unsafe" not in policy
    download = pages(officer).get(reverse("cases:list"), {"export": "csv"})
    assert download["Content-Security-Policy"].startswith("default-src 'none';")
    assert "script-src" not in download["Content-Security-Policy"]
    assert download["X-Content-Type-Options"] == "nosniff"


def test_a_pdf_that_someone_sent_is_downloaded_and_never_shown(city):
    stored = attachments.store(b"%PDF-1.7", "a.pdf", organisation=city, by=None)
    assert attachments.serve(stored)["Content-Disposition"].startswith("attachment")
    assert attachments.serve(stored, is_ours=True)["Content-Disposition"].startswith("inline")
