"""Whatever the app, no complainant reaches a role or a token that may not see one."""

import pytest
from django.test import Client

from apps.complaints.models import Complainant
from apps.core.roles import Permission, Role
from apps.core.services import tokens
from tests.core.factories import make_user
from tests.site.crawling import attempt, browser, crawl
from tests.site.routes import all_routes

pytestmark = [pytest.mark.slow, pytest.mark.once, pytest.mark.django_db, pytest.mark.usefixtures("quick_pdfs")]

STAFF_ROUTES = [route for route in all_routes() if isinstance(route.access(), Permission) and "get" in route.methods]


@pytest.fixture
def people(kasumi):
    return list(Complainant.objects.filter(organisation=kasumi.organisation).exclude(name=""))


def leaks(people, answers):
    details = {words for person in people for words in (person.name, person.phone, person.email) if words}
    assert len(details) > 20
    return {url: found for url, shown in answers.items() if (found := [words for words in details if words in shown])}


def fetched(client, urls):
    return {url: attempt(client, "get", url).getvalue().decode(errors="replace") for url in urls}


def test_pages_and_searches_of_approvers_administrators_and_auditors(kasumi, people):
    client, pages = browser(make_user(kasumi.organisation, Role.APPROVER, Role.ADMINISTRATOR, Role.AUDITOR)), {}
    linked, _actions = crawl(client, read=pages.__setitem__)
    pages |= fetched(client, [route.guessed_url() for route in STAFF_ROUTES if route.name not in linked])
    pages |= fetched(client, [person.complaint.get_absolute_url() for person in people[:10]])
    pages |= fetched(client, [f"/api/v1/search/?q={people[0].complaint.number}"])
    assert len(pages) > 300
    assert leaks(people, pages) == {}


def test_an_officers_token_without_that_scope(kasumi, people):
    def answers(*scopes):
        secret = tokens.create_token("a", by=kasumi.staff["officer"], scopes=scopes)
        urls = [route.guessed_url() for route in STAFF_ROUTES if route.is_api and route.name != "api:schema"]
        own = f"/api/v1/complaints/{people[0].complaint_id}/"
        return fetched(
            Client(headers={"Authorization": f"Bearer {secret}"}), [own] if len(scopes) > 1 else [own, *urls]
        )

    assert leaks(people, answers("read")) == {}
    assert leaks(people, answers("read", "complainants"))
