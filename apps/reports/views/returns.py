from collections.abc import Iterator, Mapping
from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from apps.cases.models import Case
from apps.complaints.models import Complaint
from apps.core import exports
from apps.core.access import Request, allow
from apps.core.models import Organisation, User
from apps.core.pages import Link, form_page
from apps.core.roles import Permission
from apps.core.text import display
from apps.reports import services, tables
from apps.reports.forms import CloseForm, ReopenForm, SharingForm
from apps.reports.selectors.records import named
from apps.reports.selectors.returns import Returns, fingerprint, municipalities_of, summed
from apps.reports.tally import Figures
from apps.reports.views.common import address, chosen_year, log_export, record_rows, records_page
from apps.reports.workbook import Rows, as_workbook
from apps.reports.years import period_of, this_year, year_name

MOST_IN_THE_CHECK = 5
# What a prefecture sees first of each municipality.
HEADLINES = [
    "sources.all.all",
    "handling.settled.all",
    "handling.carried.all",
    "measures.inspections.all",
    "measures.guidance.all",
    "measures.recommendations.all",
]


def usual_year(user: User) -> int:
    """Last year, as that is the one to send, unless the records only begin in this one."""
    now, cases = period_of(this_year()), Case.objects.visible_to(user)
    has_earlier = (
        cases.filter(opened_on__lt=now.first).exists()
        or Complaint.objects.visible_to(user).filter(received_at__lt=now.start).exists()
    )
    is_first_year = not has_earlier and user.organisation.kind == Organisation.Kind.MUNICIPALITY and cases.exists()
    return this_year() if is_first_year else this_year() - 1


def own_returns(request: Request) -> tuple[Returns, dict[str, Any]]:
    year, form = chosen_year(request, usual_year(request.user))
    context = {"year": year, "year_name": year_name(year), "year_form": form, "title": _("Yearly returns")}
    return Returns(request.user.organisation, year), context


def back_to_returns(year: int) -> Link:
    return Link(_("Yearly returns"), address("returns", year))


def laid_out(figures: Figures, now: Figures | None = None, year: int | None = None) -> list[dict[str, object]]:
    """`now` is shown where it differs. With a `year`, each figure opens its records."""

    def cell(key: str) -> dict[str, object]:
        count = figures.get(key, 0)
        today = count if now is None else now.get(key, 0)
        url = address("return_records", year, figure=key) if year and count else ""
        return {"count": count, "url": url, "now": today, "has_changed": today != count}

    def rows(table: tables.Table) -> list[tuple[str, object, list[dict[str, object]]]]:
        return [
            (row, label, [cell(table.key_of(row, column)) for column in table.columns])
            for row, label in table.rows.items()
        ]

    return [{"survey": each, "tables": [(table, rows(table)) for table in each.tables]} for each in tables.SURVEYS]


def standing(returns: Returns) -> str:
    if returns.closed:
        return _("As sent on %(day)s") % {"day": display(returns.closed.sent_on)}
    return _("Not closed: counted on %(day)s") % {"day": display(timezone.localdate())}


def workbook(
    request: Request, whose: object, year: int, told: str, figures: Figures, lists: Mapping[str, Rows]
) -> HttpResponse:
    name = f"{_('Yearly returns')} {whose} {year_name(year)}"
    log_export(request, name)
    content = as_workbook([f"{whose} {year_name(year)}", told], figures, lists)
    return exports.download(content, f"{name}.xlsx", exports.XLSX_TYPE)


def rows_behind(request: Request, returns: Returns) -> Iterator[list[object]]:
    yield [_("Figure"), *next(record_rows([]))]
    names = tables.names_of(*tables.TABLES)
    for table in tables.TABLES:
        # A total's records are those of its parts.
        columns = [column for column in table.columns if column != "all"] or ["all"]
        for key in (table.key_of(row, column) for row in table.rows if row != "all" for column in columns):
            _heading, *rows = record_rows(named(request.user, returns.tally.behind(key)))
            yield from ([names[key], *row] for row in rows)


@allow(Permission.VIEW_RECORDS)
def own(request: Request) -> HttpResponse:
    returns, context = own_returns(request)
    if request.GET.get("export") == "xlsx":
        lists = {_("Records"): rows_behind(request, returns)}
        return workbook(request, returns.organisation, returns.year, standing(returns), returns.figures, lists)
    now, organisation = returns.now.tally.figures, returns.organisation
    context |= {
        "returns": returns,
        "standing": standing(returns),
        "surveys": laid_out(returns.figures, now, returns.year),
        "has_changed": now != returns.figures,
        "lacking": sum(returns.now.lacks.figures.values()),
        "has_ended": returns.year < this_year(),
        "seen": fingerprint(returns.figures),
        "shared_with": {organisation.prefecture, services.sharing_of(request.user).prefecture} - {None},
        "may_share": organisation.kind == Organisation.Kind.MUNICIPALITY
        and request.user.can(Permission.SET_UP_CASEWORK)
        and Organisation.objects.filter(kind=Organisation.Kind.PREFECTURE).exists(),
    }
    return render(request, "reports/returns.html", context)


