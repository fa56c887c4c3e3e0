"""What a new draft starts with. The officer changes whatever does not fit."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from django.utils import timezone

from apps.cases.models import Visit
from apps.core.models import User
from apps.enforcement import kinds
from apps.enforcement.docket import Docket
from apps.enforcement.kinds import Kind
from apps.enforcement.models import Measure
from apps.enforcement.papers import phrases
from apps.measurements.models import Verdict
from apps.measurements.selectors import can_ground, exceedances
from odorcalc.periods import PeriodUnit, last_day
from odorcalc.text import Text

# The law sets none of these lengths.
PERIODS: dict[str, tuple[int, PeriodUnit]] = {
    Kind.GUIDANCE: (1, "months"),
    Kind.REPORT_DEMAND: (3, "weeks"),
    Kind.RECOMMENDATION: (3, "months"),
    Kind.EXPLANATION_NOTICE: (3, "weeks"),
    Kind.ORDER: (2, "months"),
    Kind.EXTENSION: (1, "months"),
}
TERMS: dict[str, list[Text]] = {
    Kind.REPORT_DEMAND: phrases.REPORT_ON,
    Kind.INSPECTION: phrases.INSPECT,
    Kind.EMERGENCY_ORDER: phrases.EMERGENCY_STEPS,
}


def lines(sentences: Iterable[Text]) -> str:
    return "\n".join(dict.fromkeys(sentence["ja"] for sentence in sentences))


def fresh_exceedances(docket: Docket) -> list[Verdict]:
    """Those sampled since the last recommendation or order ended, and on which none rests."""
    binding = [
        each for each in docket.measures if each.kind in {Kind.RECOMMENDATION, Kind.ORDER} and not each.is_withdrawn
    ]
    used = {verdict.latest.pk for each in binding for verdict in each.cited}
    endings = [finding.found_on for each in binding if (finding := docket.finding(kinds.Found.COMPLIANCE, each))]
    since = max(endings, default=date.min)
    return [
        each for each in exceedances(docket.case) if each.pk not in used and each.measurement.sample.sampled_on > since
    ]


def best_grounds(docket: Docket) -> list[Verdict]:
    """Every usable exceedance of the newest day that has one."""
    usable = [verdict for verdict in fresh_exceedances(docket) if can_ground(verdict)]
    return [each for each in usable if each.measurement.sample.sampled_on == usable[0].measurement.sample.sampled_on]


def advice_not_yet_guidance(docket: Docket) -> dict[str, Any]:
    """What was advised on the last visit, so that nobody types it twice."""
    visit = Visit.objects.filter(case__in=docket.case_ids).order_by("visited_at").last()
    if not visit or not visit.advice:
        return {}
    day = timezone.localdate(visit.visited_at)
    spoken = (each for each in docket.measures if each.kind == Kind.SPOKEN_GUIDANCE)
    is_recorded = any(each.held_on and each.held_on >= day for each in spoken)
    return {} if is_recorded else {"terms": visit.advice, "held_on": day}


def suggested(docket: Docket, measure: Measure, by: User, verdicts: list[Verdict] | None = None) -> dict[str, Any]:
    kind, today, source = measure.kind, timezone.localdate(), docket.case.source_kind
    values: dict[str, Any] = {
        "officer": docket.case.assignee or by,
        "held_on": today,
        "terms": lines(TERMS.get(kind, [])),
    }
    if kind in PERIODS:
        start = max(today, docket.stated_deadline(measure.earlier) or today) if kind == Kind.EXTENSION else today
        values["due_on"] = docket.calendar.open_on_or_after(last_day(start, *PERIODS[kind]))
    if kind in kinds.GUIDANCES:
        values |= {"reason": phrases.PURPOSES[source]["ja"], "terms": lines(phrases.ADVICE[source])}
        if spoken := measure.basis:
            values |= {name: getattr(spoken, name) for name in ("addressee", "reason", "terms", "officer")}
            values["due_on"] = spoken.due_on if spoken.due_on and spoken.due_on > today else None
    if kind == Kind.RECOMMENDATION:
        verdicts = verdicts or best_grounds(docket)
        remedies = [phrases.REMEDIES[verdict.reading.kind] for verdict in verdicts] or [phrases.REMEDIES["boundary"]]
        values |= {"verdicts": verdicts, "terms": lines([phrases.FIND_CAUSE, *remedies])}
    if kind == Kind.EMERGENCY_ORDER and measure.facility:
        standards = docket.atlas.at(measure.facility.point, today).standards
        values["item"] = standards.items[0] if standards and len(standards.items) == 1 else ""
    return {name: value for name, value in values.items() if name in kinds.MEASURES[kind].fields}
