from functools import partial

from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from apps.core import attachments
from apps.core.access import Request, allow
from apps.core.lists import Column, list_page
from apps.core.pages import back_to, form_page, get_visible
from apps.letters.fonts import unprintable_characters
from apps.licensing import printing
from apps.licensing.filters import ApplicationFilters
from apps.licensing.forms.applications import DetailsForm, PaperApplicationForm, PapersForm
from apps.licensing.forms.common import asking, field_of, lines
from apps.licensing.models import Application, Kind, Paper, Person, Sitting, Venue
from apps.licensing.selectors import completion, sittings
from apps.licensing.services import applications, papers
from apps.licensing.views.common import RUN, VIEW, link, link_for, press, shown_to, step_page

COLUMNS = [
    Column(_("Application number"), "number", sort="number", link=True),
    Column(_("Full name"), "person.name", sort="person__kana_key"),
    Column(_("Application for"), "kind", sort="kind"),
    Column(_("Sitting"), "sitting.title", sort="sitting__held_on"),
    Column(_("Venue"), "venue.name", on_page=False),
    Column(_("Seat number"), "seat_number", on_page=False),
    Column(_("Applied on"), "applied_on", sort="applied_on"),
    Column(_("State"), "state_label", sort="state", tone=lambda application: application.tone),
]


@allow(VIEW)
def listing(request: Request) -> HttpResponse:
    return list_page(
        request,
        Application.objects.visible_to(request.user).select_related("person", "sitting", "venue"),
        ApplicationFilters,
        COLUMNS,
        title=_("Applications"),
        empty=_("No one has applied yet. Applications from the portal appear here by themselves."),
        action=link_for(request, RUN, _("Enter a paper application"), "people"),
        template="licensing/applications.html",
        prints_forms=True,
        kinds=Kind.choices,
    )


@allow(VIEW)
def detail(request: Request, application_id: int) -> HttpResponse:
    application = get_visible(request, Application, application_id)
    conditions = completion.conditions(application) if application.is_open else []
    context = {
        "title": f"{application.person} · {application.get_kind_display()}",
        "back": link(_("Applications"), "applications"),
        "application": application,
        "conditions": shown_to(request, conditions),
        "is_ready": all(each.met for each in conditions),
        "can_be_ended": applications.can_be_ended(application),
        "takes_papers": application.is_open and completion.takes_papers(application, in_portal=False),
        "papers": completion.newest_papers(application).values(),
        "documents": printing.papers_of(application),
        "outcome": sittings.outcome(application),
        "extras": application.result.extras.items() if hasattr(application, "result") else (),
        "unprintable": unprintable_characters(application.new_name or application.person.name),
    }
    return render(request, "licensing/application.html", context)


@allow(RUN)
def add(request: Request, person_id: int, kind: str) -> HttpResponse:
    person = get_visible(request, Person, person_id)
    if kind not in Kind.values:
        raise Http404
    venues = Venue.objects.visible_to(request.user).filter(sitting__kind=kind, sitting__state=Sitting.State.ANNOUNCED)
    form = PaperApplicationForm.of(request, kind=kind, venues=venues.order_by("sitting__held_on", "pk"))

    def save() -> str:
        application = applications.apply(person, kind, by=request.user, **form.changes)
        needs_papers = application.is_open and completion.needed_papers(application)
        return reverse("licensing:add_papers" if needs_papers else "licensing:application", args=[application.pk])

    has_no_sitting = "venue" in form.fields and not venues.exists()
    return form_page(
        request,
        form,
        save,
        title=f"{person} · {Kind(kind).label}",
        warning=_("No sitting of this kind takes applications now.") if has_no_sitting else "",
        conditions=shown_to(request, applications.prospects(person, kind, timezone.localdate())),
        action=_("Enter the application"),
        back=back_to(person),
    )


@allow(RUN)
def amend(request: Request, application_id: int) -> HttpResponse:
    application = get_visible(request, Application, application_id)
    names = [*applications.DETAILS.get(application.kind, ()), "venue"]
    form = DetailsForm.of(
        request,
        kind=application.kind,
        venues=Venue.objects.filter(sitting=application.sitting_id or 0),
        initial={name: getattr(application, name) for name in names},
    )
    return step_page(request, form, applications.amend, application, _("Correct the application"), action=_("Save"))


@allow(RUN)
def add_papers(request: Request, application_id: int) -> HttpResponse:
    application = get_visible(request, Application, application_id)
    form = PapersForm.of(request, application=application)
    intro = _("What you enter here counts as checked.")
    return step_page(request, form, papers.add_papers, application, _("Add papers"), intro=intro, action=_("Save"))


@allow(VIEW)
def paper_file(request: Request, paper_id: int) -> HttpResponseBase:
    if not (file := get_visible(request, Paper, paper_id).file):
        raise Http404
    return attachments.serve(file)


@allow(RUN)
@require_POST
def accept_paper(request: Request, paper_id: int) -> HttpResponse:
    paper = get_visible(request, Paper, paper_id)
    return press(request, partial(papers.accept, paper, by=request.user), paper.application)


@allow(RUN)
def send_back_paper(request: Request, paper_id: int) -> HttpResponse:
    paper = get_visible(request, Paper, paper_id)
    form = asking(request, remark=field_of(Paper, "remark", help_text=_("The applicant reads this.")))
    title = _("Send the paper back")
    return step_page(request, form, papers.send_back, paper, title, back=paper.application, intro=str(paper))


@allow(RUN)
@require_POST
def complete(request: Request, application_id: int) -> HttpResponse:
    application = get_visible(request, Application, application_id)
    done = _("The applicant is admitted.") if application.is_for_test else _("The licence is issued. Print it below.")
    return press(request, partial(applications.complete, application, by=request.user), application, done)


@allow(RUN)
def refuse(request: Request, application_id: int) -> HttpResponse:
    application = get_visible(request, Application, application_id)
    form = asking(request, reason=lines(_("Reason"), _("The applicant reads this.")))
    warning = _("Any seat is given up, and what was paid becomes due back. This cannot be undone.")
    title = _("Refuse the application")
    return step_page(request, form, applications.refuse, application, title, warning=warning, danger=True)


def withdrawal_warning(application: Application) -> str:
    if application.is_admitted:
        return str(_("The seat is given up, and the fee is not refunded. This cannot be undone."))
    return str(_("Any seat is given up, and what was paid becomes due back. This cannot be undone."))


@allow(RUN)
def withdraw(request: Request, application_id: int) -> HttpResponse:
    application = get_visible(request, Application, application_id)
    title, warning = _("Withdraw the application"), withdrawal_warning(application)
    return step_page(request, asking(request), applications.withdraw, application, title, warning=warning, danger=True)
