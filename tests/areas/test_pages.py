from datetime import date

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from apps.areas.forms.place import OutlineField, PlaceFields
from apps.areas.models import AreaRequest, Designation, Opinion
from apps.areas.notice import notice_pdf
from apps.areas.reader.addresses import AddressPoint
from apps.areas.services import designations
from apps.areas.services.addresses import store_addresses
from apps.core.roles import Role
from odorcalc import Standards
from tests.areas.factories import INSIDE, add_zone, make_designation, make_zone
from tests.areas.maps import square
from tests.core.factories import make_organisation, make_user, run_jobs
from tests.letters.reading import text_of
from tests.odorcalc.tokyo import tokyo_outlet_rules

ENGLISH = {"Accept-Language": "en"}


@pytest.fixture
def honcho(city):
    store_addresses(city, [AddressPoint("", "試験市", "本町一丁目", "", *INSIDE)])


def test_a_resident_asks_by_address_with_no_account_and_no_script(client, city, honcho):
    make_zone(city)
    make_zone(city, Standards.for_index(10), in_force_on=date(2199, 4, 1))
    page = client.post(reverse("areas:public", args=[city.code]), {"address": "本町１－２－３"}, headers=ENGLISH).text
    assert "Odor index 12" in page
    assert "Odor index 28" in page
    assert "2199" in page
    assert "/areas/designations/" not in page


def test_an_unknown_address_is_not_called_unregulated(client, city, honcho):
    make_zone(city)
    page = client.post(reverse("areas:public", args=[city.code]), {"address": "どこか"}, headers=ENGLISH).text
    assert "Address: Choose the place" in page
    assert "Outside the regulated area" not in page


def test_the_public_map_shows_no_draft(client, city):
    make_designation(city, Standards.for_index(10), state="draft")
    assert client.get(reverse("areas:public_zones", args=[city.code])).json()["features"] == []


def test_staff_ask_about_any_day(pages, auditor, city):
    make_zone(city, Standards.for_index(15))
    make_zone(city, in_force_on=date(2020, 4, 1))
    asked = {"lat": INSIDE[0], "lon": INSIDE[1], "on": "2020-03-31"}
    assert "Odor index 15" in pages(auditor).get(reverse("areas:look_up"), asked).text


def test_choosing_a_typed_address_keeps_its_house_number(pages, intake, honcho):
    [match] = pages(intake).post(reverse("areas:find_address"), {"q": "本町1-2-3"}).json()["matches"]
    assert (match["address"], match["label"], match["certain"]) == ("本町1-2-3", "試験市本町一丁目", True)


def test_a_zones_name_stays_text(pages, officer, city):
    zone = make_zone(city, name="<script>x</script>")
    assert "<script>x" not in pages(officer).get(zone.designation.get_absolute_url()).text


@pytest.mark.parametrize(
    ("typed", "errors"),
    [
        ({"lat": "３６．１", "lon": "140"}, []),
        ({}, []),
        ({"lat": "36.1"}, ["lon"]),
        ({"lat": "140", "lon": "36.1"}, ["lat"]),
        ({"lat": "nan", "lon": "140"}, ["lat"]),
    ],
)
def test_a_place_is_both_coordinates_or_neither(typed, errors):
    assert list(PlaceFields(typed).errors) == errors


@pytest.mark.parametrize("typed", ["{", "[]", '{"type": "Point", "coordinates": [140, 36]}'])
def test_an_outline_is_a_polygon(typed):
    assert OutlineField().clean(square()) == square()
    with pytest.raises(ValidationError, match=r"polygon|geometry"):
        OutlineField().clean(typed)


def test_the_notice_prints_its_tables_its_days_and_its_map(city):
    own_table = Standards.for_index(10).model_copy(update={"outlet_rules": tokyo_outlet_rules(31, 25, 22, 275)})
    designation = make_designation(city, own_table, Standards.for_intensity("2.5"), in_force_on=date(2019, 5, 1))
    designation.boundary = square(139.9, 36.099, 0.3)
    printed = text_of(notice_pdf(designation))
    for words in [
        "試験市告示第12号",
        "試験市長山田太郎",
        "令和元年5月1日から施行",
        "臭気指数10臭気指数26",
        "275×Ho",
        "別図",
        "市町村の境界",
    ]:
        assert words in printed
    assert "アンモニア1" in printed
    assert "硫化水素0.10.020.005" in printed  # the textbook's Table 3.6, at intensity 2.5


