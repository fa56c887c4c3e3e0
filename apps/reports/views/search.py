from django.core.paginator import Paginator
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from apps.core.access import Request, allow
from apps.core.lists import PAGE_SIZE
from apps.core.roles import Permission
from apps.reports.forms import SearchForm
from apps.reports.selectors.search import first_hits, kinds_for


@allow(Permission.SIGNED_IN)
def search(request: Request) -> HttpResponse:
    form = SearchForm(request.GET)
    query = form.cleaned_data["q"] if form.is_valid() else ""
    context: dict[str, object] = {"title": _("Search"), "site_query": query, "problems": form.errors.get("q")}
    if query and (kind := kinds_for(request.user).get(request.GET.get("kind", ""))):
        page = Paginator(kind.found(request, query), PAGE_SIZE).get_page(request.GET.get("page"))
        hits = [kind.hit(row, request.user) for row in page]
        context |= {"page": page, "groups": [{"label": kind.label, "hits": hits}] if hits else []}
    elif query:
        context["groups"] = first_hits(request, query)
    return render(request, "reports/search.html", context)
