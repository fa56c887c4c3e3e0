from collections.abc import Iterable
from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.utils.dates import MONTHS_3
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.cases.selectors import counted_down
from apps.complaints.grid import GRID_250_M
from apps.core.access import Request, allow
from apps.core.pages import Link
from apps.core.roles import Permission
from apps.reports import charts, tables
from apps.reports.selectors.dashboard import MONTHS, VISIT_TIMES, Dashboard
from apps.reports.views.common import address, chosen_year, records_page
from apps.reports.years import this_year, year_name

MOST_ROWS = 8
# The least count of each shade.
SHADES = ((5, "level-3"), (2, "level-2"), (1, "level-1"))


def headings(board: Dashboard) -> dict[str, tuple[str, tables.Labels]]:
    """Each table's title, and its rows in their order."""
    sites = {str(site.id): site.name for site in board.ledger.facilities.values()}
    return {
        "received": (_("Complaints received"), {"all": ""}),
        "new": (_("New complaints"), {"all": ""}),
        "month": (_("Complaints by month"), {str(month): str(MONTHS_3[month]).title() for month in MONTHS}),
        "source": (_("By source"), {row: tables.SOURCES[row] for row in board.rows_of("source")}),
        "district": (_("By neighbourhood"), {row: row or tables.TIMES["unknown"] for row in board.rows_of("district")}),
        "visit": (_("Time to the first visit"), VISIT_TIMES),
        "closing": (_("Time to closing"), {row: label for row, label in tables.TIMES.items() if row != "unknown"}),
        "facility": (_("Sources that come back"), sites),
    }


def pairs(board: Dashboard, table: str, rows: Iterable[tuple[str, object]]) -> list[charts.Pair]:
    def pair(row: str, label: object) -> charts.Pair:
        this, last = (f"{table}.{row}.{column}" for column in board.periods)
        this_url, last_url = (address("dashboard_records", board.year, figure=key) for key in (this, last))
        return charts.Pair(label, board.tally.count(this), board.tally.count(last), this_url, last_url)

    return [pair(row, label) for row, label in rows]


def hot_spots(board: Dashboard) -> list[dict[str, Any]]:
    legends = {"level-1": _("1 complaint"), "level-2": _("2 to 4"), "level-3": _("5 or more")}
    return [
        {
            "geometry": GRID_250_M.polygon(cell),
            "kind": (kind := next(kind for least, kind in SHADES if count >= least)),
            "legend": legends[kind],
            "label": ngettext("%(count)s complaint", "%(count)s complaints", count) % {"count": count},
        }
        for cell, count in board.hot_spots.most_common()
    ]


@allow(Permission.VIEW_RECORDS)
def dashboard(request: Request) -> HttpResponse:
    year, form = chosen_year(request, this_year())
    board = Dashboard(request.user.organisation, year)
    named = headings(board)

    def compared(table: str, most: int | None = None) -> dict[str, object]:
        title, rows = named[table]
        shown = pairs(board, table, list(rows.items())[:most])
        return {"title": title, "rows": charts.with_bars(shown), "more": len(rows) - len(shown)}

    months, returning = pairs(board, "month", named["month"][1].items()), board.returning[:MOST_ROWS]
    sites = pairs(board, "facility", ((str(each.facility.id), each.facility.name) for each in returning))
    context = {
        "title": _("Dashboard"),
        "year": year,
        "year_name": year_name(year),
        "year_form": form,
        "board": board,
        "totals": [pairs(board, table, [("all", named[table][0])])[0] for table in ("received", "new")],
        "medians": [
            (label, board.median_days(what, "this"), board.median_days(what, "last"))
            for what, label in (("visit", _("Days to the first visit")), ("closing", _("Days to closing")))
        ],
        "months": months,
        "chart": charts.columns(months),
        "comparisons": [
            compared("source"),
            compared("district", None if "districts" in request.GET else MOST_ROWS),
            compared("visit"),
            compared("closing"),
        ],
        "returning": list(zip(returning, sites, strict=True)),
        "overdue": counted_down(board.overdue[:MOST_ROWS], board.organisation),
        "overdue_count": board.overdue_cases(),
        "hot_spots": hot_spots(board),
        "unplaced": board.tally.count("received.all.this") - board.hot_spots.total(),
    }
    return render(request, "reports/dashboard.html", context)


@allow(Permission.VIEW_RECORDS)
def records(request: Request) -> HttpResponse:
    year, _form = chosen_year(request, this_year())
    board, key = Dashboard(request.user.organisation, year), request.GET.get("figure", "received.all.this")
    table, _dot, rest = key.partition(".")
    row, _dot, column = rest.rpartition(".")
    title, rows = headings(board).get(table, ("", {}))
    if row not in rows or column not in board.periods:
        raise Http404
    return records_page(
        request,
        board.tally.behind(key),
        year=year if column == "this" else year - 1,
        title=f"{title} / {rows[row]}" if rows[row] else title,
        back=Link(_("Dashboard"), address("dashboard", year)),
    )
