"""The estimator: choose an activity, choose its row, give the quantities."""

from collections.abc import Callable
from itertools import chain
from typing import Any

from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.areas.selectors import Atlas
from apps.core.access import Request, allow
from apps.core.dates import fiscal_year
from apps.core.lists import export
from apps.core.pages import Link, back_to, form_page, get_visible
from apps.core.roles import Permission
from apps.facilities import services
from apps.facilities.forms.estimates import RECORD, ActivityForm, EstimateForm, flattened
from apps.facilities.models import Estimate, Facility
from apps.facilities.screening import screen_together, screening_for
from apps.facilities.selectors import family_ids
from apps.facilities.views.common import confirm_deletion, facility_page, tab_link
from odorcalc.emissions.activity import Activity
from odorcalc.emissions.estimate import estimate as work_out
from odorcalc.emissions.manual.table import Row
from odorcalc.emissions.processes import PROCESSES
from odorcalc.emissions.processes.base import Process

FORM_TEMPLATE = "facilities/estimate_form.html"


def _after_choosing(request: Request, back: Link, then: Callable[[Process, Row, Link], HttpResponse]) -> HttpResponse:
    if "process" not in request.GET:
        odorous = [process for process in PROCESSES.values() if any(row.odorants for row in process.rows)]
        others = [process for process in PROCESSES.values() if process not in odorous]
        groups = [(_("Activities that release specified substances"), odorous), (_("Other activities"), others)]
        return render(
            request,
            "facilities/choose_process.html",
            {"title": _("What does the facility do?"), "groups": groups, "back": back},
        )
    process = PROCESSES.get(request.GET["process"])
    if process is None:
        raise Http404
    activities = Link(_("Choose another activity"), request.path)
    if len(process.rows) == 1:
        return then(process, process.rows[0], activities)
    if row := process.row(request.GET.get("row", "")):
        return then(process, row, Link(_("Choose another case"), f"{request.path}?process={process.key}"))
    return render(
        request, "facilities/choose_row.html", {"title": _("Which case fits?"), "process": process, "back": activities}
    )


@allow(Permission.SIGNED_IN)
def estimator(request: Request) -> HttpResponse:
    """With no facility, and storing nothing."""

    def ask(process: Process, row: Row, back: Link) -> HttpResponse:
        form, result = ActivityForm.of(request, process=process, row=row), None
        if form.is_valid():
            with form.catching():
                result = work_out(Activity.parse(form.activity))
        context = {"title": _("Estimate emissions"), "action": _("Calculate"), "back": back}
        return render(request, FORM_TEMPLATE, {"form": form, "result": result, **context})

    return _after_choosing(request, Link(_("Emission factors"), reverse("facilities:tables")), ask)


def _saving(
    request: Request, estimate: Estimate, process: Process, row: Row, initial: dict[str, Any], **context: Any
) -> HttpResponse:
    form = EstimateForm.of(request, facility=estimate.facility, process=process, row=row, initial=initial)
    return form_page(
        request,
        form,
        lambda: services.save_estimate(estimate, by=request.user, **form.changes),
        action=_("Calculate and save"),
        template=FORM_TEMPLATE,
        facility=estimate.facility,
        **context,
    )


@allow(Permission.HANDLE_CASES)
def add(request: Request, facility_id: int) -> HttpResponse:
    facility = get_visible(request, Facility, facility_id)

    def ask(process: Process, row: Row, back: Link) -> HttpResponse:
        initial = {"fiscal_year": fiscal_year(timezone.localdate()) - 1}
        return _saving(
            request, Estimate(facility=facility), process, row, initial, title=_("Estimate emissions"), back=back
        )

    return _after_choosing(request, tab_link(facility, "estimates"), ask)


@allow(Permission.HANDLE_CASES)
def edit(request: Request, estimate_id: int) -> HttpResponse:
    found = get_visible(request, Estimate, estimate_id)
    initial = dict(flattened(found.activity | {name: getattr(found, name) for name in RECORD}))
    initial = {name: value for name, value in initial.items() if value is not None} | {"substance": found.substance}
    return _saving(request, found, found.process, found.row, initial, title=_("Edit the estimate"), back=back_to(found))


@allow(Permission.HANDLE_CASES)
def delete(request: Request, estimate_id: int) -> HttpResponse:
    found = get_visible(request, Estimate, estimate_id)
    return confirm_deletion(
        request,
        found,
        lambda: services.delete_estimate(found, by=request.user),
        tab_link(found.facility.current, "estimates"),
    )


@allow(Permission.VIEW_RECORDS)
def estimates(request: Request, facility_id: int) -> HttpResponse:
    facility = get_visible(request, Facility, facility_id)
    rows = Estimate.objects.visible_to(request.user).filter(facility__in=family_ids(facility))
    screened = screening_for(request.user, timezone.localdate(), facility)
    return facility_page(request, facility, "estimates", estimates=rows, screened=screened)


@allow(Permission.VIEW_RECORDS)
def detail(request: Request, estimate_id: int) -> HttpResponse:
    found = get_visible(request, Estimate, estimate_id)
    can_screen = found.substance and found.operating_hours
    context = {
        "estimate": found,
        "title": found.name,
        "back": tab_link(found.facility.current, "estimates"),
        "screened": screen_together([found], Atlas(found.organisation), timezone.localdate()) if can_screen else None,
    }
    return render(request, "facilities/estimate.html", context)


@allow(Permission.VIEW_RECORDS)
def screening(request: Request) -> HttpResponse:
    title, screened = _("Where to measure first"), screening_for(request.user, timezone.localdate())
    headings = [
        _("Priority"),
        _("Facility"),
        _("Outlet"),
        _("Specified substance"),
        _("Fiscal year"),
        _("Estimated flow (m³N/h)"),
        _("Limit (m³N/h)"),
    ]
    rows = (
        [
            each.priority,
            each.first.facility.current,
            each.first.outlet,
            each.first.substance_name,
            each.first.fiscal_year,
            each.screening.flow_m3n_h["typical"],
            each.screening.limit_m3n_h,
        ]
        for each in screened
    )
    context = {"title": title, "screened": screened}
    return export(request, title, chain([headings], rows)) or render(request, "facilities/screening.html", context)
