"""What the parts of the demo share."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import date, datetime, timedelta
from datetime import time as time_of_day
from typing import Any

import time_machine
from celery import current_app
from django.db import transaction
from django.utils import timezone

from apps.core.models import Job, Organisation, User
from odorcalc.periods import ONE_DAY, is_closed

WORKER_PATIENCE_S = 120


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
        """Runs the real services, and their jobs, as of a past moment. Letters are left to the worker."""
        moment = self.moment(days_ago, hour, minute)
        with time_machine.travel(moment.timestamp()), transaction.atomic():
            yield moment.date()
            self.run_jobs()

    def run_jobs(self, *, letters_too: bool = False) -> None:
        waiting = Job.objects.filter(state=Job.State.WAITING)
        while job := (waiting if letters_too else waiting.exclude(task__startswith="apps.letters.")).first():
            current_app.tasks[job.task](job.pk)

    def wait_for_letters(self) -> None:
        """Call it outside `at`, before serving what was issued."""
        if not self.has_worker:
            self.run_jobs(letters_too=True)
        give_up = time.monotonic() + WORKER_PATIENCE_S
        while Job.objects.filter(state__in=[Job.State.WAITING, Job.State.RUNNING]).exists():
            if time.monotonic() > give_up:
                raise TimeoutError("The worker did not make the demo's letters.")
            time.sleep(0.05)
        if failed := Job.objects.filter(state=Job.State.FAILED).first():
            raise RuntimeError(f"The demo's job {failed} failed: {failed.error}")
