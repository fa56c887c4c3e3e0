"""Whether verdicts still match the records that they were made from."""

from datetime import datetime, timedelta

from django.db.models import F, Max, Q, QuerySet
from django.utils import timezone

from apps.areas.selectors import last_changed_at
from apps.core.jobs import UNFINISHED
from apps.core.models import Job, Organisation
from apps.facilities.models import Building, Drain, Facility, Outlet
from apps.facilities.selectors import family_ids
from apps.measurements.assessment import Assessment, assessments_of
from apps.measurements.models import Measurement, Sample, Verdict
from apps.measurements.placing import place

JUDGING_TASK = "apps.measurements.tasks.judge_sample"
# A change bears the time of its saving, and is seen only from its commit.
COMMIT_SLACK = timedelta(minutes=2)
# Every sample is checked this often, whatever seems to have changed.
CHECK_EVERY = timedelta(days=1)


def judging_jobs(sample: Sample) -> QuerySet[Job]:
    return Job.objects.filter(task=JUDGING_TASK, subject_id=sample.pk)


def is_being_judged(samples: list[Sample]) -> bool:
    ids = [sample.pk for sample in samples]
    return Job.objects.filter(task=JUDGING_TASK, subject_id__in=ids, state__in=UNFINISHED).exists()


def assessment_now(verdict: Verdict) -> Assessment | None:
    """From the database, whatever the caller has in memory. None if the verdict has ended, or its rule has."""
    if not Verdict.objects.current().filter(pk=verdict.pk).exists():
        return None
    related = ("sample__organisation", "sample__facility", "sample__outlet", "sample__drain")
    measurement = Measurement.objects.select_related(*related).get(pk=verdict.measurement_id)
    placing = place(measurement.sample)
    by_rule = {each.local_rule.pk if each.local_rule else None: each for each in assessments_of(measurement, placing)}
    return by_rule.get(verdict.local_rule_id)


def is_up_to_date(verdict: Verdict) -> bool:
    """False from the moment an input changes, although the worker has yet to make the new version."""
    assessment = assessment_now(verdict)
    return assessment is not None and assessment.fingerprint == verdict.fingerprint


def needs_judging(sample: Sample) -> bool:
    placing = place(sample)
    due = {
        (measurement.pk, assessment.fingerprint)
        for measurement in sample.measurements.current()
        for assessment in assessments_of(measurement, placing)
    }
    standing = Verdict.objects.current().filter(measurement__sample=sample)
    return due != set(standing.values_list("measurement", "fingerprint"))


def samples_to_check(organisation: Organisation) -> QuerySet[Sample]:
    """Those that have waited longest come first."""
    overdue = timezone.now() - CHECK_EVERY
    areas_changed_at = last_changed_at(organisation) or overdue - COMMIT_SLACK
    due = Q(checked_at=None) | Q(checked_at__lt=max(overdue, areas_changed_at + COMMIT_SLACK))
    for facility, changed_at in _sites_changed(organisation, overdue - COMMIT_SLACK).items():
        due |= Q(facility__in=family_ids(facility), checked_at__lt=changed_at + COMMIT_SLACK)
    samples = Sample.objects.filter(due, organisation=organisation)
    return samples.order_by(F("checked_at").asc(nulls_first=True), "pk")


def _sites_changed(organisation: Organisation, since: datetime) -> dict[Facility, datetime]:
    """Of the facilities that have samples, or that a merge may have joined to one that has."""
    sampled = Q(pk__in=Sample.objects.values("facility"))
    merged = Q(merged_into__isnull=False) | Q(pk__in=Facility.objects.exclude(merged_into=None).values("merged_into"))
    watched = Facility.objects.filter(sampled | merged, organisation=organisation)
    last: dict[int, datetime] = {}
    for model, key in ((Facility, "id"), (Outlet, "facility"), (Building, "facility"), (Drain, "facility")):
        versions = model.history.filter(history_date__gt=since, **{f"{key}__in": watched.values("pk")})
        for facility_id, changed_at in versions.order_by().values_list(key).annotate(Max("history_date")):
            last[facility_id] = max(changed_at, last.get(facility_id, since))
    return {facility: last[facility.pk] for facility in watched.filter(pk__in=last)}
