"""A contract's letters, and what each step of one does to the contract."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.contracts import guards, selectors
from apps.contracts.models import Budget, Contract, Credential, Paper, WorkOrder
from apps.contracts.papers import words_of
from apps.contracts.services import orders, review, telling
from apps.contracts.services.common import kept, lock_own, refreshed
from apps.contracts.workflow import CONTRACT_WORKFLOW
from apps.core.conditions import require
from apps.core.models import Organisation, User
from apps.core.ownership import require_own
from apps.core.roles import Permission
from apps.core.text import both
from apps.letters import services as letters
from apps.letters.models import Letter
from apps.letters.sheet import pdf_of
from apps.licensing.services import misconduct

Kind = Paper.Kind


def draft(paper: Paper, *, by: User) -> Paper:
    """For a service that holds the contract's lock."""
    if paper.kind != Kind.CONTRACT and not paper.body.strip():
        raise ValidationError({"body": _("This is printed in the letter. Fill it in.")})
    if paper.kind != Kind.MINISTER:
        orders.keep_complainants_out(*paper.contract.orders.all(), body=paper.body)
    subject = f"{paper.contract} {paper.contract.contractor}"
    letter = letters.draft(Letter.Kind.CONTRACT, words_of(paper), by=by, subject=subject)
    paper.save_by(by, organisation=by.organisation, letter=letter)
    page = paper.contract if paper.kind == Kind.CONTRACT else paper
    letters.link(letter, page_url=page.get_absolute_url(), evidence_url=reverse("contracts:evidence", args=[paper.pk]))
    return paper


def rewrite_drafts(contracts: Iterable[Contract], *, by: User) -> None:
    """After a change of what they print. A letter whose text changes loses its approvals."""
    for paper in Paper.objects.filter(contract__in=contracts).select_related("letter"):
        if paper.letter.is_editable:
            letters.revise(paper.letter, words_of(paper), by=by)


def lock_budgets(organisation: Organisation) -> None:
    list(Budget.objects.filter(organisation=organisation).select_for_update())


@transaction.atomic
def draft_demand(contract: Contract, *, by: User, body: str, due_on: date) -> Paper:
    if not lock_own(contract, by).concluded_on:
        raise ValidationError(_("The contract has not been concluded."))
    if due_on < timezone.localdate():
        raise ValidationError({"due_on": _("This day has passed. Choose today or a later day.")})
    return draft(Paper(contract=contract, kind=Kind.DEMAND, body=body, due_on=due_on), by=by)


@transaction.atomic
def record_answer(
    paper: Paper, *, by: User, answer: str = "", answered_on: date | None = None, file: UploadedFile | None = None
) -> Paper:
    """By the contractor itself, or by an officer who received it on paper."""
    is_contractor = by.organisation_id != paper.organisation_id
    by.require(Permission.DELIVER_RESULTS if is_contractor else Permission.HANDLE_CASES)
    if is_contractor and not selectors.demands_on(by).filter(pk=paper.pk).exists():
        raise PermissionDenied
    if not refreshed(paper).awaits_answer:
        raise ValidationError(_("This paper is not waiting for an answer."))
    if not (answer.strip() or file):
        raise ValidationError({"answer": _("Write the answer, or attach it.")})
    day = answered_on if answered_on and not is_contractor else timezone.localdate()
    if day < (paper.letter.issued_on or day):
        raise ValidationError({"answered_on": _("This is before the demand was issued. Check the date.")})
    paper.save_by(by, answer=answer, answered_on=day, answer_file=kept(file, paper.organisation, by))
    if is_contractor:
        told = both(_("%(name)s answered the demand for a report."), name=paper.contract.contractor)
        telling.to_officer(paper.contract.officer, told, paper.get_absolute_url())
    return paper


@transaction.atomic
def draft_cancellation(
    contract: Contract, *, by: User, ground: str, body: str, judge: Credential | None = None
) -> Paper:
    """The contract ends on the day that its notice is served."""
    lock_own(contract, by)
    if selectors.papers_of(contract, Kind.CANCELLATION).exists():
        raise ValidationError(_("This contract already has a notice of cancellation."))
    if ground not in Paper.Ground.values:
        raise ValidationError({"ground": _("Choose the ground.")})
    if judge and judge not in contract.contractor.judges:
        raise ValidationError({"judge": _("Choose one of this contractor's judges.")})
    paper = Paper(contract=contract, kind=Kind.CANCELLATION, ground=ground, body=body, judge=judge)
    require(guards.paper_conditions(paper))
    return draft(paper, by=by)


