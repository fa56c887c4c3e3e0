from typing import cast

from apps.core.jobs import job_task
from apps.core.models import Job, User
from apps.uploads import storing


@job_task
def store_upload(job: Job) -> None:
    storing.store(job.subject_id, by=cast(User, job.started_by))
