"""The steps that a page offers: those that the law allows from where the case stands."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.cases.models import Case
from apps.enforcement import kinds, links
from apps.enforcement.docket import Docket, Standing
from apps.enforcement.kinds import Found, Kind, Result, Sent
from apps.enforcement.models import Measure, Submission
from apps.enforcement.next_step import is_regulated
from apps.enforcement.suggestions import best_grounds
from apps.enforcement.wording import FINDING_WORDS, MEASURE_WORDS, SUBMISSION_WORDS
from apps.measurements.models import Verdict

GUIDANCE_ONLY: dict[str, StrOrPromise] = {
    Case.Source.DAILY_LIFE: _("The standards do not apply to daily life, so the Act allows guidance only (Act 14)."),
    Case.Source.OPEN_BURNING: _("The Act sets no penalty for open burning, and allows guidance only (Act 15)."),
    Case.Source.WATERWAY: _("The standards do not apply to waterways, so the Act allows guidance only (Act 16)."),
    Case.Source.UNKNOWN: _("Until the source is known to be a business site, the Act allows guidance only."),
}


@dataclass(frozen=True)
class Offer:
    label: StrOrPromise
    hint: StrOrPromise
    url: str


def _measure(case: Case, kind: str, about: Measure | Submission | None = None) -> Offer:
    return Offer(MEASURE_WORDS[kind].action, MEASURE_WORDS[kind].hint, links.new_measure(case, kind, about))


def _finding(case: Case, kind: str, about: Measure | Submission | None = None) -> Offer:
    return Offer(FINDING_WORDS[kind].action, FINDING_WORDS[kind].hint, links.new_finding(case, kind, about))


def _submission(case: Case, kind: str, measure: Measure | None = None) -> Offer:
    return Offer(SUBMISSION_WORDS[kind].action, SUBMISSION_WORDS[kind].hint, links.new_submission(case, kind, measure))


def why_guidance_only(docket: Docket) -> StrOrPromise:
    """Empty where the Act allows more."""
    case = docket.case
    if case.source_kind in GUIDANCE_ONLY:
        return GUIDANCE_ONLY[case.source_kind]
    if case.site is None or case.site.point is None:
        return _("Until the site and its place are known, the Act allows guidance only.")
    if is_regulated(docket):
        return ""
    return _("The site lies outside the regulated areas. Guidance is possible, and any visit is voluntary.")


def has_new_grounds(docket: Docket) -> bool:
    """While a recommendation or an order is in hand, a new exceedance goes into its check of compliance."""
    is_in_hand = docket.open_measures({Kind.RECOMMENDATION, Kind.ORDER})
    return not is_in_hand and is_regulated(docket) and bool(best_grounds(docket))


def measure_about(docket: Docket, verdict: Verdict) -> Measure | None:
    """The order or recommendation that is in hand, or else the one that rested on this verdict."""
    in_hand = docket.open_measures({Kind.RECOMMENDATION, Kind.ORDER})
    return next(iter(in_hand or docket.recommendations_on([verdict])), None)


def in_case(docket: Docket) -> Iterator[Offer]:
    case = docket.case
    yield from (_measure(case, kind) for kind in (Kind.SPOKEN_GUIDANCE, Kind.GUIDANCE))
    if is_regulated(docket):
        yield from (_measure(case, kind) for kind in (Kind.REPORT_DEMAND, Kind.INSPECTION))
        yield _finding(case, Found.HARM)
        yield _measure(case, Kind.RECOMMENDATION)
        yield _submission(case, Sent.ACCIDENT)
    if case.source_kind not in GUIDANCE_ONLY:
        yield _measure(case, Kind.REQUEST)


def after_measure(docket: Docket, measure: Measure) -> Iterator[Offer]:
    case, kind, standing = docket.case, measure.kind, docket.standing(measure)
    if kind == Kind.EMERGENCY_ORDER and measure.is_editable:
        yield _measure(case, Kind.EXPLANATION_NOTICE, measure)
    if kind == Kind.INSPECTION and measure.issued_on and measure.conduct != Measure.Conduct.CARRIED_OUT:
        yield _measure(case, Kind.REFERRAL, measure)
    if not measure.served_on:
        return
    order = docket.order_on(measure)
    if kind in kinds.CHECKED and not (order and order.issued_on):
        yield _finding(case, Found.COMPLIANCE, measure)
    yield from (_submission(case, sent, measure) for sent, shape in kinds.SUBMISSIONS.items() if kind in shape.follows)
    if kind == Kind.SPOKEN_GUIDANCE:
        yield _measure(case, Kind.GUIDANCE, measure)
    if standing == Standing.NOT_FOLLOWED and kind == Kind.RECOMMENDATION:
        yield _measure(case, Kind.EXPLANATION_NOTICE, measure)
        if not order:
            yield _measure(case, Kind.ORDER, measure)
    elif standing == Standing.NOT_FOLLOWED and kind in kinds.BINDING:
        yield _measure(case, Kind.REFERRAL, measure)
    if kind in kinds.WITH_DEADLINE and measure.due_on and docket.is_open(measure):
        yield _measure(case, Kind.EXTENSION, measure)


def after_submission(docket: Docket, submission: Submission) -> Iterator[Offer]:
    case = docket.case
    if submission.kind in kinds.AWAITS:
        yield _finding(case, kinds.AWAITS[submission.kind], submission)
    if submission.kind == Sent.ACCIDENT and docket.result(Found.EMISSION, submission) != Result.CONTAINED:
        yield _finding(case, Found.HARM, submission)
        if is_regulated(docket):
            yield _measure(case, Kind.EMERGENCY_ORDER, submission)
    if submission.kind == Sent.WRITING_REQUEST and docket.is_pending(submission):
        yield _measure(case, Kind.GUIDANCE, submission.measure)
    if submission.kind == Sent.REPORT and submission.measure and submission.measure.served_on:
        yield _finding(case, Found.COMPLIANCE, submission.measure)
