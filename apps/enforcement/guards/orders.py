"""Act 8(2) and 10(3), and the notice to explain that comes before them."""

from collections.abc import Iterator
from datetime import date

from django.utils import timezone
from django.utils.translation import gettext as _

from apps.core.conditions import Condition
from apps.core.text import display, local
from apps.enforcement import kinds, links
from apps.enforcement.articles import URGENCY, by_ordinance, interpreted, procedure_act
from apps.enforcement.docket import Docket
from apps.enforcement.grace import Emission, Grace, grace_on
from apps.enforcement.guards.common import addressed, deadline_ahead, line, served, small_operator, told, unless_found
from apps.enforcement.guards.recommendation import evidence, grounding
from apps.enforcement.kinds import Found, Kind, Result, Sent
from apps.enforcement.models import Measure, Submission
from odorcalc.articles import act
from odorcalc.periods import ONE_DAY


def notice(docket: Docket, measure: Measure, on: date) -> Iterator[Condition]:
    earlier = measure.earlier
    if earlier.kind == Kind.RECOMMENDATION:
        yield from addressed(docket, measure, on, act(8, 2))
        yield from disobeyed_recommendation(docket, earlier, on)
        yield evidence_stands(docket, measure, on)
        order = docket.order_on(earlier)
    else:
        yield from addressed(docket, measure, on, act(10, 3))
        yield from accident(docket, earlier, on)
        order = earlier
    missing = _("The order has already been issued or withdrawn.") if order and not order.is_editable else ""
    yield line("before-order", _("It comes before the order"), procedure_act("13", 1), missing)
    yield deadline_ahead(measure, on, procedure_act("30"))


def order(docket: Docket, measure: Measure, on: date) -> Iterator[Condition]:
    recommendation = measure.earlier
    yield from addressed(docket, measure, on, act(8, 2))
    yield from disobeyed_recommendation(docket, recommendation, on)
    yield evidence_stands(docket, measure, on)
    yield from explanation(docket, measure, on)
    yield no_grace(docket, measure, on)
    yield from small_operator(measure)
    yield deadline_ahead(measure, on, act(8, 2))


def evidence_stands(docket: Docket, measure: Measure, on: date) -> Condition:
    lines = evidence(docket, measure, [verdict.latest for verdict in measure.earlier.cited], on)
    failed = next((each for each in lines if not each.met), None)
    label = _("The recommendation's measurements still stand")
    return line("evidence", label, act(8, 1), str(failed.detail) if failed else "", failed.mend_url if failed else "")


def emergency_order(docket: Docket, measure: Measure, on: date) -> Iterator[Condition]:
    yield from addressed(docket, measure, on, act(10, 3))
    yield from accident(docket, measure, on)
    yield from standard_at_stake(docket, measure, on)
    yield from grounding(measure.cited, links.edit(measure, "verdicts"))
    yield no_grace(docket, measure, on)
    if measure.urgency.strip() or not docket.notice_for(measure):
        absent = _("Record why it cannot wait. If it can, give a notice to explain first.")
        label = _("It is too urgent for a notice to explain, and the reason is recorded")
        yield line("urgency", label, URGENCY, "" if measure.urgency.strip() else absent, links.edit(measure, "urgency"))
    else:
        yield from explanation(docket, measure, on)
    if measure.due_on:
        yield deadline_ahead(measure, on, today_will_do=True)


def standard_at_stake(docket: Docket, measure: Measure, on: date) -> Iterator[Condition]:
    site, happened = docket.case.site, measure.accident
    if site and (standards := docket.atlas.at(site.point, on).standards):
        missing = "" if measure.item in standards.items else _("Choose an item that the site's zone regulates.")
        label = _("A standard is in force for what is emitted")
        yield line("standard", label, act(10, 1), missing, links.edit(measure, "item"))
    if measure.cited and happened and happened.occurred_at:
        day = timezone.localdate(happened.occurred_at)
        is_since = all(verdict.measurement.sample.sampled_on >= day for verdict in measure.cited)
        missing = "" if is_since else _("Leave out the samples taken before %(day)s.") % {"day": display(day)}
        label = _("Its measurements are of the accident's emission")
        yield line("since-accident", label, interpreted(act(10, 1)), missing, links.edit(measure, "verdicts"))


