from datetime import date, timedelta
from typing import Any

from django.http import FileResponse, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.contracts import guards, selectors
from apps.contracts.filters import ContractFilters
from apps.contracts.forms.contracts import AmendmentForm, ContractForm, QuotationForm, RecordsForm
from apps.contracts.models import Contract, Contractor, Paper, Quotation, WorkOrder
from apps.contracts.services import contracts
from apps.contracts.views.common import download, for_officers, shown_conditions
from apps.core.access import Request, allow
from apps.core.dates import fiscal_year
from apps.core.lists import Column, list_page
from apps.core.pages import Link, back_to, form_page, get_visible
from apps.core.roles import Permission
from apps.core.text import yen

COLUMNS = [
    Column(_("Contract number"), "number", sort="number", link=True),
    Column(_("Name of the work"), "title", sort="title"),
    Column(_("Contractor"), "contractor.name", sort="contractor__name"),
    Column(_("First day of the contract"), "first_day", on_page=False),
    Column(_("Last day of the contract"), "last_day", sort="last_day"),
    Column(_("Amount with tax"), lambda row: yen(row.price.total), sort="net_yen", exported=False),
    Column(_("Amount before tax (yen)"), "net_yen", on_page=False),
    Column(_("Amount with tax"), "price.total", on_page=False),
    Column(_("State"), "stage", sort="state", tone=lambda row: row.tone),
]


def _register() -> Link:
    return Link(_("Contracts"), reverse("contracts:list"))


def _year_end(day: date) -> date:
    return date(fiscal_year(day) + 1, 3, 31)


@allow(Permission.VIEW_RECORDS)
def index(request: Request) -> HttpResponse:
    if Contractor.objects.visible_to(request.user).exists():
        action = for_officers(request, _("Draft a contract"), "contracts:new")
    else:
        action = for_officers(request, _("Register a contractor"), "contracts:add_contractor")
    return list_page(
        request,
        Contract.objects.visible_to(request.user).select_related("contractor"),
        ContractFilters,
        COLUMNS,
        title=_("Contracts"),
        empty=_("To entrust measurement, register a contractor, conclude a contract, and then order from a case."),
        action=action,
        template="contracts/list.html",
    )


@allow(Permission.VIEW_RECORDS)
def detail(request: Request, contract_id: int) -> HttpResponse:
    contract = get_visible(request, Contract, contract_id)
    papers = list(contract.papers.select_related("letter"))
    conditions = shown_conditions(request, guards.conclusion_conditions(contract)) if contract.is_draft else []
    ordered = selectors.quantities_ordered(contract)
    context = {
        "title": contract.title,
        "back": _register(),
        "contract": contract,
        "paper": papers[0],
        "papers": papers,
        "conditions": conditions,
        "is_ready": all(each.met for each in conditions),
        "quantities": [(line, ordered[line.number]) for line in contract.lines if contract.is_lump_sum],
        "balance": selectors.balance_of(contract),
        "orders": WorkOrder.objects.filter(contract=contract).select_related("facility", "invoice"),
        "may_bill": selectors.may_bill(contract),
        "flags": selectors.open_flags(contract.organisation).filter(contract=contract),
        "renewal": contract.renewals.exclude(state=Contract.State.ABANDONED).first(),
        "owes_report": selectors.minister_report_is_owed(contract),
        "report": selectors.papers_of(contract, Paper.Kind.MINISTER).first(),
        "notice": selectors.papers_of(contract, Paper.Kind.CANCELLATION).first(),
    }
    return render(request, "contracts/contract.html", context)


def _terms_page(request: Request, form: ContractForm, contract: Contract | None, **page: Any) -> HttpResponse:
    renews = page.pop("renews", None)
    return form_page(
        request,
        form,
        lambda: contracts.save_contract(contract, by=request.user, renews=renews, **form.changes),
        action=_("Save the draft"),
        template="contracts/terms.html",
        **page,
    )


@allow(Permission.HANDLE_CASES)
def new(request: Request) -> HttpResponse:
    today = timezone.localdate()
    initial = {"officer": request.user, "first_day": today, "last_day": _year_end(today)}
    form = ContractForm.of(request, lines=[], initial=initial | {"contractor": request.GET.get("contractor")})
    return _terms_page(request, form, None, title=_("Draft a contract"), back=_register())


@allow(Permission.HANDLE_CASES)
def edit(request: Request, contract_id: int) -> HttpResponse:
    contract = get_visible(request, Contract, contract_id)
    form = ContractForm.of(request, lines=contract.lines, instance=contract)
    return _terms_page(request, form, contract, title=_("Edit the contract"), back=back_to(contract))


@allow(Permission.HANDLE_CASES)
def renew(request: Request, contract_id: int) -> HttpResponse:
    earlier = get_visible(request, Contract, contract_id)
    first_day = earlier.last_day + timedelta(days=1)
    initial = {name: getattr(earlier, name) for name in ("title", "contractor", "pricing", "special_terms")}
    initial |= {"officer": request.user, "first_day": first_day, "last_day": _year_end(first_day)}
    initial |= {"net_yen": earlier.net_yen} if earlier.is_lump_sum else {}
    form = ContractForm.of(request, lines=earlier.lines, initial=initial)
    intro = _("The renewal is a new contract on the same terms, with its own quotations and approval.")
    return _terms_page(
        request, form, None, renews=earlier, title=_("Renew the contract"), intro=intro, back=back_to(earlier)
    )


@allow(Permission.HANDLE_CASES)
def amend(request: Request, contract_id: int) -> HttpResponse:
    contract = get_visible(request, Contract, contract_id)
    form = AmendmentForm.of(request, contract=contract)
    return form_page(
        request,
        form,
        lambda: contracts.draft_amendment(contract, by=request.user, **form.changes),
        title=_("Amend the contract"),
        intro=_("The terms change once the amendment is approved and issued. Orders already placed keep their prices."),
        action=_("Save the draft"),
        back=back_to(contract),
        template="contracts/terms.html",
    )


@allow(Permission.HANDLE_CASES)
def add_quotation(request: Request, contract_id: int) -> HttpResponse:
    contract = get_visible(request, Contract, contract_id)
    form = QuotationForm.of(request)
    return form_page(
        request,
        form,
        lambda: contracts.record_quotation(contract, by=request.user, **form.changes),
        title=_("Record a quotation"),
        action=_("Save"),
        back=back_to(contract),
    )


@allow(Permission.HANDLE_CASES)
def records(request: Request, contract_id: int) -> HttpResponse:
    contract = get_visible(request, Contract, contract_id)
    form = RecordsForm.of(request, initial={"officer": contract.officer})
    return form_page(
        request,
        form,
        lambda: contracts.keep_records(contract, by=request.user, **form.changes),
        title=_("Signed copy and officer in charge"),
        action=_("Save"),
        back=back_to(contract),
    )


@allow(Permission.VIEW_RECORDS)
def signed_copy(request: Request, contract_id: int) -> FileResponse:
    return download(get_visible(request, Contract, contract_id).signed_copy)


@allow(Permission.VIEW_RECORDS)
def quotation_file(request: Request, quotation_id: int) -> FileResponse:
    return download(get_visible(request, Quotation, quotation_id).file)
