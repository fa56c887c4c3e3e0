"""Every URL, as every role, as a stranger, and as a user of another municipality."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from apps.core.access import Audience
from apps.core.roles import Permission
from tests.site.crawling import attempt, browser, crawl
from tests.site.routes import all_routes

pytestmark = [pytest.mark.slow, pytest.mark.django_db, pytest.mark.usefixtures("quick_pdfs")]

ROUTES = list(all_routes())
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
STAFF_ROUTES = [route for route in ROUTES if isinstance(route.access(), Permission)]
OPEN_API_ROUTES = {"api:schema", "api:docs"}


@pytest.fixture(scope="module")
def crawls(kasumi):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("weasyprint.HTML.write_pdf", lambda *args, **options: b"%PDF-")
        return {role: crawl(browser(kasumi.staff[role], "ja" if role == "officer" else "en")) for role in MAY}


@pytest.fixture(scope="module")
def urls(crawls):
    found = {route.name: route.guessed_url() for route in ROUTES}
    for answers, actions in crawls.values():
        found |= actions | {name: url for name, (url, _, _) in answers.items()}
    return found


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
    client, wrong = browser(kasumi.staff[role]), []
    for route in STAFF_ROUTES:
        for method in route.methods:
            may = route.access(method) in MAY[role]
            if may and method == "get" and route.name in crawls[role][0]:
                continue
            status = attempt(client, method, urls[route.name]).status_code
            if status >= 500 or (not may and status != 403):
                wrong.append((method, urls[route.name], status))
    assert wrong == []


def test_a_stranger_is_sent_to_sign_in(urls):
    client, wrong = browser(None), []
    for route in STAFF_ROUTES:
        for method in route.methods if route.name not in OPEN_API_ROUTES else ():
            response = attempt(client, method, urls[route.name])
            is_refused = response.status_code == 401 or response.get("Location", "").startswith("/sign-in/?next=")
            if not is_refused:
                wrong.append((method, urls[route.name], response.status_code))
    assert wrong == []


def test_open_pages_answer_a_stranger_without_failing(urls):
    open_routes = [route for route in ROUTES if isinstance(route.access(), Audience) and route.name != "healthz"]
    statuses = {
        (method, route.name): attempt(browser(None), method, urls[route.name]).status_code
        for route in open_routes
        for method in route.methods
    }
    assert {tried: status for tried, status in statuses.items() if status >= 500} == {}


def test_another_municipality_finds_nothing_of_this_one(kasumi, urls, outsider):
    client, wrong = browser(outsider), []
    own_words = [*map(str, kasumi.staff.values()), *map(str, kasumi.facilities.values()), "香環第", "香澄市本町"]
    for route in STAFF_ROUTES:
        for method in route.methods:
            url = urls[route.name]
            response = attempt(client, method, url)
            shown = "" if response.streaming else response.content.decode(errors="replace")
            is_found = route.names_a_record and response.status_code not in {403, 404, 405}
            leaked = [word for word in own_words if word in shown]
            if is_found or leaked or response.status_code >= 500:
                wrong.append((method, url, response.status_code, leaked))
    assert wrong == []


@pytest.mark.once
def test_an_auditor_changes_nothing(kasumi, urls):
    client = browser(kasumi.staff["auditor"])
    written = {}
    for route in STAFF_ROUTES:
        for method in route.methods:
            if method != "get" and route.access(method) in MAY["auditor"]:
                connection.queries_log.clear()
                with CaptureQueriesContext(connection) as queries:
                    attempt(client, method, urls[route.name])
                writes = [
                    query["sql"][:60] for query in queries if query["sql"].startswith(("INSERT", "UPDATE", "DELETE"))
                ]
                written[route.name] = [sql for sql in writes if "core_auditentry" not in sql and "session" not in sql]
    assert {name: writes for name, writes in written.items() if writes} == {}