def accident(docket: Docket, measure: Measure, on: date) -> Iterator[Condition]:
    case, happened = docket.case, measure.accident
    emission, harm = docket.finding(Found.EMISSION, happened), docket.finding(Found.HARM, happened)
    absent = _("An officer has to make this finding.")
    yield line(
        "accident",
        _("An accident's emission breaks the standard, or risks it"),
        act(10, 1),
        unless_found(emission, {Result.BREACH, Result.BREACH_RISK}, on, absent),
        links.new_finding(case, Found.EMISSION, happened),
        found=told(emission),
    )
    yield line(
        "harm",
        _("Residents' living environment is found to be harmed, or at risk"),
        act(10, 3),
        unless_found(harm, {Result.HARMED, Result.AT_RISK}, on, absent),
        links.new_finding(case, Found.HARM, happened),
        found=told(harm),
    )


def disobeyed_recommendation(docket: Docket, recommendation: Measure, on: date) -> Iterator[Condition]:
    yield served("recommendation-served", _("A recommendation was served"), act(8, 2), recommendation, on)
    label = _("After its deadline, it was found not to have been followed")
    yield disobeyed("not-followed", label, docket, recommendation, on)
    requests = docket.sent(recommendation, Sent.STOP_REQUEST)
    results = [(each, docket.result(Found.INQUIRY, each)) for each in requests]
    blocking, result = next(((each, result) for each, result in results if result != Result.STANDS), (None, ""))
    missing = (
        _("The request was accepted. Withdraw the recommendation.") if result else _("It has not been looked into.")
    )
    yield line(
        "stop-request",
        _("Any request to stop the recommendation was looked into"),
        by_ordinance(procedure_act("36-2", 3)),
        missing if blocking else "",
        where_to_weigh(docket, blocking) if blocking else "",
        found="" if requests else _("None was received."),
    )


def where_to_weigh(docket: Docket, sent: Submission) -> str:
    """The form of its finding, which leads back to the checklist. Once there is a finding, its own page."""
    if docket.is_pending(sent):
        return links.new_finding(docket.case, kinds.AWAITS[sent.kind], sent)
    return sent.get_absolute_url()


def disobeyed(key: str, label: str, docket: Docket, earlier: Measure, on: date) -> Condition:
    deadline, finding = docket.deadline(earlier), docket.finding(Found.COMPLIANCE, earlier)
    mend_url = links.new_finding(docket.case, Found.COMPLIANCE, earlier)
    if docket.came_too_late(earlier):
        missing, mend_url = more_time(docket, earlier)
    elif deadline and on <= deadline:
        missing, mend_url = _("The operator has until %(day)s.") % {"day": display(deadline)}, ""
    elif deadline and finding and finding.found_on <= deadline and finding.result == Result.NOT_FOLLOWED:
        missing = _("The last check was made before the deadline had passed. Check again.")
    else:
        missing = unless_found(finding, {Result.NOT_FOLLOWED}, on, _("Compliance has not been checked."))
    article = {Kind.ORDER: act(24), Kind.EMERGENCY_ORDER: act(27)}.get(Kind(earlier.kind), act(8, 2))
    return line(key, label, article, missing, mend_url, found=told(finding))


def more_time(docket: Docket, late: Measure) -> tuple[str, str]:
    """What is missing where a paper came too late, and where it is mended."""
    if unserved := next((each for each in docket.followers(late, Kind.EXTENSION) if not each.served_on), None):
        missing = _("It arrived with no time left before its deadline, and its extension has not been served.")
        return missing, unserved.get_absolute_url()
    missing = _("It arrived with no time left before its deadline. Extend the deadline.")
    return missing, links.new_measure(docket.case, Kind.EXTENSION, late)


