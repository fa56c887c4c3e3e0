"""The operator's page and the panelists' page. Both show only what is stored, so a reload loses nothing."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from apps.core.access import Request, allow
from apps.core.lists import Column, list_page
from apps.core.pages import Link, back_to, form_page, get_visible
from apps.core.roles import Permission
from apps.core.text import local
from apps.measurements.results import value_of
from apps.measurements.wording import amount
from apps.panels import services
from apps.panels.dosing import dose_for
from apps.panels.filters import PanelTestFilters
from apps.panels.forms.running import AnswersForm, StopForm
from apps.panels.models import PanelTest, Trial
from apps.panels.progress import Progress
from odorcalc import Refusal, calculate

NONE_RUN = _("No panel test has been run. Record the sample on its case, then start the test from the sample's page.")
NONE_RUN_FOR_ORDERS = _("No panel test has been run. Start one from the page of a work order.")
COLUMNS = [
    Column(_("Day of the test"), "tested_on", sort="tested_on", link=True),
    Column(_("Facility"), "site", sort="sample__facility__name"),
    Column(_("Sample"), "sample.where"),
    Column(_("Odor index"), "measurement.value_display"),
    Column(_("State"), "state", sort="state", tone=lambda row: row.tone),
]


@allow(Permission.VIEW_LAB_WORK)
def tests(request: Request) -> HttpResponse:
    return list_page(
        request,
        PanelTest.objects.visible_to(request.user).select_related("sample__facility", "measurement"),
        PanelTestFilters,
        COLUMNS,
        title=_("Panel tests"),
        empty=NONE_RUN if request.user.can(Permission.VIEW_RECORDS) else NONE_RUN_FOR_ORDERS,
        template="panels/list.html",
    )


@allow(Permission.VIEW_LAB_WORK)
def test(request: Request, panel_test_id: int) -> HttpResponse:
    found = get_visible(request, PanelTest, panel_test_id)
    progress = Progress(found)
    context: dict[str, Any] = {
        "title": _("Panel test"),
        "back": back_to(found.sample) if found.sample else Link(found.outside_sample, found.outside_url),
        "test": found,
        "progress": progress,
        "worked": None,
        "bags": Trial.BAGS,
        "dose": dose_for(found.method, progress.dilution),
        "rates": [(dilution, progress.rate(dilution)) for dilution in progress.dilutions],
        "rows": [
            (
                seat,
                [[t for t in progress.settled if (t.seat_id, t.dilution) == (seat.pk, d)] for d in progress.dilutions],
            )
            for seat in progress.seats
        ],
        "entered_later": any(
            timezone.localdate(trial.answered_at) != found.tested_on for trial in progress.trials if trial.answered_at
        ),
    }
    if found.measurement:
        context["measurement"] = measurement = found.measurement.latest
        context["verdict"] = measurement.verdicts.current().statutory().first()
    elif found.state == PanelTest.State.FINISHED:
        context["worked"] = worked = calculate(*progress.as_calculation())
        index = value_of(worked)
        context["index"] = amount(index.value, "", less_than=index.less_than)
    return render(request, "panels/test.html", context)


@allow(Permission.DO_LAB_WORK)
@require_POST
def draw(request: Request, panel_test_id: int) -> HttpResponse:
    found = get_visible(request, PanelTest, panel_test_id)
    with _telling_refusals(request):
        services.draw_bags(found, by=request.user)
    return redirect(found)


@allow(Permission.DO_LAB_WORK)
@require_POST
def begin(request: Request, panel_test_id: int) -> HttpResponse:
    found = get_visible(request, PanelTest, panel_test_id)
    form = AnswersForm(request.POST, seats=0)
    if form.is_valid():
        with _telling_refusals(request):
            services.begin_answers(found, by=request.user, set_number=form.cleaned_data["set_number"])
            if "slips" not in request.POST:
                return redirect("panels:answer", found.pk)
    return redirect(found)


@allow(Permission.DO_LAB_WORK)
def answer(request: Request, panel_test_id: int) -> HttpResponse:
    """What a panelist sees: never the draw, nor anyone's answer, nor whether it was right."""
    found = get_visible(request, PanelTest, panel_test_id)
    progress = Progress(found)
    if request.method == "POST":
        form = AnswersForm(request.POST, seats=len(progress.seats))
        if form.is_valid() and form.chosen:
            with _telling_refusals(request):
                services.record_answers(found, form.chosen, by=request.user, set_number=form.cleaned_data["set_number"])
        else:
            messages.error(request, _("Choose 1, 2 or 3, even when unsure."))
        return redirect(found) if "slips" in request.POST else redirect("panels:answer", found.pk)
    waiting = [trial.seat for trial in progress.waiting] if found.state == PanelTest.State.ANSWERING else []
    seat = next((each for each in waiting if str(each.number) == request.GET.get("seat")), next(iter(waiting), None))
    context = {
        "title": _("Panel test"),
        "test": found,
        "set_number": progress.set_number,
        "seat": seat,
        "others": [each for each in waiting if each != seat],
        "bags": Trial.BAGS,
    }
    return render(request, "panels/answer.html", context)


@allow(Permission.DO_LAB_WORK)
@require_POST
def finish(request: Request, panel_test_id: int) -> HttpResponse:
    found = get_visible(request, PanelTest, panel_test_id)
    with _telling_refusals(request):
        services.finish_early(found, by=request.user)
    return redirect(found)


@allow(Permission.DO_LAB_WORK)
def stop(request: Request, panel_test_id: int) -> HttpResponse:
    found = get_visible(request, PanelTest, panel_test_id)
    form = StopForm.of(request)
    return form_page(
        request,
        form,
        lambda: services.stop_test(found, by=request.user, **form.changes),
        title=_("Stop the test"),
        action=_("Stop the test"),
        back=back_to(found),
        warning=_("A stopped test gives no result, and cannot go on. Its answers stay on the record."),
        danger=True,
    )


@contextmanager
def _telling_refusals(request: Request) -> Iterator[None]:
    try:
        yield
    except ValidationError as error:
        messages.error(request, " ".join(error.messages))
    except Refusal as refusal:
        messages.error(request, local(refusal.message))
