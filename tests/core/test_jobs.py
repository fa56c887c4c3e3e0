import errno
from datetime import date, timedelta

import pytest
import time_machine
from django.core.exceptions import ValidationError
from django.db import OperationalError
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.core import jobs
from apps.core.models import ClosedDay, Job, Mayor


@pytest.fixture
def job(city):
    return jobs.start("a.task", Mayor.objects.get(), by=None)


@pytest.fixture
def sent(monkeypatch):
    ids = []
    monkeypatch.setattr(jobs, "send", lambda job: ids.append(job.pk))
    return ids


def leave_a_mark(job):
    ClosedDay.objects.create(organisation=job.organisation, day=date(2026, 6, 1), name="mark")


def run(job, work):
    jobs.run(job.pk, work, in_transaction=True)
    job.refresh_from_db()


def failing(error):
    def work(job):
        leave_a_mark(job)
        raise error

    return work


def test_a_job_that_is_delivered_twice_has_its_effect_once(job):
    run(job, leave_a_mark)
    run(job, leave_a_mark)
    assert (job.state, ClosedDay.objects.count()) == ("done", 1)


def test_a_refusal_undoes_the_work_and_is_kept_in_both_languages(job):
    run(job, failing(ValidationError(_("Nothing yet."))))
    assert (job.state, job.error) == ("failed", {"ja": "まだありません。", "en": "Nothing yet."})
    assert not ClosedDay.objects.exists()


def test_an_unexpected_error_shows_its_kind_and_not_its_words(job):
    run(job, failing(KeyError("a resident's name")))
    assert "KeyError" in job.error["en"]
    assert "resident" not in job.error["en"]
    jobs.retry(job)
    run(job, leave_a_mark)
    assert job.state == "done"


def test_a_busy_database_is_tried_five_times(job):
    for _attempt in range(5):
        run(job, failing(OperationalError()))
        assert job.state == "waiting"
    run(job, leave_a_mark)
    assert (job.state, ClosedDay.objects.count()) == ("failed", 0)


@pytest.mark.parametrize(
    ("state", "minutes", "is_lost"),
    [
        ("waiting", 0.9, False),
        ("waiting", 1.1, True),
        ("running", 0.9, False),
        ("running", 1.1, True),
        ("done", 9, False),
    ],
)
def test_the_sweep_sends_what_was_lost(job, sent, state, minutes, is_lost):
    Job.objects.update(state=state)
    with time_machine.travel(timezone.now() + timedelta(minutes=minutes)):
        jobs.send_lost()
    assert sent == ([job.pk] if is_lost else [])


def test_a_restart_sends_all_that_is_unfinished(job, sent):
    Job.objects.update(state="running")
    jobs.send_lost(after_restart=True)
    assert sent == [job.pk]


def test_a_job_is_sent_only_on_commit(city, sent, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        job = jobs.start("a.task", Mayor.objects.get(), by=None)
        assert sent == []
    assert sent == [job.pk]


def test_a_full_disk_makes_a_job_wait_however_long(job):
    for _attempt in range(9):
        run(job, failing(OSError(errno.ENOSPC, "No space left on device")))
    assert job.state == "waiting"
    run(job, leave_a_mark)
    assert (job.state, ClosedDay.objects.count()) == ("done", 1)
