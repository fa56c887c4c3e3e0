"""The workers and the scheduler."""

import os
import warnings
from contextlib import suppress
from typing import Any

from celery import bootsteps
from celery.beat import PersistentScheduler
from celery.exceptions import CPendingDeprecationWarning, SecurityWarning
from django.conf import settings

from odorcase.celery import DISPERSION_QUEUE, MAIN_QUEUE, OFTEN_S, app
from odorcase.server import pulse

WORKER_PROCESSES = 2
# A dispersion run takes a core only when no page or letter wants it.
DISPERSION_NICENESS = 10


class WhileConnected(bootsteps.StartStopStep):
    """Celery starts this each time that the worker reaches the broker, which may have lost what it held."""

    requires = ("celery.worker.consumer.tasks:Tasks",)
    beating: Any = None

    def start(self, parent: Any) -> None:
        # Celery turns its notices on as it starts, and gives one whenever the broker goes.
        warnings.simplefilter("ignore", CPendingDeprecationWarning)
        app.send_task("apps.core.tasks.sweep", kwargs={"after_restart": True})
        part = parent.hostname.partition("@")[0].rpartition("-")[0]
        pulse.beat(part)
        self.beating = parent.timer.call_repeatedly(OFTEN_S, pulse.beat, (part,))

    def stop(self, parent: Any) -> None:
        if self.beating:
            self.beating.cancel()


class Scheduler(PersistentScheduler):
    def tick(self, *args: Any, **kwargs: Any) -> Any:
        pulse.beat("scheduler")
        return super().tick(*args, **kwargs)

    def sync(self) -> None:
        """The file only says when each task last ran. A full disk must not stop the sweep."""
        with suppress(OSError):
            super().sync()


def work() -> None:
    _work("worker", MAIN_QUEUE, WORKER_PROCESSES)


def work_on_dispersion() -> None:
    os.nice(DISPERSION_NICENESS)
    _work("dispersion-worker", DISPERSION_QUEUE, 1)


def _work(part: str, queue: str, processes: int) -> None:
    warnings.simplefilter("ignore", SecurityWarning)
    app.steps["consumer"].add(WhileConnected)
    own = [f"--queues={queue}", f"--concurrency={processes}", f"--hostname={part}-{os.getpid()}@%h"]
    app.start(["--quiet", "worker", *own, "--without-gossip", "--without-mingle", "--without-heartbeat"])


def schedule() -> None:
    memory = settings.DATA_DIR / "schedule"
    app.start(["--quiet", "beat", f"--schedule={memory}", f"--scheduler={__name__}:Scheduler"])
