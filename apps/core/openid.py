"""OpenID Connect's authorization code flow, with PKCE. Only a sign-in through a provider loads this, and Authlib."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from authlib.common.errors import AuthlibBaseError
from authlib.integrations.django_client import DjangoIntegration, DjangoOAuth2App
from django.http import HttpRequest, HttpResponse
from joserfc.errors import JoseError
from requests import RequestException

from apps.core.access import staff_url
from apps.core.providers import Provider, ProviderError
from apps.core.services.signing_in import Identity

TIMEOUT_S = 10
# Never "none", nor a shared key, whatever the provider says that it can do.
SIGNATURES = ["RS256", "RS384", "RS512", "PS256", "PS384", "PS512", "ES256", "ES384", "ES512"]
LONGEST_SUBJECT = 255


@contextmanager
def talking_to(provider: Provider) -> Iterator[Any]:
    client = DjangoOAuth2App(
        DjangoIntegration(f"provider{provider.number}"),
        client_id=provider.client_id,
        client_secret=provider.client_secret,
        server_metadata_url=f"{provider.issuer.rstrip('/')}/.well-known/openid-configuration",
        client_kwargs={"scope": "openid email", "code_challenge_method": "S256", "default_timeout": TIMEOUT_S},
    )
    try:
        metadata = client.load_server_metadata()
        if metadata["issuer"] != provider.issuer:
            raise ProviderError(f"It calls itself {metadata['issuer']!r}.")
        metadata["id_token_signing_alg_values_supported"] = SIGNATURES
        yield client
    # The built-in ones are what Authlib raises for an answer that is not of the shape that it expects.
    except (AuthlibBaseError, JoseError, RequestException, LookupError, RuntimeError, TypeError, ValueError) as error:
        raise ProviderError(repr(error)) from error


def send_to(provider: Provider, request: HttpRequest) -> HttpResponse:
    with talking_to(provider) as client:
        return client.authorize_redirect(request, staff_url("core:provider_return", provider.number))


def identity_from(provider: Provider, request: HttpRequest) -> Identity:
    """Checks the state, and the ID token's signature, issuer, audience, expiry and nonce."""
    expected = {
        "iss": {"essential": True, "values": [provider.issuer]},
        "aud": {"essential": True, "values": [provider.client_id]},
    }
    with talking_to(provider) as client:
        token = client.authorize_access_token(request, claims_options=expected)
        claims = token["userinfo"]
        subject = claims["sub"]
        if not isinstance(subject, str) or not subject.isprintable() or not 0 < len(subject) <= LONGEST_SUBJECT:
            raise ProviderError("Its subject is no short text.")
        if "email" not in claims and client.server_metadata.get("userinfo_endpoint"):
            claims = client.userinfo(token=token)
            if claims["sub"] != subject:
                raise ProviderError("Its user information is of another subject.")
        is_verified = claims.get("email_verified", provider.trusts_email) is True
        email = str(claims.get("email", ""))
        return Identity(subject, email if is_verified and email.isprintable() else "")
