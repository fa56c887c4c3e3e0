"""Visits, calls, notes and reminders."""

from django.http import HttpResponse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.cases import forms, services
from apps.cases.models import Case, Deadline, Visit
from apps.core.access import Request, allow
from apps.core.forms import Form
from apps.core.pages import back_to, form_page, get_visible
from apps.core.roles import Permission
from apps.core.text import local

VOLUNTARY = _("A visit needs the consent of whoever is there, and threatens no penalty. It is not an inspection.")


def source_pin(case: Case) -> list[dict[str, object]]:
    kind = "facility" if case.facility else "place"
    return [{"lat": case.place[0], "lon": case.place[1], "label": case.title, "kind": kind}] if case.place else []


@allow(Permission.HANDLE_CASES)
def add_visit(request: Request, case_id: int) -> HttpResponse:
    case = get_visible(request, Case, case_id)
    form = forms.VisitForm.of(request, initial={"visited_at": timezone.localtime()})
    return form_page(
        request,
        form,
        lambda: services.record_visit(case, by=request.user, **form.changes),
        title=_("Record a visit"),
        intro=VOLUNTARY,
        action=_("Save"),
        back=back_to(case),
        done=_("Saved."),
        template="cases/visit_form.html",
        points=source_pin(case),
    )


@allow(Permission.HANDLE_CASES)
def edit_visit(request: Request, visit_id: int) -> HttpResponse:
    visit = get_visible(request, Visit, visit_id)
    form = forms.VisitForm.of(request, instance=visit)
    return form_page(
        request,
        form,
        lambda: services.correct_visit(visit, by=request.user, **form.changes),
        title=_("Correct a visit"),
        action=_("Save"),
        back=back_to(visit.case.current),
        done=_("Saved."),
        template="cases/visit_form.html",
        points=source_pin(visit.case),
        record=visit,
    )


@allow(Permission.LOG_COMPLAINTS)
def add_note(request: Request, case_id: int) -> HttpResponse:
    case = get_visible(request, Case, case_id)
    form = forms.NoteForm.of(request)
    return form_page(
        request,
        form,
        lambda: services.add_note(case, by=request.user, **form.changes),
        title=_("Record a call or a note"),
        action=_("Save"),
        back=back_to(case),
        done=_("Saved."),
    )


@allow(Permission.HANDLE_CASES)
def add_reminder(request: Request, case_id: int) -> HttpResponse:
    case = get_visible(request, Case, case_id)
    form = forms.ReminderForm.of(request)
    return form_page(
        request,
        form,
        lambda: services.add_reminder(case, by=request.user, **form.changes),
        title=_("Set a reminder"),
        intro=_("It shows on the home page of the officer in charge."),
        action=_("Save"),
        back=back_to(case),
    )


@allow(Permission.HANDLE_CASES)
def finish_reminder(request: Request, deadline_id: int) -> HttpResponse:
    deadline = get_visible(request, Deadline, deadline_id)
    return form_page(
        request,
        Form.of(request),
        lambda: services.finish_reminder(deadline, by=request.user),
        title=local(deadline.title),
        action=_("Mark as done"),
        back=back_to(deadline.case),
    )
