from datetime import date
from urllib.parse import urlsplit

import pytest
from django.urls import reverse
from django.utils import timezone
from icalendar import Calendar

from apps.cases import services as cases
from apps.core.models import User
from apps.core.roles import Role
from apps.enforcement import reminders, tasks
from tests.core.factories import make_user, run_jobs

DUE = date(2025, 7, 25)


@pytest.fixture
def due(story):
    story.guidance("spoken_guidance", due_on=DUE)
    return story


@pytest.fixture
def mailed_on(due, mailoutbox):
    def morning(day):
        mailoutbox.clear()
        due.on(day)
        tasks.daily()
        run_jobs()
        return list(mailoutbox)

    return morning


def test_the_mail_comes_once_on_each_working_day_from_five_before(mailed_on, due):
    """Monday 21 July 2025 is Marine Day, so the fifth working day after the 17th is the 25th."""
    make_user(due.city, Role.OFFICER)
    counts = [len(mailed_on(date(2025, 7, day))) for day in (16, 17, 17, 19, 21, 22, 28)]
    assert counts == [0, 1, 0, 0, 0, 1, 1]


def test_the_mail_leads_to_the_measure_and_holds_no_typed_words(mailed_on, due, officer):
    cases.add_reminder(due.case, by=officer, title="綾小路さんに電話", due_on=DUE)
    (mail,) = mailed_on(DUE)
    assert mail.to == [officer.email]
    assert due.case.measures.get().get_absolute_url() in mail.body
    assert mail.body.count(due.case.number) == 2
    assert "綾小路" not in mail.subject + mail.body


def test_the_mail_stops_on_request_or_once_the_deadline_is_met(mailed_on, due, pages, officer):
    pages(officer).post(reverse("enforcement:reminders"), {"do": "stop-mail"})
    assert mailed_on(date(2025, 7, 23)) == []
    reminders.choose_mail(True, by=officer)
    assert len(mailed_on(date(2025, 7, 24))) == 1
    due.find("compliance", "followed", measure=due.case.measures.get())
    assert mailed_on(DUE) == []


def test_the_cases_of_someone_who_left_remind_every_officer(mailed_on, due, officer):
    colleague = make_user(due.city, Role.OFFICER)
    User.objects.filter(pk=officer.pk).update(is_active=False)
    assert [mail.to for mail in mailed_on(DUE)] == [[colleague.email]]


def test_the_feed_gives_each_deadline_as_a_whole_day(due, client, pages, officer):
    address = pages(officer).post(reverse("enforcement:reminders"), {"do": "make-feed"}).context["secret"]
    (event,) = Calendar.from_ical(client.get(urlsplit(address).path).content).walk("VEVENT")
    assert (event.decoded("dtstart"), event.decoded("dtend")) == (DUE, date(2025, 7, 26))
    assert event["summary"].startswith(due.case.number)


@pytest.mark.parametrize(
    "end",
    [
        lambda user: reminders.make_feed(by=user),
        lambda user: reminders.stop_feed(by=user),
        lambda user: User.objects.filter(pk=user.pk).update(is_active=False),
        lambda user: User.objects.filter(pk=user.pk).update(access_reset_at=timezone.now()),
    ],
    ids=["replaced", "stopped", "left", "reset"],
)
def test_a_feed_ends(client, officer, end):
    path = urlsplit(reminders.make_feed(by=officer)).path
    assert client.get(path).status_code == 200
    end(officer)
    assert client.get(path).status_code == 404
