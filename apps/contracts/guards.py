"""What a contract and a work order need. The page's checklist, the API and the services all ask here."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date

from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.contracts import selectors
from apps.contracts.models import Contract, Paper, Work, WorkOrder
from apps.contracts.qualifying import assess
from apps.core.conditions import Condition
from apps.core.models import Organisation
from apps.core.text import display, local, yen
from odorcalc.articles import act


@dataclass(frozen=True)
class Offer:
    contract: Contract
    why_not: list[str]
    left_yen: int


def condition(key: str, label: str, why_not: str, article: str = "", mend_url: str = "") -> Condition:
    return Condition(key, label, not why_not, article, why_not, mend_url)


def why_ineligible(contract: Contract, on: date, works: Collection[Work]) -> list[str]:
    """For each of these kinds of measurement that the contractor may not do that day, in any field."""
    reasons = []
    for work in sorted(works):
        found = [assess(contract.contractor, work, [kind], on, on).why_not for kind in ("boundary", "effluent")]
        if found[0] and found[1]:
            reasons.append(f"{work.label}: {local(found[0])}")
    return reasons


def conclusion_conditions(contract: Contract, on: date | None = None) -> list[Condition]:
    day = min(max(on or timezone.localdate(), contract.first_day), contract.last_day)
    return [
        condition(
            "qualified",
            _("The contractor is qualified for this work"),
            " ".join(why_ineligible(contract, day, contract.works)),
            local(act(12)),
            contract.contractor.get_absolute_url(),
        ),
        condition(
            "choice",
            _("The lowest of two or more quotations, or a reason for the choice"),
            _why_unexplained(contract),
            mend_url=reverse("contracts:edit_contract", args=[contract.pk]),
        ),
        budget_condition(contract),
    ]


def budget_condition(contract: Contract) -> Condition:
    """`contract` may hold the terms of an amendment."""
    left = selectors.year_budget(contract.organisation, contract.fiscal_year, besides=contract).left
    why_not = ""
    if left is not None and contract.price.total > left:
        why_not = _("It comes to %(total)s, and %(left)s is left.")
        why_not %= {"total": yen(contract.price.total), "left": yen(left)}
    url = f"{reverse('contracts:budget')}?year={contract.fiscal_year}"
    return condition("budget", _("Within the year's budget, where one is set"), why_not, mend_url=url)


def _why_unexplained(contract: Contract) -> str:
    quoted = dict(contract.quotations.values_list("contractor", "net_yen"))
    lowest = min(quoted.values(), default=0)
    follows_lowest = quoted.get(contract.contractor_id) == lowest and contract.net_yen <= lowest
    if contract.reason_for_choice or (len(quoted) > 1 and follows_lowest):
        return ""
    if len(quoted) > 1:
        return _("The lowest quotation is %(lowest)s before tax. Follow it, or say why not.") % {"lowest": yen(lowest)}
    return _("Record two or more quotations, or say why this contractor was chosen.")


def amendment_conditions(amended: Contract) -> list[Condition]:
    """`amended` holds the new terms, unsaved."""
    orders, ordered = selectors.orders_under(amended), selectors.quantities_ordered(amended)
    day = min(max(timezone.localdate(), amended.first_day), amended.last_day)
    kept = {(line.number, line.work) for line in amended.lines}
    dropped = next((line for order in orders for line in order.lines if (line.number, line.work) not in kept), None)
    added = set(amended.works) - set(Contract.objects.get(pk=amended.pk).works)
    late = next((order for order in orders if order.due_on > amended.last_day), None)
    too_few = amended.is_lump_sum and any(line.quantity < ordered[line.number] for line in amended.lines)
    too_little = selectors.balance_of(amended).left < 0 or sum(order.price.net for order in orders) > amended.net_yen
    return [
        condition("concluded", _("The contract stands"), _why_not_standing(amended)),
        condition(
            "term",
            _("The term covers the orders already placed"),
            _("%(order)s is due on %(day)s.") % {"order": late, "day": display(late.due_on)} if late else "",
        ),
        condition(
            "lines",
            _("Every line that was ordered stays"),
            _("“%(line)s” has been ordered.") % {"line": dropped.description} if dropped else "",
        ),
        condition(
            "qualified",
            _("The contractor is qualified for this work"),
            " ".join(why_ineligible(amended, day, added)),
            local(act(12)),
        ),
        condition(
            "amount",
            _("The amount covers what is ordered or billed"),
            _("More than this is already ordered or billed.") if too_few or too_little else "",
        ),
        budget_condition(amended),
    ]


def paper_conditions(paper: Paper, on: date | None = None) -> list[Condition]:
    """What its letter needs before it is sent for approval, and again when it is issued."""
    contract, day = paper.contract, on or timezone.localdate()
    if paper.kind == Paper.Kind.CONTRACT:
        return conclusion_conditions(contract, on)
    if paper.kind == Paper.Kind.AMENDMENT:
        return amendment_conditions(paper.amended_contract())
    if paper.kind == Paper.Kind.DEMAND:
        too_late = _("Withdraw this demand, and draft one with a later day.") if day > (paper.due_on or day) else ""
        return [condition("due", _("The day for the answer has not passed"), too_late)]
    if paper.kind == Paper.Kind.MINISTER:
        return []
    conditions = [condition("concluded", _("The contract stands"), _why_not_standing(contract))]
    if paper.ground == Paper.Ground.INELIGIBLE:
        on_record = "" if why_ineligible(contract, day, contract.works) else _("The records show it as qualified.")
        label, url = _("The loss of qualification is on record"), contract.contractor.get_absolute_url()
        conditions.append(condition("ground", label, on_record, mend_url=url))
    return conditions


def offers(organisation: Organisation, work: str, kinds: Collection[str], on: date) -> list[Offer]:
    """Each running contract, with the reasons why this measurement cannot be ordered under it on that day."""
    found = []
    for contract in selectors.running_contracts(organisation):
        order = WorkOrder(contract=contract, work=work, kinds=kinds, planned_on=on, due_on=on)
        reasons = [str(each.detail) for each in _offer_conditions(order) if not each.met]
        left_yen = selectors.balance_of(contract).left
        found.append(Offer(contract, reasons or _why_used_up(contract, work, left_yen), left_yen))
    return found


def _why_used_up(contract: Contract, work: str, left_yen: int) -> list[str]:
    ordered = selectors.quantities_ordered(contract)
    has_room = any(
        line.quantity > ordered[line.number] if contract.is_lump_sum else (line.unit_yen or 0) <= left_yen
        for line in contract.lines
        if line.work == work
    )
    return [] if has_room else [_("The contract is used up. Amend it to order more.")]


def order_conditions(order: WorkOrder) -> list[Condition]:
    return [*_offer_conditions(order), amount_condition(order)]


def amount_condition(order: WorkOrder) -> Condition:
    return condition("amount", _("Within the contract's amount"), _why_too_much(order))


def schedule_conditions(order: WorkOrder) -> list[Condition]:
    return [each for each in _offer_conditions(order) if each.key in {"term", "qualified"}]


def _offer_conditions(order: WorkOrder) -> list[Condition]:
    contract, day = order.contract, order.planned_on
    unqualified = assess(contract.contractor, order.work, order.kinds, day, day, order.judge).why_not
    outside = uncovered = ""
    if day < contract.first_day or max(day, order.due_on) > contract.last_day:
        outside = _("The contract runs from %(first)s to %(last)s. Choose days within it, or amend or renew it.")
        outside %= {"first": display(contract.first_day), "last": display(contract.last_day)}
    if order.work not in contract.works:
        uncovered = _("The contract has no line for: %(work)s.") % {"work": Work(order.work).label}
    return [
        condition("concluded", _("The contract stands"), _why_not_standing(contract)),
        condition("covered", _("The contract covers this measurement"), uncovered),
        condition("term", _("Within the contract's term"), outside),
        condition(
            "qualified",
            _("The contractor is qualified on that day"),
            local(unqualified) if unqualified else "",
            local(act(12)),
        ),
    ]


def _why_not_standing(contract: Contract) -> str:
    if not contract.is_concluded:
        return _("The contract is “%(state)s”.") % {"state": contract.get_state_display()}
    notice = selectors.papers_of(contract, Paper.Kind.CANCELLATION).exclude(letter__issued_on=None)
    return _("A notice of cancellation has been issued.") if notice.exists() else ""


def _why_too_much(order: WorkOrder) -> str:
    contract = order.contract
    if contract.is_lump_sum:
        ordered = selectors.quantities_ordered(contract, besides=order)
        left = {line.number: line.quantity - ordered[line.number] for line in contract.lines}
        over = next((line for line in order.lines if line.quantity > left[line.number]), None)
        told = _("The lump sum has %(left)s left of “%(line)s”. Order fewer, or amend the contract.")
        return told % {"left": left[over.number], "line": over.description} if over else ""
    left_yen = selectors.balance_of(contract, besides=order).left
    # Asked before tax too, as the fractions dropped from many orders' tax come back on one invoice.
    net_left = contract.net_yen - sum(each.price.net for each in selectors.orders_under(contract, besides=order))
    if order.price.total <= left_yen and order.price.net <= net_left:
        return ""
    told = _("The order comes to %(total)s, and %(left)s is left. Order less, or amend the contract.")
    return told % {"total": yen(order.price.total), "left": yen(left_yen)}
