from django.db import transaction

from apps.core import attachments, jobs
from apps.core.models import Job
from apps.letters.models import Letter
from apps.letters.sheet import file_name, pdf_of


@jobs.repeatable_job_task
def render_letter(job: Job) -> None:
    """Renders without holding the database. If two workers do it, the first PDF to be stored is the only one."""
    without_pdf = Letter.objects.filter(pk=job.subject_id, pdf=None, erased_at=None)
    letter = without_pdf.first()
    if letter is None:
        return
    pdf = pdf_of(letter)
    with transaction.atomic():
        if without_pdf.select_for_update().first():
            stored = attachments.store(pdf, file_name(letter, ".pdf"), organisation=letter.organisation, by=None)
            without_pdf.update(pdf=stored)
