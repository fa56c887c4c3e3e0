import re
from datetime import timedelta

import pytest
import time_machine
from django.test import Client

from apps.core.models import AuditEntry
from apps.core.roles import Role
from apps.core.services import tokens
from tests.cases.factories import make_case
from tests.core.factories import make_user
from tests.facilities.factories import make_facility
from tests.licensing.factories import make_office

CALL = {"address": "試験市本町1", "description": "朝からくさい", "complainant": {"name": "苦情 花子"}}


@pytest.fixture
def case(city, officer):
    return make_case(city, make_facility(city), by=officer, title="山田さん宅の裏")


def program(user, *scopes):
    return Client(headers={"Authorization": f"Bearer {tokens.create_token('GIS', by=user, scopes=scopes, days=30)}"})


def found(client, **filters):
    return [(each.actor, each.action, each.summary["en"]) for each in client.get("/audit/", filters).context["page"]]


def test_the_auditor_finds_who_opened_and_changed_a_case_by_its_number(case, officer, approver, auditor, pages):
    url = case.get_absolute_url()
    pages(approver).get(url)
    pages(officer).post(
        f"{url}edit/", {"title": "佐藤さん宅の裏", "facility": case.facility_id, "source_kind": case.source_kind}
    )
    assert found(pages(auditor), q=case.number) == [
        (officer, "changed", f"Case {case.number} · Title of the case"),
        (approver, "opened", f"Case {case.number} · {url}"),
    ]
    assert approver in {who for who, _, _ in found(pages(auditor), q=f"事案 {approver.name}")}
    assert len(found(pages(auditor), record_kind="cases.case", record=case.pk, action="opened")) == 1
    assert not AuditEntry.objects.filter(search_text__contains="さん宅").exists()


def test_a_part_of_a_record_is_found_under_that_record(case, officer, auditor, pages):
    pages(officer).post(f"{case.get_absolute_url()}notes/new/", {"about": "note", "body": "電話した"})
    assert [action for _, action, _ in found(pages(auditor), q=case.number)] == ["created"]


def test_what_was_refused_is_logged_neither_as_seen_nor_as_changed(case, officer, outsider, pages):
    before = AuditEntry.objects.count()
    pages(outsider).get(case.get_absolute_url())
    pages(officer).post(f"{case.get_absolute_url()}close/")
    assert AuditEntry.objects.count() == before


def test_a_page_is_logged_whatever_its_request_claims_and_its_fragments_are_not(case, officer, pages):
    for url in (f"/cases/about/{case.facility_id}/", case.get_absolute_url()):
        assert pages(officer).get(url, headers={"HX-Request": "true"}).status_code == 200
    assert [entry.subject_type for entry in AuditEntry.objects.filter(action="opened")] == ["cases.case"]


def test_the_log_names_the_token_and_is_read_through_the_api_by_its_own_auditors(case, officer, auditor, outsider, api):
    for url in ("/api/v1/cases/", f"/api/v1/cases/{case.pk}/"):
        program(officer, "read").get(url)
    entries = api(auditor).get("/api/v1/audit-entries/", {"action": "opened"}).json()["results"]
    assert [(each["actor"], each["token_name"], each["address"]) for each in entries] == [
        (officer.pk, "GIS", "127.0.0.1")
    ] * 2
    assert api(outsider).get("/api/v1/audit-entries/").json()["count"] == 0
    assert api(officer).get("/api/v1/audit-entries/").status_code == 403


def test_a_token_does_only_what_its_scopes_say(officer):
    def log(client):
        return client.post("/api/v1/complaints/", CALL, content_type="application/json")

    assert log(program(officer, "read", "complainants")).status_code == 403
    made = log(program(officer, "write"))
    assert made.status_code == 201
    url = f"/api/v1/complaints/{made.json()['id']}/"
    assert program(officer, "write").get(url).status_code == 403
    assert "苦情 花子" not in made.text + program(officer, "read").get(url).text
    assert "苦情 花子" in program(officer, "read", "complainants").get(url).text
    assert not AuditEntry.objects.filter(search_text__contains="花子").exists()


def test_a_scope_adds_nothing_to_a_role(auditor, case):
    assert program(auditor, "write").post("/api/v1/cases/", {}, content_type="application/json").status_code == 403


def test_a_token_expires(officer):
    client = program(officer, "read")
    for days, status in ((29, 200), (31, 401)):
        with time_machine.travel(timedelta(days=days)):
            assert client.get("/api/v1/cases/").status_code == status


def test_an_administrator_revokes_a_colleagues_token_and_nobody_else_does(
    officer, intake, administrator, outsider, pages
):
    client = program(officer, "read")
    for user, status in ((intake, 200), (outsider, 200), (administrator, 401)):
        pages(user).post(f"/account/tokens/{officer.tokens.get().pk}/revoke/")
        assert client.get("/api/v1/cases/").status_code == status


@pytest.mark.parametrize("language", ["en", "ja"])
def test_the_filter_names_once_each_kind_of_record_that_the_organisation_keeps(auditor, pages, language):
    offered = []
    for user in (auditor, make_user(make_office(), Role.AUDITOR)):
        page = pages(user, language).get("/audit/", {"record_kind": "core.user"})
        select = page.text.split('name="record_kind"')[1].split("</select>")[0]
        kinds = dict(re.findall(r'<option value="(.*?)".*?>(.+?)</option>', select))
        assert len(set(kinds.values())) == len(kinds)
        assert 'value="core.user" selected' in select
        offered.append(kinds.keys() & {"cases.case", "licensing.licence"})
    assert offered == [{"cases.case"}, {"licensing.licence"}]
