import errno
import json
import logging
from datetime import timedelta

import pytest
from django.contrib.sessions.models import Session
from django.db import OperationalError
from django.test import Client, override_settings
from django.utils import timezone
from prometheus_client.parser import text_string_to_metric_families

from apps.core import jobs
from apps.core.models import Job, Mayor
from apps.core.tasks import deliver_mail
from odorcase import health
from odorcase.celery import LONG_TASKS
from odorcase.monitoring import logs, traffic

NAME = "山田 花子"
LINK = "Zm9yLXRoZS1sb2ctdGVzdC1vbmx5LTEy"
TOKEN = "a-token-for-prometheus"


@pytest.fixture
def written(caplog):
    """What the JSON log holds so far."""
    caplog.set_level(logging.INFO, "odorcase")
    caplog.set_level(logging.INFO, "apps")
    caplog.handler.setFormatter(logs.JsonFormatter())
    return lambda: [json.loads(line) for line in caplog.text.splitlines()]


def break_pages(monkeypatch, error):
    def fail(*args, **kwargs):
        raise error

    monkeypatch.setattr("django.db.models.QuerySet._fetch_all", fail)


def test_a_request_is_logged_by_its_route_and_its_id(pages, officer, written):
    response = pages(officer).get("/complaints/", {"q": NAME})
    (line,) = written()
    assert line["request_id"] == response["X-Request-ID"]
    assert (line["route"], line["method"], line["status"], line["user"]) == ("complaints:list", "GET", 200, officer.pk)
    assert NAME not in str(line)


def test_a_failure_shows_where_it_was_and_neither_the_link_nor_its_words(db, monkeypatch, written):
    break_pages(monkeypatch, ValueError(f"no such resident: {NAME}"))
    response = Client(raise_request_exception=False).get(f"/follow/{LINK}/")
    failure, answer = written()
    assert failure["request_id"] == answer["request_id"] == response["X-Request-ID"]
    assert (failure["errors"][0]["kind"], answer["route"]) == ("ValueError", "complaints:follow")
    assert any("apps/complaints" in frame for frame in failure["errors"][0]["stack"])
    assert not any(private in str(written()) for private in (NAME, LINK))


@pytest.mark.parametrize("formatter", [logs.JsonFormatter(), logs.TextFormatter()])
@pytest.mark.parametrize(
    ("logger", "message", "arguments"),
    [
        ("gunicorn.error", "Error handling request %s", ("/follow/private/",)),
        ("gunicorn.error", f"Invalid HTTP request line: 'GET /follow/{LINK}/'", ()),
        ("celery.app.trace", "Task raised %(exc)s", ({"exc": repr(KeyError(NAME))},)),
        ("weasyprint", "Ignored %r at %d", (NAME, 3)),
        ("apps.core", "Could not write to %s", ("private@example.org",)),
        ("django.security.SuspiciousFileOperation", f"Bad file name {NAME}", ()),
    ],
)
def test_no_library_puts_a_name_or_a_link_in_the_log(formatter, logger, message, arguments):
    line = formatter.format(logging.LogRecord(logger, logging.ERROR, "", 0, message, arguments, None))
    assert logger in line
    assert not any(private in line for private in (NAME, LINK, "private"))


def test_a_job_is_logged_with_the_request_that_asked_for_it(city, written):
    token = logs.request_id.set("the-request")
    job = jobs.start(deliver_mail, Mayor.objects.get(), by=None)
    logs.request_id.reset(token)
    deliver_mail(job.pk)
    asked, done = written()
    assert (asked["request_id"], asked["job"], done["job"], done["task"]) == ("the-request", job.pk, job.pk, job.task)


@pytest.mark.parametrize("path", ["/complaints/", "/api/v1/complaints/"])
def test_a_full_disk_is_named_to_the_user(pages, officer, monkeypatch, path):
    def fail(*args, **kwargs):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr("apps.complaints.filters.ComplaintFilters.__init__", fail)
    browser = pages(officer)
    browser.raise_request_exception = False
    response = browser.get(path)
    assert response.status_code == 507
    assert "disk is full" in response.text


def test_metrics_are_closed_to_strangers_and_to_staff(settings, pages, administrator):
    assert Client().get("/metrics", headers={"Authorization": "Bearer "}).status_code == 404
    settings.METRICS_TOKEN = TOKEN
    assert Client().get("/metrics", headers={"Authorization": "Bearer wrong"}).status_code == 401
    assert pages(administrator).get("/metrics").status_code == 401


def test_metrics_tell_each_queues_jobs(settings, city, monkeypatch):
    settings.METRICS_TOKEN = TOKEN
    monkeypatch.setattr(traffic, "families", list)
    monkeypatch.setattr(health, "database_answers", lambda: True)
    monkeypatch.setattr(health, "_pings", lambda part: part == "worker")
    for task in (LONG_TASKS[0], LONG_TASKS[1], "a.letter"):
        job = jobs.start(task, Mayor.objects.get(), by=None)
    Job.objects.update(created_at=timezone.now() - timedelta(minutes=10))
    Job.objects.filter(pk=job.pk).update(state="failed")

    answer = Client().get("/metrics", headers={"Authorization": f"Bearer {TOKEN}"}).text
    samples = [sample for family in text_string_to_metric_families(answer) for sample in family.samples]
    values = {(sample.name, *sample.labels.values()): sample.value for sample in samples}
    assert (values["odorcase_jobs", "dispersion", "waiting"], values["odorcase_jobs", "celery", "failed"]) == (2, 1)
    assert values["odorcase_oldest_waiting_job_seconds", "dispersion"] >= 600
    assert values["odorcase_oldest_waiting_job_seconds", "celery"] == 0
    assert (values["odorcase_up", "worker"], values["odorcase_up", "dispersion-worker"]) == (1, 0)


def test_work_is_acknowledged_though_a_full_disk_keeps_its_session_from_being_saved(pages, officer, monkeypatch):
    def fail(*args, **kwargs):
        raise OperationalError from OSError(errno.ENOSPC, "No space left on device")

    browser = pages(officer)
    monkeypatch.setattr(Session, "save", fail)
    with override_settings(SESSION_SAVE_EVERY_REQUEST=True):
        fields = {"smell": "rotten_fish", "address": "本町1-2", "channel": "phone"}
        assert browser.post("/api/v1/complaints/", fields, content_type="application/json").status_code == 201
