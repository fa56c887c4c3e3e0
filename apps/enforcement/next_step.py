"""The one thing to do next in a case."""

from dataclasses import dataclass

from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from apps.cases.models import Case, Visit
from apps.contracts import selectors as contracts
from apps.core.models import User
from apps.core.roles import Permission
from apps.core.text import display
from apps.enforcement import guards, kinds, links
from apps.enforcement.docket import Docket, Standing
from apps.enforcement.kinds import Found, Kind, Result, Sent
from apps.enforcement.models import Measure, Submission
from apps.enforcement.suggestions import best_grounds, fresh_exceedances
from apps.letters import selectors as letters
from apps.letters.models import Letter
from apps.measurements.selectors import current_verdicts, samples_of


@dataclass(frozen=True)
class Step:
    key: str
    title: StrOrPromise
    reason: StrOrPromise
    url: str
    # The button's words, where they are not the title's.
    action: StrOrPromise = ""
    permission: Permission = Permission.HANDLE_CASES
    # Nothing is to be done yet, so the button only leads to the record.
    is_waiting: bool = False


def waiting(key: str, title: StrOrPromise, reason: StrOrPromise, measure: Measure) -> Step:
    action = _("Open: %(measure)s") % {"measure": measure}
    return Step(key, title, reason, measure.get_absolute_url(), action, Permission.VIEW_RECORDS, is_waiting=True)


def next_step(docket: Docket, user: User) -> Step:
    """Work comes before waiting, and an accident before everything."""
    pending = [each for each in docket.submissions if docket.is_pending(each)]
    steps = [for_accident(docket, each) for each in pending if each.kind == Sent.ACCIDENT]
    if docket.case.assignee is None:
        reason = _("Nobody is in charge of this case, so its deadlines remind nobody.")
        url = reverse("cases:assign", args=[docket.case.pk])
        steps.append(Step("assign", _("Put someone in charge"), reason, url, permission=Permission.ASSIGN_CASES))
    steps += [for_submission(docket, each) for each in pending if each.kind != Sent.ACCIDENT]
    steps += [for_measure(docket, each, user) for each in docket.measures if each.kind not in kinds.GUIDANCES]
    steps += [for_letter(docket, each, user) for each in docket.measures if each.kind == Kind.GUIDANCE]
    entrusted = for_work_order(docket.case)
    if entrusted and not entrusted.is_waiting:
        steps.append(entrusted)
    if found := [step for step in steps if step]:
        return min(found, key=lambda step: step.is_waiting)
    step = for_groundwork(docket)
    return entrusted if entrusted and step.key in {"measure", "close"} else step


def for_work_order(case: Case) -> Step | None:
    order = contracts.open_order(case)
    if order is None:
        return None
    url, action = order.get_absolute_url(), _("Open: %(measure)s") % {"measure": order}
    if order.awaits_officer:
        reason = _("The contractor has delivered. Its results count once you accept them.")
        return Step("accept-results", _("Check the contractor's results"), reason, url, action)
    title, reason = (
        _("Wait for the contractor's results"),
        _("They are due by %(day)s.") % {"day": display(order.due_on)},
    )
    return Step("await-results", title, reason, url, action, Permission.VIEW_RECORDS, is_waiting=True)


def for_accident(docket: Docket, accident: Submission) -> Step | None:
    case = docket.case
    assess_url = links.new_finding(case, Found.EMISSION, accident)
    if not docket.finding(Found.EMISSION, accident):
        reason = _("An accident was reported. Find out whether its emission breaks the standard, or risks it.")
        return Step("assess-accident", _("Assess the accident"), reason, assess_url)
    harm = docket.result(Found.HARM, accident)
    if not harm:
        reason = _("An emergency order is possible only if residents are harmed, or at risk.")
        url = links.new_finding(case, Found.HARM, accident)
        return Step("accident-harm", _("Record the finding on harm"), reason, url)
    orders = [each for each in docket.measures if each.accident_id == accident.pk]
    if any(map(docket.is_open, orders)):
        return None
    if not orders and harm != Result.NOT_HARMED and is_regulated(docket):
        reason = _(
            "If the operator is not stopping the emission, the mayor may order it. If it is repaired, record that."
        )
        return Step("emergency-order", _("Decide on an emergency order"), reason, accident.get_absolute_url())
    reason = _("The operator must repair it promptly. Record when that is done.")
    return Step("confirm-repair", _("Confirm that the accident is repaired"), reason, assess_url)


