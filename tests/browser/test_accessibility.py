"""axe on one page of every route that a visitor or a demo user can reach by links, and each at a phone's width."""

from collections import deque

import pytest
from axe_playwright_python.sync_playwright import Axe

from tests.site.routes import Page, is_own, route_name

pytestmark = [
    pytest.mark.browser,
    pytest.mark.slow,
    pytest.mark.once,
]

PHONE, DESK = {"width": 360, "height": 740}, {"width": 1280, "height": 900}
SETTLED = "!document.querySelector('.loading[hx-trigger=load], odor-map:not([data-ready])')"


def faults_of(page, url):
    page.set_viewport_size(DESK)
    page.goto(url)
    page.wait_for_function(f"() => {SETTLED}")
    violations = Axe().run(page).response["violations"]
    faults = [f"{url}: {each['id']} at {each['nodes'][0]['html'][:200]}" for each in violations]
    page.set_viewport_size(PHONE)
    if page.evaluate("document.documentElement.scrollWidth > innerWidth"):
        faults.append(f"{url}: wider than a phone")
    return faults


def walk(page, start, seen):
    faults, waiting = [], deque([start])
    seen.discard(route_name(start))
    while waiting:
        url = waiting.popleft()
        if route_name(url) in seen or url.startswith("/api/"):
            continue
        seen.add(route_name(url))
        answer = page.request.get(url)
        if answer.ok and "html" in answer.headers.get("content-type", ""):
            waiting += filter(is_own, Page(answer.text()).links)
            if answer.text().lstrip().startswith("<!doctype"):
                faults += faults_of(page, url)
    return faults


def test_no_page_has_a_violation(demo_server, new_page):
    page, seen = new_page(demo_server, language="ja"), set()
    faults = walk(page, "/sign-in/", seen)
    page.goto("/sign-in/")
    for number in range(page.locator("button.person").count()):
        page.context.clear_cookies()
        page.goto("/sign-in/")
        page.locator("button.person").nth(number).click()
        faults += walk(page, "/", seen)
    assert len(seen) > 200
    assert not faults, "\n".join(faults)
