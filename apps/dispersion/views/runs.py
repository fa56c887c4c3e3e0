from datetime import timedelta
from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.utils import timezone, translation
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from apps.cases.models import Case
from apps.complaints.selectors.records import map_points
from apps.core.access import Request, allow
from apps.core.lists import Column, list_page
from apps.core.pages import back_to, form_page, get_visible
from apps.core.roles import Permission
from apps.dispersion import charts, facts
from apps.dispersion.filters import RunFilters
from apps.dispersion.forms.computations import RunForm, SubjectForm, WhatIfForm
from apps.dispersion.models import Run
from apps.dispersion.selectors import maps
from apps.dispersion.selectors.emissions import known_sources
from apps.dispersion.selectors.weather import period_of, stations_around
from apps.dispersion.services import runs
from apps.dispersion.views import common
from apps.dispersion.views.common import LIST_TEMPLATE, MOST_POINTS, STATE_COLUMNS, link, officers_link
from apps.facilities.models import Facility
from apps.letters.pdf import pdf_response, render_pdf

COLUMNS = [
    Column(_("Odor map"), "name", sort="name", link=True),
    Column(_("Item"), "item"),
    Column(_("Weather to use"), facts.weather_in_words),
    *STATE_COLUMNS,
]


@allow(Permission.VIEW_RECORDS)
def run_list(request: Request) -> HttpResponse:
    return list_page(
        request,
        Run.objects.visible_to(request.user).select_related("case", "job"),
        RunFilters,
        COLUMNS,
        title=_("Odor maps"),
        empty=_("A map shows where a facility's odor goes, in one hour or over a year."),
        action=officers_link(request, _("Draw an odor map"), "new_run"),
        template=LIST_TEMPLATE,
    )


@allow(Permission.HANDLE_CASES)
def new(request: Request) -> HttpResponse:
    """The facility and the item come first, as the sources' rates depend on both."""
    case = get_visible(request, Case, request.GET["case"]) if request.GET.get("case") else None
    back = back_to(case) if case else link(_("Odor maps"), "runs")
    subject = SubjectForm(request.GET if "item" in request.GET else None, user=request.user, initial=request.GET.dict())
    if not subject.is_valid():
        context = {"title": _("Draw an odor map"), "form": subject, "case": case, "back": back}
        return render(request, "dispersion/run_subject.html", context)
    facility, item = subject.cleaned_data["facility"], subject.cleaned_data["item"]
    form = RunForm.of(request, sources=known_sources(facility, item), item=item, initial=_usual_weather(facility))
    return form_page(
        request,
        form,
        lambda: runs.start_run(facility, form.sources, by=request.user, case=case, item=item, **form.changes),
        title=_("Draw an odor map"),
        action=_("Draw the map"),
        back=back,
        template="dispersion/run_form.html",
        subject=Run(facility=facility, item=item),
    )


def _usual_weather(facility: Facility) -> dict[str, Any]:
    """The last year that the nearest station has."""
    periods = filter(None, map(period_of, stations_around(facility.organisation_id, facility.point)))
    if not (held := next(periods, None)):
        return {"span": Run.Span.SUPPOSED, "speed_m_s": 2}
    return {"first_day": max(held[0], held[1] - timedelta(days=364)), "last_day": held[1], "speed_m_s": 2}


@allow(Permission.HANDLE_CASES)
def what_if(request: Request, run_id: int) -> HttpResponse:
    shown = get_visible(request, Run, run_id)
    form = WhatIfForm.of(request, sources=list(shown.sources.all()), item=shown.item)
    return form_page(
        request,
        form,
        lambda: runs.start_what_if(shown.base or shown, form.sources, by=request.user, **form.changes),
        title=_("Try a what-if"),
        intro=_("Raise a stack, add treatment or change the operating hours. The weather stays the same."),
        action=_("Draw and compare"),
        back=back_to(shown),
        template="dispersion/run_form.html",
        subject=shown,
    )


def _compared(run: Run) -> list[Run]:
    return [run.base, run] if run.base and run.base.finished_at else [run]


def _layers(run: Run) -> list[tuple[maps.Layer, ...]]:
    """Each layer of the run, after that of the run that it is a what-if of."""
    compared = _compared(run)
    return list(zip(*(maps.layers_of(each, compared) for each in compared), strict=True))


@allow(Permission.VIEW_RECORDS)
def detail(request: Request, run_id: int) -> HttpResponse:
    run = get_visible(request, Run, run_id)
    context = {"title": run.name, "back": link(_("Odor maps"), "runs"), **facts.about_run(run)}
    if run.finished_at:
        layers = _layers(run)
        shown = next((pair for pair in layers if pair[0].key == request.GET.get("layer")), layers[0])
        complaints = map_points(request.user, maps.complaints_on(run), MOST_POINTS)
        context |= {
            "layers": [pair[0] for pair in layers],
            "shown": shown,
            "maps": [(layer, [*complaints, *maps.source_points(layer.run)]) for layer in shown],
            "what_ifs": run.what_ifs.select_related("job"),
        }
    return render(request, "dispersion/run.html", context)


@allow(Permission.VIEW_RECORDS)
def progress(request: Request, run_id: int) -> HttpResponse:
    return common.show_progress(request, get_visible(request, Run, run_id))


@allow(Permission.HANDLE_CASES)
@require_POST
def cancel(request: Request, run_id: int) -> HttpResponse:
    return common.cancel(request, get_visible(request, Run, run_id))


def _exported(request: Request, run_id: int) -> Run:
    run = get_visible(request, Run, run_id)
    if not run.finished_at:
        raise Http404
    common.log_export(request, run)
    return run


@allow(Permission.VIEW_RECORDS)
def geojson(request: Request, run_id: int) -> HttpResponse:
    return common.json_download(maps.as_geojson(_exported(request, run_id)), f"odor-map-{run_id}.geojson")


@allow(Permission.VIEW_RECORDS)
def inputs(request: Request, run_id: int) -> HttpResponse:
    given = runs.plume_input(get_visible(request, Run, run_id))
    return common.json_download(given, f"odor-map-{run_id}-plume.json", "application/json")


@allow(Permission.VIEW_RECORDS)
def pdf(request: Request, run_id: int) -> HttpResponse:
    """Paper travels, to the operator too. So it shows complaints only when asked, and never their exact places."""
    run = _exported(request, run_id)
    complaints = maps.complaints_on(run).only("lat", "lon") if request.GET.get("complaints") else ()
    points = {point for complaint in complaints if (point := complaint.rough_point)}
    context = facts.about_run(run) | {
        "today": timezone.localdate(),
        "has_complaints": bool(points),
        "pages": [(pair, [(layer, charts.paper_map(layer, points)) for layer in pair]) for pair in _layers(run)],
    }
    language, sheets = translation.get_language() or "ja", ("css/dispersion-print.css",)
    made = render_pdf("dispersion/print/run.html", context, language=language, stylesheets=sheets)
    return pdf_response(made, f"odor-map-{run_id}.pdf")