@allow(Permission.VIEW_RECORDS)
def records(request: Request) -> HttpResponse:
    returns, _context = own_returns(request)
    key, year = request.GET.get("figure", "sources.all.all"), returns.year
    if title := tables.names_of(*tables.TABLES).get(key):
        found, back, intro = returns.tally.behind(key), back_to_returns(year), standing(returns)
    elif title := tables.names_of(tables.LACKS).get(key):
        found, back = returns.now.lacks.behind(key), Link(tables.LACKS.title, address("check", year))
        title, intro = map(str, tables.CURES[key.split(".")[1]])
    else:
        raise Http404
    return records_page(request, found, year=year, title=title, back=back, intro=intro)


@allow(Permission.VIEW_RECORDS)
def check(request: Request) -> HttpResponse:
    returns, context = own_returns(request)
    context["lacks"] = [
        {
            "label": label,
            "cure": cure,
            "count": len(found),
            "records": list(named(request.user, found[:MOST_IN_THE_CHECK])),
            "url": address("return_records", returns.year, figure=tables.LACKS.key_of(what)),
        }
        for what, (label, cure) in tables.CURES.items()
        if (found := returns.now.lacks.behind(tables.LACKS.key_of(what)))
    ]
    return render(request, "reports/check.html", context)


@allow(Permission.HANDLE_CASES)
def close(request: Request) -> HttpResponse:
    returns, _context = own_returns(request)
    form = CloseForm.of(request, initial={"seen": request.GET.get("seen") or fingerprint(returns.figures)})
    return form_page(
        request,
        form,
        lambda: services.close_year(returns.year, by=request.user, **form.cleaned_data),
        title=_("Close the returns: %(year)s") % {"year": year_name(returns.year)},
        intro=_("Close the year once you have sent its figures. They are then kept, whatever becomes of the records."),
        warning=_("Some records still lack something. You can close the year all the same.")
        if returns.now.lacks.records
        else "",
        action=_("Close the year"),
        back=back_to_returns(returns.year),
        done=_("The year is closed."),
    )


@allow(Permission.HANDLE_CASES)
def reopen(request: Request) -> HttpResponse:
    year, form = own_returns(request)[0].year, ReopenForm.of(request)
    return form_page(
        request,
        form,
        lambda: services.reopen_year(year, by=request.user, **form.cleaned_data),
        title=_("Reopen the returns: %(year)s") % {"year": year_name(year)},
        intro=_("For sending corrected figures. Those that were sent before stay on record."),
        action=_("Reopen the year"),
        back=back_to_returns(year),
    )


@allow(Permission.VIEW_RECORDS)
def earlier(request: Request) -> HttpResponse:
    """The workbook of figures that were sent, and later reopened."""
    returns, _context = own_returns(request)
    sent = next((each for each in returns.closings if str(each.pk) == request.GET.get("closing")), None)
    if sent is None:
        raise Http404
    told = _("As sent on %(day)s") % {"day": display(sent.sent_on)}
    return workbook(request, returns.organisation, returns.year, told, sent.figures, {})


@allow(Permission.SET_UP_CASEWORK)
def share(request: Request) -> HttpResponse:
    sharing = services.sharing_of(request.user)
    form = SharingForm.of(request, instance=sharing)
    return form_page(
        request,
        form,
        lambda: services.share_totals(form.cleaned_data["prefecture"], by=request.user),
        title=_("Share your totals"),
        intro=_(
            "The prefecture sees the figures of your returns, for every year, and none of the records behind them."
        ),
        action=_("Save"),
        back=Link(_("Yearly returns"), reverse("reports:returns")),
        record=sharing,
    )


def side_by_side(everyone: list[Returns]) -> Iterator[list[object]]:
    total = summed(everyone)
    yield [_("Figure"), tables.TOTAL["all"], *(each.organisation for each in everyone)]
    yield [_("State"), "", *map(standing, everyone)]
    for key, name in tables.names_of(*tables.TABLES).items():
        yield [name, total.get(key, 0), *(each.figures.get(key, 0) for each in everyone)]


@allow(Permission.VIEW_RECORDS)
def municipalities(request: Request) -> HttpResponse:
    returns, context = own_returns(request)
    year, granted = returns.year, municipalities_of(request.user)
    if code := request.GET.get("municipality"):
        everyone = [Returns(get_object_or_404(granted, code=code), year)]
        whose, told = str(everyone[0].organisation), standing(everyone[0])
        context["back"] = Link(_("Municipalities"), address("municipalities", year))
    else:
        everyone = [Returns(each, year) for each in granted]
        counts = {"closed": sum(bool(each.closed) for each in everyone), "all": len(everyone)}
        whose, told = _("All municipalities"), _("Closed by %(closed)s of %(all)s") % counts
    total = summed(everyone)
    if request.GET.get("export") == "xlsx":
        return workbook(request, whose, year, told, total, {_("Municipalities"): side_by_side(everyone)})
    names = {table.key_of(row): label for table in tables.TABLES for row, label in table.rows.items()}
    context |= {
        "code": code,
        "whose": whose,
        "standing": told,
        "headings": [pgettext("column", "New complaints"), *(names[key] for key in HEADLINES[1:])],
        "rows": [(each, [each.figures.get(key, 0) for key in HEADLINES]) for each in everyone],
        "surveys": laid_out(total),
    }
    return render(request, "reports/municipalities.html", context)
