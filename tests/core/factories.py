from itertools import count

from celery import current_app

from apps.core.models import Job, Mayor, Organisation, User

serial = count(1)


def make_organisation(name="試験市", **fields):
    defaults = {"code": f"city-{next(serial)}", "office": "環境保全課", "document_number_pattern": "試環第{number}号"}
    organisation = Organisation.objects.create(name=name, **defaults | fields)
    Mayor.objects.create(organisation=organisation, name="山田 太郎")
    return organisation


def make_user(organisation, *roles, **fields):
    number = next(serial)
    defaults = {"email": f"user{number}@example.org", "name": f"職員 {number}"}
    return User.objects.create(organisation=organisation, roles=list(roles), **defaults | fields)


def run_jobs(*, allow_failure=False):
    """Does the worker's part: runs every waiting job, and those that they start."""
    current_app.loader.import_default_modules()
    while job := Job.objects.filter(state=Job.State.WAITING).first():
        current_app.tasks[job.task](job.pk)
        job.refresh_from_db()
        assert allow_failure or job.state == Job.State.DONE, job.error
