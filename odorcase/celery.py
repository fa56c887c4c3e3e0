import os

from celery import Celery
from celery.schedules import crontab
from celery.signals import setup_logging

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "odorcase.settings")
# The web process has already run Django's checks, and they would make the worker load every page.
os.environ.setdefault("CELERY_SKIP_CHECKS", "1")

app = Celery("odorcase")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()

# Each queue has a worker of its own, so that a run of many minutes never holds up a letter.
MAIN_QUEUE, DISPERSION_QUEUE = "celery", "dispersion"
LONG_TASKS = ("apps.dispersion.tasks.compute_run", "apps.dispersion.tasks.search_sources")
app.conf.task_routes = {task: {"queue": DISPERSION_QUEUE} for task in LONG_TASKS}

OFTEN_S = 30
MORNING = crontab(hour=7, minute=30)
SCHEDULE = {
    "apps.core.tasks.sweep": OFTEN_S,
    "apps.measurements.tasks.rejudge_stale": OFTEN_S,
    "apps.complaints.tasks.tell_of_endings": OFTEN_S,
    "apps.enforcement.tasks.follow_erasures": OFTEN_S,
    "apps.core.tasks.forget_expired": MORNING,
    "apps.core.tasks.finish_erasures": MORNING,
    "apps.complaints.tasks.apply_retention": MORNING,
    "apps.imports.tasks.forget_old": MORNING,
    "apps.dispersion.tasks.forget_places": MORNING,
    "apps.enforcement.tasks.daily": MORNING,
    "apps.licensing.tasks.daily": MORNING,
    "apps.contracts.tasks.daily": MORNING,
}
app.conf.beat_schedule = {task: {"task": task, "schedule": when} for task, when in SCHEDULE.items()}


def queue_of(task: str) -> str:
    return DISPERSION_QUEUE if task in LONG_TASKS else MAIN_QUEUE


@setup_logging.connect
def keep_djangos_logging(**_: object) -> None:
    """Celery adds handlers of its own unless something listens here."""
