from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from apps.core.access import Request, allow
from apps.core.roles import Permission
from apps.guides import library


@allow(Permission.SIGNED_IN)
def index(request: Request) -> HttpResponse:
    guides = [library.guide(name, get_language()) for name in library.READERS]
    own = [guide for guide in guides if guide.is_for(request.user)]
    context = {"title": _("Guides"), "own": own, "others": [guide for guide in guides if guide not in own]}
    return render(request, "guides/index.html", context)


@allow(Permission.SIGNED_IN)
def guide(request: Request, name: str) -> HttpResponse:
    if name not in library.READERS:
        raise Http404
    found = library.guide(name, get_language())
    back = {"url": reverse("guides:index"), "label": _("Guides")}
    context = {"title": found.title, "intro": found.summary, "guide": found, "back": back}
    return render(request, "guides/guide.html", context)
