import logging
import time
from collections.abc import Callable
from uuid import uuid4

from django.conf import settings
from django.http import HttpRequest, HttpResponseBase
from django.utils.functional import SimpleLazyObject

from odorcase.monitoring import logs, traffic

logger = logging.getLogger("odorcase.requests")

METHODS = {"GET", "HEAD", "POST", "PUT", "PATCH", "DELETE", "OPTIONS"}
PROBES = {"healthz", "metrics"}


class RequestMiddleware:
    """Gives each request an id, a line in the log and a place in the metrics."""

    def __init__(self, get_response: Callable[[HttpRequest], HttpResponseBase]) -> None:
        self.get_response = get_response

    def __call__(self, request: HttpRequest) -> HttpResponseBase:
        own_id = request.id = uuid4().hex  # type: ignore[attr-defined]
        token, started_at = logs.request_id.set(own_id), time.perf_counter()
        try:
            response = self.get_response(request)
            response["X-Request-ID"] = own_id
            note(request, response.status_code, time.perf_counter() - started_at)
            return response
        finally:
            logs.request_id.reset(token)


def note(request: HttpRequest, status: int, seconds: float) -> None:
    route = request.resolver_match.view_name if request.resolver_match else "none"
    if route in PROBES:
        return
    # Anyone can make up a method.
    method = request.method if request.method in METHODS else "OTHER"
    # Asking `request.user` for its id would load a user that the page had no need of.
    user = vars(request).get("user")
    if type(user) is SimpleLazyObject:
        user = vars(request).get("_cached_user")
    facts = {"method": method, "route": route, "status": status, "ms": round(seconds * 1000)}
    logger.info("Answered.", extra={"facts": facts | {"user": getattr(user, "pk", None)}})
    if settings.METRICS_TOKEN:
        traffic.tally.add(route, status, seconds)
