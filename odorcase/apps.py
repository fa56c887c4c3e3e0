from django.apps import AppConfig

from odorcase.celery import app as celery_app


class OdorcaseConfig(AppConfig):
    name = "odorcase"

    def ready(self) -> None:
        celery_app.set_default()
