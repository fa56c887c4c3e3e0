import pytest
from django.db import OperationalError
from django.urls import reverse

from apps.core import jobs, mail, tasks
from apps.core.models import AuditEntry, Job, Mail
from tests.mail_server import mail_server
from tests.servers import free_port

ADDRESS = "someone@example.org"


@pytest.fixture
def inbox(settings):
    with mail_server() as inbox:
        settings.EMAIL_BACKEND = "django.core.mail.backends.smtp.EmailBackend"
        settings.EMAIL_HOST, settings.EMAIL_PORT, settings.EMAIL_USE_TLS = "127.0.0.1", inbox.port, False
        yield inbox


@pytest.fixture
def job(city):
    mail.send(city, ADDRESS, "Subject", "Body")
    return Job.objects.get()


def run(job):
    tasks.deliver_mail(job.pk)
    job.refresh_from_db()
    return job.state


def test_each_mail_arrives_once_under_its_own_id_and_is_then_forgotten(city, inbox, job):
    mail.send(city, ADDRESS, "Subject", "Body")
    assert [run(each) for each in [*Job.objects.all(), job]] == ["done"] * 3
    assert (len(inbox.ids), len(set(inbox.ids)), Mail.objects.count()) == (2, 2, 0)


def test_a_mail_that_may_have_gone_goes_again_only_when_a_person_says_so(inbox, job, monkeypatch):
    def fail(mail):
        raise OperationalError

    with monkeypatch.context() as patch:
        patch.setattr(Mail, "delete", fail)
        assert run(job) == "waiting"
    assert (run(job), run(job), len(inbox.ids)) == ("failed", "failed", 1)
    assert "probably gone" in job.error["en"]
    jobs.retry(job)
    assert (run(job), inbox.ids) == ("done", [inbox.ids[0]] * 2)


def test_a_line_that_breaks_before_the_servers_answer_does_not_double_the_mail(inbox, job):
    inbox.hangs_up = True
    assert (run(job), run(job), len(inbox.ids), Mail.objects.count()) == ("waiting", "failed", 1, 1)


def test_a_mail_waits_for_a_server_that_is_away(inbox, job, settings):
    settings.EMAIL_PORT = free_port()
    assert run(job) == "waiting"
    settings.EMAIL_PORT = inbox.port
    assert (run(job), len(inbox.ids)) == ("done", 1)


@pytest.mark.parametrize("answer", ["answer_to_recipient", "answer_to_mail"])
def test_a_mail_that_is_put_off_is_tried_again(inbox, job, answer):
    setattr(inbox, answer, "451 Try later")
    assert run(job) == "waiting"
    setattr(inbox, answer, "250 OK")
    assert (run(job), len(inbox.ids)) == ("done", 1)


@pytest.mark.parametrize(
    ("answer", "cause", "kept"), [("answer_to_recipient", "recipient's address", 0), ("answer_to_mail", "code 550", 1)]
)
def test_a_refusal_is_told_without_the_address(inbox, job, caplog, answer, cause, kept):
    setattr(inbox, answer, f"550 No {ADDRESS}")
    assert (run(job), inbox.ids, Mail.objects.count()) == ("failed", [], kept)
    assert cause in job.error["en"]
    assert ADDRESS not in f"{job.error} {caplog.text}"


def stopped(city, recipient):
    mail.send(city, recipient, "Received (2026-0012)", "Body")
    Mail.objects.update(is_handed_over=True)
    job = Job.objects.get()
    assert run(job) == "failed"
    return job


def test_a_stopped_mail_shows_its_subject_and_never_a_residents_address(city, administrator, auditor, pages):
    url = reverse("core:job", args=[stopped(city, ADDRESS).pk])
    page = pages(administrator).get(url).text
    assert ("2026-0012" in page, "Someone outside" in page, ADDRESS in page) == (True, True, False)
    assert "2026-0012" not in pages(auditor).get(url).text


def test_a_stopped_mail_names_a_colleague(city, administrator, officer, pages):
    page = pages(administrator).get(reverse("core:job", args=[stopped(city, officer.email).pk]))
    assert f"<dd>{officer}</dd>" in page.text


def test_an_administrator_gives_up_a_stopped_mail(city, administrator, officer, outsider, pages):
    job, browser = stopped(city, ADDRESS), pages(administrator)
    url = reverse("core:give_up_mail", args=[job.pk])
    assert [pages(other).post(url).status_code for other in (officer, outsider)] == [403, 404]
    assert browser.get(reverse("reports:home")).context["stopped_jobs"] == 1
    assert "not to send this mail again" in browser.post(url, follow=True).text
    assert (Mail.objects.count(), browser.get(reverse("reports:home")).context["stopped_jobs"]) == (0, 0)
    assert AuditEntry.objects.get(action="removed").actor == administrator


def test_a_mail_that_is_still_on_its_way_is_not_given_up(job, administrator, pages):
    assert "not a mail that has stopped" in pages(administrator).post(reverse("core:give_up_mail", args=[job.pk])).text
    assert Mail.objects.count() == 1
