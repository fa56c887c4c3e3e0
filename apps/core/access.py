"""Every view says who may open it, with one of the decorators here."""

from collections.abc import Callable
from enum import StrEnum
from functools import wraps
from typing import Any, TypeVar

from django.conf import settings
from django.contrib.auth.views import redirect_to_login
from django.db import transaction
from django.http import HttpRequest, HttpResponseBase
from django.urls import reverse
from django.utils.cache import add_never_cache_headers
from django_htmx.http import HttpResponseClientRefresh
from django_htmx.middleware import HtmxDetails

from apps.core.models import User
from apps.core.roles import Permission

View = Callable[..., HttpResponseBase]
AnyView = TypeVar("AnyView", bound=View)


class Request(HttpRequest):
    """What a view behind `allow` receives."""

    user: User
    htmx: HtmxDetails


class Audience(StrEnum):
    SIGNING_IN = "signing_in"
    PUBLIC_SITE = "public_site"
    EVERY_SITE = "every_site"


def allow(permission: Permission) -> Callable[[View], View]:
    """For staff who have the permission. A request that writes is one transaction."""

    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: Request, *args: Any, **kwargs: Any) -> HttpResponseBase:
            if not request.user.is_authenticated:
                return HttpResponseClientRefresh() if request.htmx else redirect_to_login(request.get_full_path())
            request.user.require(permission)
            reads_only = request.method in {"GET", "HEAD"}
            response = (view if reads_only else transaction.atomic(view))(request, *args, **kwargs)
            add_never_cache_headers(response)
            return response

        guarded.access = permission  # type: ignore[attr-defined]
        return guarded

    return decorate


def open_to(audience: Audience) -> Callable[[AnyView], AnyView]:
    def decorate(view: AnyView) -> AnyView:
        view.access = audience  # type: ignore[attr-defined]
        return view

    return decorate


# On the staff's site, with no sign-in: the view checks a password or a private link itself.
before_sign_in = open_to(Audience.SIGNING_IN)
# For residents and operators. ODORCASE_PUBLIC_SITE turns these off, or serves them alone.
public_site = open_to(Audience.PUBLIC_SITE)
on_every_site = open_to(Audience.EVERY_SITE)


def staff_url(name: str, *args: object) -> str:
    """A whole address, for a mail or a paper. It never trusts the request's Host header."""
    return settings.BASE_URL + reverse(name, args=args)


def public_url(name: str, *args: object) -> str:
    return settings.PUBLIC_URL + reverse(name, args=args)
