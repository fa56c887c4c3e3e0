from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime

from django.db.models import Prefetch, QuerySet, prefetch_related_objects

from apps.cases.models import Case
from apps.cases.selectors import family_ids as case_family_ids
from apps.core.models import User
from apps.core.search import search_key
from apps.facilities.models import Facility
from apps.facilities.selectors import family_ids
from apps.measurements.models import Measurement, Sample, Verdict
from apps.measurements.models.verdict import VerdictQuerySet


@dataclass(frozen=True)
class ResultRow:
    """`verdict` is the current one under the Act: None until the worker has made it, and once the result has ended."""

    measurement: Measurement
    verdict: Verdict | None
    local_verdicts: list[Verdict]

    @property
    def verdicts(self) -> list[Verdict]:
        return [self.verdict, *self.local_verdicts] if self.verdict else []

    @property
    def needs_attention(self) -> bool:
        return not self.verdict or any(
            each.result in ("exceeds", "undecided") or each.cautions for each in self.verdicts
        )


def samples_of(*, case: Case | None = None, facility: Facility | None = None) -> QuerySet[Sample]:
    """Of a case, a facility or both, with those of the records that were merged into them."""
    samples = Sample.objects.all() if case or facility else Sample.objects.none()
    if case:
        samples = samples.filter(case__in=case_family_ids(case))
    if facility:
        samples = samples.filter(facility__in=family_ids(facility))
    return samples


def current_verdicts(*, case: Case | None = None, facility: Facility | None = None) -> VerdictQuerySet:
    """Under the Act and under local rules, newest sample first."""
    verdicts = Verdict.objects.current().filter(measurement__sample__in=samples_of(case=case, facility=facility))
    return verdicts.with_sample().order_by("-measurement__sample__sampled_at", "pk")


def exceedances(case: Case) -> VerdictQuerySet:
    """Of the Act's standards, at the case's facility. Ask `can_ground` of each."""
    return current_verdicts(case=case, facility=case.current.facility).statutory().filter(result="exceeds")


def changed_verdicts(user: User) -> VerdictQuerySet:
    """Those that say something else than their earlier version, and that nobody has marked as seen."""
    verdicts = Verdict.objects.visible_to(user).filter(is_changed=True, seen_at=None)
    return verdicts.with_sample().select_related("replaces").order_by("-created_at", "-pk")


def stored_sample(facility: Facility, sampled_at: datetime, kind: str, point_name: str) -> Sample | None:
    return next(iter(_same_samples(facility, sampled_at, kind, point_name)), None)


def stored_measurement(
    facility: Facility, sampled_at: datetime, kind: str, point_name: str, item: str
) -> Measurement | None:
    """The current one."""
    samples = _same_samples(facility, sampled_at, kind, point_name)
    return Measurement.objects.current().filter(sample__in=samples, item=item).first()


def _same_samples(facility: Facility, sampled_at: datetime, kind: str, point_name: str) -> list[Sample]:
    samples = samples_of(facility=facility).filter(sampled_at=sampled_at, kind=kind).order_by("pk")
    return [sample for sample in samples if search_key(sample.point_name) == search_key(point_name)]


def result_rows(measurements: Iterable[Measurement]) -> list[ResultRow]:
    """For `measurements/_results.html`, in a fixed number of queries."""
    listed = list(measurements)
    standing = Prefetch("verdicts", Verdict.objects.current(), to_attr="standing")
    prefetch_related_objects(listed, "sample__facility", standing)
    return [_row(measurement, vars(measurement)["standing"]) for measurement in listed]


def _row(measurement: Measurement, standing: list[Verdict]) -> ResultRow:
    under_act = next((verdict for verdict in standing if not verdict.local_rule_id), None)
    return ResultRow(measurement, under_act, [verdict for verdict in standing if verdict.local_rule_id])
