"""Act 8(1)."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from django.utils.translation import gettext as _

from apps.core.conditions import Condition
from apps.core.text import display
from apps.enforcement import links
from apps.enforcement.articles import interpreted
from apps.enforcement.docket import Docket
from apps.enforcement.guards.common import addressed, deadline_ahead, line, small_operator, told, unless_found
from apps.enforcement.kinds import Found, Result
from apps.enforcement.models import Measure
from apps.facilities.selectors import operator_on
from apps.measurements.models import Verdict
from apps.measurements.selectors import exceedances, grounding_conditions
from odorcalc import judge
from odorcalc.articles import act


def recommendation(docket: Docket, measure: Measure, on: date) -> Iterator[Condition]:
    yield from addressed(docket, measure, on, act(8, 1))
    choose_url = links.edit(measure, "verdicts")
    yield line(
        "measurement",
        _("It rests on a measurement"),
        act(8, 1),
        "" if measure.cited else _("Choose a measurement that exceeds the standard, or upload one first."),
        choose_url if exceedances(docket.case).exists() else links.measuring(docket.case),
        found=" / ".join(map(described, measure.cited)),
    )
    yield from evidence(docket, measure, measure.cited, on, choose_url)
    harm = docket.harm()
    absent = _("An officer has to make this finding. A measurement alone does not show it.")
    yield line(
        "harm",
        _("The odor is found to harm residents' living environment"),
        act(8, 1),
        unless_found(harm, {Result.HARMED}, on, absent),
        links.new_finding(docket.case, Found.HARM),
        found=told(harm),
    )
    yield from small_operator(measure)
    yield deadline_ahead(measure, on, act(8, 1))


def described(verdict: Verdict) -> str:
    sample = verdict.measurement.sample
    names = {"when": display(sample.sampled_on), "where": sample.where, "item": verdict.measurement.get_item_display()}
    values = {"value": verdict.value_display, "limit": verdict.limit_display or "—"}
    return _("%(when)s, %(where)s: %(item)s %(value)s (limit %(limit)s)") % (names | values)


def grounding(verdicts: Sequence[Verdict], choose_url: str) -> Iterator[Condition]:
    """Each line of the measurements' own checklist, which every one of them has to meet."""
    for same in zip(*map(grounding_conditions, verdicts), strict=True):
        verdict, first = next(
            ((v, each) for v, each in zip(verdicts, same, strict=True) if not each.met), (None, same[0])
        )
        detail = f"{described(verdict)} — {first.detail}" if verdict and len(verdicts) > 1 else first.detail
        mend_url = choose_url if first.key in {"current", "exceeds"} and choose_url else first.mend_url
        yield replace(first, key=f"verdict-{first.key}", detail=detail, mend_url=mend_url if verdict else "")


def evidence(
    docket: Docket, measure: Measure, verdicts: Sequence[Verdict], on: date, choose_url: str = ""
) -> Iterator[Condition]:
    yield from grounding(verdicts, choose_url)
    site = docket.case.site
    if not verdicts or site is None:
        return
    samples = [verdict.measurement.sample for verdict in verdicts]
    if measure.operator:
        is_theirs = all(
            sample.facility.current == site and operator_on(site, sample.sampled_on) == measure.operator
            for sample in samples
        )
        yield line(
            "own-emission",
            _("It was measured while this operator ran the site"),
            interpreted(act(8, 1)),
            "" if is_theirs else _("Someone else ran the site on the day of sampling. Measure again."),
            links.measuring(docket.case),
        )
    if standards := docket.atlas.at(site.point, on).standards:
        holds = all(judge(each.reading, standards, on).verdict == "exceeds" for each in verdicts if each.exceeds)
        yield line(
            "standard-in-force",
            _("The value also exceeds the standard in force on the day of issue"),
            interpreted(act(8, 1)),
            "" if holds else _("The standard has changed since the sampling. Measure again under the new one."),
            links.measuring(docket.case),
        )
