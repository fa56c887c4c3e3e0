"""What storing a sheet would do: each result set beside the others, the register and what is already stored."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from datetime import datetime
from typing import Any, cast

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.core.search import search_key
from apps.core.text import both
from apps.facilities.duplicates import name_key
from apps.facilities.models import Drain, Facility, Operation, Outlet
from apps.facilities.selectors import drain_named, family_ids, outlet_named
from apps.measurements.measurers import Measurer
from apps.measurements.models import Measurement, Sample
from apps.measurements.selectors import stored_sample
from apps.measurements.services.samples import LAW_IN_FORCE_ON
from apps.measurements.wording import amount, heading
from apps.sheets.answers import NO_ANSWERS, Answers
from apps.sheets.meanings import Word
from apps.sheets.problems import Problem
from apps.sheets.reading import NothingRead, Reading
from apps.uploads.models import Upload
from apps.uploads.reader import LabResult, read_lab_sheet
from apps.uploads.reader.fields import CAPPED, EFFLUENT_FLOW, OUTLET_FIELDS
from odorcalc import ODOR_INDEX, Refusal
from odorcalc import Reading as Measured
from odorcalc.readings import KIND_NAMES
from odorcalc.substances import ITEM_NAMES
from odorcalc.text import Text
from odorcalc.trace import show

MOST_RESULTS = 1000


class Status(models.TextChoices):
    NEW = "new", pgettext_lazy("row", "New")
    DIFFERS = "differs", pgettext_lazy("row", "Differs from what is stored")
    KNOWN = "known", pgettext_lazy("row", "Already stored")
    REPEATED = "repeated", pgettext_lazy("row", "Repeated in the file")
    ELSEWHERE = "elsewhere", pgettext_lazy("row", "Another facility's")
    REFUSED = "refused", pgettext_lazy("row", "Has a problem")


@dataclass
class Line:
    result: LabResult
    status: Status = Status.NEW
    stored: Measurement | None = None

    @property
    def reading(self) -> Measured:
        """What is judged: the laboratory's own index, where it gives one beside the answers."""
        return (self.result.panel and self.result.panel.reported) or self.result.reading

    @property
    def place(self) -> str:
        return "!".join(filter(None, (self.result.cell.sheet, self.result.cell.address)))

    @property
    def item_name(self) -> str:
        return heading(ITEM_NAMES[self.reading.item])

    @property
    def worked_display(self) -> str:
        return amount(self.result.reading.value, "", less_than=self.result.reading.less_than)

    @property
    def value_display(self) -> str:
        return amount(self.reading.value, self.reading.unit, less_than=self.reading.less_than)

    @property
    def tone(self) -> str:
        return {Status.NEW: "info", Status.DIFFERS: "warn", Status.REFUSED: "bad"}.get(self.status, "plain")

    @property
    def changes_result(self) -> bool:
        """Whether the stored measurement lacks or contradicts what this row says. 7 ppb and 0.007 ppm agree."""
        stored, panel, tested_on = self.stored, self.result.panel, self.result.sample.tested_on
        if stored is None:
            return False
        if panel and any((stored.raw or {}).get(name) != given for name, given in panel.given.items()):
            return True
        before = self.reading.model_copy(
            update={"value": stored.value, "unit": stored.unit, "less_than": stored.less_than}
        )
        # Answers with no reported index say nothing against the one that was reported earlier.
        states_value = not panel or panel.reported is not None
        return (states_value and _meaning(before) != _meaning(self.reading)) or tested_on not in (
            None,
            stored.tested_on,
        )


@dataclass
class PlannedSample:
    """The rows of one sample. `figures` are the fields of Sample that decide its verdicts."""

    lines: list[Line]
    figures: dict[str, Any] = field(default_factory=dict)
    stored: Sample | None = None
    outlet: Outlet | None = None
    drain: Drain | None = None

    @property
    def first(self) -> LabResult:
        return self.lines[0].result

    @property
    def sampled_at(self) -> datetime:
        return cast(datetime, self.first.sample.sampled_at)

    @property
    def kind_name(self) -> Text:
        return KIND_NAMES[self.first.sample.kind]

    @property
    def shown_figures(self) -> list[tuple[Text, str]]:
        outlet, flow = self.figures.get("outlet_conditions", {}), self.figures.get("effluent_flow_m3_s")
        shown = [(each.label, f"{show(outlet[each.key])} {unit}") for each, unit in OUTLET_FIELDS if each.key in outlet]
        if CAPPED.key in outlet:
            shown.append((CAPPED.label, str(_("Yes") if outlet[CAPPED.key] else _("No"))))
        return [(EFFLUENT_FLOW.label, f"{show(float(flow))} m3/s")] if flow else shown

    @property
    def changes(self) -> dict[str, Any]:
        """The figures that the stored sample lacks or contradicts."""
        if self.stored is None:
            return {}
        conditions = self.stored.outlet_conditions | self.figures.get("outlet_conditions", {})
        wanted = self.figures | {"outlet_conditions": conditions}
        return {name: value for name, value in wanted.items() if getattr(self.stored, name) != value}


