"""After every write, the case's deadlines, holds and drafts are brought into line with its records."""

from datetime import date

from django.utils.translation import gettext_lazy as _

from apps.cases import services as cases
from apps.cases.models import Case
from apps.core.models import User
from apps.core.text import both
from apps.enforcement import kinds, papers
from apps.enforcement.docket import OPEN, Docket, Standing
from apps.enforcement.kinds import Kind, Sent
from apps.enforcement.models import Measure, Submission
from apps.enforcement.privacy import note_names
from apps.letters import services as letters
from apps.letters.models import Letter
from odorcalc.text import Text

SUBMISSION_HOLD = "submission:"


class Duties:
    """A case's holds and running deadlines, read once so that only what changed is written."""

    def __init__(self, case: Case) -> None:
        self.case = case
        self.holds = {each.key: each.reason for each in case.holds.all()}
        self.deadlines = {each.key: (each.title, each.due_on) for each in case.deadlines.filter(met_on=None)}

    def hold(self, record: Measure | Submission, key: str, reason: Text | None) -> None:
        if reason and reason != self.holds.get(key):
            cases.hold(self.case, key, reason, url=record.get_absolute_url())
        elif not reason and key in self.holds:
            cases.release(self.case, key)

    def deadline(self, measure: Measure, key: str, title: Text, due_on: date | None) -> None:
        if due_on and (title, due_on) != self.deadlines.get(key):
            cases.set_deadline(self.case, key, title, due_on, url=measure.get_absolute_url())
        elif not due_on and key in self.deadlines:
            cases.meet_deadline(self.case, key)


def settle(case: Case, by: User | None) -> None:
    """A letter that is with its approvers is left alone: its checklist says when the records have moved on."""
    docket = Docket(case)
    duties = Duties(docket.case)
    for measure in docket.measures:
        standing = docket.standing(measure)
        if standing != measure.standing:
            Measure.objects.filter(pk=measure.pk).update(standing=standing)
        _keep_duties(docket, duties, measure, standing)
        if by and measure.letter and measure.letter.state in {Letter.State.DRAFT, Letter.State.RETURNED}:
            letters.revise(measure.letter, papers.compose(docket, measure), by=by)
    note_names(docket.case, docket.submissions)
    for submission in docket.submissions:
        reason = both(_("This has yet to be dealt with: %(kind)s"), kind=Submission.Kind(submission.kind).label)
        duties.hold(submission, f"{SUBMISSION_HOLD}{submission.pk}", reason if docket.is_pending(submission) else None)


def _keep_duties(docket: Docket, duties: Duties, measure: Measure, standing: str) -> None:
    names = {"kind": Kind(measure.kind).label, "number": measure.number}
    # Guidance is voluntary, so once given it never keeps a case open.
    holds = standing == Standing.PREPARING or (standing in OPEN and measure.kind not in kinds.GUIDANCES)
    reason = both(_("This has not ended, nor been withdrawn: %(kind)s %(number)s"), **names)
    duties.hold(measure, f"measure:{measure.pk}", reason if holds else None)

    deadline, finding = docket.deadline(measure), docket.finding(kinds.Found.COMPLIANCE, measure)
    checked_early = standing == Standing.NOT_FOLLOWED and finding and deadline and finding.found_on <= deadline
    is_running = standing == Standing.RUNNING or checked_early
    title = both(_("Deadline of: %(kind)s %(number)s"), **names)
    if measure.kind == Kind.INSPECTION:
        is_running = standing == Standing.PREPARING and not measure.conduct
        title, deadline = both(Kind.INSPECTION.label), measure.held_on
    duties.deadline(measure, f"measure:{measure.pk}", title, deadline if is_running else None)

    if plans := [plan for plan in docket.sent(measure, Sent.PLAN) if plan.finish_on]:
        title = both(_("The operator's plan is to be finished"))
        duties.deadline(measure, f"plan:{measure.pk}", title, plans[0].finish_on if is_running else None)
