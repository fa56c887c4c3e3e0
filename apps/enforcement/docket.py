"""A case's measures, submissions and findings, read once, and what follows from them."""

from collections.abc import Collection
from datetime import date
from functools import cached_property

from apps.areas.selectors import Atlas
from apps.cases.models import Case
from apps.cases.selectors import family_ids
from apps.core.calendar import OfficeCalendar
from apps.enforcement import kinds
from apps.enforcement.kinds import Found, Kind, Result, Sent
from apps.enforcement.models import Finding, Measure, Submission
from apps.letters.models import Event
from apps.measurements.models import Verdict

Standing = Measure.Standing
OPEN = {Standing.PREPARING, Standing.RUNNING, Standing.NOT_FOLLOWED}


class Docket:
    """Every list is newest first. Make a new one after a write."""

    def __init__(self, case: Case) -> None:
        self.case = case.current
        self.organisation = self.case.organisation
        self.case_ids = family_ids(self.case)
        self.atlas = Atlas(self.organisation)

    @cached_property
    def calendar(self) -> OfficeCalendar:
        return OfficeCalendar(self.organisation)

    @cached_property
    def measures(self) -> list[Measure]:
        related = ("letter", "facility", "operator", "officer", "accident", "case")
        found = {each.pk: each for each in Measure.objects.filter(case__in=self.case_ids).select_related(*related)}
        for measure in found.values():
            if measure.basis_id in found:
                measure.basis = found[measure.basis_id]
        return list(found.values())

    @cached_property
    def submissions(self) -> list[Submission]:
        return list(Submission.objects.filter(case__in=self.case_ids).select_related("measure__letter"))

    @cached_property
    def findings(self) -> list[Finding]:
        return list(Finding.objects.filter(case__in=self.case_ids).select_related("found_by"))

    def own(self, measure: Measure) -> Measure:
        """This docket's copy, which is as the database has it."""
        return next(each for each in self.measures if each.pk == measure.pk)

    def followers(self, measure: Measure, *of_kinds: str) -> list[Measure]:
        """Those that rest on the measure and are not withdrawn."""
        resting = (each for each in self.measures if measure.pk and each.basis_id == measure.pk)
        return [each for each in resting if not each.is_withdrawn and (not of_kinds or each.kind in of_kinds)]

    def sent(self, measure: Measure, kind: str) -> list[Submission]:
        return [each for each in self.submissions if measure.pk and each.measure_id == measure.pk and each.kind == kind]

    def finding(self, kind: str, about: Measure | Submission | None = None) -> Finding | None:
        """The one recorded last."""
        subject = (about.pk, None) if isinstance(about, Measure) else (None, about.pk if about else None)
        matching = (each for each in self.findings if (each.measure_id, each.submission_id) == subject)
        return next((each for each in matching if each.kind == kind), None)

    def result(self, kind: str, about: Measure | Submission | None = None) -> str:
        finding = self.finding(kind, about)
        return finding.result if finding else ""

    def harm(self) -> Finding | None:
        """A finding from before an earlier recommendation ended says nothing about today."""
        finding = self.finding(Found.HARM)
        binding = {each.pk for each in self.measures if each.kind in {Kind.RECOMMENDATION, Kind.ORDER}}
        endings = [each for each in self.findings if each.measure_id in binding and each.result == Result.FOLLOWED]
        return None if finding and endings and endings[0].pk > finding.pk else finding

    def stated_deadline(self, measure: Measure) -> date | None:
        """An extension counts from its issue."""
        extended = [each.due_on for each in self.followers(measure, Kind.EXTENSION) if each.issued_on and each.due_on]
        return max(extended, default=measure.due_on)

    def deadline(self, measure: Measure) -> date | None:
        stated = self.stated_deadline(measure)
        return self._last_day(measure, stated) if stated else None

    def _last_day(self, measure: Measure, stated: date) -> date:
        """The last day for filing moves off a closed day, as under Local Autonomy Act 4-2(4)."""
        return self.calendar.open_on_or_after(stated) if measure.kind in kinds.FILINGS else stated

    def days_given(self, measure: Measure) -> int | None:
        """From service to the deadline. An extension gives time only once it, too, has reached the operator."""
        if not (measure.served_on and measure.due_on):
            return None
        return max(
            (self._last_day(measure, each.due_on) - each.served_on).days
            for each in (measure, *self.followers(measure, Kind.EXTENSION))
            if each.served_on and each.due_on
        )

    def came_too_late(self, measure: Measure) -> bool:
        days = self.days_given(measure)
        return days is not None and days <= 0 and measure.kind != Kind.EMERGENCY_ORDER

    def notice_for(self, order: Measure) -> Measure | None:
        """The newest notice to explain that an order may rely on. A served one comes before a draft."""
        notices = self.followers(order.earlier if order.kind == Kind.ORDER else order, Kind.EXPLANATION_NOTICE)
        usable = (notice for notice in notices if not self.is_spent(notice))
        return min(usable, key=lambda notice: notice.issued_on is None, default=None)

    def is_spent(self, notice: Measure) -> bool:
        """Whether the operator has to be heard afresh."""
        return self._led_to_a_fallen_order(notice) or self._precedes_a_relapse(notice)

    def _precedes_a_relapse(self, notice: Measure) -> bool:
        """A failure that follows compliance is a new fact, which the notice could not state."""
        checks = [each for each in self.findings if each.measure_id == notice.basis_id]
        ending = next((each for each in checks if each.result != Result.NOT_FOLLOWED), None)
        if not notice.issued_on or ending is None or ending == checks[0]:
            return False
        return notice.paper.events.filter(action=Event.Action.ISSUED, created_at__lt=ending.created_at).exists()

    def _led_to_a_fallen_order(self, notice: Measure) -> bool:
        fallen = (each for each in self.measures if each.kind == Kind.ORDER and each.is_withdrawn)
        return any(
            each.basis_id == notice.basis_id and each.paper.served_on and each.paper.issued_on > notice.issued_on
            for each in fallen
            if notice.issued_on and each.paper.issued_on
        )

    def recommendations_on(self, verdicts: Collection[Verdict]) -> list[Measure]:
        """Those that rest on any version of these verdicts, and are not withdrawn."""
        wanted = {verdict.latest.pk for verdict in verdicts}
        standing = (each for each in self.measures if each.kind == Kind.RECOMMENDATION and not each.is_withdrawn)
        return [each for each in standing if wanted & {verdict.latest.pk for verdict in each.cited}]

    def order_on(self, recommendation: Measure) -> Measure | None:
        return next(iter(self.followers(recommendation, Kind.ORDER)), None)

    def is_pending(self, submission: Submission) -> bool:
        """Whether it still waits for something from the municipality."""
        if submission.kind == Sent.ACCIDENT:
            return self.result(Found.EMISSION, submission) != Result.CONTAINED
        if submission.kind == Sent.REVIEW_REQUEST:
            return not self.finding(Found.REVIEW, submission)
        if submission.measure is None or submission.measure.is_withdrawn:
            return False
        if submission.kind == Sent.WRITING_REQUEST:
            # A draft that was withdrawn, with its reason, records the hindrance that excuses the office.
            return all(each.basis_id != submission.measure_id for each in self.measures)
        return submission.kind in kinds.AWAITS and not self.finding(kinds.AWAITS[submission.kind], submission)

    def standing(self, measure: Measure) -> Measure.Standing:
        if measure.is_withdrawn:
            return Standing.WITHDRAWN
        if not measure.served_on:
            # An inspection record is the office's own, and is not served.
            return Standing.DONE if measure.kind == Kind.INSPECTION and measure.issued_on else Standing.PREPARING
        if measure.kind == Kind.EXPLANATION_NOTICE:
            return self._standing_of_notice(measure)
        if measure.kind not in kinds.CHECKED:
            return Standing.DONE
        result = self.result(Found.COMPLIANCE, measure)
        if any(each.served_on for each in self.followers(measure, Kind.ORDER, Kind.GUIDANCE)):
            return Standing.DONE
        if result in {Result.FOLLOWED, Result.LAPSED}:
            return Standing.COMPLIED if result == Result.FOLLOWED else Standing.DONE
        if result:
            return Standing.NOT_FOLLOWED
        if measure.kind == Kind.REPORT_DEMAND and self.sent(measure, Sent.REPORT):
            return Standing.COMPLIED
        awaited = measure.kind in kinds.BINDING or measure.due_on or self.sent(measure, Sent.PLAN)
        return Standing.RUNNING if awaited else Standing.DONE

    def _standing_of_notice(self, notice: Measure) -> Measure.Standing:
        basis = notice.earlier
        order = self.order_on(basis) if basis.kind == Kind.RECOMMENDATION else basis
        is_replaced = any(
            each.issued_on and each.pk > notice.pk for each in self.followers(basis, Kind.EXPLANATION_NOTICE)
        )
        is_accepted = any(self.result(Found.ANSWER, each) == Result.ACCEPTED for each in self.sent(notice, Sent.ANSWER))
        is_over = (
            (order and order.issued_on)
            or is_replaced
            or is_accepted
            or self.is_spent(notice)
            or self.standing(basis) not in OPEN
        )
        return Standing.DONE if is_over else Standing.RUNNING

    def is_open(self, measure: Measure) -> bool:
        return self.standing(measure) in OPEN

    def open_measures(self, of_kinds: Collection[str]) -> list[Measure]:
        return [each for each in self.measures if each.kind in of_kinds and self.is_open(each)]
