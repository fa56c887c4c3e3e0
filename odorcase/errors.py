import sys

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.template.loader import render_to_string
from django.utils.translation import gettext_lazy as _
from django.views import defaults

from apps.core.storage.folder import is_lack_of_space

INSUFFICIENT_STORAGE = 507
NO_SPACE = _("The server's disk is full, so this could not be completed. Tell the administrator, and try again later.")


def server_error(request: HttpRequest) -> HttpResponse:
    """Django calls this while it handles the error, whether a view or a middleware raised it."""
    if not is_lack_of_space(sys.exception()):
        return defaults.server_error(request)
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": NO_SPACE}, status=INSUFFICIENT_STORAGE)
    return HttpResponse(render_to_string("500.html", {"cause": NO_SPACE}), status=INSUFFICIENT_STORAGE)
