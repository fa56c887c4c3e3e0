"""Signing in through an OpenID Connect provider."""

import logging
from importlib import import_module

from django.conf import settings
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET
from django_stubs_ext import StrOrPromise

from apps.core.access import before_sign_in
from apps.core.providers import Provider, ProviderError
from apps.core.services import signing_in
from apps.core.views.entry import enter, next_page

logger = logging.getLogger(__name__)

# By name, so that Authlib and its cryptography stay out of every start.
OPENID = "apps.core.openid"
FAILED = _("Signing in with %(provider)s did not work. Try again. If it goes on, tell whoever runs this server.")
UNKNOWN = _("Your account at %(provider)s matches no member of staff here. Ask your administrator to invite you.")


def provider_of(number: int) -> Provider:
    if number not in settings.OIDC_PROVIDERS:
        raise Http404
    return settings.OIDC_PROVIDERS[number]


def refuse(request: HttpRequest, provider: Provider, message: StrOrPromise, cause: object) -> HttpResponse:
    logger.warning("Nobody was signed in through %s: %s", provider.issuer, cause)
    messages.error(request, message % {"provider": provider.name})
    return redirect("core:sign_in")


@before_sign_in
@never_cache
@require_GET
def leave(request: HttpRequest, number: int) -> HttpResponse:
    provider = provider_of(number)
    try:
        response = import_module(OPENID).send_to(provider, request)
    except ProviderError as error:
        return refuse(request, provider, FAILED, error)
    request.session["next"] = next_page(request)
    return response


@before_sign_in
@never_cache
@require_GET
def come_back(request: HttpRequest, number: int) -> HttpResponse:
    provider = provider_of(number)
    try:
        identity = import_module(OPENID).identity_from(provider, request)
    except ProviderError as error:
        return refuse(request, provider, FAILED, error)
    user = signing_in.user_with_identity(identity, provider)
    if user is None:
        cause = "It matches no member of staff." if identity.email else "It gave no verified email address."
        return refuse(request, provider, UNKNOWN, cause)
    return enter(request, user, provider.name, request.session.pop("next", "/"))
