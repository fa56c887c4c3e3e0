from typing import Any

from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.http import url_has_allowed_host_and_scheme
from django_stubs_ext import StrOrPromise

from apps.core.access import Request
from apps.core.pages import back_to


def cannot(request: Request, title: StrOrPromise, error: ValidationError, record: Any) -> HttpResponse:
    """In place of a form that could never be saved."""
    return render(
        request, "enforcement/cannot.html", {"title": title, "reasons": error.messages, "back": back_to(record)}
    )


def return_url(request: Request) -> str:
    url = request.GET.get("next", "")
    return url if url.startswith("/") and url_has_allowed_host_and_scheme(url, allowed_hosts=None) else ""
