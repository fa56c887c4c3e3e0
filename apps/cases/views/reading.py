from collections.abc import Iterator
from typing import Any

from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.areas.selectors import applied_at
from apps.cases import selectors
from apps.cases.filters import CaseFilters
from apps.cases.models import Case, Entry
from apps.core import attachments
from apps.core.access import Request, allow
from apps.core.lists import Column, list_page
from apps.core.pages import Link, get_visible
from apps.core.roles import Permission
from apps.core.text import display
from apps.facilities.models import Facility

COLUMNS = [
    Column(_("Case number"), "number", sort="number"),
    Column(_("Title of the case"), "title", sort="title", link=True),
    Column(_("Kind of source"), "source_kind", sort="source_kind"),
    Column(_("Facility"), "facility", on_page=False),
    Column(_("Place of the source"), "address", on_page=False),
    Column(_("Officer in charge"), "assignee", sort="assignee__name"),
    Column(_("Opened on"), "opened_on", sort="opened_on"),
    Column(_("Next deadline"), "next_due_on", sort="next_due_on"),
    Column(_("State"), "state", sort="state", tone=lambda case: case.tone),
    Column(_("Ended on"), "ended_on", on_page=False),
    Column(_("Outcome"), "outcome", on_page=False),
]


@allow(Permission.VIEW_RECORDS)
def case_list(request: Request) -> HttpResponse:
    cases = selectors.with_next_deadline(Case.objects.visible_to(request.user)).select_related("assignee", "facility")
    may_open = request.user.can(Permission.LOG_COMPLAINTS)
    return list_page(
        request,
        cases.order_by("-opened_on", "-pk"),
        CaseFilters,
        COLUMNS,
        title=_("Cases"),
        empty=_("A case is the file on one source of odor. Most begin with a complaint."),
        action=Link(_("Open a case"), reverse("cases:create")) if may_open else None,
        template="cases/list.html",
    )


def map_points(case: Case, entries: list[Entry]) -> Iterator[dict[str, Any]]:
    if place := case.place:
        site = case.facility and case.facility.current
        link = {"kind": "facility", "url": site.get_absolute_url()} if site else {"kind": "place"}
        yield {"lat": place[0], "lon": place[1], "label": str(site or case.title), **link}
    for entry in entries:
        if entry.visit and entry.visit.point:
            yield {"lat": entry.visit.lat, "lon": entry.visit.lon, "label": display(entry.at), "kind": "visit"}


@allow(Permission.VIEW_RECORDS)
def detail(request: Request, case_id: int) -> HttpResponse:
    case = get_visible(request, Case.objects.select_related("facility", "assignee", "organisation"), case_id)
    entries = list(selectors.timeline(case))
    site = case.facility and case.facility.current
    context = {
        "title": str(case),
        "back": Link(_("Cases"), reverse("cases:list")),
        "case": case,
        "facility": site,
        "applied": applied_at(case.organisation, case.place, timezone.localdate()),
        "entries": entries,
        "merged": case.merged.all(),
        "deadlines": selectors.counted_down(
            selectors.pending_deadlines(case.organisation).filter(case=case), case.organisation
        ),
        "points": list(map_points(case, entries)),
        "outlines": [{"geometry": site.outline, "label": site.name}] if site and site.outline else [],
        "may_work": case.is_open and request.user.can(Permission.HANDLE_CASES),
    }
    return render(request, "cases/detail.html", context)


@allow(Permission.VIEW_RECORDS)
def facility_panel(request: Request, facility_id: int) -> HttpResponse:
    facility = get_visible(request, Facility, facility_id)
    cases = selectors.cases_about(facility).visible_to(request.user).select_related("assignee")
    return render(request, "cases/_facility_panel.html", {"facility": facility, "cases": cases})


@allow(Permission.VIEW_RECORDS)
def attachment(request: Request, entry_id: int, attachment_id: int) -> FileResponse:
    return attachments.serve(get_object_or_404(get_visible(request, Entry, entry_id).attachments, pk=attachment_id))
