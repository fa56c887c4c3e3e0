"""From guidance to an order. Months pass, so the server runs in this process, on a clock that the test moves."""

from concurrent.futures import ThreadPoolExecutor
from datetime import date
from types import SimpleNamespace
from urllib.parse import urlsplit

import pytest
from django.db import connection
from playwright.sync_api import expect

from tests.browser.test_main_job import fill, follow, press
from tests.core.factories import run_jobs
from tests.enforcement.factories import Story
from tests.letters.reading import text_of

pytestmark = [pytest.mark.browser, pytest.mark.slow, pytest.mark.once]


def aside(work, *args):
    """Django refuses the database to the thread in which Playwright runs."""

    def run():
        try:
            return work(*args)
        finally:
            connection.close()

    with ThreadPoolExecutor(1) as thread:
        return thread.submit(run).result()


@pytest.fixture
def story(transactional_db, live_server, settings, time_machine, officer, approver):
    # The browser keeps the real time, and would drop a cookie that expires by the test's.
    settings.SESSION_COOKIE_AGE = settings.CSRF_COOKIE_AGE = 100 * 365 * 86_400
    return Story(time_machine, officer, approver)


@pytest.fixture
def desk(story, live_server, new_page, pages):
    officer, mayor, operator = (new_page(live_server) for _ in range(3))

    def on(day):
        """A session does not outlast the day, so both sign in again."""
        for page in (officer, mayor):
            page.goto("about:blank")
        story.on(day)
        for page, user in ((officer, story.officer), (mayor, story.approver)):
            cookies = aside(pages, user).cookies.items()
            page.context.add_cookies(
                [{"name": name, "value": each.value, "url": live_server.url} for name, each in cookies]
            )

    on(story.today)
    return SimpleNamespace(officer=officer, mayor=mayor, operator=operator, on=on)


def test_from_guidance_to_an_order(story, desk):
    page, case_url = desk.officer, story.case.get_absolute_url()

    def next_step(key):
        page.goto(case_url)
        expect(page.locator("#next-step")).to_have_attribute("data-step", key)
        page.locator("#next-step a").click()

    def find(result, grounds):
        page.get_by_role("radio", name=result).check()
        page.get_by_label("On what grounds").fill(grounds)
        press(page, "Record the finding")
        expect(page.get_by_text("The finding is recorded.")).to_be_visible()

    def approve_issue_and_serve():
        press(page, "Send for approval")
        expect(page.get_by_role("button", name="Send for approval")).to_have_count(0)
        desk.mayor.goto("/approvals/")
        expect(desk.mayor.get_by_text("Every condition is met.")).to_be_visible()
        press(desk.mayor, "Approve")
        expect(desk.mayor.get_by_role("button", name="Approve")).to_have_count(0)
        next_step("issue")
        press(page, "Issue the letter")
        expect(page.get_by_role("button", name="Issue the letter")).to_have_count(0)
        aside(run_jobs)
        page.get_by_role("radio", name="Handed over").check()
        press(page, "Record the service")
        expect(page.get_by_role("button", name="Record the service")).to_have_count(0)

    page.goto(case_url)
    page.get_by_text("Steps that the law allows here").click()
    follow(page, "Record spoken guidance")
    press(page, "Save")
    next_step("check")
    find("It was not followed", "においは変わらない。")
    next_step("measure")
    aside(story.measure)

    next_step("recommend")
    press(page, "Save and put this right")
    find("living environment is harmed", "5世帯が窓を開けられない。")
    approve_issue_and_serve()
    desk.on(date(2025, 9, 10))
    next_step("await-operator")

    desk.on(date(2025, 9, 11))
    next_step("check")
    find("It was not followed", "脱臭装置は設置されていない。")
    next_step("notice")
    press(page, "Save the draft")
    approve_issue_and_serve()

    page.goto(case_url)
    follow(page, "Operator's private link")
    press(page, "Make a new link")
    desk.operator.goto(urlsplit(page.locator("#address").inner_text()).path)
    follow(desk.operator, "Send your explanation")
    fill(desk.operator, {"Your name and post": "工場長 髙﨑", "What it says": "資金の手当てがつきません。"})
    press(desk.operator, "Send it to the office")
    expect(desk.operator.get_by_text("The office has received it.")).to_be_visible()
    next_step("answer")
    find("The grounds stand", "資金の事情は理由にならない。")

    desk.on(date(2025, 10, 2))
    next_step("await-answer")
    follow(page, "Recommendation")
    follow(page, "Draft an order")
    press(page, "Save the draft")
    expect(page.locator(".checklist .unmet")).to_contain_text("An order is possible from 3 Oct 2025")
    expect(page.get_by_role("button", name="Send for approval")).to_have_count(0)

    desk.on(date(2025, 10, 3))
    next_step("submit")
    approve_issue_and_serve()
    desk.operator.reload()
    address = desk.operator.get_by_role("link", name="Open the PDF").first.get_attribute("href")
    printed = text_of(desk.operator.request.get(address).body())
    for words in ("改善命令書", "試環第3号", "令和7年10月3日", "資金の事情は理由にならない", "第24条", "審査請求"):
        assert words in printed
