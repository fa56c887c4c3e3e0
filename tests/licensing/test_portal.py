import re
from datetime import date

import pytest
from django.core import mail
from django.test import Client

from apps.licensing.models import Account, Kind, Person
from apps.licensing.services import accounts, office, results
from tests.core.factories import run_jobs
from tests.licensing.factories import signed_in_applicant

PASSWORD = {"password": "kiku sakura momiji", "password_again": "kiku sakura momiji"}
PROFILE = {"name": "花村 葵", "kana": "はなむら あおい", "born_on": "1995-05-05", "address": "架空県1"}


@pytest.fixture
def portal(desk):
    return f"/public/{desk.office.code}/judges/"


def mailed_link():
    run_jobs()
    return re.search(r"http://testserver(\S+/link/\S+)", mail.outbox[-1].body)[1]


def sign_up(client, portal, email="aoi@example.org", **fields):
    client.post(f"{portal}link/", {"email": email})
    link = mailed_link()
    client.post(link, PROFILE | PASSWORD | fields)
    return link


def test_a_mailed_link_signs_up_once(client, portal):
    link = sign_up(client, portal, "Aoi@example.org")
    assert "花村 葵" in client.get(portal).text
    assert Client().get(link).status_code == 404
    assert Client().post(f"{portal}sign-in/", {"email": "aoi@example.org"} | PASSWORD).url == portal


def test_a_link_lasts_a_day(client, portal, today_is):
    client.post(f"{portal}link/", {"email": "aoi@example.org"})
    today_is(2026, 6, 12)
    assert client.get(mailed_link()).status_code == 404


def test_a_new_password_ends_other_sessions(client, portal):
    sign_up(client, portal)
    sign_up(Client(), portal, password="tsubaki ume yuri", password_again="tsubaki ume yuri")
    assert client.get(f"{portal}details/").url == f"{portal}sign-in/"
    assert Person.objects.count() == 1


def test_a_holders_record_opens_only_to_its_address_name_and_birthday_together(desk, portal):
    holder = desk.licence(person=desk.person("花村 葵", born_on=date(1995, 5, 5), email="firm@example.org")).person
    sign_up(stranger := Client(), portal, "other@example.org")
    assert "第1234号" not in stranger.get(portal).text
    sign_up(owner := Client(), portal, "firm@example.org")
    assert "第1234号" in owner.get(portal).text
    assert Account.objects.get(email="firm@example.org").person == holder


def test_an_invitation_asks_for_the_birthday_and_cannot_be_guessed_at(desk, client, portal):
    accounts.invite(desk.person(born_on=date(1980, 1, 9)), by=desk.clerk)
    link = mailed_link()
    statuses = [client.post(link, PASSWORD | {"born_on": f"1980-01-0{day}"}).status_code for day in range(4, 10)]
    assert (statuses, Account.objects.count()) == ([200] * 5 + [429], 0)


def test_wrong_passwords_lock_an_address_for_a_while_whether_or_not_it_is_known(client, portal, today_is):
    sign_up(Client(), portal)
    for email in ("aoi@example.org", "nobody@example.org"):
        statuses = [client.post(f"{portal}sign-in/", {"email": email, "password": "x"}).status_code for _ in range(11)]
        assert statuses == [200] * 10 + [429]
    right = {"email": "aoi@example.org"} | PASSWORD
    assert client.post(f"{portal}sign-in/", right).status_code == 429
    today_is(2026, 6, 11)
    assert client.post(f"{portal}sign-in/", right).status_code == 302


def test_one_mailbox_gets_only_so_many_links(client, portal):
    statuses = [client.post(f"{portal}link/", {"email": "aoi@example.org"}).status_code for _ in range(6)]
    run_jobs()
    assert (statuses, len(mail.outbox)) == ([200] * 5 + [429], 5)


def test_a_refusal_in_the_portal_gives_its_reason(desk, portal):
    client = signed_in_applicant(desk.account(desk.person(born_on=date(2008, 6, 11))))
    page = client.post(f"{portal}apply/examination/", {"venue": desk.venue().pk, "is_unbarred": "on"})
    assert "The 18th birthday is 11 Jun 2026" in page.text


def test_an_applicant_sees_a_result_only_once_it_is_published_and_never_anothers(desk, portal):
    venue = desk.venue()
    own, other = desk.admit(venue), desk.admit(venue, desk.person("別の 人"))
    for candidate in (own, other):
        results.record_result(candidate, by=desk.clerk, marks=[87] * 5)
    client = signed_in_applicant(desk.account(own.person))
    assert "87 / 100" not in client.get(f"{portal}applications/{own.pk}/").text
    assert "0002" not in client.get(f"{portal}sittings/{venue.sitting_id}/").text
    desk.publish(venue.sitting)
    assert "87 / 100" in client.get(f"{portal}applications/{own.pk}/").text
    listed = Client().get(f"{portal}sittings/{venue.sitting_id}/").text
    assert ("0002" in listed, "別の 人" in listed) == (True, False)
    others = [f"applications/{other.pk}", f"papers/{other.papers.first().pk}", f"documents/ticket/{other.pk}"]
    assert [client.get(f"{portal}{path}/").status_code for path in others] == [404] * 3


def test_a_name_cannot_be_changed_once_the_office_relies_on_it(desk, portal):
    person = desk.person()
    client = signed_in_applicant(desk.account(person))
    desk.apply(person, Kind.FIRST_LICENCE)
    client.post(f"{portal}details/", PROFILE | {"language": "ja"})
    person.refresh_from_db()
    assert (person.name, person.address) == ("香川 京子", "架空県1")


def test_a_closed_portal_does_not_exist(desk, client, portal):
    office.change_settings(by=desk.administrator, portal_is_open=False)
    assert client.get(portal).status_code == 404


def test_the_check_of_a_licence_says_only_whether_it_is_valid(desk, client, today_is):
    key = desk.licence("7654", issued_on=date(2023, 2, 28)).copies.get().check_key

    def said(key):
        return re.search("<main.*</main>", client.get(f"/licence/{key}/").text, re.DOTALL)[0]

    today_is(2028, 2, 29)
    assert "This licence is valid." in said(key)
    assert not re.search("香川|7654", said(key))
    assert "not a valid licence" in said("7654")
    today_is(2028, 3, 1)
    assert said(key) == said("made-up")
