from apps.areas.models import AddressFile
from apps.areas.services.addresses import load_addresses
from apps.core.jobs import repeatable_job_task
from apps.core.models import Job


@repeatable_job_task
def load_address_file(job: Job) -> None:
    load_addresses(AddressFile.objects.get(pk=job.subject_id), by=job.started_by)