def for_submission(docket: Docket, submission: Submission) -> Step:
    if submission.kind == Sent.WRITING_REQUEST:
        reason = _("Spoken guidance must be given in writing when it is asked for.")
        url = links.new_measure(docket.case, Kind.GUIDANCE, submission.measure)
        return Step("put-in-writing", _("Put the guidance in writing"), reason, url)
    title, reason = {
        Sent.ANSWER: (
            _("Consider the operator's explanation"),
            _("No order can be made until it has been considered."),
        ),
        Sent.STOP_REQUEST: (
            _("Look into the request to stop"),
            _("The operator says that the recommendation does not meet the Act's conditions. You must look into it."),
        ),
        Sent.REVIEW_REQUEST: (
            _("Record the decision on the review"),
            _("Pass the request to the office that reviews the mayor's orders. The order stays in force meanwhile."),
        ),
    }[Sent(submission.kind)]
    url = links.new_finding(docket.case, kinds.AWAITS[submission.kind], submission)
    return Step(submission.kind, title, reason, url, is_waiting=submission.kind == Sent.REVIEW_REQUEST)


def for_letter(docket: Docket, measure: Measure, user: User) -> Step | None:
    """Until it is served."""
    if docket.standing(measure) != Standing.PREPARING:
        return None
    letter, url, names = measure.paper, measure.get_absolute_url(), {"measure": measure}
    if letter.is_issued:
        if reason := guards.why_not_to_send(docket, measure):
            return Step("hold-back", _("Do not send: %(measure)s") % names, reason, url, _("Go to the letter"))
        reason = _("It takes effect only when it reaches its addressee. Deliver it, then record how and when.")
        return Step("serve", _("Serve: %(measure)s") % names, reason, url, _("Go to the letter"))
    if unmet := [each for each in guards.conditions(measure, docket=docket) if not each.met]:
        reason = f"{unmet[0].label}: {unmet[0].detail}"
        if not unmet[0].mend_url:
            return waiting("held", _("This cannot go on yet: %(measure)s") % names, reason, measure)
        return Step("mend", _("Complete the checklist: %(measure)s") % names, reason, url, _("Go to the checklist"))
    if letter.state == Letter.State.SUBMITTED:
        if letters.may_decide(user, letter):
            reason = _("It waits for you. Its checklist and its evidence are beside the text.")
            title = _("Approve or return: %(measure)s") % names
            return Step("approve", title, reason, url, _("Go to the letter"), Permission.APPROVE)
        deciders = "、".join(each.name for each in letters.deciders(letter)) or "—"
        reason = _("It is with: %(names)s") % {"names": deciders}
        return waiting("await-approval", _("Waiting for approval: %(measure)s") % names, reason, measure)
    key, title, reason = {
        Letter.State.DRAFT: (
            "submit",
            _("Ask for approval: %(measure)s"),
            _("Every condition is met. Read the text once more."),
        ),
        Letter.State.RETURNED: ("revise", _("Revise: %(measure)s"), _("The approver returned it with a comment.")),
        Letter.State.APPROVED: (
            "issue",
            _("Issue: %(measure)s"),
            _("It is approved. Issuing gives it its number and its PDF."),
        ),
    }[Letter.State(letter.state)]
    return Step(key, title % names, reason, url, _("Go to the letter"))


