"""A list page: search, filters, sorting, paging, export, and an empty state that leads on."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cache
from html import escape
from itertools import starmap
from typing import Any

import django_filters
from django import forms
from django.core.paginator import Page, Paginator
from django.db.models import F, Model, Q, QuerySet
from django.forms.utils import flatatt
from django.http import HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.safestring import SafeString, mark_safe
from django.utils.text import Truncator
from django.utils.translation import get_language
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.core import audit, bigrams, exports, search
from apps.core.access import Request
from apps.core.forms.base import prepare_field
from apps.core.pages import Link
from apps.core.text import both, display

PAGE_SIZE = 50
LONGEST_CELL = 120
LONGEST_UNBROKEN_CELL = 18


def choice_labels(row: Any, name: str) -> dict[object, str]:
    """Empty unless the field has choices. Django's `get_…_display` translates every one of them at each call."""
    model: Any = type(row)
    return translated_choices(model, name, get_language()) if hasattr(model, f"get_{name}_display") else {}


@cache
def translated_choices(model: Any, name: str, language: str) -> dict[object, str]:
    return {value: str(label) for value, label in model._meta.get_field(name).flatchoices}


@dataclass(frozen=True)
class Column:
    label: StrOrPromise
    # An attribute's dotted path, or a function of the row. A choice shows as its label.
    value: str | Callable[[Any], object]
    sort: str = ""
    # True links to the row's own page.
    link: bool | Callable[[Any], str] = False
    # Makes the value a badge: good, bad, warn, info or plain.
    tone: Callable[[Any], str] | None = None
    on_page: bool = True
    exported: bool = True
    # The page groups its thousands. An export keeps the bare number.
    is_amount: bool = False

    def value_of(self, row: Any) -> object:
        if callable(self.value):
            found = self.value(row)
        else:
            found = row
            for name in self.value.split("."):
                if found is None:
                    break
                labels = choice_labels(found, name)
                found = getattr(found, name)
                found = labels.get(found, found) if labels else found
        return (_("Yes") if found else _("No")) if isinstance(found, bool) else found

    def cell(self, row: Any) -> dict[str, Any]:
        url = self.link(row) if callable(self.link) else row.get_absolute_url() if self.link else ""
        value = self.value_of(row)
        if self.is_amount and isinstance(value, int):
            value = f"{value:,}"
        shown = value if isinstance(value, str) else display(value)
        return {"label": self.label, "text": shown, "url": url, "tone": self.tone(row) if self.tone else ""}


def row_html(labels: Sequence[str], cells: Sequence[dict[str, Any]]) -> SafeString:
    """A template would take most of the page's time over its hundreds of cells. `labels` are already escaped."""
    written = []
    for label, cell in zip(labels, cells, strict=True):
        text, url, tone = cell["text"], cell["url"], cell["tone"]
        if text and url:
            content = f'<a href="{escape(url)}">{escape(text)}</a>'
        elif text and tone:
            content = f'<span class="badge {escape(tone)}">{escape(text)}</span>'
        else:
            content = escape(text if len(text) <= LONGEST_CELL else Truncator(text).chars(LONGEST_CELL))
        is_short = len(text) <= LONGEST_UNBROKEN_CELL and not tone
        written.append(f"""<td data-label="{label}"{' class="short"' if is_short else ""}>{content}</td>""")
    return mark_safe("".join(written))


class QuickSelect(forms.Select):
    """Django renders a template for each option."""

    def render(self, name: str, value: Any, attrs: dict[str, Any] | None = None, renderer: Any = None) -> SafeString:
        chosen = self.format_value(value) or [""]

        def option(value: object, label: Any) -> str:
            if isinstance(label, list | tuple):
                return f'<optgroup label="{escape(str(value))}">{"".join(starmap(option, label))}</optgroup>'
            text = "" if value is None else str(value)
            return f'<option value="{escape(text)}"{" selected" * (text in chosen)}>{escape(str(label))}</option>'

        opening = flatatt({"name": name, **self.build_attrs(self.attrs, attrs)})
        return mark_safe(f"<select{opening}>{''.join(starmap(option, self.choices))}</select>")


