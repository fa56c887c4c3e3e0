import os

from celery import Celery
from celery.schedules import crontab
from celery.signals import worker_ready

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "odorcase.settings")
# The web process has already run Django's checks, and they would make the worker load every page.
os.environ.setdefault("CELERY_SKIP_CHECKS", "1")

app = Celery("odorcase")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()

OFTEN_S = 30
MORNING = crontab(hour=7, minute=30)
SCHEDULE = {
    "apps.core.tasks.sweep": OFTEN_S,
    "apps.measurements.tasks.rejudge_stale": OFTEN_S,
    "apps.complaints.tasks.tell_of_endings": OFTEN_S,
    "apps.core.tasks.forget_expired": MORNING,
    "apps.complaints.tasks.apply_retention": MORNING,
    "apps.enforcement.tasks.daily": MORNING,
    "apps.licensing.tasks.daily": MORNING,
    "apps.contracts.tasks.daily": MORNING,
}
app.conf.beat_schedule = {task: {"task": task, "schedule": when} for task, when in SCHEDULE.items()}


@worker_ready.connect
def resume_unfinished_jobs(**_: object) -> None:
    app.send_task("apps.core.tasks.sweep", kwargs={"after_restart": True})