@dataclass
class Plan:
    samples: list[PlannedSample] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    notes: list[Problem] = field(default_factory=list)
    # As in `Reading`.
    words: list[Word] = field(default_factory=list)
    chosen: dict[str, str] = field(default_factory=dict)
    # Names in the sheet that are not the facility's, with the number of results under each.
    other_names: Counter[str] = field(default_factory=Counter)

    @property
    def counts(self) -> Counter[str]:
        return Counter(line.status.value for sample in self.samples for line in sample.lines)

    @property
    def has_work(self) -> bool:
        return bool(self.counts[Status.NEW] or self.counts[Status.DIFFERS])

    @property
    def has_unknown_words(self) -> bool:
        return any(word.code is None for word in self.words)

    def refuse(self, lines: list[Line], name: str, message: Text) -> None:
        for line in lines:
            if line.status != Status.REFUSED:
                line.status = Status.REFUSED
                self.problems.append(line.result.problem(name, message))


def read_sheet(content: bytes, answers: Answers = NO_ANSWERS) -> Reading[LabResult]:
    """A sheet whose every row is bad still has a preview, which lists the problems."""
    try:
        reading = read_lab_sheet(content, answers=answers)
    except NothingRead as refusal:
        return refusal.reading
    if len(reading.rows) > MOST_RESULTS:
        message = _("The file has more than %(most)s results. Split it, and upload each part.")
        raise Refusal("", both(message, most=MOST_RESULTS))
    return reading


def words_in(content: bytes, answers: Answers) -> list[Word]:
    try:
        return read_sheet(content, answers).words
    except Refusal:
        return []


def plan_of(upload: Upload) -> Plan:
    if upload.file.removed_at:
        return Plan()
    try:
        reading = read_sheet(upload.file.read(), upload.answers)
    except Refusal as refusal:
        return Plan(problems=[Problem(refusal.message, cell=refusal.field)])
    plan = Plan(problems=reading.problems, notes=reading.notes, words=reading.words, chosen=reading.chosen)
    facility = upload.facility.current
    own_names = _names_of(facility)
    groups: dict[object, list[Line]] = defaultdict(list)
    for result in reading.rows:
        sample = result.sample
        is_other = name_key(sample.facility) not in own_names
        plan.other_names.update([sample.facility] if is_other else [])
        belongs = upload.names.get(sample.facility) if is_other else True
        line = Line(result, Status.ELSEWHERE if belongs is False else Status.NEW)
        groups["" if belongs else sample.facility, sample.sampled_at, sample.kind, search_key(sample.point)].append(
            line
        )
    plan.samples = [PlannedSample(lines) for lines in groups.values()]
    for planned in plan.samples:
        if planned.lines[0].status != Status.ELSEWHERE:
            _check_dates(planned, plan)
            _gather_figures(planned, plan)
            _check_repeats(planned, plan)
            _compare_with_stored(planned, facility)
            _find_in_register(planned, facility, plan)
    _check_measurer(upload.measurer, plan)
    # Substances across the columns share their row's cells, and so would repeat its problems.
    distinct = {(each.place, each.message["en"]): each for each in plan.problems}
    plan.problems = sorted(distinct.values(), key=lambda problem: (problem.sheet, problem.row or 0))
    return plan


def _names_of(facility: Facility) -> set[str]:
    family = family_ids(facility)
    sites = list(Facility.objects.filter(pk__in=family).values_list("name", flat=True))
    operators = Operation.objects.filter(facility__in=family).values_list("operator__name", flat=True)
    # An operator's name alone is asked about, as it may have several sites.
    return {"", *map(name_key, sites), *(name_key(f"{operator} {site}") for operator in operators for site in sites)}


def _meaning(reading: Measured) -> tuple[object, ...]:
    return *reading.in_legal_unit(), reading.less_than