@transaction.atomic
def draft_report(contract: Contract, *, by: User) -> Paper:
    """The report to the Minister is drafted with the cancellation. This drafts it again after a withdrawal."""
    lock_own(contract, by)
    if not selectors.minister_report_is_owed(contract) or selectors.papers_of(contract, Kind.MINISTER).exists():
        raise ValidationError(_("No further report to the Minister is owed for this contract."))
    notice = selectors.papers_of(contract, Kind.CANCELLATION).get()
    judges = contract.contractor.judges
    judge = notice.judge or (judges[0] if contract.contractor.kind == "judge" and judges else None)
    return draft(
        Paper(contract=contract, kind=Kind.MINISTER, ground=notice.ground, body=notice.body, judge=judge), by=by
    )


def _lock(paper: Paper, by: User) -> Paper:
    require_own(by, paper)
    contract = refreshed(paper.contract)
    refreshed(paper).contract = contract
    refreshed(paper.letter)
    return paper


@transaction.atomic
def submit(paper: Paper, *, by: User) -> Paper:
    require(guards.paper_conditions(_lock(paper, by)))
    letters.submit(paper.letter, by=by)
    return paper


@transaction.atomic
def issue(paper: Paper, *, by: User, on: date) -> Paper:
    lock_budgets(by.organisation)
    contract = _lock(paper, by).contract
    if not paper.letter.is_issued:
        require(guards.paper_conditions(paper, on))
    letters.issue(paper.letter, by=by, on=on)
    if paper.kind == Kind.CONTRACT:
        CONTRACT_WORKFLOW.move(contract, Contract.State.CONCLUDED, by=by, concluded_on=on)
    elif paper.kind == Kind.AMENDMENT:
        amended = paper.amended_contract()
        contract.save_by(by, last_day=amended.last_day, net_yen=amended.net_yen, lines_json=amended.lines_json)
    elif paper.kind == Kind.DEMAND:
        told = both(
            _("A report is demanded by %(day)s, under contract %(number)s."), day=paper.due_on, number=contract.number
        )
        telling.to_contractor(contract.contractor, told)
    elif paper.kind == Kind.MINISTER:
        _send_to_licensing(paper, by)
    return paper


def _send_to_licensing(paper: Paper, by: User) -> None:
    """The report's own PDF goes with it, as its annexes are the contract and every amendment."""
    contract, judge = paper.contract, paper.judge
    if misconduct.receiving_office(judge.number if judge else "") and contract.cancelled_on:
        misconduct.receive_report(
            sender=paper.organisation,
            key=f"contract:{contract.pk}",
            trustee=contract.contractor.name,
            cancelled_on=contract.cancelled_on,
            reason=paper.body,
            contract=pdf_of(paper.letter),
            contract_name=f"{paper.letter.number}.pdf",
            judge_name=judge.judge if judge else "",
            licence_number=judge.number if judge else "",
        )
        paper.save_by(by, reached_licensing=True)


@transaction.atomic
def serve(paper: Paper, *, by: User, on: date, **details: Any) -> Paper:
    letters.serve(_lock(paper, by).letter, by=by, on=on, **details)
    if paper.kind == Kind.CANCELLATION:
        _cancel(paper, by, on)
    return paper


def _cancel(notice: Paper, by: User, on: date) -> None:
    contract = notice.contract
    CONTRACT_WORKFLOW.move(contract, Contract.State.CANCELLED, by=by, cancelled_on=on)
    for order in WorkOrder.objects.filter(contract=contract, state__in=WorkOrder.WITH_CONTRACTOR):
        orders.cancel_order(order, by=by, reason=gettext("The contract was cancelled."))
    if notice.ground == Paper.Ground.MISCONDUCT:
        review.flag_misconduct(contract)
    if selectors.minister_report_is_owed(contract):
        draft_report(contract, by=by)


@transaction.atomic
def withdraw(paper: Paper, *, by: User, on: date, reason: str) -> Paper:
    letter = _lock(paper, by).letter
    has_ended_it = paper.kind == Kind.CANCELLATION and letter.served_on
    if (paper.is_signed_by_both and letter.is_issued) or has_ended_it or paper.reached_licensing:
        raise ValidationError(_("This paper has taken effect, so it cannot be withdrawn."))
    letters.withdraw(letter, by=by, on=on, reason=reason)
    if paper.kind == Kind.CONTRACT:
        CONTRACT_WORKFLOW.move(paper.contract, Contract.State.ABANDONED, by=by)
    return paper