def for_measure(docket: Docket, measure: Measure, user: User) -> Step | None:
    standing = docket.standing(measure)
    if standing == Standing.PREPARING:
        return for_letter(docket, measure, user)
    if not docket.is_open(measure) or any(map(docket.is_open, docket.followers(measure))):
        return None
    case, today, deadline, names = docket.case, timezone.localdate(), docket.deadline(measure), {"measure": measure}
    if any(docket.result(Found.INQUIRY, each) == Result.ACCEPTED for each in docket.sent(measure, Sent.STOP_REQUEST)):
        reason = _("The request to stop it was accepted.")
        return Step(
            "withdraw", _("Withdraw: %(measure)s") % names, reason, links.new_measure(case, Kind.WITHDRAWAL, measure)
        )
    if docket.came_too_late(measure):
        reason = _("It arrived with no time left before its deadline. Extend the deadline.")
        return Step("extend", _("Extend the deadline"), reason, links.new_measure(case, Kind.EXTENSION, measure))
    if measure.kind == Kind.EXPLANATION_NOTICE:
        return for_notice(docket, measure)
    finding = docket.finding(Found.COMPLIANCE, measure)
    if deadline and today <= deadline and not (finding and finding.result == Result.FALSE_REPORT):
        reason = _("The operator has until %(day)s.") % {"day": display(deadline)}
        return waiting("await-operator", _("Wait for the operator"), reason, measure)
    is_early = finding and deadline and finding.found_on <= deadline and finding.result == Result.NOT_FOLLOWED
    if finding is None or is_early:
        reason = _("The time given in %(measure)s is over. Visit, measure again, and record what you find.") % names
        if measure.kind == Kind.REPORT_DEMAND:
            reason = _("No report is recorded, and its deadline has passed. Record the report, or that it is missing.")
        return Step("check", _("Check compliance"), reason, links.new_finding(case, Found.COMPLIANCE, measure))
    return for_disobedience(docket, measure)


def for_disobedience(docket: Docket, measure: Measure) -> Step:
    case, names = docket.case, {"measure": measure}
    check_url = links.new_finding(case, Found.COMPLIANCE, measure)
    if measure.kind == Kind.RECOMMENDATION:
        if not all(map(docket.is_spent, docket.followers(measure, Kind.EXPLANATION_NOTICE))):
            reason = _("The notice to explain led to no order. Record how the recommendation ended, or extend it.")
            return Step("check", _("Check compliance"), reason, check_url)
        reason = _(
            "The recommendation was not followed. Before an order, the operator must be given the chance to explain."
        )
        return Step(
            "notice", _("Draft a notice to explain"), reason, links.new_measure(case, Kind.EXPLANATION_NOTICE, measure)
        )
    if docket.followers(measure, Kind.REFERRAL):
        reason = _("It was referred to the police. Record when the operator complies with %(measure)s.") % names
        return Step("check", _("Check compliance"), reason, check_url)
    reason = _("%(measure)s was not obeyed, which is an offence. The police prosecute it, not this office.") % names
    return Step(
        "refer", _("Consider a referral to the police"), reason, links.new_measure(case, Kind.REFERRAL, measure)
    )


def for_notice(docket: Docket, notice: Measure) -> Step | None:
    deadline, today, earlier = docket.deadline(notice), timezone.localdate(), notice.earlier
    if deadline and today <= deadline:
        reason = _("The operator has until %(day)s.") % {"day": display(deadline)}
        return waiting("await-answer", _("Wait for the operator's explanation"), reason, notice)
    if earlier.kind != Kind.RECOMMENDATION or docket.order_on(earlier):
        return None
    grace = guards.grace_for(docket, earlier, today)
    if grace and today <= grace.last_day:
        reason = f"{display(grace.reason)} " + _("An order is possible from %(day)s.") % {
            "day": display(grace.orders_from)
        }
        return waiting("await-grace", _("Wait for the year of grace to end"), reason, earlier)
    reason = _("The time to explain is over.")
    return Step("order", _("Draft an order"), reason, links.new_measure(docket.case, Kind.ORDER, earlier))


def is_regulated(docket: Docket) -> bool:
    site = docket.case.site
    return site is not None and docket.atlas.at(site.point, timezone.localdate()).is_regulated


def closing(case: Case, reason: str) -> Step:
    return Step("close", _("Close the case"), reason, reverse("cases:close", args=[case.pk]))


def for_groundwork(docket: Docket) -> Step:
    """While no paper is in hand, which is how most cases begin and end."""
    case, regulated = docket.case, is_regulated(docket)
    if regulated and (step := for_exceedance(docket)):
        return step
    taken = [each for each in docket.measures if each.kind in kinds.CHECKED and each.served_on]
    if taken and taken[0].kind != Kind.REPORT_DEMAND and docket.standing(taken[0]) == Standing.COMPLIED:
        return closing(case, _("The source has done what was asked. Tell the complainants, and close the case."))
    if any(each.kind in {Kind.RECOMMENDATION, *kinds.ORDERS} for each in taken[:1]):
        return closing(case, _("No measure is running any more."))
    visits = Visit.objects.filter(case__in=docket.case_ids)
    has_samples = samples_of(case=case).exists()
    if not (visits or taken or has_samples or any(each.conduct for each in docket.measures)):
        reason = _("Go and smell it for yourself: where, how strong, and from which direction.")
        return Step("visit", _("Record a visit"), reason, reverse("cases:add_visit", args=[case.pk]))
    if case.source_kind == Case.Source.UNKNOWN or (case.source_kind == Case.Source.BUSINESS and not case.site):
        reason = _("What the law allows depends on the source. If none can be found, the case can be closed.")
        return Step("identify", _("Name the source"), reason, reverse("cases:edit", args=[case.pk]))
    if case.site and case.site.point is None:
        reason = _("Which standard applies depends on where the site is.")
        return Step("place", _("Put the site on the map"), reason, reverse("facilities:edit", args=[case.site.pk]))
    if regulated and has_samples and (step := for_measurements(docket)):
        return step
    return for_guidance(docket, regulated, was_advised=visits.exclude(advice="").exists())


