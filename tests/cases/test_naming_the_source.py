import html
import re

from django.urls import reverse

from apps.cases import services
from apps.facilities.models import Facility
from tests.cases.factories import make_case


def test_a_facility_that_is_registered_from_a_case_comes_back_chosen(city, officer, pages):
    case, browser = make_case(city, by=officer), pages(officer)
    form = browser.get(reverse("cases:edit", args=[case.pk])).text
    link = html.unescape(re.search(r'href="(/facilities/new/[^"]*)"', form)[1])
    page = browser.post(link, {"name": "山田養豚場", "lat": 35, "lon": 139}, follow=True)
    assert page.context["form"].instance == case
    assert f'<option value="{Facility.objects.get().pk}" selected>' in page.text


def test_a_case_with_no_place_has_a_title_with_no_empty_brackets(city, officer):
    case = make_case(city, by=officer)
    assert case.title == "発生源が不明のにおい"
    assert services.change_case(case, by=officer, source_kind="open_burning").title == "野外焼却"


def test_a_way_back_never_leaves_the_site(city, officer, pages):
    case = make_case(city, by=officer)
    url = reverse("cases:edit", args=[case.pk], query={"next": "//elsewhere.example/"})
    assert pages(officer).post(url, {"source_kind": "waterway"}).url == case.get_absolute_url()
