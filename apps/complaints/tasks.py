from celery import shared_task

from apps.complaints.services import mailing, privacy


@shared_task
def tell_of_endings() -> None:
    mailing.send_endings()


@shared_task
def apply_retention() -> None:
    privacy.apply_retention()