def for_exceedance(docket: Docket) -> Step | None:
    case = docket.case
    if not best_grounds(docket):
        return None
    if docket.result(Found.HARM) == Result.NOT_HARMED:
        return None
    reason = _(
        "A valid measurement exceeds the standard. If residents are harmed, the mayor may recommend improvements."
    )
    return Step("recommend", _("Draft a recommendation"), reason, links.new_measure(case, Kind.RECOMMENDATION))


def for_measurements(docket: Docket) -> Step | None:
    case = docket.case
    if (exceeding := fresh_exceedances(docket)) and not best_grounds(docket):
        reason = _("A value exceeds the standard, but cannot ground a recommendation as it stands. Its page says why.")
        return Step("mend-verdict", _("Look into the measurement"), reason, exceeding[0].get_absolute_url())
    verdicts = list(current_verdicts(case=case).statutory().filter(is_valid=True))
    newest = [
        each for each in verdicts if each.measurement.sample.sampled_on == verdicts[0].measurement.sample.sampled_on
    ]
    results = {verdict.result for verdict in newest} - {"no-standard"}
    if results == {"complies"} and not docket.open_measures(kinds.GUIDANCES):
        reason = _(
            "The newest measurement complies, so no recommendation is possible. Explain this, or give more guidance."
        )
        return closing(case, reason)
    return None


def for_guidance(docket: Docket, regulated: bool, *, was_advised: bool) -> Step:
    case = docket.case
    given = next((each for each in docket.measures if each.kind in kinds.GUIDANCES and each.served_on), None)
    if given is None and not was_advised:
        reason = _("Most cases end with advice. Speak to the source, and record what you asked of it.")
        if not regulated:
            reason = _(
                "No standard applies to this source, so the law allows guidance only. Record what you asked of it."
            )
        return Step("advise", _("Give guidance"), reason, links.new_measure(case, Kind.SPOKEN_GUIDANCE))
    result = docket.result(Found.COMPLIANCE, given) if given else ""
    if given and not result:
        plans = docket.sent(given, Sent.PLAN)
        until = max(filter(None, [docket.deadline(given), *(plan.finish_on for plan in plans[:1])]), default=None)
        if until and timezone.localdate() <= until:
            reason = _("The operator has until %(day)s.") % {"day": display(until)}
            return waiting("await-operator", _("Wait for the operator"), reason, given)
        reason = _("Guidance was given. Find out whether the odor has lessened.")
        return Step("check", _("Check compliance"), reason, links.new_finding(case, Found.COMPLIANCE, given))
    if regulated and result != Result.LAPSED and docket.result(Found.HARM) != Result.NOT_HARMED:
        reason = _("If the odor goes on, have it measured. Only a value over the standard can ground a recommendation.")
        if contracts.has_contract(docket.organisation):
            url = reverse("contracts:new_order", query={"case": case.pk})
            return Step("measure", _("Measure the odor"), reason, url, _("Order it from a contractor"))
        return Step("measure", _("Measure the odor"), reason, links.measuring(case), _("Upload the laboratory's sheet"))
    if given and given.kind == Kind.SPOKEN_GUIDANCE and result == Result.NOT_FOLLOWED:
        reason = _("Spoken guidance was not followed. A letter is the strongest step that the Act allows here.")
        return Step("write", _("Draft written guidance"), reason, links.new_measure(case, Kind.GUIDANCE))
    return closing(
        case, _("Guidance is all that the Act allows here. Close the case once the odor has been dealt with.")
    )
