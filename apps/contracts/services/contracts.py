"""A contract's terms, its quotations, and the year's budget."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from apps.contracts import guards, selectors
from apps.contracts.models import Budget, Contract, Line, Paper, Quotation, Work
from apps.contracts.models.contract import FIRST_YEAR, LAST_YEAR
from apps.contracts.models.work import as_json, net_of
from apps.contracts.money import MOST_YEN
from apps.contracts.services import papers
from apps.contracts.services.common import kept, lock_own
from apps.core.conditions import require
from apps.core.dates import fiscal_year
from apps.core.models import User
from apps.core.numbering import next_number
from apps.core.ownership import require_own
from apps.core.roles import Permission
from apps.core.text import yen

MOST_LINES = 40


@transaction.atomic
def save_contract(
    contract: Contract | None = None,
    *,
    by: User,
    lines: Sequence[Line] | None = None,
    renews: Contract | None = None,
    **fields: Any,
) -> Contract:
    """Drafts a contract with its letter, or edits the draft. At unit prices, `net_yen` is the sum of the lines."""
    require_own(by, renews, fields.get("contractor"), fields.get("officer"))
    contract = _draft(contract, by) if contract else Contract(organisation=by.organisation, officer=by, renews=renews)
    for name, value in fields.items():
        setattr(contract, name, value)
    if not contract.officer.can(Permission.HANDLE_CASES):
        raise ValidationError({"officer": _("Choose someone who has the officer's role.")})
    _set_terms(contract, contract.lines if lines is None else lines)
    if renews:
        _check_renewal(lock_own(renews, by), contract)
    if contract.pk is None or contract.fiscal_year != fiscal_year(contract.first_day):
        contract.fiscal_year = fiscal_year(contract.first_day)
        contract.number = next_number(by.organisation, "contracts", contract.first_day)
    contract.save_by(by)
    if contract.papers.exists():
        papers.rewrite_drafts([contract], by=by)
    else:
        papers.draft(Paper(contract=contract, kind=Paper.Kind.CONTRACT), by=by)
    return contract


def _draft(contract: Contract, by: User) -> Contract:
    if not lock_own(contract, by).is_draft:
        raise ValidationError(_("Only a draft can be edited. A concluded contract is changed by an amendment."))
    return contract


def _check_renewal(earlier: Contract, renewal: Contract) -> None:
    if not earlier.is_concluded:
        raise ValidationError(_("Only a concluded contract can be renewed."))
    if earlier.renewals.exclude(state=Contract.State.ABANDONED).exists():
        raise ValidationError(_("This contract has already been renewed."))
    if renewal.first_day <= earlier.last_day:
        raise ValidationError({"first_day": _("A renewal begins after the earlier contract ends.")})


def _set_terms(contract: Contract, lines: Sequence[Line]) -> None:
    if not FIRST_YEAR <= fiscal_year(contract.first_day) <= LAST_YEAR:
        raise ValidationError({"first_day": _("Check the year.")})
    if contract.last_day < contract.first_day:
        raise ValidationError({"last_day": _("The term ends before it begins. Check both dates.")})
    if fiscal_year(contract.last_day) != fiscal_year(contract.first_day):
        raise ValidationError({"last_day": _("A contract ends by 31 March. Renew it for the next fiscal year.")})
    if not any(line.work in Work.values for line in lines):
        raise ValidationError({"lines": _("Give at least one line that is a measurement.")})
    if len(lines) > MOST_LINES or len({line.number for line in lines}) < len(lines):
        told = _("Give at most %(most)s lines, each with a number of its own.") % {"most": MOST_LINES}
        raise ValidationError({"lines": told})
    if contract.is_lump_sum:
        lines = [replace(line, unit_yen=None) for line in lines]
        if not contract.net_yen:
            raise ValidationError({"net_yen": _("Enter the lump sum.")})
    elif unpriced := next((line for line in lines if line.unit_yen is None), None):
        raise ValidationError({"lines": _("Enter the unit price of “%(line)s”.") % {"line": unpriced.description}})
    else:
        contract.net_yen = net_of(lines)
    if contract.net_yen > MOST_YEN:
        raise ValidationError({"lines": _("The amount is over %(most)s. Check the figures.") % {"most": yen(MOST_YEN)}})
    contract.lines_json = as_json(lines)


@transaction.atomic
def draft_amendment(
    contract: Contract,
    *,
    by: User,
    body: str,
    last_day: date | None = None,
    net_yen: int | None = None,
    lines: Sequence[Line] | None = None,
) -> Paper:
    """The terms change when its letter is issued."""
    lock_own(contract, by)
    if selectors.papers_of(contract, Paper.Kind.AMENDMENT).filter(letter__issued_on=None).exists():
        raise ValidationError(_("Another amendment is being prepared. Issue or withdraw it first."))
    amended = Contract.objects.get(pk=contract.pk)
    amended.last_day, amended.net_yen = last_day or contract.last_day, net_yen or contract.net_yen
    _set_terms(amended, contract.lines if lines is None else lines)
    if (amended.last_day, amended.net_yen, amended.lines) == (contract.last_day, contract.net_yen, contract.lines):
        raise ValidationError(_("Nothing was changed. Change the last day, the amount or a line."))
    require(guards.amendment_conditions(amended))
    terms = {"last_day": amended.last_day.isoformat(), "net_yen": amended.net_yen, "lines_json": amended.lines_json}
    return papers.draft(Paper(contract=contract, kind=Paper.Kind.AMENDMENT, body=body, terms=terms), by=by)


@transaction.atomic
def record_quotation(contract: Contract, *, by: User, file: UploadedFile | None = None, **fields: Any) -> Quotation:
    """A second quotation from the same contractor takes the place of the first, which stays in the history."""
    require_own(by, fields["contractor"])
    _draft(contract, by)
    earlier = contract.quotations.filter(contractor=fields["contractor"]).first()
    quotation = earlier or Quotation(organisation=by.organisation, contract=contract)
    return quotation.save_by(by, file=kept(file, by.organisation, by), **fields)


@transaction.atomic
def keep_records(
    contract: Contract, *, by: User, officer: User | None = None, file: UploadedFile | None = None
) -> Contract:
    """What may change after the conclusion without an amendment: who is in charge, and the signed copy."""
    require_own(by, officer)
    lock_own(contract, by)
    if officer and not officer.can(Permission.HANDLE_CASES):
        raise ValidationError({"officer": _("Choose someone who has the officer's role.")})
    signed_copy = kept(file, by.organisation, by) or contract.signed_copy
    return contract.save_by(by, officer=officer or contract.officer, signed_copy=signed_copy)


@transaction.atomic
def set_budget(*, by: User, fiscal_year: int, total_yen: int) -> Budget:
    require_own(by)
    papers.lock_budgets(by.organisation)
    committed = selectors.year_budget(by.organisation, fiscal_year).committed
    if total_yen < committed:
        raise ValidationError({"total_yen": _("Contracts already come to %(sum)s.") % {"sum": yen(committed)}})
    budget = Budget.objects.visible_to(by).filter(fiscal_year=fiscal_year).first()
    return (budget or Budget(organisation=by.organisation)).save_by(by, fiscal_year=fiscal_year, total_yen=total_yen)
