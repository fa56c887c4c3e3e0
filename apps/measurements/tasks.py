from celery import shared_task

from apps.core import jobs
from apps.core.models import Job
from apps.measurements import services
from apps.measurements.models import Sample


@jobs.job_task
def judge_sample(job: Job) -> None:
    services.judge_sample(Sample.objects.get(pk=job.subject_id), by=job.started_by)


@shared_task
def rejudge_stale() -> None:
    services.rejudge_stale()
