import pytest
from django import forms
from django.test.html import parse_html

from apps.core.lists import QuickSelect, row_html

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
