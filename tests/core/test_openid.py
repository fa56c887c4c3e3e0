import pyotp
import pytest
import requests
from django.core.exceptions import ImproperlyConfigured
from django.test import Client

from apps.core.models import User
from apps.core.providers import providers_in
from apps.core.services import recovery, second_factors
from tests.core.provider import CLIENT_ID, CLIENT_SECRET, LoopbackProvider, new_key
from tests.core.test_signing_in import RFC_KEY, is_in


@pytest.fixture(scope="module")
def server():
    with LoopbackProvider() as provider:
        yield provider
        provider.shutdown()


@pytest.fixture
def configure(server, settings, city):
    def with_variables(**changes):
        usual = {"ISSUER": server.issuer, "CLIENT_ID": CLIENT_ID, "CLIENT_SECRET": CLIENT_SECRET, "NAME": "庁内ID"}
        variables = usual | {"ORGANISATIONS": city.code} | changes
        settings.OIDC_PROVIDERS = providers_in({f"ODORCASE_OIDC_{name}": value for name, value in variables.items()})

    return with_variables


@pytest.fixture
def provider(server, configure, officer, monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    server.reset(sub="staff-1", email=officer.email.upper(), email_verified=True)
    configure()
    return server


def way_back(client):
    there = client.get("/sign-in/provider/1/?next=/cases/").url
    return requests.get(there, allow_redirects=False, timeout=10).headers["Location"]


def signed_in():
    client = Client()
    client.answer = client.get(way_back(client))
    return client


def test_invited_staff_sign_in_through_the_provider(provider, officer, client):
    assert (
        'href="/sign-in/provider/1/?next=%2Fcases%2F">Sign in with 庁内ID' in client.get("/sign-in/?next=/cases/").text
    )
    assert client.get(way_back(client)).url == "/cases/"
    assert client.get("/account/").context["user"] == officer


@pytest.mark.parametrize(
    "claims",
    [
        {"iss": "https://other.example"},
        {"aud": "another-client", "azp": CLIENT_ID},
        {"exp": 1},
        {"nonce": "another"},
        {"nonce": None},
        {"sub": None},
        {"sub": "x" * 300},
        {"email_verified": False},
        {"email_verified": None},
        {"email": "nobody@example.org"},
    ],
)
def test_a_token_with_a_wrong_claim_signs_nobody_in(provider, claims):
    provider.claims |= claims
    client = signed_in()
    assert not is_in(client)
    assert "庁内ID" in next(iter(client.get(client.answer.url).context["messages"])).message
    assert User.objects.count() == 1


@pytest.mark.parametrize("key", [new_key, lambda: None], ids=["another key", "unsigned"])
def test_a_token_that_the_provider_did_not_sign_signs_nobody_in(provider, key):
    provider.signing_key = key()
    assert not is_in(signed_in())


def test_the_way_back_works_once_and_only_in_the_browser_that_left(provider, client):
    address, other = way_back(client), Client()
    other.get(address)
    client.get(address)
    assert (is_in(client), is_in(other)) == (True, False)
    client.post("/sign-out/")
    client.get(address)
    assert not is_in(client)


def test_a_provider_signs_in_only_its_own_organisation_and_nobody_who_left(provider, outsider, officer):
    assert is_in(signed_in())
    User.objects.filter(pk=officer.pk).update(is_active=False)
    assert not is_in(signed_in())
    provider.claims |= {"sub": "staff-2", "email": outsider.email}
    assert not is_in(signed_in())


def test_a_successor_who_inherits_the_address_does_not_inherit_the_account(provider, officer, administrator):
    assert is_in(signed_in())
    provider.claims["sub"] = "successor"
    assert not is_in(signed_in())
    recovery.reset_password(officer, by=administrator)
    assert is_in(signed_in())


def test_an_address_may_come_from_userinfo_and_be_trusted_unverified(provider, configure, officer):
    configure(TRUST_EMAIL="1")
    provider.reset(sub="staff-1")
    provider.userinfo = {"sub": "someone else", "email": officer.email}
    assert not is_in(signed_in())
    provider.userinfo["sub"] = "staff-1"
    assert is_in(signed_in())


def test_the_second_factor_is_still_asked_for(provider, officer):
    codes = second_factors.set_up(RFC_KEY, pyotp.TOTP(RFC_KEY).now(), by=officer)
    client = signed_in()
    assert not is_in(client)
    assert client.post(client.answer.url, {"code": codes[0]}).url == "/cases/"


@pytest.mark.parametrize("configuration", [[], {}, {"issuer": "https://other.example"}])
def test_a_broken_provider_leaves_the_password_form_and_a_cause_in_the_log(provider, client, caplog, configuration):
    provider.configuration = configuration
    assert "did not work" in client.get("/sign-in/provider/1/", follow=True).text
    assert f"Nobody was signed in through {provider.issuer}" in caplog.text


def test_a_wrong_client_secret_is_told_in_the_log(provider, configure, caplog):
    configure(CLIENT_SECRET="another")
    assert not is_in(signed_in())
    assert "invalid_grant" in caplog.text


@pytest.mark.parametrize("wrong", [{"ISSUER": "http://id.example"}, {"ISSUER": "id.example"}, {"CLIENT_SECRET": ""}])
def test_a_provider_without_tls_or_a_secret_is_refused_at_the_start(configure, wrong):
    with pytest.raises(ImproperlyConfigured, match=f"ODORCASE_OIDC_{next(iter(wrong))}"):
        configure(**wrong)
