from collections import Counter
from collections.abc import Iterable
from dataclasses import astuple, dataclass, replace
from typing import Self

from django.db.models import Q, QuerySet
from django.utils import timezone

from apps.cases.models import Case
from apps.cases.selectors import family_ids
from apps.contracts.models import Budget, Contract, Delivery, Flag, Paper, WorkOrder
from apps.contracts.models.order import WorkOrderQuerySet
from apps.core.models import Organisation, User
from apps.letters.models import Letter
from apps.measurements.models import Measurement


@dataclass(frozen=True)
class Balance:
    """In yen with tax. The first four add up to `total`."""

    paid: int
    unpaid: int
    ordered: int
    left: int
    total: int

    @classmethod
    def of_all(cls, balances: Iterable[Self]) -> Self:
        return cls(*map(sum, zip((0, 0, 0, 0, 0), *map(astuple, balances), strict=True)))


@dataclass(frozen=True)
class YearBudget:
    fiscal_year: int
    total: int | None
    committed: int

    @property
    def left(self) -> int | None:
        return None if self.total is None else self.total - self.committed


def orders_under(contract: Contract, *, besides: WorkOrder | None = None) -> list[WorkOrder]:
    return [order for order in WorkOrder.objects.filter(contract=contract).standing() if order != besides]


def balance_of(contract: Contract, *, besides: WorkOrder | None = None) -> Balance:
    invoices = list(contract.invoices.filter(is_struck_out=False))
    paid = sum(each.total_yen for each in invoices if each.paid_on)
    unpaid = sum(each.total_yen for each in invoices if not each.paid_on)
    ordered = sum(order.price.total for order in orders_under(contract, besides=besides) if not order.invoice_id)
    total = contract.price.total
    return Balance(paid, unpaid, ordered, total - paid - unpaid - ordered, total)


def committed_under(contract: Contract) -> Balance:
    """A cancelled contract holds only what was ordered or billed under it."""
    balance = balance_of(contract)
    return balance if contract.is_concluded else replace(balance, left=0, total=balance.total - balance.left)


def quantities_ordered(contract: Contract, *, besides: WorkOrder | None = None) -> Counter[int]:
    """By the number of the contract's line."""
    ordered: Counter[int] = Counter()
    for order in orders_under(contract, besides=besides):
        ordered.update({line.number: line.quantity for line in order.lines})
    return ordered


def year_budget(organisation: Organisation, fiscal_year: int, *, besides: Contract | None = None) -> YearBudget:
    of_year = {"organisation": organisation, "fiscal_year": fiscal_year}
    concluded = Contract.objects.filter(**of_year).exclude(concluded_on=None)
    committed = sum(committed_under(contract).total for contract in concluded if contract != besides)
    budget = Budget.objects.filter(**of_year).first()
    return YearBudget(fiscal_year, budget.total_yen if budget else None, committed)


def running_contracts(organisation: Organisation) -> QuerySet[Contract]:
    """Concluded, and not yet run out."""
    concluded = Contract.objects.filter(organisation=organisation, state=Contract.State.CONCLUDED)
    return concluded.filter(last_day__gte=timezone.localdate()).select_related("contractor")


def has_contract(organisation: Organisation) -> bool:
    return running_contracts(organisation).exists()


def papers_of(contract: Contract, kind: str) -> QuerySet[Paper]:
    """Those that were not withdrawn."""
    papers = Paper.objects.filter(contract=contract, kind=kind).select_related("letter")
    return papers.exclude(letter__state=Letter.State.WITHDRAWN)


def demands_on(user: User) -> QuerySet[Paper]:
    """The issued demands for a report that are addressed to the user's laboratory."""
    demands = Paper.objects.filter(kind=Paper.Kind.DEMAND, contract__contractor__laboratory=user.organisation_id)
    return demands.filter(letter__state__in=[Letter.State.ISSUED, Letter.State.SERVED]).select_related("letter")


def minister_report_is_owed(contract: Contract) -> bool:
    """Ordinance 9(2): from a cancellation for misconduct until the report is issued."""
    for_misconduct = papers_of(contract, Paper.Kind.CANCELLATION).filter(ground=Paper.Ground.MISCONDUCT)
    if not (contract.cancelled_on and contract.needs_statutory_clauses and for_misconduct.exists()):
        return False
    return not papers_of(contract, Paper.Kind.MINISTER).exclude(letter__issued_on=None).exists()


def agreements_of(contract: Contract) -> list[Paper]:
    """The contract as it was concluded, and each amendment since."""
    issued = contract.papers.exclude(letter__issued_on=None).select_related("letter")
    return [paper for paper in issued if paper.is_signed_by_both]


def billable_orders(contract: Contract) -> WorkOrderQuerySet:
    return WorkOrder.objects.filter(contract=contract, state=WorkOrder.State.ACCEPTED, invoice=None).order_by("pk")


def may_bill(contract: Contract) -> bool:
    if not contract.is_lump_sum:
        return billable_orders(contract).exists()
    return contract.orders.filter(state=WorkOrder.State.ACCEPTED).exists() and balance_of(contract).left > 0


def delivery_of(measurement: Measurement) -> Delivery | None:
    first = measurement
    while first.replaces:
        first = first.replaces
    return Delivery.objects.filter(upload__measurements=first).select_related("order__contract__contractor").first()


def orders_for(user: User) -> WorkOrderQuerySet:
    return WorkOrder.objects.visible_to(user).select_related(
        "organisation", "contract__contractor", "facility", "invoice"
    )


def orders_of(case: Case) -> WorkOrderQuerySet:
    return WorkOrder.objects.filter(case__in=family_ids(case)).select_related("contract__contractor", "invoice")


def open_order(case: Case) -> WorkOrder | None:
    """One that waits for the officer comes first."""
    return max(orders_of(case).open(), key=lambda order: order.awaits_officer, default=None)


def measurements_of(delivery: Delivery) -> list[Measurement]:
    """The current versions of what an accepted delivery stored."""
    stored = list(delivery.upload.measurements.select_related("sample")) if delivery.upload else []
    return [each.latest for each in stored if each.latest.is_current]


def open_flags(organisation: Organisation) -> QuerySet[Flag]:
    flags = Flag.objects.filter(organisation=organisation, settled_on=None)
    return flags.select_related("contract", "order", "measurement")


def flags_for(user: User) -> QuerySet[Flag]:
    """The user's own, and those of colleagues who have left."""
    return open_flags(user.organisation).filter(Q(officer=user) | Q(officer__is_active=False))
