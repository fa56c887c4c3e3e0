"""Every URL, as each role of the licensing office, as another office, and as an applicant."""

import pytest
from django.urls import reverse

from apps.core.access import Audience
from apps.core.roles import Permission, Role
from apps.licensing import printing
from apps.licensing.models import Account, Application, Paper
from tests.core.factories import make_user
from tests.licensing.factories import make_office, signed_in_applicant
from tests.site.crawling import attempt, browser, crawl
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

OWN_ROUTES = [route for route in STAFF_ROUTES if route.name.startswith(("licensing:", "api:licensing-"))]
EVERYONE = {Permission.SIGNED_IN, Permission.VIEW_LICENSING}
# docs/licensing.md's table of roles.
MAY = {
    "clerk": EVERYONE | {Permission.RUN_LICENSING, Permission.IMPORT_FILES},
    "examiner": EVERYONE | {Permission.PUBLISH_RESULTS},
    "minister": EVERYONE | {Permission.ACT_FOR_MINISTER},
    "secretary": EVERYONE | {Permission.ADMINISTER, Permission.SET_UP_LICENSING, Permission.AUDIT},
    "inspector": EVERYONE | {Permission.AUDIT},
}
PORTAL = "/public/judges/judges/"


@pytest.fixture(scope="module")
def office(kasumi):
    return kasumi.records["licensing"]


@pytest.fixture(scope="module")
def crawls(office):
    return crawl_as_each(office.staff, MAY, in_japanese="clerk")


@pytest.fixture(scope="module")
def urls(crawls):
    return url_of_each_route(crawls)


@pytest.mark.parametrize("role", MAY)
def test_every_link_that_a_role_is_shown_opens_for_it(crawls, role):
    answers, _ = crawls[role]
    assert len(answers) > 25
    assert [answer for answer in answers.values() if answer[1] >= 400] == []


@pytest.mark.parametrize("role", MAY)
@pytest.mark.once
def test_a_role_reaches_its_own_work_and_no_other(office, crawls, urls, role):
    assert list(wrongly_answered(browser(office.staff[role]), OWN_ROUTES, urls, MAY[role], crawls[role][0])) == []


@pytest.mark.once
def test_all_the_roles_together_reach_none_of_a_municipalitys_work(office, urls):
    elsewhere = [route for route in STAFF_ROUTES if route not in OWN_ROUTES]
    client = browser(make_user(office.organisation, *Role))
    assert list(wrongly_answered(client, elsewhere, urls, set().union(*MAY.values()))) == []


def test_every_record_has_a_page_and_every_paper_is_filled_in(office):
    client = browser(office.staff["minister"])
    models = {document.model for document in printing.DOCUMENTS.values() if hasattr(document.model, "get_absolute_url")}
    addresses = [record.get_absolute_url() for model in models for record in model.objects.all()]
    for key, document in printing.DOCUMENTS.items():
        addresses += [reverse("licensing:document", args=[key, record.pk]) for record in document.records()]
    assert len(addresses) > 50
    assert [url for url in addresses if client.get(url).status_code != 200] == []


def test_another_office_finds_nothing_of_this_one(kasumi, urls):
    names = [licence.person.name for licence in kasumi.records["licences"].values()] + ["小林 翔太", "第30回"]
    assert list(found_by_outsider(browser(make_user(make_office(), *Role)), OWN_ROUTES, urls, names)) == []


@pytest.mark.once
def test_an_auditor_changes_nothing(office, urls):
    client, body = browser(office.staff["inspector"]), {"reason": "理由", "answer": "回答"}
    assert list(writes_made(client, OWN_ROUTES, urls, MAY["inspector"], body)) == []


@pytest.mark.parametrize("email", ["hanamura@mail.example", "kobayashi@mail.example", "mori@mail.example"])
def test_an_applicant_is_shown_their_own_record_and_no_other_name(kasumi, email):
    account, pages = Account.objects.get(email=email), []
    answers, _ = crawl(signed_in_applicant(account), PORTAL, lambda url, html: "sign-in" in url or pages.append(html))
    others = Application.objects.exclude(person=account.person).values_list("person__name", flat=True)
    assert {"licensing:portal_application", "licensing:portal_document", "licensing:portal_apply"} <= set(answers)
    assert [answer for answer in answers.values() if answer[1] >= 400] == []
    assert account.person.name in pages[0]
    assert [name for name in others if name in "".join(pages)] == []


def test_an_applicant_opens_no_staff_page(kasumi, urls):
    assert list(not_sent_to_sign_in(signed_in_applicant(Account.objects.first()), urls)) == []


def test_an_applicant_opens_nothing_of_another_applicant(kasumi):
    account = Account.objects.get(email="hanamura@mail.example")
    others = Application.objects.exclude(person=account.person)
    tried = {
        **{name: [[each.pk] for each in others] for name in ("portal_application", "portal_papers", "portal_withdraw")},
        "portal_paper_file": [[paper.pk] for paper in Paper.objects.filter(application__in=others)],
        "portal_document": [
            [key, record.pk]
            for key, document in printing.DOCUMENTS.items()
            for record in document.records().exclude(**{document.owner: account.person} if document.owner else {})
        ],
    }
    private = {route.name for route in ROUTES if route.access() == Audience.PUBLIC_SITE and route.names_a_record}
    assert {name for name in private if name.startswith("licensing:")} == {
        f"licensing:{name}" for name in [*tried, "portal_sitting"]
    }
    for client, refusal in [(signed_in_applicant(account), 404), (browser(None), 302)]:
        for name, arguments in tried.items():
            addresses = [reverse(f"licensing:{name}", args=["judges", *each]) for each in arguments]
            statuses = {attempt(client, method, url).status_code for url in addresses for method in ("get", "post")}
            assert statuses == {refusal}, name
