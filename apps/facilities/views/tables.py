"""The manual's tables and the textbook's deodorizing methods, to read."""

from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.core.access import Request, allow
from apps.core.pages import Link
from apps.core.roles import Permission
from apps.core.search import search_key
from apps.core.text import local
from odorcalc.emissions.deodorizing import METHODS
from odorcalc.emissions.manual import TABLES
from odorcalc.emissions.manual.table import Table
from odorcalc.emissions.processes import PROCESSES


def _mentions(table: Table, query: str) -> bool:
    words = [table.title, *(row.label for row in table.rows), *(column.label for column in table.columns)]
    key = search_key(*(each["ja"] for each in words), *(each["en"] for each in words))
    return all(search_key(word) in key for word in query.split())


def _back() -> Link:
    return Link(_("Emission factors"), reverse("facilities:tables"))


@allow(Permission.SIGNED_IN)
def tables(request: Request) -> HttpResponse:
    query = request.GET.get("q", "")
    found = [table for table in TABLES.values() if _mentions(table, query)]
    return render(request, "facilities/tables.html", {"title": _("Emission factors"), "tables": found, "query": query})


@allow(Permission.SIGNED_IN)
def table(request: Request, table_key: str) -> HttpResponse:
    if table_key not in TABLES:
        raise Http404
    found = TABLES[table_key]
    process = PROCESSES.get(table_key) or next((each for each in PROCESSES.values() if found in each.also), None)
    context = {"title": local(found.title), "table": found, "process": process, "back": _back()}
    return render(request, "facilities/table.html", context)


@allow(Permission.SIGNED_IN)
def methods(request: Request) -> HttpResponse:
    return render(
        request, "facilities/methods.html", {"title": _("Deodorizing methods"), "methods": METHODS, "back": _back()}
    )
