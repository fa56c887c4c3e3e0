from collections import Counter
from collections.abc import Sequence
from datetime import date

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from apps.contracts import selectors
from apps.contracts.models import Contract, Invoice, WorkOrder
from apps.contracts.money import Price, tax_within
from apps.contracts.services.common import lock_own, refreshed
from apps.core.models import User
from apps.core.search import search_key
from apps.core.text import display, yen


def prices_of(orders: Sequence[WorkOrder]) -> list[Price]:
    """One for each rate of tax, as an invoice rounds once for each."""
    nets: Counter[int] = Counter()
    for order in orders:
        nets[order.price.percent] += order.price.net
    return [Price(net, percent) for percent, net in nets.items()]


@transaction.atomic
def record_invoice(
    contract: Contract, *, by: User, number: str, received_on: date, total_yen: int, orders: Sequence[WorkOrder] = ()
) -> Invoice:
    """At unit prices it must come to its orders exactly. A lump sum may be billed in parts."""
    lock_own(contract, by)
    billed = list(selectors.billable_orders(contract).filter(pk__in=[order.pk for order in orders]))
    has_accepted = contract.orders.filter(state=WorkOrder.State.ACCEPTED).exists()
    if len(billed) != len(set(orders)) or not (has_accepted if contract.is_lump_sum else billed):
        raise ValidationError({"orders": _("Only accepted orders are billed, and each only once. Choose among those.")})
    standing = Invoice.objects.filter(contract__contractor=contract.contractor_id, is_struck_out=False)
    if search_key(number) in {
        search_key(each.number) for each in standing.filter(contract__fiscal_year=contract.fiscal_year)
    }:
        raise ValidationError({"number": _("An invoice with this number is already recorded for this contractor.")})
    last_accepted = max((order.accepted_on for order in billed if order.accepted_on), default=received_on)
    if received_on < last_accepted:
        told = _("The results were accepted on %(day)s. An invoice follows the acceptance.")
        raise ValidationError({"received_on": told % {"day": display(last_accepted)}})
    tax_yen = _tax_of_lump_sum(contract, total_yen) if contract.is_lump_sum else _tax_of_orders(billed, total_yen)
    invoice = Invoice(organisation=by.organisation, contract=contract, tax_yen=tax_yen)
    invoice.save_by(by, number=number, received_on=received_on, total_yen=total_yen)
    for order in billed:
        order.save_by(by, invoice=invoice)
    return invoice


def _tax_of_orders(orders: Sequence[WorkOrder], total_yen: int) -> int:
    prices = prices_of(orders)
    net, tax = sum(price.net for price in prices), sum(price.tax for price in prices)
    if total_yen != net + tax:
        told = _("These orders come to %(total)s: %(net)s and tax of %(tax)s. Check them, or ask for a new invoice.")
        raise ValidationError({"total_yen": told % {"total": yen(net + tax), "net": yen(net), "tax": yen(tax)}})
    return tax


def _tax_of_lump_sum(contract: Contract, total_yen: int) -> int:
    left = selectors.balance_of(contract).left
    if not 0 < total_yen <= left:
        raise ValidationError({"total_yen": _("%(left)s of the lump sum is left to bill.") % {"left": yen(left)}})
    if total_yen < left:
        return tax_within(total_yen, contract.price.percent)
    # The last invoice takes up the fractions, so that the invoices' tax adds up to the contract's.
    billed_tax = sum(each.tax_yen for each in contract.invoices.filter(is_struck_out=False))
    return min(max(contract.price.tax - billed_tax, 0), total_yen)


@transaction.atomic
def record_payment(invoice: Invoice, *, by: User, paid_on: date) -> Invoice:
    if lock_own(invoice, by).paid_on or invoice.is_struck_out:
        raise ValidationError(_("This invoice is already paid or struck out."))
    if paid_on < invoice.received_on:
        raise ValidationError({"paid_on": _("This is before the invoice came. Check the date.")})
    return invoice.save_by(by, paid_on=paid_on)


@transaction.atomic
def strike_out_invoice(invoice: Invoice, *, by: User) -> Invoice:
    """For an entry made by mistake, paid or not. It stays on record, and its orders can be billed again."""
    lock_own(invoice.contract, by)
    for order in refreshed(invoice).orders.all():
        order.save_by(by, invoice=None)
    return invoice.save_by(by, is_struck_out=True)
