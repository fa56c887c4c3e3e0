from functools import partial

from django.core.files.uploadedfile import UploadedFile
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from apps.core import attachments
from apps.core.access import Request, allow
from apps.core.lists import Column, Filters, list_page
from apps.core.models import User
from apps.core.pages import form_page, get_visible
from apps.licensing.filters import BodyFilters
from apps.licensing.forms import minister
from apps.licensing.forms.common import GazetteForm, asking, lines
from apps.licensing.models import Body, BodyPaper, InspectorCard, Oversight, Sitting
from apps.licensing.selectors.bodies import designation_conditions, unreported_sittings
from apps.licensing.services import bodies
from apps.licensing.views.common import MINISTER, RUN, VIEW, link, link_for, press, shown_to, step_page

COLUMNS = [
    Column(_("Name of the corporation"), "name", sort="name", link=True),
    Column(_("Applied on"), "applied_on", sort="applied_on"),
    Column(_("Designated from"), "first_day", sort="first_day"),
    Column(_("Designated until"), "last_day", sort="last_day"),
    Column(_("State"), "state_label", sort="state", tone=lambda body: body.tone),
]
CARD_COLUMNS = [
    Column(_("Card number"), "number", "number", lambda card: reverse("licensing:card", args=[card.pk])),
    Column(_("Full name"), "name", sort="name"),
    Column(_("Job title"), "post"),
    Column(_("Valid until"), "valid_until", sort="valid_until"),
    Column(_("Returned on"), "returned_on", sort="returned_on"),
]
TEMPLATE = "licensing/bodies.html"


@allow(VIEW)
def listing(request: Request) -> HttpResponse:
    return list_page(
        request,
        Body.objects.visible_to(request.user),
        BodyFilters,
        COLUMNS,
        title=_("Designated body"),
        intro=_("While a body is designated, papers bear its name and fees are its own. There is one at a time."),
        empty=_("No body is designated, so the Minister holds the sittings and issues the licences."),
        action=link_for(request, MINISTER, _("Enter an application for designation"), "add_body"),
        template=TEMPLATE,
    )


@allow(VIEW)
def detail(request: Request, body_id: int) -> HttpResponse:
    body = get_visible(request, Body, body_id)
    conditions = designation_conditions(body) if body.state == Body.State.APPLIED else []
    context = {
        "title": body.name,
        "back": link(_("Designated body"), "bodies"),
        "body": body,
        "conditions": shown_to(request, conditions),
        "is_ready": all(each.met for each in conditions),
        "unreported": unreported_sittings(body),
        "oversight": body.oversight.select_related("sitting"),
        "papers": body.papers.select_related("file"),
    }
    return render(request, "licensing/body.html", context)


@allow(MINISTER)
def add(request: Request) -> HttpResponse:
    form = minister.BodyForm.of(request)
    return form_page(
        request,
        form,
        lambda: bodies.enter_application(by=request.user, **form.changes),
        title=_("Enter an application for designation"),
        action=_("Save"),
        back=link(_("Designated body"), "bodies"),
    )


@allow(MINISTER)
def edit(request: Request, body_id: int) -> HttpResponse:
    body = get_visible(request, Body, body_id)
    form = minister.BodyForm.of(request, instance=body)
    return step_page(request, form, bodies.change_body, body, body.name, action=_("Save"))


@allow(MINISTER)
def add_papers(request: Request, body_id: int) -> HttpResponse:
    def save(body: Body, by: User, **papers: list[UploadedFile]) -> Body:
        return bodies.add_papers(body, by=by, papers=papers)

    body = get_visible(request, Body, body_id)
    return step_page(request, minister.BodyPapersForm.of(request), save, body, _("Add papers"), action=_("Save"))


@allow(VIEW)
def paper_file(request: Request, body_paper_id: int) -> HttpResponseBase:
    return attachments.serve(get_visible(request, BodyPaper, body_paper_id).file)


@allow(MINISTER)
def review(request: Request, body_id: int) -> HttpResponse:
    body = get_visible(request, Body, body_id)
    form = minister.ReviewForm.of(request, instance=body)
    return step_page(request, form, bodies.review, body, _("Check the standards"), action=_("Save"))


@allow(MINISTER)
def designate(request: Request, body_id: int) -> HttpResponse:
    body = get_visible(request, Body, body_id)
    return step_page(request, minister.DesignationForm.of(request), bodies.designate, body, _("Designate the body"))


