from celery import shared_task

from apps.contracts.services import review
from apps.core.models import Organisation


@shared_task
def daily() -> None:
    for organisation in Organisation.objects.all():
        if organisation.is_local_government:
            review.review(organisation)
