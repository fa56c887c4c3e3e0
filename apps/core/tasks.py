from celery import shared_task
from django.contrib.sessions.backends.db import SessionStore

from apps.core import delivery, jobs, rates
from apps.core.models import Job, Mail
from apps.core.storage import contents


@shared_task
def sweep(after_restart: bool = False) -> None:
    jobs.send_lost(after_restart=after_restart)


@shared_task
def forget_expired() -> None:
    rates.forget_old_uses()
    SessionStore.clear_expired()


@shared_task
def finish_erasures() -> None:
    contents.finish_erasures()


@jobs.repeatable_job_task
def deliver_mail(job: Job) -> None:
    for mail in Mail.objects.filter(pk=job.subject_id).select_related("organisation"):
        delivery.deliver(job, mail)
