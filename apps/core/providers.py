"""The OpenID Connect providers that the environment names. The settings import this, so it imports no model."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from urllib.parse import urlsplit

from django.core.exceptions import ImproperlyConfigured

MOST_PROVIDERS = 99
LOOPBACK = {"127.0.0.1", "::1", "localhost"}


class ProviderError(Exception):
    """The provider could not be reached, or its answer cannot be believed."""


@dataclass(frozen=True)
class Provider:
    number: int
    name: str
    issuer: str
    client_id: str
    client_secret: str = field(repr=False)
    # Whose staff it may sign in. With none, those of the organisation that runs the installation.
    organisation_codes: list[str] = field(default_factory=list)
    trusts_email: bool = False


def providers_in(environment: Mapping[str, str]) -> dict[int, Provider]:
    prefixes = {1: "ODORCASE_OIDC_", **{number: f"ODORCASE_OIDC_{number}_" for number in range(2, MOST_PROVIDERS + 1)}}
    return {
        number: provider_in(environment, number, prefix)
        for number, prefix in prefixes.items()
        if environment.get(f"{prefix}ISSUER")
    }


def provider_in(environment: Mapping[str, str], number: int, prefix: str) -> Provider:
    issuer = environment[f"{prefix}ISSUER"]
    address = urlsplit(issuer)
    if not address.hostname or address.scheme not in ({"http", "https"} if address.hostname in LOOPBACK else {"https"}):
        raise ImproperlyConfigured(f"{prefix}ISSUER is {issuer!r}. Set it to the provider's https:// address.")
    for name in ("CLIENT_ID", "CLIENT_SECRET"):
        if not environment.get(prefix + name):
            raise ImproperlyConfigured(f"{prefix}ISSUER is set, so set {prefix}{name} too.")
    return Provider(
        number,
        environment.get(f"{prefix}NAME") or address.hostname,
        issuer,
        environment[f"{prefix}CLIENT_ID"],
        environment[f"{prefix}CLIENT_SECRET"],
        environment.get(f"{prefix}ORGANISATIONS", "").replace(",", " ").split(),
        environment.get(f"{prefix}TRUST_EMAIL") == "1",
    )
