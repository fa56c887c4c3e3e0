from typing import Any

from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import render
from django_stubs_ext import StrOrPromise

from apps.core.access import Request
from apps.core.pages import back_to


def cannot(request: Request, title: StrOrPromise, error: ValidationError, record: Any) -> HttpResponse:
    """In place of a form that could never be saved."""
    return render(
        request, "enforcement/cannot.html", {"title": title, "reasons": error.messages, "back": back_to(record)}
    )
