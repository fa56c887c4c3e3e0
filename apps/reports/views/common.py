from collections.abc import Iterable, Iterator, Sequence
from urllib.parse import urlencode

from django.core.paginator import Paginator
from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, pgettext

from apps.core import audit, exports
from apps.core.access import Request
from apps.core.lists import PAGE_SIZE
from apps.core.pages import Link
from apps.core.text import both
from apps.reports.forms import YearForm
from apps.reports.selectors.records import Named, named
from apps.reports.tally import Counted
from apps.reports.years import year_name


def chosen_year(request: Request, default: int) -> tuple[int, YearForm]:
    form = YearForm({"year": request.GET.get("year", default)})
    if not form.is_valid():
        raise Http404
    return form.cleaned_data["year"], form


def address(name: str, year: int, **query: object) -> str:
    return f"{reverse(f'reports:{name}')}?{urlencode({'year': year, **query})}"


def log_export(request: Request, title: str) -> None:
    summary = both(gettext_lazy("The list “%(title)s”"), title=title)
    audit.record(audit.Action.EXPORTED, request.user.organisation, summary, by=request.user)


def record_rows(records: Iterable[Named]) -> Iterator[list[object]]:
    yield [_("Kind of record"), _("Record"), _("Details"), _("Day counted"), pgettext("return", "Count")]
    for record in records:
        yield [record.kind_label, record.name, record.detail, record.day, record.times]


def records_page(
    request: Request, records: Sequence[Counted], *, year: int, title: str, back: Link, intro: object = ""
) -> HttpResponse:
    if (extension := request.GET.get("export")) in exports.FORMATS:
        log_export(request, title)
        name = f"{year_name(year)} {title.replace('/', '-')}"
        return exports.table_download(record_rows(named(request.user, records)), name, extension)
    page = Paginator(records, PAGE_SIZE).get_page(request.GET.get("page"))
    context = {
        "title": title,
        "year_name": year_name(year),
        "back": back,
        "intro": intro,
        "page": page,
        "records": list(named(request.user, page)),
        "total": sum(record.times for record in records),
    }
    return render(request, "reports/records.html", context)
