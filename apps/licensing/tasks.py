from celery import shared_task

from apps.core import jobs
from apps.core.models import Job, Organisation
from apps.licensing.models import Batch, Sheet
from apps.licensing.services import batches, reminders, sheets


@shared_task
def daily() -> None:
    for organisation in Organisation.objects.filter(kind=Organisation.Kind.LICENSING_OFFICE):
        reminders.remind(organisation)


@jobs.job_task
def store_sheet(job: Job) -> None:
    if job.started_by:
        sheets.store(Sheet.objects.get(pk=job.subject_id), by=job.started_by)


@jobs.job_task
def undo_sheet(job: Job) -> None:
    if job.started_by:
        sheets.undo(Sheet.objects.get(pk=job.subject_id), by=job.started_by)


@jobs.repeatable_job_task
def render_batch(job: Job) -> None:
    batches.render(Batch.objects.get(pk=job.subject_id))
