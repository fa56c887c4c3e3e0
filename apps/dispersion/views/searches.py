from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from apps.complaints.filters import ComplaintFilters
from apps.complaints.models import Complaint
from apps.complaints.selectors import counted
from apps.complaints.selectors.records import map_points
from apps.core.access import Request, allow
from apps.core.lists import Column, list_page
from apps.core.pages import Link, back_to, form_page, get_visible
from apps.core.roles import Permission
from apps.dispersion import charts, facts
from apps.dispersion.filters import SearchFilters
from apps.dispersion.forms.computations import SearchForm
from apps.dispersion.models import Search, Station
from apps.dispersion.selectors import maps
from apps.dispersion.selectors.candidates import Candidate, candidates_of, places_of, smells_of
from apps.dispersion.selectors.reports import reports_in
from apps.dispersion.services import searches
from apps.dispersion.views import common
from apps.dispersion.views.common import LIST_TEMPLATE, MOST_POINTS, STATE_COLUMNS, link, officers_link
from odorcalc.dispersion.likely import FINDINGS

MOST_SHOWN = 30
PLACE_LABELS = (_("A possible place"), _("A likely place"), _("The likeliest place"))
COLUMNS = [
    Column(_("Name"), str, link=True),
    Column(_("Result"), lambda search: search.outcome),
    *STATE_COLUMNS,
]


@allow(Permission.VIEW_RECORDS)
def search_list(request: Request) -> HttpResponse:
    return list_page(
        request,
        Search.objects.visible_to(request.user).select_related("case", "job").defer("places"),
        SearchFilters,
        COLUMNS,
        title=_("Likely sources"),
        empty=_("The wind at the complaints can show which facility they point to."),
        action=officers_link(request, _("Find likely sources"), "new_search"),
        template=LIST_TEMPLATE,
    )


@allow(Permission.HANDLE_CASES)
def new(request: Request) -> HttpResponse:
    """The complaints are chosen with the filters of their own list."""
    chosen = ComplaintFilters(request.GET, Complaint.objects.visible_to(request.user), request=request)
    complaints: Any = chosen.rows()
    case = chosen.form.cleaned_data.get("case")
    form = SearchForm.of(request)
    placed = [report for report in reports_in(complaints) if report.point]
    return form_page(
        request,
        form,
        lambda: searches.start_search(complaints, by=request.user, case=case, **form.changes),
        title=_("Find likely sources"),
        intro=_("Facilities are ranked by how much more often they were upwind at the complaints than at other times."),
        action=_("Find likely sources"),
        back=back_to(case) if case else link(_("Likely sources"), "searches"),
        template="dispersion/search_form.html",
        filters=chosen.form,
        is_filtered=chosen.form.has_changed(),
        case=case,
        count=counted(complaints).count(),
        days=len({timezone.localdate(report.at) for report in placed}),
        listed=Link(_("See these complaints"), f"{reverse('complaints:list')}?{request.GET.urlencode()}"),
        has_station=Station.objects.visible_to(request.user).filter(is_active=True).exists(),
    )


@allow(Permission.VIEW_RECORDS)
def detail(request: Request, search_id: int) -> HttpResponse:
    search = get_visible(request, Search, search_id)
    context = {"title": str(search), "back": link(_("Likely sources"), "searches"), **facts.about_search(search)}
    if search.finished_at:
        candidates = candidates_of(search, MOST_SHOWN)
        places = places_of(search) if request.user.can(Permission.SEE_COMPLAINANTS) else None
        complaints = Complaint.objects.visible_to(request.user).filter(pk__in=search.complaints.values("pk"))
        findings: Any = FINDINGS
        context |= {
            "summary": findings[search.finding],
            "candidates": candidates,
            "unshown": len(search.ranking[MOST_SHOWN:]),
            "smells": smells_of(search),
            "outlines": _outlines(places) if places else [],
            "points": [*map_points(request.user, complaints, MOST_POINTS), *map(_point, candidates)],
            "roses": [
                charts.rose(search.tallies["complaints"], str(_("Hours with a complaint"))),
                charts.rose(search.tallies["all"], str(_("All hours"))),
            ],
        }
    return render(request, "dispersion/search.html", context)


def _outlines(places: dict[str, Any]) -> list[dict[str, Any]]:
    bands = [
        {"geometry": band["geometry"], "kind": f"band-{number}", "legend": label}
        for band, number, label in zip(places["bands"], (1, 3, 5), PLACE_LABELS, strict=True)
        if band["geometry"]["coordinates"]
    ]
    return [*bands, {"geometry": places["edge"], "kind": "boundary"}]


def _point(candidate: Candidate) -> dict[str, Any]:
    site = candidate.facility
    return {"lat": site.lat, "lon": site.lon, "kind": "facility", "label": site.name, "url": site.get_absolute_url()}


@allow(Permission.VIEW_RECORDS)
def progress(request: Request, search_id: int) -> HttpResponse:
    return common.show_progress(request, get_visible(request, Search, search_id))


@allow(Permission.HANDLE_CASES)
@require_POST
def cancel(request: Request, search_id: int) -> HttpResponse:
    return common.cancel(request, get_visible(request, Search, search_id))


@allow(Permission.SEE_COMPLAINANTS)
def geojson(request: Request, search_id: int) -> HttpResponse:
    search = get_visible(request, Search, search_id)
    if not (places := places_of(search)):
        raise Http404
    common.log_export(request, search)
    return common.json_download(maps.places_as_geojson(str(search), places), f"likely-places-{search_id}.geojson")
