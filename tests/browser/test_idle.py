import pytest
from playwright.sync_api import expect

from tests.browser.test_complaints import sign_in

pytestmark = [pytest.mark.browser, pytest.mark.slow]


def test_an_idle_page_warns_then_is_covered_and_loses_nothing(demo_server, new_page):
    def allow(minutes):
        demo_server.shell(
            f"from apps.core.models import Organisation; Organisation.objects.update(idle_minutes={minutes})"
        )

    page = new_page(demo_server)
    page.clock.install()
    sign_in(page, "小川 さくら", "/complaints/new/")
    name = page.get_by_label("Complainant's name")
    name.fill("離席 太郎")
    try:
        allow(2)
        page.clock.fast_forward("29:00")
        page.get_by_role("button", name="Stay signed in").click()
        allow(0)
        page.clock.fast_forward("03:00")
        expect(page.get_by_role("heading", name="You were signed out")).to_be_visible()
    finally:
        allow(30)
    page.keyboard.press("Escape")
    with page.expect_popup() as opened:
        page.get_by_role("link", name="Sign in again").click()
    opened.value.get_by_role("button", name="小川 さくら").click()
    opened.value.wait_for_url("/")
    page.clock.fast_forward("00:15")
    expect(page.get_by_role("heading", name="You were signed out")).to_be_hidden()
    expect(name).to_have_value("離席 太郎")

    # A form of this page is still accepted, and the draft outlasts leaving it.
    page.get_by_role("button", name="日本語").click()
    expect(page.locator("html[lang=ja] [name=name]")).to_have_value("離席 太郎")
