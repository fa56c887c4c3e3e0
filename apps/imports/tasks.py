from datetime import timedelta
from typing import cast

from celery import shared_task
from django.db import transaction
from django.utils import timezone

from apps.core.jobs import job_task, repeatable_job_task
from apps.core.models import Job, User
from apps.imports import reading, storing
from apps.imports.models import DAYS_KEPT, IMPORT_WORKFLOW, Findings, Import


@repeatable_job_task
def read_import(job: Job) -> None:
    reading.read(job.subject_id, job.pk, by=cast(User, job.started_by))


@repeatable_job_task
def store_import(job: Job) -> None:
    storing.store(job.subject_id, by=cast(User, job.started_by))


@job_task
def undo_import(job: Job) -> None:
    storing.undo(job.subject_id, by=cast(User, job.started_by))


@shared_task
@transaction.atomic
def forget_old() -> None:
    """Discards previews that no one came back to, and drops old reports: both may quote a resident."""
    old = Import.objects.filter(updated_at__lt=timezone.now() - timedelta(days=DAYS_KEPT))
    for batch in old.filter(pk__in=Findings.objects.values("batch")).select_for_update():
        if batch.can_be_discarded:
            IMPORT_WORKFLOW.move(batch, Import.State.DISCARDED, by=None)
        if not batch.is_working:
            storing.forget(batch, None)
