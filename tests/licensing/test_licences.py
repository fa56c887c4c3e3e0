from datetime import date

import pytest
from django.core import mail
from django.core.exceptions import PermissionDenied

from apps.licensing import tasks
from apps.licensing.models import Kind, Licence, RenewalReminder
from apps.licensing.selectors import register
from apps.licensing.selectors.standing import copy_is_valid, standing, standing_of
from apps.licensing.services import applications, batches, licences, people, revocations
from tests.core.factories import run_jobs
from tests.licensing.factories import refusal

ILLNESS = {"hardship": "入院", "hardship_began_on": date(2028, 1, 5), "hardship_ended_on": date(2028, 4, 30)}


def licensed(licence, *days):
    """The register's two ways of answering, which must agree."""
    licence.refresh_from_db()
    answers = [standing_of(licence, day).is_licensed for day in days]
    assert answers == [Licence.objects.filter(register.licensed_on(day), pk=licence.pk).exists() for day in days]
    return answers


@pytest.fixture
def leap_licence(desk):
    return desk.licence(issued_on=date(2023, 2, 28), expires_on=date(2028, 2, 29))


def test_a_first_licence_needs_its_record_both_passes_and_its_fee(desk):
    desk.licence("3300", "他の 人", serial=3300)
    person = desk.person()
    application = desk.apply(person, Kind.FIRST_LICENCE)
    assert refusal(applications.complete, application, by=desk.clerk) == [
        "examination",
        "fee",
        "register-record",
        "smell-test",
    ]
    desk.passed(person, Kind.EXAMINATION, date(2010, 11, 1))
    desk.passed(person, Kind.SMELL_TEST, date(2025, 6, 9))
    assert refusal(desk.finish, application) == ["smell-test"]
    desk.passed(person, Kind.SMELL_TEST, date(2025, 6, 10))
    licence = applications.complete(application, by=desk.clerk).licence
    assert licence.number == "3301"
    assert licensed(licence, date(2026, 6, 9), date(2026, 6, 10), date(2031, 6, 10), date(2031, 6, 11)) == [
        False,
        True,
        True,
        False,
    ]
    assert refusal(desk.apply, person, Kind.FIRST_LICENCE) == ["no-licence"]
    assert "has been decided" in refusal(applications.complete, application, by=desk.clerk)


@pytest.mark.parametrize(
    ("day", "is_in_time"), [((2027, 8, 28), False), ((2027, 8, 29), True), ((2028, 2, 29), True), ((2028, 3, 1), False)]
)
def test_a_renewal_is_applied_for_in_the_six_months_up_to_expiry(desk, today_is, leap_licence, day, is_in_time):
    today_is(*day)
    assert register.about_to_lapse(desk.office).exists() is is_in_time
    if is_in_time:
        assert desk.apply(leap_licence.person, Kind.RENEWAL).is_open
        assert not register.about_to_lapse(desk.office).exists()
    else:
        assert refusal(desk.apply, leap_licence.person, Kind.RENEWAL) == ["window"]


@pytest.mark.parametrize(
    ("outside", "inside"), [(date(2027, 8, 28), date(2027, 8, 29)), (date(2028, 3, 1), date(2028, 2, 29))]
)
def test_a_renewal_in_time_leaves_no_gap_however_late_it_is_decided(desk, today_is, leap_licence, outside, inside):
    today_is(2028, 3, 20)
    person, old = leap_licence.person, leap_licence.copies.get()
    application = desk.apply(person, Kind.RENEWAL, applied_on=date(2028, 2, 29))
    desk.passed(person, Kind.SMELL_TEST, outside)
    assert refusal(desk.finish, application) == ["smell-test"]
    desk.passed(person, Kind.SMELL_TEST, inside)
    applications.complete(application, by=desk.clerk)
    old.refresh_from_db()
    assert licensed(leap_licence, date(2028, 3, 1), date(2033, 2, 28), date(2033, 3, 1)) == [True, True, False]
    assert old.returned_on == date(2028, 3, 20)
    assert [copy_is_valid(copy.check_key, date(2028, 3, 20)) for copy in leap_licence.copies.all()] == [True, False]


def test_after_a_hardship_a_month_is_counted_from_the_day_it_ended(desk, today_is, leap_licence):
    person = leap_licence.person
    today_is(2028, 5, 30)
    assert refusal(desk.apply, person, Kind.RENEWAL, **ILLNESS) == ["window"]
    today_is(2028, 5, 29)
    began_too_late = ILLNESS | {"hardship_began_on": date(2028, 3, 1)}
    assert refusal(desk.apply, person, Kind.RENEWAL, **began_too_late) == ["window"]
    application = desk.apply(person, Kind.RENEWAL, **ILLNESS | {"hardship_began_on": date(2028, 2, 29)})
    assert "proof-of-hardship" in refusal(applications.complete, application, by=desk.clerk)
    today_is(2028, 6, 5)
    desk.passed(person, Kind.SMELL_TEST, date(2028, 5, 30))
    assert refusal(desk.finish, application) == ["smell-test"]
    desk.passed(person, Kind.SMELL_TEST, date(2028, 5, 29))
    applications.complete(application, by=desk.clerk)
    assert licensed(leap_licence, date(2028, 2, 29), date(2028, 3, 1), date(2028, 6, 4), date(2028, 6, 5)) == [
        True,
        False,
        False,
        True,
    ]
    assert leap_licence.expires_on == date(2033, 2, 28)


