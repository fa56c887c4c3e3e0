from datetime import timedelta
from urllib.parse import urlsplit

import pyotp
import pytest
import time_machine
from django.test import Client, RequestFactory

from apps.core import rates
from apps.core.models import AuditEntry, Organisation, SecondFactor, User
from apps.core.services import second_factors, staff, tokens
from apps.enforcement import reminders
from odorcase.cli import main
from tests.core.test_accounts import PASSWORD

RIGHT = PASSWORD["password"]
A_PAGE = {"Accept": "text/html"}
# RFC 6238, appendix B: the ASCII key 12345678901234567890.
RFC_KEY = "GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ"


@pytest.fixture
def clock():
    with time_machine.travel("2026-06-10 09:00 +0900", tick=False) as moving:
        yield moving


@pytest.fixture
def person(officer, clock):
    staff.set_password(officer, RIGHT)
    return officer


@pytest.fixture
def recovery_codes(person, clock):
    codes = second_factors.set_up(RFC_KEY, app_code(), by=person)
    clock.shift(30)
    return codes


def app_code(key=RFC_KEY):
    return pyotp.TOTP(key).now()


def sign_in(user, password=RIGHT, client=None, **sent):
    client = client or Client()
    client.answer = client.post("/sign-in/?next=/cases/", {"email": user.email, "password": password}, **sent)
    return client


def with_code(user, code):
    client = sign_in(user)
    client.answer = client.post(client.answer.url, {"code": code})
    return client


def is_in(client, headers=A_PAGE):
    return client.get("/account/", headers=headers).status_code == 200


@pytest.mark.parametrize(("moment", "code"), [(1111111109, "081804"), (2000000000, "２７９ ０３７")])
def test_codes_are_those_of_the_standard_in_either_width(moment, code):
    with time_machine.travel(moment, tick=False):
        assert second_factors.step_of(code, RFC_KEY) == moment // 30
    with time_machine.travel(moment + 60, tick=False):
        assert second_factors.step_of(code, RFC_KEY) == 0


def test_a_second_factor_is_set_up_with_a_code_and_gives_recovery_codes(person):
    client = sign_in(person)
    key = client.get("/account/second-factor/").context["key"].replace(" ", "")
    assert "wrong" in client.post("/account/second-factor/", {"code": "12345"}).text
    assert not SecondFactor.objects.exists()
    codes = client.post("/account/second-factor/", {"code": app_code(key)}).context["codes"]
    assert len(set(codes)) == 10
    assert codes[0].replace("-", "") not in str(SecondFactor.objects.values().get())


def test_the_password_alone_opens_nothing(person, recovery_codes):
    client = sign_in(person)
    assert not is_in(client)
    assert client.get("/api/v1/cases/").status_code == 401
    assert client.post(client.answer.url, {"code": app_code()}).url == "/cases/"
    assert is_in(client)


def test_a_code_alone_opens_nothing(person, recovery_codes, clock, client):
    assert client.post("/sign-in/code/", {"code": app_code()}).url.startswith("/sign-in/?")
    late = sign_in(person)
    clock.shift(timedelta(minutes=11))
    late.post("/sign-in/code/", {"code": app_code()})
    assert not is_in(late)


def test_each_code_works_once(person, recovery_codes):
    for code in (app_code(), recovery_codes[0].upper()):
        assert [is_in(with_code(person, code)) for _time in range(2)] == [True, False]


def test_a_link_for_a_new_password_does_not_pass_the_second_factor(person, recovery_codes, client):
    assert client.post(urlsplit(staff.password_link(person)).path, PASSWORD).url.startswith("/sign-in/code/")
    assert not is_in(client)


def test_changing_the_second_factor_takes_a_code(person, recovery_codes, pages):
    client = pages(person)
    for step in ("remove", "recovery-codes"):
        assert "wrong" in client.post(f"/account/second-factor/{step}/", {"code": "1"}).text
    renewed = client.post("/account/second-factor/recovery-codes/", {"code": app_code()}).context["codes"]
    assert not is_in(with_code(person, recovery_codes[0]))
    client.post("/account/second-factor/remove/", {"code": renewed[0]})
    assert is_in(sign_in(person))


def test_a_required_second_factor_comes_before_all_else(person, administrator, outsider, pages):
    client = sign_in(person)
    pages(administrator).post("/settings/sign-in/", {"requires_second_factor": "on", "idle_minutes": 30})
    assert client.get("/cases/").url == client.post("/account/tokens/new/").url == "/account/second-factor/"
    assert client.get("/api/v1/cases/").status_code == 403
    assert is_in(pages(outsider))
    key = client.get("/account/second-factor/").context["key"].replace(" ", "")
    client.post("/account/second-factor/", {"code": app_code(key)})
    assert is_in(client)


def test_ten_wrong_passwords_lock_an_account_for_15_minutes(person, clock):
    for tries, is_let_in in ((9, True), (9, True), (10, False)):
        for _try in range(tries):
            sign_in(person, "wrong")
        assert is_in(sign_in(person)) == is_let_in
    assert AuditEntry.objects.filter(action="refused").first().summary["en"].endswith("Wrong password · Locked out")
    clock.shift(timedelta(minutes=14))
    assert "too many wrong tries" in sign_in(User(email=person.email.upper())).answer.text
    clock.shift(timedelta(minutes=1))
    assert is_in(sign_in(person))


