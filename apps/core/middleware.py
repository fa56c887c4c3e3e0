from collections.abc import Callable
from urllib.parse import urlsplit

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponseBase, HttpResponseNotFound

from apps.core.access import Audience, View


def content_security_policy() -> str:
    tiles = urlsplit(settings.MAP_TILES_URL.replace("{s}", "*"))
    tile_origin = f" {tiles.scheme}://{tiles.netloc}" if tiles.netloc else ""
    return (
        f"default-src 'self'; img-src 'self' data: blob:{tile_origin}; "
        "base-uri 'none'; form-action 'self'; frame-ancestors 'self'"
    )


class SiteMiddleware:
    """Keeps the staff's site and the public one apart, and keeps pages from loading what is not ours."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        # PostgreSQL cannot hold this character, so nothing stored can match it.
        if "\x00" in request.path or "%00" in request.META.get("QUERY_STRING", ""):
            return HttpResponseNotFound()
        response = self.get_response(request)
        response.headers.setdefault("Content-Security-Policy", content_security_policy())
        return response

    def process_view(self, request: HttpRequest, view: View, args: object, kwargs: object) -> None:
        audience = getattr(view, "access", None)
        hidden_by = "off" if audience == Audience.PUBLIC_SITE else "only"
        if audience != Audience.EVERY_SITE and hidden_by == settings.PUBLIC_SITE:
            raise Http404