def test_a_lost_licence_is_reissued_and_goes_back_within_five_days_of_being_found(desk, today_is, leap_licence):
    lost = leap_licence.copies.get()
    desk.finish(desk.apply(leap_licence.person, Kind.REISSUE, loss="lost"))
    assert not register.not_returned(desk.office).exists()
    assert not copy_is_valid(lost.check_key, date(2026, 6, 10))
    today_is(2028, 2, 25)
    assert licences.record_found(lost, by=desk.clerk, on=date(2028, 2, 24)).return_due_on == date(2028, 2, 29)
    assert list(register.not_returned(desk.office)) == [lost]
    licences.record_return(lost, by=desk.clerk, on=date(2028, 2, 25))
    assert not register.not_returned(desk.office).exists()


def test_a_torn_licence_must_be_handed_in(desk, leap_licence):
    application = desk.apply(leap_licence.person, Kind.REISSUE, loss="torn")
    desk.pay(application)
    assert refusal(applications.complete, application, by=desk.clerk) == ["old-licence"]


def test_a_rewritten_licence_keeps_its_number_and_term_and_answers_to_both_names(desk, leap_licence):
    application = desk.apply(leap_licence.person, Kind.REWRITING, new_name="髙橋 京子")
    assert refusal(applications.complete, application, by=desk.clerk) == ["fee", "old-licence", "register-record"]
    copy = desk.finish(application).copy
    assert (copy.name, copy.licence.person.name, copy.expires_on) == ("髙橋 京子", "髙橋 京子", date(2028, 2, 29))
    found = [standing("第1234号", name, date(2026, 6, 10)) for name in ("香川京子", "髙橋京子", "別人")]
    assert [each and each.is_licensed for each in found] == [True, True, None]


def test_only_the_minister_revokes_and_only_after_a_hearing(desk, today_is, leap_licence):
    revocation = desk.call_hearing(leap_licence)
    assert "cannot become" in refusal(revocations.revoke, revocation, by=desk.minister, reasons="不正")
    assert "revocation is pending" in refusal(licences.give_up, leap_licence, by=desk.clerk, on=date(2026, 6, 10))
    today_is(2026, 6, 23)
    assert refusal(desk.hear, revocation) == ["heard_on"]
    today_is(2026, 6, 24)
    desk.hear(revocation)
    for user in (desk.clerk, desk.approver, desk.administrator):
        with pytest.raises(PermissionDenied):
            revocations.revoke(revocation, by=user, reasons="不正")
    revocations.revoke(revocation, by=desk.minister, reasons="不正")
    assert licensed(leap_licence, date(2026, 6, 23), date(2026, 6, 24)) == [True, False]
    assert register.not_returned(desk.office).get().return_due_on == date(2026, 6, 29)
    assert refusal(desk.apply, leap_licence.person, venue=desk.venue(held_on=date(2027, 6, 24))) == ["revocation-bar"]

    with pytest.raises(PermissionDenied):
        licences.reinstate(leap_licence, by=desk.clerk, reason="裁決")
    licences.reinstate(leap_licence, by=desk.minister, reason="裁決")
    assert licensed(leap_licence, date(2026, 6, 24)) == [True]


def test_an_examination_passed_before_a_revocation_gives_no_new_licence(desk):
    person = desk.licence(revoked_on=date(2026, 1, 10)).person
    desk.passed(person, Kind.EXAMINATION, date(2022, 11, 1))
    desk.passed(person, Kind.SMELL_TEST, date(2026, 6, 1))
    assert refusal(desk.finish, desk.apply(person, Kind.FIRST_LICENCE)) == ["examination"]


def test_a_death_ends_the_licence_and_its_applications_and_can_be_taken_back(desk, today_is, leap_licence):
    today_is(2028, 2, 10)
    person = leap_licence.person
    renewal = desk.apply(person, Kind.RENEWAL)
    people.record_death(person, by=desk.clerk, on=date(2028, 1, 31))
    renewal.refresh_from_db()
    assert (renewal.state, register.not_returned(desk.office).get().return_due_on) == ("withdrawn", date(2028, 2, 29))
    assert licensed(leap_licence, date(2028, 1, 30), date(2028, 1, 31)) == [True, False]
    assert people.retract_death(person, by=desk.clerk, reason="人違い").died_on is None
    assert licensed(leap_licence, date(2028, 1, 31)) == [True]


def test_a_licence_that_is_given_up_ends_that_day(desk, leap_licence):
    licences.give_up(leap_licence, by=desk.clerk, on=date(2026, 6, 9))
    assert licensed(leap_licence, date(2026, 6, 8), date(2026, 6, 9)) == [True, False]
    assert refusal(desk.apply, leap_licence.person, Kind.REISSUE, loss="lost") == ["holder"]


def test_each_reminder_goes_once_by_mail_or_else_on_paper(desk, today_is, leap_licence):
    desk.licence("2", person=desk.person("紙の 人", email=""), issued_on=date(2023, 2, 28))
    sent = []
    for day in [(2027, 8, 28), (2027, 8, 29), (2027, 8, 30), (2028, 1, 14), (2028, 1, 15), (2028, 1, 16)]:
        today_is(*day)
        tasks.daily()
        run_jobs()
        sent.append(len(mail.outbox))
    assert sent == [0, 1, 1, 1, 2, 2]
    assert "about to expire" in mail.outbox[1].subject
    assert RenewalReminder.objects.count() == 4
    assert batches.print_reminders(by=desk.clerk, unmailed_only=True).count == 1
    assert register.reminders_to_print(desk.office).get().licence == leap_licence