class Filters(django_filters.FilterSet):
    """Serves a list page and its API alike. `q` looks in `search_fields`, which hold search keys."""

    search_fields: Sequence[str] = ("search_text",)
    q = django_filters.CharFilter(label=_("Search"), method="search", widget=forms.SearchInput)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        user = getattr(self.request, "user", None)
        for each in self.filters.values():
            # Making the OpenAPI schema leaves a field with no label cached on the class.
            vars(each).pop("_field", None)
        self.form.label_suffix = ""
        for field in self.form.fields.values():
            field.help_text = ""
            prepare_field(field, user if user and user.is_authenticated else None)
            if type(field.widget) is forms.Select:
                field.widget = QuickSelect(field.widget.attrs, field.widget.choices)

    def search(self, rows: QuerySet[Any], name: str, query: str) -> QuerySet[Any]:
        return rows.filter(self.holding(rows.model, query, *self.search_fields))

    def holding(self, model: type[Model], query: str, *fields: str) -> Q:
        user = getattr(self.request, "user", None)
        if user is None or not user.is_authenticated:
            return search.matching(query, *fields)
        return search.found(model, user.organisation_id, query, *fields)

    def rows(self) -> QuerySet[Any]:
        """Nothing at all when a filter cannot be read, rather than a list that ignores it."""
        return self.qs if self.is_valid() else self.queryset.none()


def export(
    request: Request,
    title: StrOrPromise,
    rows: exports.Rows | Callable[[], exports.Rows],
    *,
    about: audit.Subject | None = None,
    dated: date | None = None,
) -> HttpResponse | None:
    """The rows as a file, where the links of `core/kit/export.html` ask for one. The first row is the heading."""
    if (extension := request.GET.get("export")) not in exports.FORMATS:
        return None
    summary = both(_("The list “%(title)s”"), title=title)
    audit.record(audit.Action.EXPORTED, about or request.user.organisation, summary, by=request.user)
    name = f"{title} {dated or timezone.localdate()}"
    return exports.table_download(rows() if callable(rows) else rows, name, extension)


def list_page(
    request: Request,
    rows: QuerySet[Any],
    filters: type[Filters],
    columns: Sequence[Column],
    *,
    title: StrOrPromise,
    empty: StrOrPromise,
    action: Link | None = None,
    template: str = "core/list_page.html",
    **context: object,
) -> HttpResponse:
    """The default template also takes `intro` and `back`."""
    chosen = filters(request.GET, rows, request=request)
    sort = request.GET.get("sort", "")
    found = chosen.rows()
    if sort.removeprefix("-") in {column.sort for column in columns if column.sort}:
        key = F(sort.removeprefix("-"))
        found = found.order_by((key.desc if sort.startswith("-") else key.asc)(nulls_last=True), "-pk")
    if download := export(request, title, exported_rows(found, [column for column in columns if column.exported])):
        return download

    shown = [column for column in columns if column.on_page]
    if request.GET.get("q") and bigrams.is_indexed(rows.model):
        page = page_of_hits(found, rows, request.GET.get("page"))
    else:
        page = Paginator(found, PAGE_SIZE).get_page(request.GET.get("page"))
    cells = [[column.cell(row) for column in shown] for row in page]
    labels = [escape(str(column.label)) for column in shown]
    listed = {
        "filters": chosen.form,
        "is_filtered": chosen.form.has_changed(),
        "headings": [heading(column, sort) for column in shown],
        "page": page,
        "cells": cells,
        "table_rows": [row_html(labels, row) for row in cells],
    }
    return render(request, template, {"title": title, "empty": empty, "action": action, **listed, **context})


def page_of_hits(found: QuerySet[Any], rows: QuerySet[Any], number: str | None) -> Page[Any]:
    """Searches once for the count and the page, and joins other tables for the page's rows alone."""
    page: Page[Any] = Paginator(list(found.values_list("pk", flat=True)), PAGE_SIZE).get_page(number)
    by_id = rows.order_by().in_bulk(page.object_list)
    page.object_list = [by_id[pk] for pk in page.object_list if pk in by_id]
    return page


def heading(column: Column, sort: str) -> dict[str, object]:
    order = {column.sort: "ascending", f"-{column.sort}": "descending"}.get(sort) if column.sort else None
    return {"label": column.label, "order": order, "next": f"-{column.sort}" if order == "ascending" else column.sort}


def exported_rows(rows: QuerySet[Any], columns: Sequence[Column]) -> Iterator[list[object]]:
    yield [column.label for column in columns]
    for row in rows.iterator(chunk_size=2000):
        yield [column.value_of(row) for column in columns]
