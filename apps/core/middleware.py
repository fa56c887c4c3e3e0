"""What holds for every request, whichever app answers it."""

from collections import Counter
from collections.abc import Callable
from time import time
from urllib.parse import urlsplit

from django.conf import settings
from django.contrib.auth.views import redirect_to_login
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase, HttpResponseNotFound, JsonResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _
from django_htmx.http import HttpResponseClientRefresh
from django_stubs_ext import StrOrPromise

from apps.core import audit, rates, sessions
from apps.core.access import Audience, View
from apps.core.models import User
from apps.core.roles import Permission
from apps.core.services import second_factors

SMALL_FORM_MB = 1
PUBLIC_UPLOAD_MB = 60
TOO_LARGE = _("What you sent is larger than %(limit)s MB, and nothing was saved. Send fewer or smaller files.")
TOO_OFTEN = _("Too many requests came from you in the last minute. Wait a minute, then try again.")
FACTOR_NEEDED = _("Your organisation requires a second factor. Set one up to go on.")


def content_security_policy() -> str:
    tiles = urlsplit(settings.MAP_TILES_URL.replace("{s}", "*"))
    tile_origin = f" {tiles.scheme}://{tiles.netloc}" if tiles.netloc else ""
    return (
        "default-src 'none'; script-src 'self'; style-src 'self'; font-src 'self'; connect-src 'self'; "
        f"img-src 'self' data: blob:{tile_origin}; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
    )


# A browser draws a PDF or a photo in a page of its own making, with styles of its own. No script runs in it.
POLICY_FOR_FILES = (
    "default-src 'none'; img-src 'self'; object-src 'self'; style-src 'unsafe-inline'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)


def refusal(request: HttpRequest, status: int, message: StrOrPromise) -> HttpResponse:
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": message}, status=status)
    return render(request, "public_base.html", {"title": _("It could not be sent"), "intro": message}, status=status)


class Middleware:
    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        return self.get_response(request)


class SiteMiddleware(Middleware):
    """Keeps the staff's site and the public one apart, and keeps pages from loading what is not ours."""

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        # PostgreSQL cannot hold this character, so nothing stored can match it.
        has_nul = "\x00" in request.path or "%00" in request.META.get("QUERY_STRING", "")
        response = HttpResponseNotFound() if has_nul else self.get_response(request)
        is_page = response.get("Content-Type", "").startswith("text/html")
        response.headers.setdefault(
            "Content-Security-Policy", content_security_policy() if is_page else POLICY_FOR_FILES
        )
        response.headers.setdefault("Permissions-Policy", "camera=(), microphone=(), geolocation=(self)")
        return response

    def process_view(self, request: HttpRequest, view: View, args: object, kwargs: object) -> None:
        audience = getattr(view, "access", None)
        hidden_by = "off" if audience == Audience.PUBLIC_SITE else "only"
        if audience != Audience.EVERY_SITE and hidden_by == settings.PUBLIC_SITE:
            raise Http404


class LimitsMiddleware(Middleware):
    """Refuses what is too large or comes too often, before its body is read: it stands above the check for forgery."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        super().__init__(get_response)
        # In this process alone. A shared count would cost each request a write.
        self.minute = 0
        self.requests: Counter[object] = Counter()

    def process_view(self, request: HttpRequest, view: View, args: object, kwargs: object) -> HttpResponse | None:
        is_stranger = settings.SESSION_COOKIE_NAME not in request.COOKIES or not request.user.is_authenticated
        if self.is_too_often(rates.address_of(request) if is_stranger else request.user.pk):
            response = refusal(request, 429, TOO_OFTEN)
            response["Retry-After"] = 60 - int(time()) % 60
            return response
        length = str(request.META.get("CONTENT_LENGTH") or 0)
        size_mb = int(length) / 2**20 if length.isdecimal() and len(length) < 20 else float("inf")
        access = getattr(view, "access", None)
        if size_mb > SMALL_FORM_MB and is_stranger and isinstance(access, Permission):
            return redirect_to_login(request.get_full_path())
        if size_mb > (limit_mb := largest_body_mb(request, access)):
            return refusal(request, 413, TOO_LARGE % {"limit": limit_mb})
        return None

    def is_too_often(self, sender: object) -> bool:
        if (minute := int(time() // 60)) != self.minute:
            self.minute, self.requests = minute, Counter()
        self.requests[sender] += 1
        return self.requests[sender] > settings.MOST_REQUESTS_A_MINUTE


def largest_body_mb(request: HttpRequest, access: object) -> int:
    if access in {Audience.SIGNING_IN, Audience.EVERY_SITE}:
        return SMALL_FORM_MB
    has_files = request.content_type == "multipart/form-data"
    if not has_files:
        return settings.DATA_UPLOAD_MAX_MEMORY_SIZE // 2**20
    return PUBLIC_UPLOAD_MB if access == Audience.PUBLIC_SITE else settings.LARGEST_UPLOAD_MB


class StaffMiddleware(Middleware):
    """Ends a session whose time is over, asks for a second factor where one is required, and keeps the audit log."""

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        with audit.witnessing(request) as witness:
            if settings.SESSION_COOKIE_NAME in request.COOKIES and isinstance(request.user, User):
                sessions.keep_or_end(request, request.user)
            response = self.get_response(request)
            # A fragment is part of a page, which was logged.
            if request.method == "GET" and response.status_code == 200 and not is_fragment(request, response):
                witness.log_reading()
            return response

    def process_view(self, request: HttpRequest, view: View, args: object, kwargs: object) -> HttpResponse | None:
        if isinstance(getattr(view, "access", None), Audience) or settings.SESSION_COOKIE_NAME not in request.COOKIES:
            return None
        user = request.user
        if not isinstance(user, User) or not user.organisation.requires_second_factor or second_factors.factor_of(user):
            return None
        if request.resolver_match and request.resolver_match.view_name == "core:set_up_second_factor":
            return None
        if request.path.startswith("/api/"):
            return refusal(request, 403, FACTOR_NEEDED)
        return HttpResponseClientRefresh() if "HX-Request" in request.headers else redirect("core:set_up_second_factor")


def is_fragment(request: HttpRequest, response: HttpResponseBase) -> bool:
    """The answer must be one too, or that header would hide any reading from the log."""
    if "HX-Request" not in request.headers or not isinstance(response, HttpResponse):
        return False
    return response.get("Content-Type", "").startswith("text/html") and not response.content.lstrip().startswith(
        b"<!doctype"
    )
