"""Rate limits and lockout. They are counted in the database, which every web process shares."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta
from ipaddress import IPv6Address, ip_address, ip_network
from typing import TypeVar

from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext_lazy as _
from rest_framework.settings import api_settings

from apps.core.models import Use

Found = TypeVar("Found")

LOCKOUT_TIME = timedelta(minutes=15)
WRONG_TRIES_FOR_A_NAME = 10
# A whole city hall may come from one address.
WRONG_TRIES_FROM_AN_ADDRESS = 100
LOCKED = _("There have been too many wrong tries. Wait 15 minutes, then try again.")


class TooManyError(Exception):
    pass


def address_of(request: HttpRequest) -> str:
    """Believes X-Forwarded-For only as far as the installation's own proxies wrote it."""
    hops = [hop.strip() for hop in request.headers.get("X-Forwarded-For", "").split(",") if hop.strip()]
    proxies = min(api_settings.NUM_PROXIES or 0, len(hops))
    try:
        address = ip_address(hops[-proxies] if proxies else request.META.get("REMOTE_ADDR", ""))
    except ValueError:
        return ""
    if isinstance(address, IPv6Address):
        # One household has a whole /64.
        return str(address.ipv4_mapped or ip_network((int(address), 64), strict=False))
    return str(address)


@dataclass(frozen=True)
class Allowance:
    name: str
    most: int
    period: timedelta = timedelta(hours=1)

    def key(self, who: object) -> str:
        return salted_hmac(f"allowance {self.name}", str(who), algorithm="sha256").hexdigest()

    def uses(self, who: object) -> QuerySet[Use]:
        return Use.objects.filter(key=self.key(who), counts_until__gt=timezone.now())

    def is_spent(self, who: object) -> bool:
        return self.uses(who).count() >= self.most

    def use(self, who: object) -> Use:
        if self.is_spent(who):
            raise TooManyError
        use = Use.objects.create(key=self.key(who), counts_until=timezone.now() + self.period)
        # Others may have passed the first check at the same moment.
        if self.uses(who).filter(pk__lte=use.pk).count() > self.most:
            use.delete()
            raise TooManyError
        return use


class Lockout:
    """Bounds the guessing of a secret. A name that has no account locks in the same way, and so reveals nothing."""

    def __init__(self, name: str, period: timedelta = LOCKOUT_TIME) -> None:
        self.for_a_name = Allowance(f"{name} by name", WRONG_TRIES_FOR_A_NAME, period)
        self.from_an_address = Allowance(f"{name} by address", WRONG_TRIES_FROM_AN_ADDRESS, period)

    def attempt(self, request: HttpRequest, name: str, check: Callable[[], Found]) -> Found:
        """Returns what `check` does, which is falsy for a wrong secret. Raises `TooManyError` without calling it."""
        if self.is_locked(name):
            raise TooManyError
        # A try counts as wrong until it proves right, so that tries sent together are all counted.
        from_here = self.from_an_address.use(address_of(request))
        self.for_a_name.use(name.casefold())
        if found := check():
            from_here.delete()
            self.unlock(name)
        return found

    def is_locked(self, name: str) -> bool:
        return self.for_a_name.is_spent(name.casefold())

    def unlock(self, name: str) -> None:
        self.for_a_name.uses(name.casefold()).delete()


def forget_old_uses() -> None:
    Use.objects.filter(counts_until__lte=timezone.now()).delete()
