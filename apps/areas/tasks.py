from apps.areas.models import AddressFile
from apps.areas.services import address_files
from apps.core.jobs import job_task, repeatable_job_task
from apps.core.models import Job


@repeatable_job_task
def load_address_file(job: Job) -> None:
    # A failed job may be run again after a later one has taken its place.
    if upload := AddressFile.objects.filter(pk=job.subject_id, job=job).first():
        address_files.load(upload, by=job.started_by)


@job_task
def undo_address_file(job: Job) -> None:
    address_files.take_back(AddressFile.objects.get(pk=job.subject_id), by=job.started_by)