def _check_dates(planned: PlannedSample, plan: Plan) -> None:
    future = both(_("This is in the future. Check the date and the time."))
    if planned.sampled_at > timezone.now():
        plan.refuse(planned.lines, "sampled_at", future)
    if timezone.localdate(planned.sampled_at) < LAW_IN_FORCE_ON:
        plan.refuse(planned.lines, "sampled_at", both(_("This is before the Act took force in 1972. Check the year.")))
    for line in planned.lines:
        if (tested_on := line.result.sample.tested_on) and tested_on > timezone.localdate():
            plan.refuse([line], "tested_on", future)


def _gather_figures(planned: PlannedSample, plan: Plan) -> None:
    stated: dict[str, set[Any]] = defaultdict(set)
    for sample in (line.result.sample for line in planned.lines):
        for name, value in {"effluent_flow": sample.effluent_flow_m3_s, **sample.outlet}.items():
            stated[name] |= {value} - {None}
    for name, values in stated.items():
        if len(values) > 1:
            message = _("The rows of this sample give different flows or outlet figures. Make them agree.")
            plan.refuse(planned.lines, name, both(message))
    agreed = {name: values.pop() for name, values in stated.items() if len(values) == 1}
    if "effluent_flow" in agreed:
        planned.figures["effluent_flow_m3_s"] = agreed.pop("effluent_flow")
    if agreed:
        planned.figures["outlet_conditions"] = agreed


def _check_repeats(planned: PlannedSample, plan: Plan) -> None:
    by_item: dict[str, list[Line]] = defaultdict(list)
    for line in planned.lines:
        by_item[line.reading.item] += [line] if line.status == Status.NEW else []
    for lines in by_item.values():
        if len({_meaning(line.reading) for line in lines}) > 1:
            message = _(
                "%(places)s give different values for the same item, point and time. "
                "Correct one, or tell the samples apart by their points or times."
            )
            plan.refuse(lines, "value", both(message, places=", ".join(line.place for line in lines[:5])))
            continue
        # Of a summary and the answers behind it, the answers are kept.
        for line in sorted(lines, key=lambda each: each.result.panel is None)[1:]:
            line.status = Status.REPEATED


def _compare_with_stored(planned: PlannedSample, facility: Facility) -> None:
    sample = planned.first.sample
    planned.stored = stored_sample(facility, planned.sampled_at, sample.kind, sample.point)
    if planned.stored is None:
        return
    stored = {each.item: each for each in planned.stored.measurements.current()}
    for line in planned.lines:
        if line.status == Status.NEW:
            line.stored = stored.get(line.reading.item)
            if line.changes_result or planned.changes:
                line.status = Status.DIFFERS
            elif line.stored:
                line.status = Status.KNOWN


def _check_measurer(measurer: Measurer, plan: Plan) -> None:
    reasons = {}
    for planned in plan.samples:
        day = timezone.localdate(planned.sampled_at)
        for line in planned.lines:
            reason = measurer.why_unqualified(line.reading.item, day, line.result.sample.tested_on or day)
            if reason and line.status in {Status.NEW, Status.DIFFERS}:
                reasons[reason["en"]] = reason
    message = _("%(reason)s Such a result is stored, but grounds no recommendation.")
    plan.warnings += [Problem(both(message, reason=reason)) for reason in reasons.values()]


def _find_in_register(planned: PlannedSample, facility: Facility, plan: Plan) -> None:
    sample, day = planned.first.sample, timezone.localdate(planned.sampled_at)
    if planned.stored or all(line.status == Status.REFUSED for line in planned.lines):
        return
    if sample.kind == "outlet":
        planned.outlet = outlet_named(facility, sample.point, day)
        if not planned.outlet and "height_m" not in planned.figures.get("outlet_conditions", {}):
            message = _(
                "The register has no outlet named “%(point)s”, and the sheet gives no height. "
                "The verdict stays undecided until you choose the outlet on the sample's page."
            )
            plan.warnings.append(planned.first.problem("point", both(message, point=sample.point)))
    elif sample.kind == "effluent":
        planned.drain = drain_named(facility, sample.point, day)
        has_flow = planned.figures or (planned.drain and planned.drain.flow_m3_s)
        if not has_flow and any(line.reading.item != ODOR_INDEX for line in planned.lines):
            message = _(
                "Neither the sheet nor the register gives this drain's flow. "
                "A limit that depends on it stays undecided until you enter it on the sample's page."
            )
            plan.warnings.append(planned.first.problem("effluent_flow", both(message)))
