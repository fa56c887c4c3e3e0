import pytest
from playwright.sync_api import expect

pytestmark = [pytest.mark.browser, pytest.mark.slow, pytest.mark.once]

A_CLERK = """
from tests.core.factories import make_organisation, make_user
clerk = make_user(make_organisation(idle_minutes=30), "intake", email="clerk@example.org")
clerk.set_password("plum river kettle")
clerk.save()
"""
# The browser's clock can be wound on, and the server's cannot.
TIME_PASSES = """
from django.contrib.sessions.backends.db import SessionStore
session = SessionStore("{key}")
session["used_at"] -= 60 * {minutes}
session.save()
"""


def sign_in(page):
    page.get_by_label("Email address").fill("clerk@example.org")
    page.get_by_label("Password").fill("plum river kettle")
    page.get_by_role("button", name="Sign in").click()
    expect(page.get_by_role("button", name="Sign out")).to_be_visible()


def test_an_idle_page_warns_then_is_covered_and_loses_nothing(empty_server, new_page):
    empty_server.shell(A_CLERK)
    page = new_page(empty_server)
    page.clock.install()
    page.goto("/complaints/new/")
    sign_in(page)
    page.wait_for_load_state()
    name = page.get_by_label("Complainant's name")
    name.fill("離席 太郎")
    [key] = [cookie["value"] for cookie in page.context.cookies() if cookie["name"] == "sessionid"]

    def wait(minutes):
        empty_server.shell(TIME_PASSES.format(key=key, minutes=minutes))
        page.clock.fast_forward(minutes * 60_000)

    wait(28)
    with page.expect_response(lambda answer: answer.request.method == "POST" and answer.url.endswith("/session/")):
        page.get_by_role("button", name="Stay signed in").click()
    wait(31)
    expect(page.get_by_role("heading", name="You were signed out")).to_be_visible()
    page.keyboard.press("Escape")
    with page.expect_popup() as opened:
        page.get_by_role("link", name="Sign in again").click()
    sign_in(opened.value)
    page.clock.fast_forward("00:15")
    expect(page.get_by_role("heading", name="You were signed out")).to_be_hidden()
    expect(name).to_have_value("離席 太郎")

    # A form of this page is still accepted, and the draft outlasts leaving it.
    page.get_by_role("button", name="日本語").click()
    expect(page.locator("html[lang=ja] [name=name]")).to_have_value("離席 太郎")
