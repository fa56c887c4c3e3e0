import pytest
from django import forms
from django.test.html import parse_html

from apps.core.lists import QuickSelect, row_html
from apps.facilities.models import Facility

NASTY = '<b title="x">&'


@pytest.mark.parametrize("value", [None, "", "2", NASTY])
def test_the_quick_select_is_django_s_own(value):
    choices = [("", "All"), (1, "One"), (NASTY, [(2, "Two"), (NASTY, NASTY)])]
    quick, own = (kind({"class": "a"}, choices).render("n", value, {"id": "i"}) for kind in (QuickSelect, forms.Select))
    assert parse_html(quick) == parse_html(own)


def test_a_cell_s_text_stays_text():
    cells = [{"text": NASTY, "url": url, "tone": tone} for url, tone in (("", ""), ('/"><i', ""), ("", '"><i'))]
    written = row_html(["a", "b", "c"], cells)
    assert written.count("&lt;b title=&quot;x&quot;&gt;&amp;") == 3
    assert "<i" not in written


def test_a_search_is_counted_sorted_and_paged(city, officer, pages):
    for number in range(52):
        Facility.objects.create(organisation=city, name=f"豚舎{number * 7 % 52:02d}")
    Facility.objects.create(organisation=city, name="鶏舎")
    page = pages(officer).get("/facilities/", {"q": "豚舎", "sort": "-name", "page": 2}).context["page"]
    assert (page.paginator.count, [row.name for row in page]) == (52, ["豚舎01", "豚舎00"])
