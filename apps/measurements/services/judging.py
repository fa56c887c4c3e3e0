import logging

from django.db import transaction
from django.utils import timezone

from apps.areas.selectors import Atlas
from apps.core import jobs
from apps.core.models import Job, Organisation, User
from apps.core.ownership import require_own
from apps.measurements.assessment import assessments_of, reasons_between
from apps.measurements.models import Measurement, Sample, Verdict
from apps.measurements.placing import Placing, place
from apps.measurements.selectors.freshness import JUDGING_TASK, judging_jobs, samples_to_check
from apps.measurements.services import telling
from apps.measurements.services.locks import locked

logger = logging.getLogger(__name__)

SAMPLES_IN_A_SWEEP = 500


def request_judging(sample: Sample, *, by: User) -> Job:
    """Has a worker judge the sample, unless a job for it is still waiting."""
    require_own(by, sample)
    waiting = judging_jobs(sample).filter(state=Job.State.WAITING).first()
    return waiting or jobs.start(JUDGING_TASK, sample, by=by)


@transaction.atomic
def judge_sample(sample: Sample, *, by: User | None = None, atlas: Atlas | None = None) -> list[Verdict]:
    """Makes each verdict that is missing or whose inputs have changed, and returns those. Safe to run twice."""
    sample = locked(sample.pk)
    Sample.objects.filter(pk=sample.pk).update(checked_at=timezone.now())
    placing = place(sample, atlas)
    made = [verdict for measurement in sample.measurements.current() for verdict in _judge(measurement, placing, by)]
    telling.verdicts_made(sample, made, by=by)
    return made


def _judge(measurement: Measurement, placing: Placing, by: User | None) -> list[Verdict]:
    standing = {verdict.local_rule_id: verdict for verdict in measurement.verdicts.current()}
    was_judged, made = measurement.verdicts.exists(), []
    for assessment in assessments_of(measurement, placing):
        old = standing.pop(assessment.local_rule.pk if assessment.local_rule else None, None)
        if old and old.fingerprint == assessment.fingerprint:
            continue
        if old:
            old.note(ended_at=timezone.now())
        verdict = assessment.as_verdict()
        if old := old or _last_verdict(measurement, verdict.local_rule_id):
            verdict.replaces, verdict.version, verdict.reasons = old, old.version + 1, reasons_between(old, verdict)
        verdict.is_changed = _outcome(old) != _outcome(verdict) if old else was_judged and verdict.exceeds
        verdict.save()
        made.append(verdict)
    for lapsed in standing.values():
        lapsed.note(ended_at=timezone.now())
        telling.local_verdict_lapsed(lapsed, by=by)
    return made


def _last_verdict(measurement: Measurement | None, local_rule_id: int | None) -> Verdict | None:
    """Under the same rule, on this measurement or on the versions that it corrects."""
    if measurement is None:
        return None
    last = measurement.verdicts.filter(local_rule=local_rule_id, successor=None).last()
    return last or _last_verdict(measurement.replaces, local_rule_id)


def _outcome(verdict: Verdict) -> tuple[object, ...]:
    return verdict.result, verdict.value, verdict.limit, verdict.is_valid, verdict.is_qualified, verdict.is_provisional


def rejudge_stale() -> list[Verdict]:
    """Looks at the samples whose zones, facility, outlets or drains may have changed since they were last judged."""
    made = []
    for organisation in Organisation.objects.filter(pk__in=Sample.objects.values("organisation")):
        for sample in samples_to_check(organisation)[:SAMPLES_IN_A_SWEEP]:
            try:
                made += judge_sample(sample)
            except ValueError:
                logger.exception("Sample %s could not be judged again.", sample.pk)
    telling.mail_changes(made)
    return made


def acknowledge(verdict: Verdict, *, by: User) -> None:
    """Takes a changed verdict off the home page, with the earlier changes that led to it."""
    require_own(by, verdict)
    each: Verdict | None = verdict
    while each:
        if each.is_changed and not each.seen_at:
            each.note(seen_at=timezone.now(), seen_by=by)
        each = each.replaces