def explanation(docket: Docket, measure: Measure, on: date) -> Iterator[Condition]:
    case, given = docket.case, docket.notice_for(measure)
    intended = measure.earlier if measure.kind == Kind.ORDER else measure
    label, article = _("A notice to explain was served"), procedure_act("13", 1)
    new_url = links.new_measure(case, Kind.EXPLANATION_NOTICE, intended)
    if given is None:
        is_spent = docket.followers(intended, Kind.EXPLANATION_NOTICE)
        missing = (
            _("The earlier notice was about earlier facts. Give a new one.")
            if is_spent
            else _("No notice has been given.")
        )
        yield line("notice-served", label, article, missing, new_url)
        return
    extended_to = docket.deadline(intended) if measure.kind == Kind.ORDER else None
    if given.issued_on and (given.points != measure.points or (extended_to and given.issued_on <= extended_to)):
        missing = _("The measures or their deadline changed after the notice. Give a new one.")
        yield line("notice-served", label, procedure_act("30"), missing, new_url)
    else:
        yield served("notice-served", label, article, given, on)

    deadline, missing, mend_url = docket.deadline(given), "", ""
    assert deadline
    if docket.came_too_late(given):
        missing, mend_url = more_time(docket, given)
    elif on <= deadline:
        names = {"day": display(deadline), "next": display(deadline + ONE_DAY)}
        missing = _("The operator has until %(day)s. An order is possible from %(next)s.") % names
    found = _("It ended on %(day)s.") % {"day": display(deadline)}
    yield line("time-to-explain", _("The time to explain is over"), procedure_act("30"), missing, mend_url, found=found)

    # An answer to an earlier notice counts too, unless it was accepted and the office has begun again.
    notices = [each for each in docket.measures if each.basis_id == intended.pk]
    answers = [answer for each in notices for answer in docket.sent(each, Sent.ANSWER)]
    missing = mend_url = ""
    for answer in answers:
        considered = docket.finding(Found.ANSWER, answer)
        unmet = unless_found(considered, {Result.STANDS}, on, _("An explanation waits to be considered."))
        if unmet and (considered is None or answer.measure_id == given.pk):
            missing, mend_url = unmet, where_to_weigh(docket, answer)
    found = "" if answers else _("None was received.")
    yield line(
        "answer-considered", _("Any explanation was considered"), procedure_act("29"), missing, mend_url, found=found
    )


def grace_for(docket: Docket, measure: Measure, on: date, *, for_newcomers: bool = False) -> Grace | None:
    """For an order, or for the order that a recommendation or a notice may lead to."""
    source = measure.earlier if measure.kind in {Kind.ORDER, Kind.EXPLANATION_NOTICE} else measure
    if source.facility is None:
        return None
    emissions = [Emission.of(verdict, on) for verdict in source.cited]
    if source.item and all(emission.reading.item != source.item for emission in emissions):
        emissions.append(Emission.unmeasured(source.item))
    return grace_on(on, docket.atlas, source.facility, measure.operator, emissions, for_newcomers=for_newcomers)


def no_grace(docket: Docket, measure: Measure, on: date) -> Condition:
    grace, label = grace_for(docket, measure, on), _("No year of grace is running")
    if grace is None:
        return line("grace-period", label, act(8, 3), "", found=_("None applies to this operator and this emission."))
    names = {"reason": local(grace.reason), "last": display(grace.last_day), "next": display(grace.orders_from)}
    running = _("%(reason)s Grace runs until %(last)s. An order is possible from %(next)s.") % names
    ended = _("%(reason)s Grace ended on %(last)s.") % names
    return line("grace-period", label, grace.article, running if on <= grace.last_day else "", found=ended)
