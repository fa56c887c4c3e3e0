from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.core import attachments, audit, jobs
from apps.core.models import Job, User
from apps.core.text import both
from apps.licensing import printing
from apps.licensing.models import Batch, BatchPart, RenewalReminder
from apps.licensing.selectors.register import reminders_to_print
from apps.licensing.services.access import begin, lock_office


@transaction.atomic
def start(key: str, records: QuerySet[Any], *, by: User) -> Batch:
    """For those of the records that have such a paper, in their order."""
    begin(by)
    document = printing.DOCUMENTS[key]
    ids = list(records.filter(document.exists, organisation=by.organisation).values_list("pk", flat=True))
    if not ids:
        raise ValidationError(_("There is nothing of that kind to print."))
    batch = Batch.objects.create(organisation=by.organisation, document=key, count=len(ids))
    BatchPart.objects.bulk_create(
        BatchPart(organisation=by.organisation, batch=batch, record_ids=ids[first : first + document.part_size])
        for first in range(0, len(ids), document.part_size)
    )
    batch.job = jobs.start("apps.licensing.tasks.render_batch", batch, by=by)
    batch.save()
    audit.record(audit.Action.EXPORTED, batch, both(document.title), by=by)
    return batch


@transaction.atomic
def print_reminders(*, by: User, unmailed_only: bool = False) -> Batch:
    waiting = reminders_to_print(by.organisation)
    batch = start("reminder", waiting.filter(is_mailed=False) if unmailed_only else waiting, by=by)
    for part in batch.parts.all():
        RenewalReminder.objects.filter(pk__in=part.record_ids).update(printed_on=timezone.localdate())
    return batch


def render(batch: Batch) -> None:
    """Goes on from the last finished part, if a worker was lost."""
    for number, part in enumerate(batch.parts.all(), 1):
        if part.pdf_id:
            continue
        found = printing.DOCUMENTS[batch.document].records().in_bulk(part.record_ids)
        content = printing.render(batch.document, [found[pk] for pk in part.record_ids if pk in found])
        with transaction.atomic():
            lock_office(batch.organisation_id)
            if (unfinished := batch.parts.filter(pk=part.pk, pdf=None)).exists():
                name = printing.file_name(batch.document, number)
                unfinished.update(pdf=attachments.store(content, name, organisation=batch.organisation, by=None))
            # So that the sweep does not take a long batch for a lost one.
            Job.objects.filter(pk=batch.job_id or 0).update(touched_at=timezone.now())