def test_a_draft_notice_says_that_it_is_one(officer):
    draft = designations.start_designation(by=officer)
    add_zone(draft, Standards.for_index(12))
    assert "Draft" in text_of(notice_pdf(draft, "en"))


def test_a_town_asks_and_its_governor_hears_it_and_designates(db, pages):
    prefecture = make_organisation("試験県", kind="prefecture")
    town = make_organisation("試験町", prefecture=prefecture)
    governor, mayor = (pages(make_user(each, Role.OFFICER)) for each in (prefecture, town))
    asked = {"asks": "designate", "content": "指定されたい", "requested_on": "2024-01-05"}
    mayor.post(reverse("areas:new_request"), mayor.get(reverse("areas:new_request")).context["form"].initial | asked)
    governor.post(reverse("areas:new"), {"purpose": "draft"})
    draft, request = Designation.objects.get(), AreaRequest.objects.get()
    add_zone(draft, Standards.for_index(12))
    answer = {"answered_on": "2024-01-09", "answer": "案を作成した", "designation": draft.pk}
    governor.post(reverse("areas:answer_request", args=[request.pk]), answer)
    assert "案を作成した" in mayor.get(request.get_absolute_url()).text
    assert mayor.get(draft.get_absolute_url()).status_code == 404

    governor.post(reverse("areas:edit", args=[draft.pk]), {"title": draft.title, "towns": [town.pk]})
    governor.post(reverse("areas:ask", args=[draft.pk]), {"asked_on": "2024-01-10"})
    gazette = {"notice_number": "試験県告示第1号", "notice_on": "2024-03-01", "in_force_on": "2024-04-01"}
    announce_url, answer_url = (
        reverse("areas:announce", args=[draft.pk]),
        reverse("areas:answer", args=[Opinion.objects.get().pk]),
    )
    assert "No answer is recorded from: 試験町長" in governor.post(announce_url, gazette).text
    assert answer_url in mayor.get(draft.get_absolute_url()).text
    mayor.post(answer_url, {"answered_on": "2024-02-01", "answer": "異議なし"})
    assert mayor.post(announce_url, gazette).status_code == 404
    governor.post(announce_url, gazette)
    assert "Odor index 12" in mayor.get(reverse("areas:look_up"), {"lat": INSIDE[0], "lon": INSIDE[1]}).text
    assert "試験県知事" in text_of(mayor.get(reverse("areas:notice", args=[draft.pk])).content)


def test_a_notice_is_lifted_corrected_and_withdrawn_through_its_pages(pages, officer, city):
    client = pages(officer)
    make_zone(city)

    def sentence():
        return client.get(reverse("areas:zone_at"), {"lat": INSIDE[0], "lon": INSIDE[1], "on": "2024-04-01"}).json()[
            "sentence"
        ]

    gazette = {"notice_number": "第2号", "notice_on": "2024-03-01", "in_force_on": "2024-04-01"}
    lifting = client.post(reverse("areas:new"), {"purpose": "lifting"}).url
    assert "lifts the whole designation" in client.post(f"{lifting}announce/", gazette, follow=True).text
    assert sentence() == "Outside the regulated area"
    assert "指定を解除し" in text_of(client.get(f"{lifting}notice.pdf").content)
    correction = client.post(f"{lifting}correct/").url
    client.post(f"{correction}announce/", gazette | {"in_force_on": "2024-04-02"})
    assert sentence() == "第1種区域: odor index 12"
    assert "This entry was wrong" in client.get(lifting).text
    assert "誤登録" in client.post(f"{correction}withdraw/", {"reason": "誤登録"}, follow=True).text


def test_an_administrator_sees_the_addresses_loaded_and_the_rows_left_out(pages, administrator):
    rows = "市区町村名,大字町丁目名,緯度,経度\n試験市,本町,36.1,140\n試験市,栄町,北,140\n"
    client = pages(administrator)
    url = client.post(reverse("areas:addresses"), {"file": SimpleUploadedFile("a.csv", rows.encode())}).url
    run_jobs()
    client.post(f"{url}confirm/", {"good_rows_only": "yes"})
    run_jobs()
    page = client.get(reverse("areas:addresses"))
    assert [(each["city"], each["count"]) for each in page.context["cities"]] == [("試験市", 1)]
    assert url in page.text
    assert "C3" in client.get(url).text


def test_a_missing_place_is_not_blamed_on_the_latitude():
    form = PlaceFields({})
    form.place_required = True
    assert list(form.errors) == ["__all__"]
