import os

from celery import Celery
from celery.signals import worker_ready

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "odorcase.settings")
# The web process has already run Django's checks, and they would make the worker load every page.
os.environ.setdefault("CELERY_SKIP_CHECKS", "1")

app = Celery("odorcase")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
app.conf.beat_schedule = {
    "send lost jobs again": {"task": "apps.core.tasks.sweep", "schedule": 30},
}


@worker_ready.connect
def resume_unfinished_jobs(**_: object) -> None:
    app.send_task("apps.core.tasks.sweep", kwargs={"after_restart": True})
