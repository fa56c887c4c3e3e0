from dataclasses import astuple

from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.contracts import selectors
from apps.contracts.forms.contracts import BudgetForm, InvoiceForm, PaymentForm
from apps.contracts.models import Budget, Contract, Invoice
from apps.contracts.services import billing, contracts
from apps.contracts.views.common import asked_year
from apps.core.access import Request, allow
from apps.core.forms import Form
from apps.core.lists import export
from apps.core.pages import Link, back_to, form_page, get_visible
from apps.core.roles import Permission
from apps.core.text import yen

# In the order of Balance's fields.
BALANCE_LABELS = [
    pgettext_lazy("work order", "Paid"),
    _("Billed, not yet paid"),
    _("Ordered, not yet billed"),
    _("What is left"),
    _("Under contract"),
]


@allow(Permission.VIEW_RECORDS)
def budget(request: Request) -> HttpResponse:
    year = asked_year(request)
    concluded = Contract.objects.visible_to(request.user).filter(fiscal_year=year).exclude(concluded_on=None)
    rows: list[tuple[Contract | None, selectors.Balance]]
    rows = [(contract, selectors.committed_under(contract)) for contract in concluded.select_related("contractor")]
    rows += [(None, selectors.Balance.of_all(balance for _contract, balance in rows))] if rows else []
    context = {
        "title": _("Budget"),
        "year": year,
        "budget": selectors.year_budget(request.user.organisation, year),
        "money_labels": BALANCE_LABELS,
        "rows": [(contract, list(zip(BALANCE_LABELS, astuple(balance), strict=True))) for contract, balance in rows],
    }
    table: list[list[object]] = [[_("Contract"), *BALANCE_LABELS]]
    table += [[contract or _("Total"), *astuple(balance)] for contract, balance in rows]
    title = _("Budget of fiscal %(year)s") % {"year": year}
    return export(request, title, table) or render(request, "contracts/budget.html", context)


@allow(Permission.HANDLE_CASES)
def set_budget(request: Request) -> HttpResponse:
    year = asked_year(request)
    form = BudgetForm.of(request, initial={"total_yen": selectors.year_budget(request.user.organisation, year).total})
    return form_page(
        request,
        form,
        lambda: contracts.set_budget(by=request.user, fiscal_year=year, **form.changes),
        title=_("Budget of fiscal %(year)s") % {"year": year},
        action=_("Save"),
        back=Link(_("Budget"), f"{reverse('contracts:budget')}?year={year}"),
        record=Budget.objects.visible_to(request.user).filter(fiscal_year=year).first(),
    )


@allow(Permission.HANDLE_CASES)
def add_invoice(request: Request, contract_id: int) -> HttpResponse:
    contract = get_visible(request, Contract, contract_id)
    form = InvoiceForm.of(request, contract=contract)
    return form_page(
        request,
        form,
        lambda: billing.record_invoice(contract, by=request.user, **form.changes),
        title=_("Record an invoice"),
        intro=_("Copy the amount from the invoice. It is checked against the contract and the accepted orders."),
        action=_("Save"),
        back=back_to(contract),
    )


@allow(Permission.HANDLE_CASES)
def pay(request: Request, invoice_id: int) -> HttpResponse:
    invoice = get_visible(request, Invoice, invoice_id)
    form = PaymentForm.of(request)
    return form_page(
        request,
        form,
        lambda: billing.record_payment(invoice, by=request.user, **form.changes),
        title=_("Record the payment"),
        intro=f"{invoice.number} {yen(invoice.total_yen)}",
        action=_("Save"),
        back=back_to(invoice.contract),
        record=invoice,
    )


@allow(Permission.HANDLE_CASES)
def strike_out(request: Request, invoice_id: int) -> HttpResponse:
    invoice = get_visible(request, Invoice, invoice_id)
    return form_page(
        request,
        Form.of(request),
        lambda: billing.strike_out_invoice(invoice, by=request.user),
        title=_("Strike out the invoice"),
        intro=f"{invoice.number} {yen(invoice.total_yen)}",
        warning=_("For an entry made by mistake. It stays on record, and its orders can be billed again."),
        action=_("Strike out the invoice"),
        back=back_to(invoice.contract),
        danger=True,
        record=invoice,
    )