def test_an_address_with_no_account_is_told_the_same(person):
    def told(user):
        return [sign_in(user, "wrong").answer.context["form"].non_field_errors() for _try in range(11)]

    assert told(person) == told(User(email="nobody@example.org"))


def test_wrong_tries_on_many_accounts_lock_their_network_address(person, monkeypatch):
    monkeypatch.setattr("apps.core.services.signing_in.PASSWORDS.from_an_address", rates.Allowance("few", 2))
    assert all(is_in(sign_in(person)) for _try in range(3))
    for name in "ab":
        sign_in(User(email=f"{name}@example.org"))
    assert not is_in(sign_in(person))
    assert is_in(sign_in(person, REMOTE_ADDR="192.0.2.1"))


@pytest.mark.parametrize(
    ("proxies", "forwarded", "address"),
    [(0, "192.0.2.1", "127.0.0.1"), (1, "192.0.2.9, 192.0.2.1", "192.0.2.1"), (1, "2001:db8::7", "2001:db8::/64")],
)
def test_only_our_own_proxies_say_where_a_request_came_from(settings, proxies, forwarded, address):
    settings.REST_FRAMEWORK = settings.REST_FRAMEWORK | {"NUM_PROXIES": proxies}
    assert rates.address_of(RequestFactory().get("/", headers={"X-Forwarded-For": forwarded})) == address


def test_wrong_codes_lock_too_until_an_administrator_unlocks(person, recovery_codes, administrator, pages):
    for _try in range(10):
        with_code(person, "1")
    assert "too many wrong codes" in with_code(person, app_code()).answer.text
    assert "is locked" in pages(administrator).get(f"/settings/staff/{person.pk}/").text
    pages(administrator).post(f"/settings/staff/{person.pk}/unlock/")
    assert is_in(with_code(person, app_code()))


def test_the_current_password_cannot_be_guessed_on_an_open_screen(person):
    client = sign_in(person)
    for _try in range(10):
        client.post("/account/password/", {"current": "wrong", **PASSWORD})
    assert "too many wrong tries" in client.post("/account/password/", {"current": RIGHT, **PASSWORD}).text


def test_opening_pages_keeps_a_session_and_polling_does_not(person, clock):
    working, typing, polling = (sign_in(person) for _client in range(3))
    for minutes in (29, 2):
        clock.shift(timedelta(minutes=minutes))
        assert is_in(working)
        typing.post("/sign-in/session/")
        polling.get("/account/", headers={"HX-Request": "true", **A_PAGE})
        polling.get("/sign-in/session/")
    assert (is_in(typing), is_in(polling)) == (True, False)
    assert "Your time ran out" in polling.get("/sign-in/").text


def test_no_session_lasts_over_12_hours(person, clock):
    Organisation.objects.update(idle_minutes=480)
    client = sign_in(person)
    for hours, is_still_in in ((7, True), (4.9, True), (0.2, False)):
        clock.shift(timedelta(hours=hours))
        assert is_in(client) == is_still_in


def ways_in(person, client):
    secret, feed = tokens.create_token("a", by=person), urlsplit(reminders.make_feed(by=person)).path

    def open_ways():
        by_token = Client().get("/api/v1/cases/", headers={"Authorization": f"Bearer {secret}"})
        return [is_in(client), by_token.status_code == 200, Client().get(feed).status_code == 200]

    assert open_ways() == [True] * 3
    return open_ways


def test_someone_who_left_gets_nothing_back_by_returning_and_keeps_their_history(person, administrator, pages, clock):
    open_ways = ways_in(person, sign_in(person))
    clock.shift(1)
    details = {"name": person.name, "email": person.email, "roles": ["officer"]}
    pages(administrator).post(f"/settings/staff/{person.pk}/", details)
    assert not is_in(sign_in(person))
    pages(administrator).post(f"/settings/staff/{person.pk}/", details | {"is_active": "on"})
    assert User.objects.get(pk=person.pk).is_active
    assert [*open_ways(), is_in(sign_in(person))] == [False] * 4
    assert "Made the API token" in pages(administrator).get("/audit/", {"actor": person.pk}).text


def test_an_administrator_resets_a_second_factor(person, recovery_codes, administrator, outsider, pages, clock):
    open_ways, url = ways_in(person, with_code(person, app_code())), f"/settings/staff/{person.pk}/reset-second-factor/"
    clock.shift(1)
    assert pages(outsider).post(url).status_code == 404
    pages(administrator).post(url)
    assert open_ways() == [False] * 3
    assert is_in(sign_in(person))


@pytest.mark.parametrize("step", ["reset", "reset-second-factor", "unlock"])
def test_administrators_do_not_reset_themselves(administrator, pages, step):
    assert "another administrator" in pages(administrator).post(f"/settings/staff/{administrator.pk}/{step}/").text


def test_the_command_line_lets_someone_back_in(person, recovery_codes, capsys, client, monkeypatch):
    monkeypatch.setenv("ODORCASE_LANGUAGE", "en")
    assert main(["unlock", "nobody@example.org"]) == 2
    assert main(["unlock", person.email.upper(), "--password", "--second-factor"]) == 0
    client.post(urlsplit(capsys.readouterr().out.split()[-1]).path, PASSWORD)
    assert is_in(client)
    assert sum("command line" in entry.summary["en"] for entry in AuditEntry.objects.all()) == 3
