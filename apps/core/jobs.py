"""Background work that survives the loss of a worker or of the broker."""

import logging
from collections.abc import Callable
from contextlib import nullcontext
from datetime import timedelta
from functools import partial
from typing import Any

from celery import Task, current_app, shared_task
from django.core.exceptions import ValidationError
from django.db import OperationalError, transaction
from django.db.models import F
from django.utils import timezone
from django.utils.functional import lazy
from django.utils.translation import gettext_lazy as _
from kombu.exceptions import OperationalError as BrokerError

from apps.core.job_locks import job_lock
from apps.core.models import Job, Owned, User
from apps.core.storage.folder import is_lack_of_space
from apps.core.text import both
from odorcalc.refusal import Refusal
from odorcalc.text import Text

logger = logging.getLogger(__name__)

MOST_ATTEMPTS = 5
MOST_SENT_AT_ONCE = 5000
LOST_AFTER = timedelta(minutes=1)
UNFINISHED = [Job.State.WAITING, Job.State.RUNNING]

Work = Callable[[Job], None]
joined_messages = lazy(lambda error: " ".join(error.messages), str)


def job_task(work: Work) -> "Task[[int], None]":
    """The work commits together with the job's completion, so its effect happens exactly once."""
    return as_task(work, in_transaction=True)


def repeatable_job_task(work: Work) -> "Task[[int], None]":
    """For slow work, which must not hold the database. It may run twice, and has to be safe if it does."""
    return as_task(work, in_transaction=False)


def as_task(work: Work, *, in_transaction: bool) -> "Task[[int], None]":
    @shared_task(name=f"{work.__module__}.{work.__name__}")
    def task(job_id: int) -> None:
        run(job_id, work, in_transaction=in_transaction)

    return task


def start(task: "Task[Any, Any] | str", subject: Owned, *, by: User | None) -> Job:
    """`task` may be a task's name, where importing it would make a circle."""
    job = Job.objects.create(
        organisation_id=subject.organisation_id,
        task=task if isinstance(task, str) else task.name,
        subject_type=subject._meta.label_lower,
        subject_id=subject.pk,
        started_by=by,
        touched_at=timezone.now(),
    )
    logger.info("Job asked for.", extra={"facts": {"job": job.pk, "task": job.task}})
    transaction.on_commit(partial(send, job))
    return job


def retry(job: Job) -> None:
    failed = Job.objects.filter(pk=job.pk, state=Job.State.FAILED)
    if failed.update(state=Job.State.WAITING, attempts=0, error=None, touched_at=timezone.now()):
        transaction.on_commit(partial(send, job))
    job.refresh_from_db()


def fail(job: Job, cause: Text) -> None:
    """For work whose failure must commit together with a write of its own. Other work raises a `Refusal`."""
    Job.objects.filter(pk=job.pk).update(state=Job.State.FAILED, error=cause, touched_at=timezone.now())


def send(job: Job) -> None:
    try:
        with current_app.connection_for_write() as broker:
            broker.ensure_connection(max_retries=0)
            current_app.send_task(job.task, args=[job.pk], connection=broker, retry=False)
    except BrokerError:
        logger.warning("The broker did not take job %s. The sweep will send it again.", job.pk)


def send_lost(*, after_restart: bool = False) -> None:
    """Sending a job that was not lost after all does no harm: see `run`."""
    now = timezone.now()
    unfinished = Job.objects.filter(state__in=UNFINISHED)
    lost = unfinished if after_restart else unfinished.filter(touched_at__lt=now - LOST_AFTER)
    if not lost.exists():
        return
    with transaction.atomic():
        # A locked row's job is being worked on, and waiting for it would take up this process too.
        found = list(lost.select_for_update(skip_locked=True)[:MOST_SENT_AT_ONCE])
        Job.objects.filter(pk__in=[job.pk for job in found]).update(touched_at=now)
    for job in found:
        send(job)


def run(job_id: int, work: Work, *, in_transaction: bool) -> None:
    """Does nothing for a job that is finished, or that a living process is at work on."""
    with job_lock(job_id) as is_ours:
        # Reading first spares a job that was sent twice the wait for SQLite's one writer.
        if is_ours and Job.objects.filter(pk=job_id, state__in=UNFINISHED).exists():
            attempt(job_id, work, in_transaction=in_transaction)


def attempt(job_id: int, work: Work, *, in_transaction: bool) -> None:
    unfinished = Job.objects.filter(pk=job_id, state__in=UNFINISHED)

    def finish(state: str, error: Text | None = None) -> int:
        return unfinished.update(state=state, error=error, touched_at=timezone.now())

    if not unfinished.update(state=Job.State.RUNNING, attempts=F("attempts") + 1, touched_at=timezone.now()):
        return
    try:
        with transaction.atomic() if in_transaction else nullcontext():
            job = (unfinished.select_for_update() if in_transaction else unfinished).first()
            if job and job.attempts > MOST_ATTEMPTS:
                finish(Job.State.FAILED, both(_("The work was interrupted several times. Run it again.")))
            elif job:
                work(job)
                if finish(Job.State.DONE):
                    logger.info("Job done.")
    except Refusal as refusal:
        finish(Job.State.FAILED, refusal.message)
    except ValidationError as error:
        finish(Job.State.FAILED, both(joined_messages(error)))
    except Exception as error:
        if is_lack_of_space(error):
            logger.error("Job %s waits for free space.", job_id)
            unfinished.update(state=Job.State.WAITING, attempts=F("attempts") - 1, touched_at=timezone.now())
        elif isinstance(error, OperationalError | ConnectionError | TimeoutError):
            logger.warning("Job %s will be tried again after a %s.", job_id, type(error).__name__)
            finish(Job.State.WAITING)
        else:
            logger.exception("Job %s failed.", job_id)
            cause = _("An unexpected error stopped the work (%(name)s). Run it again, or tell your administrator.")
            finish(Job.State.FAILED, both(cause, name=type(error).__name__))
