"""Opinions under Act 5, and requests under Act 9."""

from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.areas.filters import RequestFilters
from apps.areas.forms.designations import AnswerForm, AskForm
from apps.areas.forms.records import RequestAnswerForm, RequestForm
from apps.areas.models import AreaRequest, Designation, Opinion
from apps.areas.services import consultation
from apps.areas.views.common import confirm_page, own_designation
from apps.core.access import Request, allow
from apps.core.lists import Column, list_page
from apps.core.pages import Link, back_to, form_page, get_visible
from apps.core.roles import Permission


@allow(Permission.MANAGE_AREAS)
def ask(request: Request, designation_id: int) -> HttpResponse:
    designation = own_designation(request, designation_id)
    form = AskForm.of(request, is_prefecture=designation.organisation.is_prefecture)
    towns = "、".join(town.head_title for town in consultation.unasked_towns(designation))

    def save() -> None:
        typed = form.changes
        consultation.ask_opinions(designation, by=request.user, on=typed.pop("asked_on"), **typed)

    return form_page(
        request,
        form,
        save,
        title=_("Ask for an opinion"),
        intro=towns
        and _("These mayors are asked, and will see the draft: %(mayors)s. You may add another.") % {"mayors": towns},
        action=_("Record that it was asked"),
        back=back_to(designation),
    )


@allow(Permission.MANAGE_AREAS)
def answer(request: Request, opinion_id: int) -> HttpResponse:
    opinion = get_visible(request, Opinion, opinion_id)
    form = AnswerForm.of(
        request, initial={"answer": opinion.answer, "answered_on": opinion.answered_on or timezone.localdate()}
    )
    return form_page(
        request,
        form,
        lambda: consultation.answer_opinion(
            opinion, by=request.user, on=form.cleaned_data["answered_on"], answer=form.cleaned_data["answer"]
        ),
        title=_("Opinion of %(mayor)s") % {"mayor": opinion.mayor},
        action=_("Save"),
        back=back_to(opinion.designation),
        record=opinion,
    )


@allow(Permission.MANAGE_AREAS)
def remove_opinion(request: Request, opinion_id: int) -> HttpResponse:
    opinion = get_visible(request, Opinion, opinion_id)
    return confirm_page(
        request,
        lambda: consultation.remove_opinion(opinion, by=request.user),
        title=_("Take back the question to %(mayor)s") % {"mayor": opinion.mayor},
        action=_("Take it back"),
        danger=True,
        back=back_to(opinion.designation),
    )


def _to_requests() -> Link:
    return Link(_("Requests under Act 9"), reverse("areas:requests"))


@allow(Permission.VIEW_RECORDS)
def request_list(request: Request) -> HttpResponse:
    columns = [
        Column(_("Requested on"), "requested_on", sort="requested_on", link=True),
        Column(_("Requested by"), "requester", sort="requester"),
        Column(_("Addressed to"), "addressee", sort="addressee"),
        Column(_("What is asked"), "asks", sort="asks"),
        Column(
            _("State"),
            lambda row: _("Answer recorded") if row.answered_on else _("Awaiting an answer"),
            sort="answered_on",
            tone=lambda row: "good" if row.answered_on else "warn",
        ),
        Column(_("The request and its reasons"), "content", on_page=False),
        Column(_("Answered on"), "answered_on", on_page=False),
        Column(_("Answer given"), "answer", on_page=False),
    ]
    may_add = request.user.can(Permission.MANAGE_AREAS)
    return list_page(
        request,
        AreaRequest.objects.visible_to(request.user),
        RequestFilters,
        columns,
        title=_("Requests under Act 9"),
        empty=_(
            "A mayor may ask a governor or another mayor to designate an area, to set or tighten standards, or to act."
        ),
        action=Link(_("Record a request"), reverse("areas:new_request")) if may_add else None,
        template="areas/tabbed_list.html",
    )


@allow(Permission.MANAGE_AREAS)
def new_request(request: Request) -> HttpResponse:
    own = request.user.organisation
    initial: dict[str, object] = {"requested_on": timezone.localdate()}
    if own.prefecture:
        initial |= {"requester": own.head_title, "addressee": own.prefecture.head_title}
    form = RequestForm.of(request, initial=initial)
    return form_page(
        request,
        form,
        lambda: consultation.record_request(by=request.user, **form.changes),
        title=_("Record a request"),
        action=_("Save"),
        back=_to_requests(),
    )


@allow(Permission.MANAGE_AREAS)
def edit_request(request: Request, area_request_id: int) -> HttpResponse:
    record = get_visible(request, AreaRequest.objects.filter(organisation=request.user.organisation), area_request_id)
    form = RequestForm.of(request, instance=record)
    return form_page(
        request,
        form,
        lambda: consultation.change_request(record, by=request.user, **form.changes),
        title=_("Request under Act 9"),
        action=_("Save"),
        back=back_to(record),
    )


@allow(Permission.VIEW_RECORDS)
def request_detail(request: Request, area_request_id: int) -> HttpResponse:
    record = get_visible(request, AreaRequest, area_request_id)
    led_to = (
        record.designation_id and Designation.objects.visible_to(request.user).filter(pk=record.designation_id).first()
    )
    context = {"title": str(record), "record": record, "led_to": led_to, "back": _to_requests()}
    return render(request, "areas/request.html", context)


@allow(Permission.MANAGE_AREAS)
def answer_request(request: Request, area_request_id: int) -> HttpResponse:
    record = get_visible(request, AreaRequest, area_request_id)
    initial = {
        "answer": record.answer,
        "answered_on": record.answered_on or timezone.localdate(),
        "designation": record.designation_id,
    }
    form = RequestAnswerForm.of(request, initial=initial)

    def save() -> AreaRequest:
        typed = form.changes
        return consultation.answer_request(record, by=request.user, on=typed.pop("answered_on"), **typed)

    return form_page(request, form, save, title=_("Record the answer"), action=_("Save"), back=back_to(record))
