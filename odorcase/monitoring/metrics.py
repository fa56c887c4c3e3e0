"""`GET /metrics`, for Prometheus. It does not exist until ODORCASE_METRICS_TOKEN is set."""

import shutil
from collections.abc import Iterator
from contextlib import suppress

from django.conf import settings
from django.db.models import Count, Min
from django.http import Http404, HttpRequest, HttpResponse
from django.utils import timezone
from django.utils.crypto import constant_time_compare
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe
from prometheus_client import CollectorRegistry
from prometheus_client.core import GaugeMetricFamily, Metric
from prometheus_client.exposition import choose_encoder
from prometheus_client.registry import Collector
from redis import RedisError

from apps.core.access import on_every_site
from apps.core.models import Job
from odorcase import health
from odorcase.celery import DISPERSION_QUEUE, MAIN_QUEUE, queue_of
from odorcase.monitoring import traffic

QUEUES = (MAIN_QUEUE, DISPERSION_QUEUE)
OPEN_STATES = (Job.State.WAITING, Job.State.RUNNING, Job.State.FAILED)


class Installation(Collector):
    def collect(self) -> Iterator[Metric]:
        parts = health.parts()
        parts["dispersion-worker"] = parts["broker"] and health.answers(health.dispersion_worker_answers)
        up = GaugeMetricFamily("odorcase_up", "Whether the part answers.", labels=["part"])
        for part, answers in parts.items():
            up.add_metric([part], answers)
        yield up
        if parts["database"]:
            yield from job_families()
        with suppress(RedisError):
            yield from traffic.families()
        with suppress(FileNotFoundError):
            free = shutil.disk_usage(settings.DATA_DIR).free
            yield GaugeMetricFamily("odorcase_free_bytes", "Free space for the data folder.", free)


def job_families() -> Iterator[Metric]:
    groups = Job.objects.filter(state__in=OPEN_STATES).order_by().values_list("task", "state")
    counts = {(queue, state.value): 0 for queue in QUEUES for state in OPEN_STATES}
    ages_s = dict.fromkeys(QUEUES, 0.0)
    for task, state, count, since in groups.annotate(Count("pk"), Min("created_at")):
        queue = queue_of(task)
        counts[queue, state] += count
        if state == Job.State.WAITING:
            ages_s[queue] = max(ages_s[queue], (timezone.now() - since).total_seconds())
    jobs = GaugeMetricFamily("odorcase_jobs", "Jobs that are not done.", labels=["queue", "state"])
    for labels, count in counts.items():
        jobs.add_metric(labels, count)
    oldest = GaugeMetricFamily("odorcase_oldest_waiting_job_seconds", "Its age, or 0.", labels=["queue"])
    for queue, age_s in ages_s.items():
        oldest.add_metric([queue], age_s)
    yield from (jobs, oldest)


@on_every_site
@never_cache
@require_safe
def metrics(request: HttpRequest) -> HttpResponse:
    if not settings.METRICS_TOKEN:
        raise Http404
    if not constant_time_compare(request.headers.get("Authorization", ""), f"Bearer {settings.METRICS_TOKEN}"):
        return HttpResponse(status=401, headers={"WWW-Authenticate": "Bearer"})
    registry = CollectorRegistry()
    registry.register(Installation())
    encode, content_type = choose_encoder(request.headers.get("Accept", ""))
    return HttpResponse(encode(registry), content_type=content_type)
