from datetime import timedelta
from urllib.parse import urlsplit

import pytest
import time_machine
from django.core import mail
from django.test import Client
from django.utils import timezone

from apps.core.models import AuditEntry, Organisation, User
from apps.core.roles import Permission, Role
from apps.core.selectors import signer_on
from apps.core.services.setup import first_run_link
from tests.core.factories import make_organisation, make_user, run_jobs

PASSWORD = {"password": "plum river kettle", "password_again": "plum river kettle"}
ORGANISATION = {
    "kind": "municipality",
    "name": "見本市",
    "code": "mihon",
    "mayor": "見本 一郎",
    "document_number_pattern": "見環第{number}号",
    "admin_name": "管理 花子",
    "admin_email": "Hanako@Example.org",
}


def path_of(link):
    return urlsplit(link).path


def test_the_first_run_link_sets_up_a_city_once(db, client):
    link = path_of(first_run_link())
    assert client.post(link, ORGANISATION | PASSWORD | {"also_officer": "on"}).url == "/"

    user = User.objects.get()
    assert (user.email, user.roles) == ("hanako@example.org", ["administrator", "officer"])
    assert signer_on(user.organisation, timezone.localdate()).name == "見本 一郎"
    assert "Getting started" in client.get("/").text
    assert first_run_link() is None
    assert Client().post(link, ORGANISATION | PASSWORD).status_code == 404


def test_a_guessed_first_run_link_opens_nothing(db, client):
    assert client.get("/setup/" + "0" * 40 + "/").status_code == 404


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"mayor": ""}, "mayor"),
        ({"document_number_pattern": "見環第号"}, "document_number_pattern"),
        ({"document_number_pattern": "{number}{number.__class__}"}, "document_number_pattern"),
        ({"password_again": "another one entirely"}, "password_again"),
        ({"password": "short", "password_again": "short"}, "password"),
    ],
)
def test_a_refused_first_run_stores_nothing_and_keeps_what_was_typed(db, client, change, field):
    response = client.post(path_of(first_run_link()), ORGANISATION | PASSWORD | change)
    assert list(response.context["form"].errors) == [field]
    assert "管理 花子" in response.text
    assert not Organisation.objects.exists()


def invite(pages, administrator):
    details = {"name": "新人 次郎", "email": "jiro@example.org", "roles": ["intake"]}
    return path_of(pages(administrator).post("/settings/staff/invite/", details).context["secret"])


def test_an_invitation_is_mailed_and_works_once(pages, administrator, client):
    shown = invite(pages, administrator)
    run_jobs()
    # A link bears the second in which it was made, so the two may differ.
    (mailed,) = [path_of(word) for word in mail.outbox[0].body.split() if "/welcome/" in word]

    assert client.post(mailed, PASSWORD).url == "/"
    assert [Client().get(link).status_code for link in (shown, mailed)] == [404, 404]
    signing_in = {"email": "JIRO@example.org", "password": PASSWORD["password"]}
    assert Client().post("/sign-in/?next=/cases/", signing_in).url == "/cases/"


def test_an_invitation_ends_after_a_week(pages, administrator, client):
    link = invite(pages, administrator)
    with time_machine.travel(timedelta(days=7, minutes=1)):
        assert client.get(link).status_code == 404


def test_a_reset_ends_the_old_password_and_its_sessions(pages, administrator, client):
    client.post(invite(pages, administrator), PASSWORD)
    invited = User.objects.get(email="jiro@example.org")
    link = pages(administrator).post(f"/settings/staff/{invited.pk}/reset/", {"": ""}).context["secret"]
    assert client.get("/").status_code == 302
    assert client.get(path_of(link)).status_code == 200


def test_signing_in_never_leads_to_another_site(officer, client):
    officer.set_password("plum river kettle")
    officer.save()
    response = client.post("/sign-in/?next=//example.org/", {"email": officer.email, "password": "plum river kettle"})
    assert response.url == "/"
    assert AuditEntry.objects.filter(actor=officer, action="signed_in").count() == 1


def test_one_click_sign_in_is_for_the_demo_alone(officer, client, settings):
    assert client.post("/sign-in/demo/", {"email": officer.email}).status_code == 404
    settings.DEMO = True
    assert client.post("/sign-in/demo/", {"email": officer.email}).status_code == 404
    Organisation.objects.update(is_demo=True)
    assert client.post("/sign-in/demo/", {"email": officer.email}).url == "/"


def test_the_last_administrator_keeps_the_role(pages, administrator):
    details = {"name": "x", "email": administrator.email, "roles": ["officer"], "is_active": "on"}
    response = pages(administrator).post(f"/settings/staff/{administrator.pk}/", details)
    assert "only administrator" in response.text
    administrator.refresh_from_db()
    assert administrator.roles == ["administrator"]


def test_only_the_first_organisation_adds_others(pages, administrator):
    assert pages(administrator).post("/settings/organisations/new/", ORGANISATION).status_code == 403
    Organisation.objects.update(runs_installation=True)
    assert "/welcome/" in pages(administrator).post("/settings/organisations/new/", ORGANISATION).context["secret"]
    assert User.objects.get(organisation__code="mihon").roles == ["administrator"]


def test_a_laboratory_does_no_casework(db):
    user = make_user(make_organisation(kind="laboratory"), *Role)
    assert user.can(Permission.ADMINISTER)
    assert not user.can(Permission.VIEW_RECORDS)


def test_a_token_works_until_it_is_revoked_or_its_user_leaves(pages, officer):
    def status(secret):
        return Client().get("/api/v1/cases/", headers={"Authorization": f"Bearer {secret}"}).status_code

    forms = ({"name": name, "scopes": "read", "days": 30} for name in "ab")
    first, second = (pages(officer).post("/account/tokens/new/", form).context["secret"] for form in forms)
    assert (status(first), status(second), status("wrong")) == (200, 200, 401)
    pages(officer).post(f"/account/tokens/{officer.tokens.get(name='a').pk}/revoke/")
    assert (status(first), status(second)) == (401, 200)
    User.objects.update(is_active=False)
    assert status(second) == 401


@pytest.mark.parametrize(("site", "staff_status"), [("on", 200), ("off", 200), ("only", 404)])
def test_a_public_only_host_serves_no_staff_page(pages, officer, settings, site, staff_status):
    settings.PUBLIC_SITE = site
    for url in ("/sign-in/", "/cases/", "/api/v1/cases/"):
        assert pages(officer).get(url).status_code == staff_status


def test_the_staff_list_offers_only_roles_that_the_organisation_has(administrator, pages):
    page = pages(administrator).get("/settings/staff/").text
    assert 'value="auditor"' in page
    assert 'value="minister"' not in page
