"""Gathers what a verdict is made from, as the records stand now, and judges it. Nothing here writes."""

import hashlib
import json
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property
from typing import Any

from django.utils.translation import gettext_lazy as _

from apps.areas.models import LocalRule
from apps.core.text import both
from apps.facilities.selectors import outlet_data
from apps.measurements import results, validity
from apps.measurements.models import Measurement, Sample, Verdict
from apps.measurements.placing import SOURCES, Placing
from odorcalc import ODOR_INDEX, Reading, Refusal, Standards, judge
from odorcalc.articles import NO_ARTICLE, act
from odorcalc.text import Text, text
from odorcalc.trace import Working, show
from odorcalc.validity import Check, is_valid
from odorcalc.verdicts import Judgement

FLOWS = ("flow_m3n_s", "flow_15c_m3_s")
BORES = ("diameter_m", "area_m2")
REASONS = {
    "measurement": _("The measurement was corrected."),
    "standards": _("The standards that apply were corrected or changed."),
    "place": _("The place, or its zone, was corrected."),
    "outlet": _("The outlet's data was corrected."),
    "effluent": _("The effluent flow was corrected."),
    "sample": _("The sample's record was corrected."),
}


def outlet_on_the_day(sample: Sample) -> tuple[dict[str, Any] | None, bool]:
    """The register's data under what was found on the day, and whether that set the simulator's Fmax aside."""
    found = sample.outlet_conditions
    registered = outlet_data(sample.outlet, sample.sampled_on) if sample.outlet else {}
    for twins in (FLOWS, BORES):
        if any(name in found for name in twins):
            registered = {name: value for name, value in registered.items() if name not in twins}
    shaping = (name for name in found if name not in (*FLOWS, "dry_flow_m3n_h"))
    differs = any(abs(found[name] - registered.get(name, -1)) > 0.005 * found[name] for name in shaping)
    set_aside = differs and registered.pop("f_max", None) is not None
    data = registered | found
    return data if "height_m" in data else None, set_aside


@dataclass(frozen=True)
class Assessment:
    """Under the Act, or under `local_rule` where there is one."""

    measurement: Measurement
    placing: Placing
    local_rule: LocalRule | None = None

    @property
    def sample(self) -> Sample:
        return self.measurement.sample

    @cached_property
    def standards(self) -> Standards | None:
        return self.local_rule.standards if self.local_rule else self.placing.applied.standards

    @property
    def reading(self) -> Reading:
        return self._reading_and_notes[0]

    @cached_property
    def _reading_and_notes(self) -> tuple[Reading, list[Text]]:
        sample, notes = self.sample, []
        given = {name: getattr(self.measurement, name) for name in ("item", "value", "less_than", "unit")}
        given["kind"] = sample.kind
        if sample.kind == "effluent" and self.measurement.item != ODOR_INDEX:
            given["effluent_flow_m3_s"] = sample.effluent_flow_m3_s
            if sample.effluent_flow_m3_s is None and (drain := sample.drain_then) and drain.flow_m3_s:
                given["effluent_flow_m3_s"] = drain.flow_m3_s.normalize()
                notes.append(both(_("No flow was recorded on the day, so the drain's registered flow was used.")))
        if sample.kind != "outlet":
            return Reading.parse(given), notes
        outlet, f_max_set_aside = outlet_on_the_day(sample)
        if f_max_set_aside:
            notes.append(
                both(
                    _(
                        "The gas on the day differs from the data that the simulator was run with, so its Fmax was "
                        "not used. Enter the day's data on the outlet, and run the simulator again."
                    )
                )
            )
        try:
            return Reading.parse(given | {"outlet": outlet}), notes
        except Refusal as refusal:
            return Reading.parse(given), [both(_("The outlet's data cannot be used: %(why)s"), why=refusal.message)]

    @cached_property
    def inputs(self) -> dict[str, Any]:
        zone, designation = self.placing.applied.zone, self.placing.applied.designation
        under_act = self.local_rule is None
        return {
            "reading": self.reading.model_dump(mode="json", exclude_defaults=True),
            "standards": self.standards.model_dump(mode="json", exclude_defaults=True) if self.standards else None,
            "sampled_on": self.sample.sampled_on.isoformat(),
            "sampling_seconds": self.sample.duration_s if self.measurement.is_olfactory else None,
            "point": self.placing.point and list(self.placing.point),
            "point_source": self.placing.source,
            "site_zones": list(self.placing.spanned) if under_act else [],
            "zone": zone.name if zone and under_act else "",
            "notice": designation.notice_number if designation and under_act else "",
            "ordinance": self.local_rule.name if self.local_rule else "",
        }

    @property
    def fingerprint(self) -> str:
        return hashlib.sha256(json.dumps(bearing(self.inputs), sort_keys=True).encode()).hexdigest()

    @cached_property
    def judgement(self) -> Judgement:
        return self._judge(self.reading)

    def _judge(self, reading: Reading) -> Judgement:
        working = Working()
        if self.placing.point is None:
            working.warn(self.placing.why_unplaced)
            value, unit = reading.in_legal_unit()
            return Judgement("undecided", value, None, unit, act(4), working.trace())
        self._say_where(working)
        judgement = judge(reading, self.standards, self.sample.sampled_on)
        working.include(judgement.trace)
        if judgement.verdict != "no-standard":
            for note in self._reading_and_notes[1]:
                working.warn(note)
        return replace(judgement, trace=working.trace())

    def _say_where(self, working: Working) -> None:
        inputs = self.inputs
        land = inputs["ordinance"] or inputs["zone"] or self.placing.applied.sentence
        # No date: pages and letters each give it beside the working, and a letter gives it in the era.
        label = both(_("On the day of sampling, at %(place)s: %(land)s"), place=SOURCES[self.placing.source], land=land)
        working.step(label, text(inputs["notice"], inputs["notice"]) if inputs["notice"] else NO_ARTICLE)
        if inputs["site_zones"]:
            working.warn(
                both(
                    _("The site lies across %(zones)s. It is judged by %(place)s."),
                    zones=self.placing.spanned_names,
                    place=SOURCES[self.placing.source],
                )
            )

    @cached_property
    def checks(self) -> list[Check]:
        measurement = self.measurement
        checks = validity.checks_of(measurement)
        if measurement.is_reported and measurement.worked:
            from_raw = self._judge(self.reading.model_copy(update=vars(results.value_of(measurement.worked))))
            agrees = not measurement.discrepancy or from_raw.verdict == self.judgement.verdict
            checks.append(validity.raw_data_check(measurement, same_verdict=agrees))
        return checks

    def as_verdict(self) -> Verdict:
        """Not yet saved."""
        judgement, measurement = self.judgement, self.measurement
        return Verdict(
            organisation_id=measurement.organisation_id,
            measurement=measurement,
            designation=None if self.local_rule else self.placing.applied.designation,
            local_rule=self.local_rule,
            inputs=self.inputs,
            fingerprint=self.fingerprint,
            result=judgement.verdict,
            value=judgement.value if judgement.unit == measurement.unit else Decimal(show(judgement.value)),
            limit=judgement.limit,
            unit=judgement.unit,
            article=judgement.article,
            mark=judgement.mark,
            trace=judgement.trace,
            checks=self.checks,
            is_valid=is_valid(self.checks),
            is_qualified=measurement.why_unqualified is None,
        )


