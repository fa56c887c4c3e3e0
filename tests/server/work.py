"""Jobs for a real server's workers."""

A_LONG_RUN_AND_A_LETTER = """
from apps.core import jobs
from apps.core.models import Mayor
from odorcase.celery import LONG_TASKS
from tests.core.factories import make_organisation, make_user
from tests.letters.factories import issue, make_letter

officer = make_user(make_organisation(), "officer")
# There is no such run, so the job ends as soon as a worker takes it.
jobs.start(LONG_TASKS[0], Mayor.objects.get(), by=officer)
issue(make_letter(officer))
"""
JOB_STATES = """
from apps.core.models import Job

print(*Job.objects.exclude(task__endswith="mail").values_list("state", flat=True))
"""


def start_a_long_run_and_a_letter(server):
    server.shell(A_LONG_RUN_AND_A_LETTER)


def job_states(server):
    return server.shell(JOB_STATES).split()
