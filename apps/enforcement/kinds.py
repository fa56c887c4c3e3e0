"""What each kind of measure, submission and finding is made of, and what it may follow."""

from dataclasses import dataclass

from apps.enforcement.models import Finding, Measure, Submission

Kind, Sent, Found, Result = Measure.Kind, Submission.Kind, Finding.Kind, Finding.Result

GUIDANCES = {Kind.SPOKEN_GUIDANCE, Kind.GUIDANCE}
ORDERS = {Kind.ORDER, Kind.EMERGENCY_ORDER}
# The operator must act on these, so they stay open until an officer finds how they ended.
BINDING = {Kind.REPORT_DEMAND, Kind.RECOMMENDATION, *ORDERS}
CHECKED = GUIDANCES | BINDING
WITH_DEADLINE = {Kind.GUIDANCE, Kind.EXPLANATION_NOTICE, *BINDING}
# Their deadline is one for filing a paper with the municipality.
FILINGS = {Kind.REPORT_DEMAND, Kind.EXPLANATION_NOTICE}
# Powers that the Act gives over business sites alone.
AT_SITES = {Kind.INSPECTION, Kind.EXPLANATION_NOTICE, *BINDING}
FINAL = {Kind.EXTENSION, Kind.WITHDRAWAL}


@dataclass(frozen=True)
class Shape:
    """`fields` are in the order of the form. None among `follows` means that it may stand alone."""

    fields: tuple[str, ...]
    optional: frozenset[str]
    follows: frozenset[str | None]

    @property
    def required(self) -> list[str]:
        return [name for name in self.fields if name not in self.optional]


def shape(fields: str, *follows: str | None) -> Shape:
    """A field that ends in ? may be left empty."""
    names = tuple(name.removesuffix("?") for name in fields.split())
    optional = frozenset(name[:-1] for name in fields.split() if name.endswith("?"))
    return Shape(names, optional, frozenset(follows or [None]))


MEASURES: dict[str, Shape] = {
    Kind.SPOKEN_GUIDANCE: shape("held_on addressee reason terms officer due_on?"),
    Kind.GUIDANCE: shape("addressee reason terms due_on? officer verdicts?", None, Kind.SPOKEN_GUIDANCE),
    Kind.REPORT_DEMAND: shape("reason? terms due_on"),
    Kind.INSPECTION: shape("reason? officer held_on terms conduct? card_shown? witness? facts?"),
    Kind.RECOMMENDATION: shape("verdicts? terms due_on facts? consideration? officer"),
    Kind.EXPLANATION_NOTICE: shape("due_on facts?", Kind.RECOMMENDATION, Kind.EMERGENCY_ORDER),
    Kind.ORDER: shape("due_on reason? consideration?", Kind.RECOMMENDATION),
    Kind.EMERGENCY_ORDER: shape("item terms due_on? urgency? facts? verdicts?"),
    Kind.REQUEST: shape("asks addressee terms reason verdicts?"),
    Kind.REFERRAL: shape("addressee facts", Kind.REPORT_DEMAND, Kind.INSPECTION, *ORDERS),
    Kind.EXTENSION: shape("due_on reason", *WITH_DEADLINE),
    Kind.WITHDRAWAL: shape("reason", *(set(Kind) - FINAL - {Kind.SPOKEN_GUIDANCE, Kind.INSPECTION})),
}

SUBMISSIONS: dict[str, Shape] = {
    Sent.PLAN: shape("body finish_on?", Kind.RECOMMENDATION, *GUIDANCES, *ORDERS),
    Sent.REPORT: shape("body", *CHECKED),
    Sent.ANSWER: shape("body", Kind.EXPLANATION_NOTICE),
    Sent.ACCIDENT: shape("occurred_at body response? reported"),
    Sent.WRITING_REQUEST: shape("body", Kind.SPOKEN_GUIDANCE),
    Sent.STOP_REQUEST: shape("body", Kind.RECOMMENDATION),
    Sent.REVIEW_REQUEST: shape("body", *ORDERS),
}

RESULTS: dict[str, list[Finding.Result]] = {
    Found.HARM: [Result.HARMED, Result.AT_RISK, Result.NOT_HARMED],
    Found.EMISSION: [Result.BREACH, Result.BREACH_RISK, Result.CONTAINED],
    Found.COMPLIANCE: [Result.FOLLOWED, Result.NOT_FOLLOWED, Result.FALSE_REPORT, Result.LAPSED],
    Found.ANSWER: [Result.STANDS, Result.ACCEPTED],
    Found.INQUIRY: [Result.STANDS, Result.ACCEPTED],
    Found.REVIEW: [Result.DISMISSED, Result.REJECTED, Result.REVOKED],
}

# The finding that each of these submissions waits for.
AWAITS: dict[str, Finding.Kind] = {
    Sent.ACCIDENT: Found.EMISSION,
    Sent.ANSWER: Found.ANSWER,
    Sent.STOP_REQUEST: Found.INQUIRY,
    Sent.REVIEW_REQUEST: Found.REVIEW,
}


def results_for(kind: str, measure: Measure | None) -> list[Finding.Result]:
    is_demand = measure is not None and measure.kind == Kind.REPORT_DEMAND
    return [result for result in RESULTS[kind] if is_demand or result != Result.FALSE_REPORT]
