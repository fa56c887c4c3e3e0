from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db import transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import resolve, reverse
from django_stubs_ext import StrOrPromise

from apps.core.access import Request
from apps.core.conditions import Condition
from apps.core.forms.base import Conventions
from apps.core.pages import Link, back_to, form_page
from apps.core.roles import Permission

VIEW, RUN, MINISTER = Permission.VIEW_LICENSING, Permission.RUN_LICENSING, Permission.ACT_FOR_MINISTER


def link(label: StrOrPromise, name: str, *args: object) -> Link:
    return Link(label, reverse(f"licensing:{name}", args=args))


def link_for(request: Request, permission: Permission, label: StrOrPromise, name: str) -> Link | None:
    return link(label, name) if request.user.can(permission) else None


def shown_to(request: Request, conditions: Iterable[Condition]) -> list[Condition]:
    """Without the links to pages that the user may not open, or can only read."""

    def may_mend(url: str) -> bool:
        access = resolve(url.partition("?")[0]).func.access  # type: ignore[attr-defined]
        return request.user.can(RUN if access == VIEW else access)

    return [each if each.mend_url and may_mend(each.mend_url) else replace(each, mend_url="") for each in conditions]


def press(request: HttpRequest, do: Callable[[], object], back: Any, done: StrOrPromise = "") -> HttpResponse:
    """For a lone button. It goes to the address that `do` returns, or else back, with any refusal as a message."""
    try:
        with transaction.atomic():
            result = do()
    except ValidationError as error:
        for message in error.messages:
            messages.error(request, message)
        return redirect(back)
    if done:
        messages.success(request, done)
    return redirect(result if isinstance(result, str) else back)


def step_page(
    request: Request,
    form: Conventions,
    service: Callable[..., object],
    record: Any,
    title: StrOrPromise,
    *,
    back: Any = None,
    **context: Any,
) -> HttpResponse:
    """A form whose answers go to a service, after the record. Its button repeats its title."""
    context = {"title": title, "action": title, "back": back_to(back or record), **context}
    return form_page(request, form, lambda: service(record, by=request.user, **form.changes), **context)
