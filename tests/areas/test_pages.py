from datetime import date

import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse

from apps.areas.forms.place import OutlineField, PlaceFields
from apps.areas.notice import notice_pdf
from apps.areas.reader.addresses import AddressPoint
from apps.areas.services import designations
from apps.areas.services.addresses import store_addresses
from odorcalc import Standards
from odorcalc.standards import tokyo_outlet_rules
from tests.areas.factories import INSIDE, add_zone, make_designation, make_zone
from tests.areas.maps import square
from tests.letters.reading import text_of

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
    assert "Choose the place" in page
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
