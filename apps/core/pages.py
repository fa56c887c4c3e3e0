"""The steps that most views share."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar

from django.contrib import messages
from django.db.models import Model, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.core import audit
from apps.core.access import Request
from apps.core.detours import sent_from
from apps.core.forms.base import Conventions

Row = TypeVar("Row", bound=Model)


@dataclass(frozen=True)
class Link:
    label: StrOrPromise
    url: str


def get_visible(request: Request, source: type[Row] | QuerySet[Row], pk: object) -> Row:
    """Another organisation's record is as absent as one that never was."""
    rows: Any = source if isinstance(source, QuerySet) else source._default_manager
    valid = str(pk).isascii() and str(pk).isdecimal() and len(str(pk)) < 19
    found = get_object_or_404(rows.visible_to(request.user), pk=pk if valid else 0)
    audit.note_opening(found)
    return found


def asked_for(request: Request, model: type[Row], name: str) -> Row | None:
    """The record whose id is in the query string, if one is."""
    return get_visible(request, model, request.GET[name]) if request.GET.get(name) else None


def back_to(record: Any) -> Link:
    return Link(str(record), record.get_absolute_url())


def form_page(
    request: HttpRequest,
    form: Conventions,
    save: Callable[[], object],
    *,
    title: StrOrPromise,
    action: StrOrPromise,
    back: Link | None = None,
    done: StrOrPromise = "",
    template: str = "core/form_page.html",
    is_detour: bool = False,
    **context: object,
) -> HttpResponse:
    """Shows the form until it is valid and `save` accepts it, then goes to what `save` returned, or else back.

    With `is_detour`, saving and cancelling both lead to the page that sent the user here, if one did.
    The default template also takes `intro`, `warning`, `conditions` and `danger`.
    """
    if origin := is_detour and sent_from(request):
        back = Link(_("Back to where you were"), origin)
    if form.is_valid():
        with form.catching():
            saved: Any = save()
        if not form.errors:
            if done:
                messages.success(request, done)
            if isinstance(saved, HttpResponse):
                return saved
            has_page = isinstance(saved, str) or hasattr(saved, "get_absolute_url")
            return redirect(origin or (saved if has_page else back.url if back else "/"))
    return render(request, template, {"form": form, "title": title, "action": action, "back": back, **context})


def settings_link() -> Link:
    return Link(_("Settings"), reverse("core:settings"))
