"""Guidance, reports and inspections, requests, referrals, extensions and withdrawals."""

from collections.abc import Iterator
from datetime import date

from django.urls import reverse
from django.utils.translation import gettext as _

from apps.core.conditions import Condition
from apps.core.text import display
from apps.enforcement import kinds, links
from apps.enforcement.articles import by_ordinance, procedure_act
from apps.enforcement.docket import Docket
from apps.enforcement.guards.common import addressed, deadline_ahead, line, municipality, served, told
from apps.enforcement.guards.orders import disobeyed
from apps.enforcement.kinds import Found, Kind, Result, Sent
from apps.enforcement.models import Measure
from apps.enforcement.selectors import card_of
from odorcalc.articles import NO_ARTICLE, act


def guidance(docket: Docket, measure: Measure, on: date) -> Iterator[Condition]:
    is_complete = measure.reason.strip() and measure.points and measure.officer
    label = _("It states its purpose, its content and the responsible officer")
    yield line(
        "stated",
        label,
        by_ordinance(procedure_act("35", 1)),
        "" if is_complete else _("Fill in all three."),
        links.edit(measure),
    )
    if measure.due_on and measure.kind == Kind.GUIDANCE:
        yield deadline_ahead(measure, on)


def need(measure: Measure) -> Condition:
    missing = "" if measure.reason.strip() else _("Write down why it is needed.")
    label = _("It is needed toward a recommendation or an order, and the need is recorded")
    return line("need", label, act(20, 1), missing, links.edit(measure, "reason"))


def report_demand(docket: Docket, measure: Measure, on: date) -> Iterator[Condition]:
    yield from addressed(docket, measure, on, act(20, 1))
    yield need(measure)
    yield deadline_ahead(measure, on)


def inspection(docket: Docket, measure: Measure, on: date) -> Iterator[Condition]:
    """The power has to exist on the day of the inspection, whenever its record is issued."""
    day = measure.held_on or on
    yield from addressed(docket, measure, day, act(20, 1))
    yield need(measure)
    card = card_of(measure.officer, day) if measure.officer else None
    absent = _("The inspector has no card that is valid on %(day)s. An administrator issues one.") % {
        "day": display(day)
    }
    label = _("The inspector holds an identity card")
    yield line("card", label, act(20, 3), "" if card else absent, reverse("enforcement:cards"), found=str(card))
    missing = "" if measure.card_shown else _("Show it on arrival, then record that you did.")
    if measure.conduct != Measure.Conduct.EVADED:
        yield line("card-shown", _("The card was shown"), act(20, 3), missing, links.edit(measure, "card_shown"))
    is_recorded = measure.conduct and measure.facts.strip() and day <= on
    missing = "" if is_recorded else _("After the inspection, record how it went and what you saw.")
    yield line("carried-out", _("Its result is recorded"), NO_ARTICLE, missing, links.edit(measure, "conduct"))


def request(docket: Docket, measure: Measure, on: date) -> Iterator[Condition]:
    if measure.asks != Measure.Asks.COOPERATE:
        yield municipality(docket, act(9))
        return
    is_town = docket.organisation.name.endswith(("町", "村"))
    missing = _("Act 21 gives this power to governors and the mayors of cities. Ask the governor.") if is_town else ""
    yield line("authority", _("This office has the power"), act(21, 1), missing)


def referral(docket: Docket, measure: Measure, on: date) -> Iterator[Condition]:
    earlier = measure.earlier
    if earlier.kind == Kind.INSPECTION:
        missing = "" if earlier.issued_on and earlier.issued_on <= on else _("Its record has not been issued.")
        yield line("basis-served", _("The inspection is on record"), act(20, 1), missing, earlier.get_absolute_url())
        missing = "" if earlier.conduct not in {"", Measure.Conduct.CARRIED_OUT} else _("Its record does not say so.")
        yield line("offence", _("The inspection was refused, obstructed or evaded"), act(28), missing)
        return
    yield served("basis-served", _("The order or demand was served"), NO_ARTICLE, earlier, on)
    if earlier.kind in kinds.ORDERS:
        yield disobeyed("offence", _("The order was found to be disobeyed"), docket, earlier, on)
    else:
        yield report_missing_or_false(docket, earlier, on)


def report_missing_or_false(docket: Docket, demand: Measure, on: date) -> Condition:
    label, finding = _("The report is missing or false"), docket.finding(Found.COMPLIANCE, demand)
    if finding and finding.result == Result.FALSE_REPORT and finding.found_on <= on:
        return line("offence", label, act(28), "", found=told(finding))
    if docket.sent(demand, Sent.REPORT):
        missing = _("A report was received, and has not been found to be false.")
        return line("offence", label, act(28), missing, links.new_finding(docket.case, Found.COMPLIANCE, demand))
    return disobeyed("offence", label, docket, demand, on)


def extension(docket: Docket, measure: Measure, on: date) -> Iterator[Condition]:
    earlier = measure.earlier
    yield served("basis-served", _("The paper was served"), NO_ARTICLE, earlier, on)
    order = docket.order_on(earlier)
    is_running = earlier.is_withdrawn or (docket.is_open(earlier) and not (order and order.issued_on))
    missing = "" if is_running else _("It has ended, or an order has taken its place.")
    yield line("still-running", _("Its deadline still matters"), NO_ARTICLE, missing)
    present = docket.stated_deadline(earlier)
    is_later = present and measure.due_on and measure.due_on > present
    missing = "" if is_later else _("The present deadline is %(day)s.") % {"day": display(present) or "—"}
    yield line(
        "later", _("The new deadline is later than the present one"), NO_ARTICLE, missing, links.edit(measure, "due_on")
    )
    yield deadline_ahead(measure, on)


def withdrawal(docket: Docket, measure: Measure, on: date) -> Iterator[Condition]:
    yield served("basis-served", _("The paper was served"), NO_ARTICLE, measure.earlier, on)
    yield nothing_rests_on(docket, measure.earlier)


def nothing_rests_on(docket: Docket, earlier: Measure) -> Condition:
    """An order would be left without its recommendation, or without its notice to explain."""
    resting = docket.followers(earlier, Kind.ORDER)
    if earlier.kind == Kind.EXPLANATION_NOTICE:
        orders = [each for each in docket.measures if each.kind in kinds.ORDERS and not each.urgency]
        resting = [each for each in orders if docket.notice_for(each) == earlier]
    order = next((each for each in resting if each.issued_on), None)
    missing = _("Withdraw %(measure)s first.") % {"measure": order} if order else ""
    return line(
        "nothing-rests-on-it", _("No order rests on it"), act(8, 2), missing, order.get_absolute_url() if order else ""
    )
