"""Logging a complaint, correcting it, and giving it a case."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.cases.models import Case
from apps.cases.selectors import open_cases_near
from apps.complaints import selectors, services
from apps.complaints.forms.filing import FileForm, SettleForm, SplitForm
from apps.complaints.forms.intake import EditForm, IntakeForm, PersonForm
from apps.complaints.models import Complainant
from apps.complaints.selectors.people import find_people
from apps.complaints.selectors.records import place_for, words_for
from apps.complaints.services.viewing import note_search
from apps.complaints.smells import SUBSTANCE_KEYS, suggested_substances
from apps.core.access import Request, allow
from apps.core.pages import Link, back_to, form_page, get_visible
from apps.core.roles import Permission
from apps.facilities.models import Facility

MOST_EARLIER_CALLS = 5
MOST_FOUND = 50
MOST_NAMED_NEARBY = 3
SUGGESTIONS = {smell: suggested_substances(smell) for smell in SUBSTANCE_KEYS}


def back_to_list() -> Link:
    return Link(_("Complaints"), reverse("complaints:list"))


def named_facility(request: Request) -> dict[str, int]:
    has_one = "facility" in request.GET
    return {"facility": get_visible(request, Facility, request.GET["facility"]).current.pk} if has_one else {}


@allow(Permission.LOG_COMPLAINTS)
def new(request: Request) -> HttpResponse:
    initial, back = named_facility(request), back_to_list()
    if "case" in request.GET:
        case = get_visible(request, Case, request.GET["case"]).current
        back = back_to(case)
        if case.is_open:
            initial["filing"] = case.pk
        elif case.facility:
            initial["facility"] = case.facility.current.pk
    form = IntakeForm.of(request, initial=initial)

    def save() -> str:
        fields = {**form.report(), **form.destination(), "submission_key": form.submission_key}
        complaint = services.log_complaint(by=request.user, **fields)
        messages.success(request, _("Logged as complaint %(number)s.") % {"number": complaint.number})
        return f"{complaint.get_absolute_url()}?logged=1"

    page = {"title": _("Log a complaint"), "action": _("Log the complaint"), "template": "complaints/intake.html"}
    return form_page(request, form, save, back=back, suggestions=SUGGESTIONS, **page)  # type: ignore[arg-type]


@allow(Permission.LOG_COMPLAINTS)
def nearby(request: Request) -> HttpResponse:
    """By POST, as all that is typed about a caller, to stay out of access logs."""
    form = IntakeForm.of(request)
    point = form.point()
    near = open_cases_near(request.user, point)[:MOST_NAMED_NEARBY] if point else []
    context = {"form": form, "near": [(case, round(metres, -1)) for case, metres in near]}
    return render(request, "complaints/_nearby.html", context)


def search(request: Request, typed: list[str], most: int) -> list[Complainant]:
    people = list(find_people(request.user, *(words.replace("\0", "")[:254] for words in typed))[:most])
    note_search(people, by=request.user)
    return people


@allow(Permission.SEE_COMPLAINANTS)
def earlier_calls(request: Request) -> HttpResponse:
    typed = [request.POST.get(name, "") for name in ("name", "kana", "phone", "email")]
    context = {"people": search(request, typed, MOST_EARLIER_CALLS), "can_copy": True}
    return render(request, "complaints/_earlier_calls.html", context)


@allow(Permission.SEE_COMPLAINANTS)
def find(request: Request) -> HttpResponse:
    form = PersonForm.of(request)
    people = search(request, [form.cleaned_data["person"]], MOST_FOUND) if form.is_valid() else None
    intro = _("Each complainant that a search shows is written to the audit log as a viewing.")
    context = {"title": _("Find a complainant"), "intro": intro, "action": _("Search"), "back": back_to_list()}
    return render(request, "complaints/find.html", {"form": form, "people": people, **context})


@allow(Permission.LOG_COMPLAINTS)
def edit(request: Request, complaint_id: int) -> HttpResponse:
    complaint = get_visible(request, selectors.complaints_for(request.user), complaint_id)
    if complaint.anonymised_at:
        return redirect(complaint)
    form = EditForm.of(request, instance=complaint)
    response = form_page(
        request,
        form,
        lambda: services.change_complaint(complaint, by=request.user, **form.report()),
        title=_("Edit the complaint"),
        action=_("Save"),
        back=back_to(complaint),
        done=_("Saved."),
        template="complaints/edit.html",
        suggestions=SUGGESTIONS,
    )
    if not form.is_valid():
        services.note_viewing(complaint, by=request.user)
    return response


@allow(Permission.LOG_COMPLAINTS)
def file(request: Request, complaint_id: int) -> HttpResponse:
    complaint = get_visible(request, selectors.complaints_for(request.user), complaint_id)
    form = FileForm.of(request, complaint=complaint, initial=named_facility(request))
    if request.htmx:
        return render(request, "complaints/_filing_options.html", {"form": form})
    return form_page(
        request,
        form,
        lambda: services.file_complaint(complaint, by=request.user, **form.destination()),
        title=_("Move it to another case") if complaint.case else _("Give it a case"),
        action=_("Put it in the case"),
        back=back_to(complaint),
        done=_("The complaint is in this case now."),
        template="complaints/file.html",
        complaint=complaint,
        place=place_for(request.user, complaint),
        words=words_for(request.user, complaint),
        source=selectors.masked(complaint.suspected_source, complaint),
    )


@allow(Permission.LOG_COMPLAINTS)
def settle(request: Request, complaint_id: int) -> HttpResponse:
    complaint = get_visible(request, selectors.complaints_for(request.user), complaint_id)
    form = SettleForm.of(request, instance=complaint)
    return form_page(
        request,
        form,
        lambda: services.settle(complaint, by=request.user, **form.changes),
        title=_("Finish it with no case"),
        action=_("Finish the complaint"),
        back=back_to(complaint),
        warning=_("This takes the complaint out of its case.") if complaint.case else "",
        done=_("Saved."),
    )


@allow(Permission.HANDLE_CASES)
def split(request: Request, case_id: int) -> HttpResponse:
    case = get_visible(request, Case, case_id)
    form = SplitForm.of(request, case=case)
    return form_page(
        request,
        form,
        lambda: services.split_case(case, by=request.user, **form.changes),
        title=_("Split off a second source"),
        action=_("Open the new case"),
        back=back_to(case),
        done=_("The new case is open."),
    )