@allow(MINISTER)
def refuse(request: Request, body_id: int) -> HttpResponse:
    form = asking(request, reasons=lines(_("Reasons for the decision")))
    body = get_visible(request, Body, body_id)
    return step_page(request, form, bodies.refuse, body, _("Refuse the application"), danger=True)


@allow(MINISTER)
def announce(request: Request, body_id: int) -> HttpResponse:
    body = get_visible(request, Body, body_id)
    form = GazetteForm.of(request, initial={"announced_on": body.announced_on, "gazette": body.gazette})
    title = _("Correct the announcement") if body.announced_on else _("Record the announcement")
    return step_page(request, form, bodies.announce, body, title)


@allow(RUN)
@require_POST
def report_results(request: Request, body_id: int) -> HttpResponse:
    body, sitting = get_visible(request, Body, body_id), get_visible(request, Sitting, request.POST.get("sitting"))
    return press(request, partial(bodies.report_results, body, by=request.user, sitting=sitting), body)


@allow(MINISTER)
def demand(request: Request, body_id: int) -> HttpResponse:
    body = get_visible(request, Body, body_id)
    return step_page(
        request, minister.DemandForm.of(request), bodies.demand_report, body, _("Demand a report of the body")
    )


@allow(VIEW)
def answer(request: Request, oversight_id: int) -> HttpResponse:
    found = get_visible(request, Oversight, oversight_id)
    request.user.require(MINISTER if request.user.can(MINISTER) else RUN)
    form = asking(request, answer=lines(_("The body's answer")))
    return step_page(request, form, bodies.answer, found, _("Record the answer"), back=found.body, intro=found.details)


@allow(MINISTER)
def inspect(request: Request, body_id: int) -> HttpResponse:
    body, form = get_visible(request, Body, body_id), minister.InspectionForm.of(request)
    return step_page(request, form, bodies.record_inspection, body, _("Record an inspection of the body"))


@allow(MINISTER)
def suspend(request: Request, body_id: int) -> HttpResponse:
    body, form = get_visible(request, Body, body_id), minister.SuspensionForm.of(request)
    warning = _("For that time, the Minister's name is on the certificates, and the fees go to the treasury.")
    return step_page(request, form, bodies.suspend, body, _("Suspend its work"), warning=warning, danger=True)


@allow(MINISTER)
def revoke(request: Request, body_id: int) -> HttpResponse:
    body, form = get_visible(request, Body, body_id), minister.BodyRevocationForm.of(request)
    warning = _("From that day the Minister does all the work again. This cannot be undone.")
    return step_page(request, form, bodies.revoke, body, _("Revoke the designation"), warning=warning, danger=True)


@allow(MINISTER)
def cards(request: Request) -> HttpResponse:
    return list_page(
        request,
        InspectorCard.objects.visible_to(request.user),
        Filters,
        CARD_COLUMNS,
        title=_("Inspectors' cards"),
        empty=_("No card has been issued. Whoever inspects the body must carry one."),
        action=link(_("Issue a card"), "add_card"),
        template=TEMPLATE,
    )


@allow(MINISTER)
def add_card(request: Request) -> HttpResponse:
    form = minister.CardForm.of(request)
    return form_page(
        request,
        form,
        lambda: reverse("licensing:card", args=[bodies.issue_card(by=request.user, **form.changes).pk]),
        title=_("Issue a card"),
        action=_("Issue a card"),
        back=link(_("Inspectors' cards"), "cards"),
    )


@allow(MINISTER)
def card(request: Request, inspector_card_id: int) -> HttpResponse:
    found = get_visible(request, InspectorCard, inspector_card_id)
    context = {"title": str(found), "back": link(_("Inspectors' cards"), "cards"), "card": found}
    return render(request, "licensing/card.html", context)


@allow(MINISTER)
def hand_in_card(request: Request, inspector_card_id: int) -> HttpResponse:
    found = get_visible(request, InspectorCard, inspector_card_id)
    return form_page(
        request,
        asking(request),
        partial(bodies.hand_in_card, found, by=request.user),
        title=_("Record its return"),
        action=_("Record its return"),
        warning=_("The card is not valid after today, and can no longer be printed. This cannot be undone."),
        back=link(str(found), "card", found.pk),
    )
