"""The year in which no order may be made: Act 8(3) and 8(4), which 10(4) applies to emergency orders too."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise

from django.utils.translation import gettext_lazy as _

from apps.areas.selectors import Atlas, Period
from apps.core.text import both
from apps.enforcement.articles import interpreted
from apps.facilities.models import Facility, Operator
from apps.facilities.selectors import operator_on
from apps.measurements.models import Verdict
from apps.measurements.selectors import current_verdicts
from odorcalc import ODOR_INDEX, Reading, judge
from odorcalc.articles import act
from odorcalc.periods import ONE_DAY, last_day
from odorcalc.readings import KIND_NAMES
from odorcalc.substances import ITEM_NAMES
from odorcalc.text import Text


@dataclass(frozen=True)
class Grace:
    first_day: date
    reason: Text
    article: Text

    @property
    def last_day(self) -> date:
        """A notice takes force at midnight, so its first day counts: Civil Code 140."""
        return last_day(self.first_day, 1, "years", count_first_day=True)

    @property
    def orders_from(self) -> date:
        return self.last_day + ONE_DAY


@dataclass(frozen=True)
class Emission:
    """`measured` is what was last measured of it, and is empty where nothing has been."""

    reading: Reading
    measured: Sequence[Reading] = ()

    @classmethod
    def unmeasured(cls, item: str) -> "Emission":
        """At the site boundary. The value is there only to look the limit up."""
        unit = "" if item == ODOR_INDEX else "ppm"
        return cls(Reading.parse({"kind": "boundary", "item": item, "value": 10, "unit": unit}))

    @classmethod
    def of(cls, verdict: Verdict, on: date) -> "Emission":
        same = [each for each in measured_again(verdict) if each.measurement.sample.sampled_on <= on] or [verdict]
        newest = same[0].measurement.sample.sampled_on
        return cls(verdict.reading, [each.reading for each in same if each.measurement.sample.sampled_on == newest])


def measured_again(verdict: Verdict) -> list[Verdict]:
    """The valid verdicts on the same item from the same boundary, outlet or drain, newest first."""
    sample = verdict.measurement.sample
    return list(
        current_verdicts(facility=sample.facility)
        .statutory()
        .filter(
            is_valid=True,
            is_qualified=True,
            measurement__item=verdict.measurement.item,
            measurement__sample__kind=sample.kind,
            measurement__sample__outlet=sample.outlet_id,
            measurement__sample__drain=sample.drain_id,
        )
    )


def grace_on(
    day: date,
    atlas: Atlas,
    facility: Facility,
    operator: Operator | None,
    emissions: Sequence[Emission],
    *,
    for_newcomers: bool = False,
) -> Grace | None:
    """The one that ends last, among those that began by that day. It may have ended already.

    `for_newcomers` takes the wider reading of 8(3), by which an operator who came later has the year too.
    """
    periods = [period for period in atlas.history_at(facility.current.point) if period.first_day <= day]
    found = [
        grace
        for before, after in pairwise([None, *periods])
        if after and after.zone
        for grace in _begun_by(
            before, after, emissions, for_newcomers or operator_on(facility, after.first_day) == operator
        )
    ]
    return max(found, key=lambda grace: grace.first_day, default=None)


def _begun_by(before: Period | None, after: Period, emissions: Sequence[Emission], was_there: bool) -> Iterator[Grace]:
    day = after.first_day
    if before is None or before.zone is None:
        if was_there:
            reason = _("The site became part of a regulated area on %(day)s, when this operator ran it.")
            yield Grace(day, both(reason, day=day), act(8, 3))
        return
    for emission in emissions:
        old, new = judge(emission.reading, before.standards, day), judge(emission.reading, after.standards, day)
        names = {"day": day, "item": ITEM_NAMES[emission.reading.item], "kind": KIND_NAMES[emission.reading.kind]}
        if new.verdict == "no-standard":
            continue
        if old.verdict == "no-standard":
            if was_there:
                reason = _("A standard for %(item)s (%(kind)s) was first set on %(day)s, when this operator ran it.")
                yield Grace(day, both(reason, **names), act(8, 3))
        elif old.limit is None or new.limit is None or old.unit != new.unit or new.limit < old.limit:
            if before.standards == after.standards:
                continue
            if not emission.measured:
                reason = _(
                    "The standard for %(item)s (%(kind)s) was tightened on %(day)s, "
                    "and no measurement shows that the emission breaks the old one."
                )
                yield Grace(day, both(reason, **names), interpreted(act(8, 4)))
            elif all(judge(each, before.standards, day).verdict != "exceeds" for each in emission.measured):
                reason = _(
                    "The standard for %(item)s (%(kind)s) was tightened on %(day)s, "
                    "and the newest measurement meets the old one."
                )
                yield Grace(day, both(reason, **names), act(8, 4))
