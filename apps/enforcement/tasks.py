from celery import shared_task
from django.db import transaction

from apps.core import attachments, jobs
from apps.core.models import Job
from apps.enforcement import privacy, reminders
from apps.enforcement.bundle.archive import archive_of
from apps.enforcement.models import Bundle
from apps.enforcement.services import bundles


@jobs.repeatable_job_task
def make_bundle(job: Job) -> None:
    unmade = Bundle.objects.filter(pk=job.subject_id, file=None)
    bundle = unmade.first()
    if bundle is None:
        return
    archive = archive_of(bundle)
    name = f"一件記録_{bundle.case.number}{'_開示用' if bundle.form == Bundle.Form.DISCLOSURE else ''}.zip"
    with transaction.atomic():
        if unmade.select_for_update().first():
            unmade.update(file=attachments.store(archive, name, organisation=bundle.organisation, by=None))


@shared_task
def daily() -> None:
    reminders.send_all()


@shared_task
def follow_erasures() -> None:
    bundles.remove_those_over()
    privacy.follow_erasures()
