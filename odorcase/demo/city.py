"""What the parts of the demo share."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from datetime import time as time_of_day
from typing import Any

import time_machine
from celery import current_app
from django.db import connection, transaction
from django.utils import timezone

from apps.core.jobs import UNFINISHED
from apps.core.models import Job, Organisation, User
from apps.letters.tasks import render_letter
from odorcalc.periods import ONE_DAY, is_closed
from odorcase.celery import LONG_TASKS

WORKER_PATIENCE_S = 120
LEFT_TO_WORKERS = [render_letter.name, *LONG_TASKS]


@dataclass
class City:
    organisation: Organisation
    # intake, officer, second_officer, approver, second_approver, administrator, auditor
    staff: dict[str, User]
    has_worker: bool
    today: date = field(default_factory=timezone.localdate)
    facilities: dict[str, Any] = field(default_factory=dict)
    cases: dict[str, Any] = field(default_factory=dict)
    # Whatever else one part leaves for a later one.
    records: dict[str, Any] = field(default_factory=dict)
    # Steps that need a letter's PDF. They come after all the parts, so that the worker has had time.
    once_printed: list[Callable[[], None]] = field(default_factory=list)

    def day(self, days_ago: int) -> date:
        """The last working day that is at least so long ago, and before today."""
        day = self.today - timedelta(days=max(days_ago, 1))
        while is_closed(day):
            day -= ONE_DAY
        return day

    def moment(self, days_ago: int, hour: int = 10, minute: int = 0) -> datetime:
        return datetime.combine(self.day(days_ago), time_of_day(hour, minute), timezone.get_current_timezone())

    @contextmanager
    def at(self, days_ago: int, hour: int = 10, minute: int = 0) -> Iterator[date]:
        """Runs the real services, and their quick jobs, as of a past moment."""
        moment = self.moment(days_ago, hour, minute)
        with time_machine.travel(moment.timestamp()), transaction.atomic():
            yield moment.date()
            # A new job is sent on commit, so there is none to look for otherwise.
            if connection.run_on_commit:
                self.run_jobs()

    def run_jobs(self, *, slow_ones_too: bool = False) -> None:
        waiting = Job.objects.filter(state=Job.State.WAITING)
        while job := (waiting if slow_ones_too else waiting.exclude(task__in=LEFT_TO_WORKERS)).first():
            current_app.tasks[job.task](job.pk)

    def wait_for_letters(self) -> None:
        """Call it outside `at`, before serving what was issued."""
        if not self.has_worker:
            self.run_jobs(slow_ones_too=True)
        give_up = time.monotonic() + WORKER_PATIENCE_S
        while Job.objects.filter(state__in=UNFINISHED).exclude(task__in=LONG_TASKS).exists():
            if time.monotonic() > give_up:
                raise TimeoutError("The worker did not make the demo's letters.")
            time.sleep(0.02)
        if failed := Job.objects.filter(state=Job.State.FAILED).first():
            raise RuntimeError(f"The demo's job {failed} failed: {failed.error}")
