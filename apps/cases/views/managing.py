"""Opening, changing, assigning and ending a case."""

from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from apps.cases import forms, selectors, services
from apps.cases.models import Case
from apps.core.access import Request, allow
from apps.core.forms import Form
from apps.core.pages import Link, asked_for, back_to, form_page, get_visible
from apps.core.roles import Permission
from apps.facilities.models import Facility


def named_source(request: Request) -> dict[str, Any]:
    """The facility from whose page the user came, or which they have just registered."""
    facility = asked_for(request, Facility, "facility")
    return {"facility": facility.current, "source_kind": Case.Source.BUSINESS} if facility else {}


@allow(Permission.LOG_COMPLAINTS)
def create(request: Request) -> HttpResponse:
    form = forms.CaseForm.of(request, initial=named_source(request))
    facility = form.initial.get("facility")
    return form_page(
        request,
        form,
        lambda: services.open_case(by=request.user, **form.changes),
        title=_("Open a case"),
        action=_("Open the case"),
        back=back_to(facility) if facility else Link(_("Cases"), reverse("cases:list")),
        template="cases/form.html",
        already_open=facility and selectors.open_case_about(facility),
    )


@allow(Permission.HANDLE_CASES)
def edit(request: Request, case_id: int) -> HttpResponse:
    case = get_visible(request, Case, case_id)
    form = forms.CaseForm.of(request, instance=case, initial=named_source(request))
    return form_page(
        request,
        form,
        lambda: services.change_case(case, by=request.user, **form.changes),
        title=_("Change the source or the title"),
        action=_("Save"),
        back=back_to(case),
        done=_("Saved."),
        template="cases/form.html",
        is_detour=True,
        warning=_("The facility becomes this case's source once you save.") if request.GET.get("facility") else "",
    )


@allow(Permission.ASSIGN_CASES)
def assign(request: Request, case_id: int) -> HttpResponse:
    case = get_visible(request, Case, case_id)
    form = forms.AssignForm.of(request, initial={"assignee": case.assignee or request.user})
    return form_page(
        request,
        form,
        lambda: services.assign(case, by=request.user, **form.changes),
        title=_("Choose who is in charge"),
        action=_("Save"),
        back=back_to(case),
    )


@allow(Permission.ASSIGN_CASES)
def hand_over(request: Request) -> HttpResponse:
    form = forms.HandOverForm.of(request)

    def save() -> str:
        count = services.hand_over(by=request.user, **form.changes)
        told = ngettext("%(count)s case was handed over.", "%(count)s cases were handed over.", count)
        messages.success(request, told % {"count": count})
        return f"{reverse('cases:list')}?state=open&assignee={form.cleaned_data['assignee'].pk}"

    return form_page(
        request,
        form,
        save,
        title=_("Hand over someone's cases"),
        intro=_("For a change of post. Every open case moves with its deadlines, and its timeline gets your note."),
        action=_("Hand them over"),
        back=Link(_("Cases"), reverse("cases:list")),
    )


@allow(Permission.HANDLE_CASES)
def close(request: Request, case_id: int) -> HttpResponse:
    case = get_visible(request, Case, case_id)
    form = forms.CloseForm.of(request)
    return form_page(
        request,
        form,
        lambda: services.close(case, by=request.user, **form.changes),
        title=_("Close the case"),
        intro=_("Complainants who left an email address are told. The case can be reopened."),
        action=_("Close the case"),
        back=back_to(case),
        conditions=selectors.hold_conditions(case),
    )


@allow(Permission.HANDLE_CASES)
def transfer(request: Request, case_id: int) -> HttpResponse:
    case = get_visible(request, Case, case_id)
    form = forms.TransferForm.of(request)
    return form_page(
        request,
        form,
        lambda: services.transfer(case, by=request.user, **form.changes),
        title=_("Transfer to another office"),
        intro=_("For a source that is another office's to deal with. The case ends here, and can be reopened."),
        action=_("Transfer the case"),
        back=back_to(case),
        conditions=selectors.hold_conditions(case),
    )


@allow(Permission.HANDLE_CASES)
def merge(request: Request, case_id: int) -> HttpResponse:
    case = get_visible(request, Case, case_id)
    form = forms.MergeForm.of(request, case=case)
    return form_page(
        request,
        form,
        lambda: services.merge(case, by=request.user, **form.changes),
        title=_("Merge into another case"),
        intro=_("For two cases about one source. This one's records then show in the other. It can be undone."),
        action=_("Merge the cases"),
        back=back_to(case),
        conditions=selectors.hold_conditions(case),
    )


@allow(Permission.HANDLE_CASES)
def undo_merge(request: Request, case_id: int) -> HttpResponse:
    case = get_visible(request, Case, case_id)
    return form_page(
        request,
        Form.of(request),
        lambda: services.undo_merge(case, by=request.user),
        title=_("Undo the merge"),
        intro=_("This case opens again with its own records. What was added since stays with the other case."),
        action=_("Undo the merge"),
        back=back_to(case),
    )


@allow(Permission.LOG_COMPLAINTS)
def reopen(request: Request, case_id: int) -> HttpResponse:
    case = get_visible(request, Case, case_id)
    form = forms.ReopenForm.of(request)
    return form_page(
        request,
        form,
        lambda: services.reopen(case, by=request.user, **form.changes),
        title=_("Reopen the case"),
        action=_("Reopen the case"),
        back=back_to(case),
    )
