"""Every URL, as every role, as a stranger, and as a user of another municipality."""

import pytest

from apps.core.access import Audience
from apps.core.roles import Permission
from tests.site.crawling import attempt, browser
from tests.site.trespass import (
    ROUTES,
    STAFF_ROUTES,
    crawl_as_each,
    found_by_outsider,
    not_sent_to_sign_in,
    url_of_each_route,
    writes_made,
    wrongly_answered,
)

pytestmark = [pytest.mark.slow, pytest.mark.django_db, pytest.mark.usefixtures("quick_pdfs")]

EVERYONE = {Permission.SIGNED_IN, Permission.VIEW_RECORDS, Permission.VIEW_LAB_WORK}
DESK = {Permission.LOG_COMPLAINTS, Permission.SEE_COMPLAINANTS}
# docs/administration.md's table of roles.
MAY = {
    "intake": EVERYONE | DESK,
    "officer": EVERYONE
    | DESK
    | {Permission.HANDLE_CASES, Permission.ASSIGN_CASES, Permission.MANAGE_AREAS}
    | {Permission.DO_LAB_WORK, Permission.IMPORT_FILES},
    "approver": EVERYONE | {Permission.APPROVE, Permission.ASSIGN_CASES},
    "administrator": EVERYONE
    | {Permission.ADMINISTER, Permission.SET_UP_CASEWORK, Permission.ADD_ORGANISATIONS, Permission.AUDIT}
    | {Permission.ASSIGN_CASES, Permission.MANAGE_AREAS, Permission.IMPORT_FILES},
    "auditor": EVERYONE | {Permission.AUDIT},
}


@pytest.fixture(scope="module")
def crawls(kasumi):
    return crawl_as_each(kasumi.staff, MAY, in_japanese="officer")


@pytest.fixture(scope="module")
def urls(crawls):
    return url_of_each_route(crawls)


def test_every_view_says_who_may_open_it():
    assert [route.name for route in ROUTES if not isinstance(route.access(), Permission | Audience)] == []


@pytest.mark.parametrize("role", MAY)
def test_every_link_that_a_role_is_shown_opens_for_it(crawls, role):
    answers, _ = crawls[role]
    assert len(answers) > 20
    assert [answer for answer in answers.values() if answer[1] >= 400] == []


@pytest.mark.parametrize("role", MAY)
@pytest.mark.once
def test_a_role_reaches_its_own_work_and_no_other(kasumi, crawls, urls, role):
    assert list(wrongly_answered(browser(kasumi.staff[role]), STAFF_ROUTES, urls, MAY[role], crawls[role][0])) == []


def test_a_stranger_is_sent_to_sign_in(urls):
    assert list(not_sent_to_sign_in(browser(None), urls)) == []


def test_open_pages_answer_a_stranger_without_failing(urls):
    open_routes = [route for route in ROUTES if isinstance(route.access(), Audience) and route.name != "healthz"]
    statuses = {
        (method, route.name): attempt(browser(None), method, urls[route.name]).status_code
        for route in open_routes
        for method in route.methods
    }
    assert {tried: status for tried, status in statuses.items() if status >= 500} == {}


def test_another_municipality_finds_nothing_of_this_one(kasumi, urls, outsider):
    own_words = [*map(str, kasumi.staff.values()), *map(str, kasumi.facilities.values()), "香環第", "香澄市本町"]
    assert list(found_by_outsider(browser(outsider), STAFF_ROUTES, urls, own_words)) == []


@pytest.mark.once
def test_an_auditor_changes_nothing(kasumi, urls):
    assert list(writes_made(browser(kasumi.staff["auditor"]), STAFF_ROUTES, urls, MAY["auditor"])) == []
