from collections import defaultdict
from dataclasses import dataclass
from datetime import date

from django.db.models import QuerySet, Sum

from apps.core.models import Organisation
from apps.licensing import keys
from apps.licensing.models import BankLine, Bill, FeeRate, Kind, LedgerEntry, Person

MOST_SUGGESTED = 10
# Cabinet Order 2 and Ordinance 25(1), in their texts of 2011. The day from which they applied is not known.
STATUTORY_YEN = {
    Kind.EXAMINATION: 18_000,
    Kind.SMELL_TEST: 9_000,
    Kind.FIRST_LICENCE: 3_500,
    Kind.RENEWAL: 3_000,
    Kind.REISSUE: 3_000,
    Kind.REWRITING: 3_000,
}


@dataclass
class Sums:
    charge: int = 0
    payment: int = 0
    refund: int = 0

    @property
    def net(self) -> int:
        return self.payment - self.refund

    @property
    def owed(self) -> int:
        return self.charge - self.net

    def add(self, kind: str, yen: int) -> None:
        setattr(self, kind, getattr(self, kind) + yen)


@dataclass(frozen=True)
class Totals:
    """Each breakdown adds up to `whole`. What is owed is net of what is to be refunded."""

    whole: Sums
    by_fee: dict[str, Sums]
    by_payee: dict[str, Sums]
    by_method: dict[str, Sums]
    owed_before: int
    unmatched: int

    @property
    def owed_after(self) -> int:
        return self.owed_before + self.whole.owed


def rate_on(organisation: Organisation, kind: str, day: date) -> FeeRate | None:
    return FeeRate.objects.filter(organisation=organisation, kind=kind, first_day__lte=day).first()


def totals(organisation: Organisation, first: date, last: date) -> Totals:
    entries = LedgerEntry.objects.filter(organisation=organisation).order_by()
    before, whole = Sums(), Sums()
    for kind, yen in entries.filter(on__lt=first).values_list("kind").annotate(Sum("yen")):
        before.add(kind, yen)
    breakdowns: list[dict[str, Sums]] = [defaultdict(Sums) for _ in range(3)]
    within = entries.filter(on__range=(first, last))
    for *groups, kind, yen in within.values_list("bill__application__kind", "bill__payee", "method", "kind").annotate(
        Sum("yen")
    ):
        whole.add(kind, yen)
        for breakdown, group in zip(breakdowns, groups, strict=True):
            breakdown[group].add(kind, yen)
    by_fee, by_payee, by_method = map(dict, breakdowns)
    lines = unmatched_lines(organisation).filter(paid_on__range=(first, last))
    unmatched = lines.aggregate(yen=Sum("unmatched_yen", default=0))["yen"]
    return Totals(whole, by_fee, by_payee, by_method, before.owed, unmatched)


def unmatched_lines(organisation: Organisation) -> QuerySet[BankLine]:
    return BankLine.objects.filter(organisation=organisation, unmatched_yen__gt=0, set_aside="")


def bills_named(organisation: Organisation, words: str) -> list[Bill]:
    found = Bill.objects.filter(organisation=organisation, reference__in=keys.references_in(words))
    return list(found.select_related("application__person"))


def unpaid_bills_of(organisation: Organisation, payer: str) -> list[Bill]:
    if not (name := keys.payer_key(payer)):
        return []
    # From the few people of that name, so that the search does not grow with the unpaid bills.
    people = Person.objects.filter(kana_key=name).values_list("pk", flat=True)
    bills = Bill.objects.filter(application__person__in=list(people)).select_related("application__person")
    return [bill for bill in bills if bill.organisation_id == organisation.pk and bill.balance_yen > 0]


def sure_match(organisation: Organisation, payer: str, memo: str, yen: int) -> Bill | None:
    """The one bill whose reference the line gives; or else the payer's one bill that owes just this amount."""
    found = bills_named(organisation, f"{payer} {memo}")
    found = found or [bill for bill in unpaid_bills_of(organisation, payer) if bill.balance_yen == yen]
    if len(found) != 1:
        return None
    by_hand = found[0].entries.filter(method=LedgerEntry.Method.TRANSFER, bank_line=None, reversal=None)
    # A clerk may have recorded this very transfer already.
    return None if by_hand.filter(kind=LedgerEntry.Kind.PAYMENT, yen=yen).exists() else found[0]


def likely_bills(line: BankLine) -> list[Bill]:
    """For a clerk to choose from: by reference, by name, and then the newest that owe this amount."""
    organisation = line.organisation
    same_amount = Bill.objects.filter(organisation=organisation, balance_yen=line.unmatched_yen)
    found = [
        *bills_named(organisation, f"{line.payer} {line.memo}"),
        *unpaid_bills_of(organisation, line.payer),
        *same_amount.select_related("application__person")[:MOST_SUGGESTED],
    ]
    return list(dict.fromkeys(found))
