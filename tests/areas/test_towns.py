"""What differs where a prefecture designates the areas of its towns."""

from datetime import date

import pytest
from django.urls import reverse
from shapely.geometry import GeometryCollection, box

from apps.areas.models import Zone
from apps.areas.notice import notice_pdf
from apps.areas.reader.addresses import AddressPoint
from apps.areas.services import consultation, designations, zones
from apps.areas.services.addresses import store_addresses
from apps.areas.sketch import sheets
from apps.core.roles import Role
from odorcalc import Standards
from tests.areas.factories import INSIDE, add_zone, make_zone
from tests.areas.maps import square
from tests.core.factories import make_organisation, make_user
from tests.letters.reading import text_of


@pytest.fixture
def official(db):
    return make_user(make_organisation("試験県", kind="prefecture"), Role.OFFICER)


@pytest.fixture
def clerk(official):
    return make_user(make_organisation("試験町", prefecture=official.organisation), Role.OFFICER)


@pytest.fixture
def draft(official, clerk):
    draft = designations.start_designation(by=official)
    add_zone(draft, Standards.for_index(12))
    return designations.update_designation(draft, by=official, towns=[clerk.organisation])


def test_a_town_is_told_that_its_opinion_is_asked_until_it_answers(pages, official, clerk, draft):
    told, browser = "試験県知事 asks for the mayor", pages(clerk)
    assert told not in browser.get("/").text
    [opinion] = consultation.ask_opinions(draft, by=official, on=date(2024, 1, 10))
    assert told in browser.get("/").text
    assert told not in pages(official).get("/").text
    consultation.answer_opinion(opinion, by=clerk, on=date(2024, 2, 1), answer="異議なし")
    assert told not in browser.get("/").text


def test_a_prefecture_is_told_of_a_request_until_it_answers(pages, official, clerk):
    asked = {"asks": "designate", "content": "指定されたい", "requested_on": date(2024, 1, 5)}
    request = consultation.record_request(by=clerk, requester="試験町長", addressee="試験県知事", **asked)
    home = pages(official).get("/").text
    assert request.get_absolute_url() in home
    assert reverse("reports:municipalities") in home
    consultation.answer_request(request, by=official, on=date(2024, 1, 9), answer="検討する")
    assert request.get_absolute_url() not in pages(official).get("/").text


def test_a_prefecture_is_not_told_that_no_facility_is_touched(pages, official, clerk, draft):
    consultation.ask_opinions(draft, by=official, on=date(2024, 1, 10))
    count, page = reverse("facilities:touched_by", args=[draft.pk]), pages(official).get(draft.get_absolute_url()).text
    assert (count in page, "stay with each town" in page) == (False, True)
    assert count in pages(clerk).get(draft.get_absolute_url()).text


def test_a_town_is_warned_before_it_replaces_the_governors_zones(pages, official, clerk):
    browser = pages(clerk)
    assert "replaces all the zones" not in browser.get(reverse("areas:new")).text
    make_zone(official.organisation)
    assert "Change the areas" not in browser.get(reverse("areas:list")).text
    assert "replaces all the zones" in browser.get(reverse("areas:new")).text
    assert "replaces all the zones" not in pages(official).get(reverse("areas:new")).text


def test_a_towns_map_starts_on_its_own_addresses(pages, official, clerk):
    make_zone(official.organisation)
    store_addresses(clerk.organisation, [AddressPoint("", "試験町", "本町", "", *INSIDE)])
    assert pages(clerk).get(reverse("areas:zones")).json()["bbox"] == [*INSIDE[::-1], *INSIDE[::-1]]
    assert "bbox" not in pages(official).get(reverse("areas:zones")).json()


def test_a_new_shape_is_for_the_zone_that_has_no_land_yet(pages, official, draft):
    added = zones.save_zone(Zone(designation=draft), by=official, name="港区域", standards=Standards.for_index(18))
    assert pages(official).get(reverse("areas:draw", args=[draft.pk])).context["form"].initial["zone"] == added.pk


def test_a_governors_notice_names_its_towns_and_maps_each_on_a_sheet(draft):
    add_zone(draft, Standards.for_index(15), square(140.6, 36.6))
    printed = text_of(notice_pdf(draft))
    assert all(words in printed for words in ("試験県知事", "対象の町村試験町", "(詳細図2)"))


def test_only_land_that_is_too_small_to_read_gets_a_sheet():
    town, next_door, far = box(140, 36, 140.01, 36.01), box(140.02, 36, 140.03, 36.01), box(140.6, 36.6, 140.61, 36.61)

    def numbers(*land):
        return [[patch.number for patch in sheet.patches] for sheet in sheets(land, GeometryCollection())]

    assert numbers(town, None, next_door) == [[1, 3]]
    assert numbers(town | far, None, next_door) == [[1, 3], [1], [1, 3]]
    assert numbers(box(140, 36, 140.4, 36.4), far) == [[1, 2], [2]]
    assert numbers(None) == []
