from datetime import date
from typing import Any

from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import render
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.contracts import guards, selectors
from apps.contracts.forms.contracts import CancellationForm, DemandForm, ReceivedAnswerForm
from apps.contracts.models import Contract, Paper
from apps.contracts.papers.documents import agreement_pdf
from apps.contracts.services import papers
from apps.contracts.views.common import download, shown_conditions
from apps.core.access import Request, allow
from apps.core.calendar import OfficeCalendar
from apps.core.forms import Form
from apps.core.pages import back_to, form_page, get_visible
from apps.core.roles import Permission
from apps.letters.models import Letter
from apps.letters.pdf import pdf_response
from apps.letters.views.steps import LetterStepView
from apps.licensing.services.misconduct import receiving_office

WORKING_DAYS_TO_ANSWER = 10


def _about(request: Request, paper: Paper) -> dict[str, Any]:
    conditions = shown_conditions(request, guards.paper_conditions(paper)) if paper.letter.is_editable else []
    is_ready = all(each.met for each in conditions)
    return {"paper": paper, "contract": paper.contract, "conditions": conditions, "is_ready": is_ready}


@allow(Permission.VIEW_RECORDS)
def detail(request: Request, paper_id: int) -> HttpResponse:
    paper = get_visible(request, Paper, paper_id)
    context = {"title": str(paper), "back": back_to(paper.contract), **_about(request, paper)}
    if paper.kind == Paper.Kind.MINISTER:
        context["office"] = receiving_office(paper.judge.number if paper.judge else "")
    elif paper.kind == Paper.Kind.CANCELLATION:
        context["report"] = selectors.papers_of(paper.contract, Paper.Kind.MINISTER).first()
    return render(request, "contracts/paper.html", context)


@allow(Permission.VIEW_RECORDS)
def evidence(request: Request, paper_id: int) -> HttpResponse:
    """What an approver sees beside the letter."""
    paper = get_visible(request, Paper, paper_id)
    budget = selectors.year_budget(paper.organisation, paper.contract.fiscal_year, besides=paper.contract)
    return render(request, "contracts/_evidence.html", _about(request, paper) | {"budget": budget})


@allow(Permission.VIEW_RECORDS)
def agreement(request: Request, paper_id: int) -> HttpResponse:
    return agreement_response(get_visible(request, Paper, paper_id))


def agreement_response(paper: Paper) -> HttpResponse:
    if not paper.is_signed_by_both or paper.letter.erased_at:
        raise Http404
    heading = paper.letter.content["annexes"][0]["heading"]["ja"]
    return pdf_response(agreement_pdf(paper), f"{heading} {paper.contract.number}.pdf")


class Steps(LetterStepView):
    def get_letter(self) -> Letter:
        self.paper = get_visible(self.request, Paper, self.kwargs["paper_id"])
        return self.paper.letter

    def submit(self, letter: Letter) -> object:
        return papers.submit(self.paper, by=self.request.user)

    def issue(self, letter: Letter, *, on: date) -> object:
        return papers.issue(self.paper, by=self.request.user, on=on)

    def serve(self, letter: Letter, **details: Any) -> object:
        return papers.serve(self.paper, by=self.request.user, **details)

    def withdraw(self, letter: Letter, *, on: date, reason: str) -> object:
        return papers.withdraw(self.paper, by=self.request.user, on=on, reason=reason)


steps = allow(Permission.HANDLE_CASES)(Steps.as_view())


@allow(Permission.HANDLE_CASES)
def demand(request: Request, contract_id: int) -> HttpResponse:
    contract = get_visible(request, Contract, contract_id)
    due_on = OfficeCalendar(contract.organisation).add_working_days(timezone.localdate(), WORKING_DAYS_TO_ANSWER)
    form = DemandForm.of(request, initial={"due_on": due_on})
    return form_page(
        request,
        form,
        lambda: papers.draft_demand(contract, by=request.user, **form.changes),
        title=_("Demand a report from the contractor"),
        action=_("Save the draft"),
        back=back_to(contract),
    )


@allow(Permission.HANDLE_CASES)
def answer(request: Request, paper_id: int) -> HttpResponse:
    paper = get_visible(request, Paper, paper_id)
    form = ReceivedAnswerForm.of(request)
    return form_page(
        request,
        form,
        lambda: papers.record_answer(paper, by=request.user, **form.changes),
        title=_("Record the contractor's answer"),
        action=_("Save"),
        back=back_to(paper),
    )


@allow(Permission.VIEW_RECORDS)
def answer_file(request: Request, paper_id: int) -> FileResponse:
    return download(get_visible(request, Paper, paper_id).answer_file)


@allow(Permission.HANDLE_CASES)
def cancel(request: Request, contract_id: int) -> HttpResponse:
    contract = get_visible(request, Contract, contract_id)
    form = CancellationForm.of(request, contract=contract)
    reported = _("A cancellation for misconduct must be reported to the Minister. That report is drafted for you.")
    return form_page(
        request,
        form,
        lambda: papers.draft_cancellation(contract, by=request.user, **form.changes),
        title=_("Cancel the contract"),
        intro=_("This drafts the notice. The contract and its undelivered orders end on the day that it is served."),
        warning=reported if contract.needs_statutory_clauses else "",
        action=_("Save the draft"),
        back=back_to(contract),
    )


@allow(Permission.HANDLE_CASES)
def report(request: Request, contract_id: int) -> HttpResponse:
    contract = get_visible(request, Contract, contract_id)
    return form_page(
        request,
        Form.of(request),
        lambda: papers.draft_report(contract, by=request.user),
        title=_("Report to the Minister"),
        intro=_("It gives the day of the cancellation, its reason, and a copy of the contract."),
        action=_("Save the draft"),
        back=back_to(contract),
    )