def assessments_of(measurement: Measurement, placing: Placing) -> list[Assessment]:
    """One under the Act, and one under each local rule that has a limit for the item."""
    rules = (rule for rule in placing.applied.local_rules if measurement.item in rule.standards.items)
    return [Assessment(measurement, placing), *(Assessment(measurement, placing, rule) for rule in rules)]


def bearing(inputs: dict[str, Any]) -> dict[str, Any]:
    """The inputs by the key of REASONS, less what cannot bear on this verdict, such as another substance's limit.

    A pin that moves within its zone changes nothing either, and would needlessly stop a recommendation under way.
    """
    reading = dict(inputs["reading"])
    return {
        "outlet": reading.pop("outlet", None),
        "effluent": reading.pop("effluent_flow_m3_s", None),
        "sample": [reading.pop("kind"), inputs["sampled_on"], inputs["sampling_seconds"]],
        "measurement": reading,
        "place": [inputs["point_source"], inputs["site_zones"], inputs["zone"]],
        "standards": [inputs["notice"], inputs["ordinance"], _own_standards(inputs["standards"], inputs["reading"])],
    }


def _own_standards(standards: dict[str, Any] | None, reading: dict[str, Any]) -> list[Any] | None:
    if standards is None:
        return None
    item = reading["item"]
    by_kind = {
        "boundary": None,
        "outlet": [rule for rule in standards.get("outlet_rules", []) if rule.get("item", ODOR_INDEX) == item],
        "effluent": standards.get("effluent_index") or standards.get("effluent_mg_l", {}).get(item),
    }
    boundary = standards.get("boundary_index") if item == ODOR_INDEX else standards.get("boundary_ppm", {}).get(item)
    return [standards["regime"], boundary, by_kind[reading["kind"]]]


def reasons_between(old: Verdict, new: Verdict) -> list[Text]:
    before, after = bearing(old.inputs), bearing(new.inputs)
    differing = {key for key in REASONS if before[key] != after[key]}
    if old.measurement_id != new.measurement_id:
        differing.add("measurement")
    if differing & {"place", "sample"} and old.designation_id == new.designation_id and not new.local_rule_id:
        differing.discard("standards")
    return [both(REASONS[key]) for key in REASONS if key in differing]
