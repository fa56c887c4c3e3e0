from concurrent.futures import ThreadPoolExecutor
from datetime import date
from threading import Barrier

import pytest
from django.core import mail
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.utils import timezone

from apps.core.conditions import unmet
from apps.core.roles import Role
from apps.licensing.models import Application, Bill, Certificate, Kind, Paper
from apps.licensing.selectors import completion, home
from apps.licensing.selectors.eligibility import may_sit
from apps.licensing.selectors.sittings import passing_seats
from apps.licensing.services import applications, papers, people, results, sittings
from tests.core.factories import make_user, run_jobs
from tests.licensing.factories import Desk, photo, refusal, scan

GOOD_MARKS = [80] * 5
ONE_MISS = [True, False, True, True, True]


@pytest.mark.parametrize(
    ("facts", "last_barred_day", "first_free_day", "key"),
    [
        ({"born_on": date(2008, 11, 14)}, date(2026, 11, 13), date(2026, 11, 14), "age"),
        ({"born_on": date(2012, 2, 29)}, date(2030, 2, 28), date(2030, 3, 1), "age"),
        ({"revoked_on": date(2025, 11, 13)}, date(2026, 11, 13), date(2026, 11, 14), "revocation-bar"),
        ({"revoked_on": date(2027, 2, 28)}, date(2028, 2, 29), date(2028, 3, 1), "revocation-bar"),
        ({"sentence_ended_on": date(2024, 11, 14)}, date(2026, 11, 13), date(2026, 11, 14), "sentence-bar"),
        ({"sentence_ended_on": date(2026, 3, 1)}, date(2028, 2, 29), date(2028, 3, 1), "sentence-bar"),
    ],
)
def test_who_may_sit_is_asked_about_the_day_of_the_sitting(desk, today_is, facts, last_barred_day, first_free_day, key):
    today_is(first_free_day.year, 1, 10)
    person = desk.licence(**facts).person if "revoked_on" in facts else desk.person(**facts)
    assert refusal(desk.apply, person, venue=desk.venue(held_on=last_barred_day)) == [key]
    assert desk.apply(person, venue=desk.venue(held_on=first_free_day)).is_open
    smell_test = desk.venue(Kind.SMELL_TEST, held_on=last_barred_day).sitting
    assert unmet(may_sit(person, smell_test)) == (["age"] if key == "age" else [])


def test_applications_are_taken_from_the_notice_to_the_closing_date(desk, today_is):
    venue = desk.venue(held_on=date(2028, 4, 1), closes_on=date(2028, 2, 29))
    assert refusal(desk.apply, desk.person(), venue=venue, applied_on=date(2026, 6, 8)) == ["in-time"]
    assert desk.apply(desk.person(), venue=venue, applied_on=date(2026, 6, 9)).is_open
    today_is(2028, 2, 29)
    assert desk.apply(desk.person(), venue=venue).is_open
    today_is(2028, 3, 1)
    person = desk.person()
    in_portal = {"by": desk.account(person), "venue": venue, "applied_on": date(2028, 2, 29)}
    assert refusal(applications.apply, person, Kind.EXAMINATION, **in_portal) == ["in-time"]
    assert desk.apply(person, venue=venue, applied_on=date(2028, 2, 29)).is_on_paper


def test_a_paper_application_that_must_be_refused_keeps_its_reason_and_takes_no_seat_or_fee(desk):
    venue = desk.venue()
    refused = desk.apply(desk.person(born_on=date(2008, 6, 11)), venue=venue, record_refusal=True)
    venue.refresh_from_db()
    assert (refused.state, venue.taken, Bill.objects.count()) == ("refused", 0, 0)
    assert "18 歳の誕生日は2026年6月11日" in refused.reason["ja"]
    assert "Ordinance 18(3)(i)" in refused.reason["en"]


def test_a_full_venue_refuses_until_someone_withdraws(desk):
    venue, late = desk.venue(seats=1), desk.person()
    first = desk.apply(desk.person(), venue=venue)
    assert refusal(desk.apply, late, venue=venue) == ["venue"]
    assert refusal(sittings.change_venue, venue, by=desk.clerk, seats=0) == ["seats"]
    applications.withdraw(first, by=desk.clerk)
    assert desk.apply(late, venue=venue).is_open
    assert "for the same thing stands" in refusal(desk.apply, late, venue=venue)


@pytest.mark.skipif(connection.vendor != "postgresql", reason="needs a database with concurrent writers")
@pytest.mark.django_db(transaction=True)
def test_two_applicants_cannot_take_the_last_seat():
    desk = Desk()
    venue, accounts = desk.venue(seats=1), [desk.account(desk.person()) for _ in range(4)]
    together = Barrier(len(accounts))

    def apply(account):
        try:
            together.wait(20)
            return applications.apply(account.person, Kind.EXAMINATION, by=account, venue=venue).state
        except ValidationError as error:
            return error.messages[0]
        finally:
            connection.close()

    with ThreadPoolExecutor(len(accounts)) as pool:
        outcomes = list(pool.map(apply, accounts))
    assert outcomes.count("received") == Application.objects.count() == Bill.objects.count() == 1


def test_admission_needs_checked_papers_and_the_whole_fee(desk):
    person = desk.person()
    account, venue = desk.account(person), desk.venue()
    application = applications.apply(person, Kind.EXAMINATION, by=account, venue=venue)

    def missing():
        return unmet(completion.conditions(Application.objects.get()))

    sent = {"photo": photo(), "proof_of_age": scan()}
    picture, proof = papers.add_papers(application, by=account, papers=sent, taken_on=date(2026, 6, 1))
    papers.accept(proof, by=desk.clerk)
    papers.send_back(picture, by=desk.clerk, remark="帽子")
    desk.pay(application, 17_999)
    assert missing() == ["photo", "fee"]
    assert refusal(applications.complete, application, by=desk.clerk) == ["fee", "photo"]
    assert applications.admit_ready(venue.sitting, by=desk.clerk) == 0
    for _ in range(2):
        [again] = papers.add_papers(application, by=account, papers={"photo": photo()}, taken_on=date(2026, 6, 9))
    papers.accept(again, by=desk.clerk)
    assert "Applications with papers to check" not in [task.label for task in home.tasks(desk.clerk)]
    desk.pay(application, 1)
    assert applications.admit_ready(venue.sitting, by=desk.clerk) == 1
    assert Application.objects.get().seat_number == "0001"


def test_a_photo_is_upright_and_no_older_than_six_months(desk, today_is):
    today_is(2028, 8, 31)
    application = desk.apply(desk.person(), venue=desk.venue())

    def send(upload, taken_on=date(2028, 2, 29), kind="photo"):
        return papers.add_papers(application, by=desk.clerk, papers={kind: upload}, taken_on=taken_on)

    assert refusal(send, photo(), date(2028, 2, 28)) == ["taken_on"]
    assert refusal(send, photo((600, 400))) == refusal(send, scan()) == ["photo"]
    assert refusal(send, SimpleUploadedFile("a.pdf", b"<html>"), kind="proof_of_age") == ["proof_of_age"]
    assert not Paper.objects.exists()
    assert send(photo((600, 800)))[0].file.content_type == "image/jpeg"


def test_a_barred_person_cannot_slip_through_with_a_second_record(desk):
    barred = desk.licence(revoked_on=date(2026, 1, 10)).person
    second = desk.person("香川　京子", born_on=barred.born_on)
    application = desk.apply(second, venue=desk.venue())
    assert refusal(desk.finish, application) == ["namesake"]
    assert "namesake" not in unmet(completion.applicants_conditions(application))
    assert people.join(second, barred, by=desk.clerk) == barred
    assert refusal(applications.complete, application, by=desk.clerk) == ["revocation-bar"]


def test_results_are_published_only_by_a_second_person(desk):
    venue = desk.venue()
    sitting, (passes, fails, absent) = venue.sitting, [desk.admit(venue) for _ in range(3)]
    both_roles = make_user(desk.office, Role.OFFICER, Role.APPROVER)
    assert refusal(results.record_result, passes, by=desk.clerk, marks=[101, 0, 0, 0, 0]) == ["olfaction"]
    results.record_result(passes, by=both_roles, marks=GOOD_MARKS)
    results.record_result(fails, by=desk.clerk, marks=[100, 100, 100, 100, 32])
    assert refusal(results.submit, sitting, by=desk.clerk) == ["marked"]
    results.record_result(absent, by=desk.clerk, is_absent=True)
    seen = results.submit(sitting, by=desk.clerk).version
    assert "until they are sent for approval" in refusal(results.record_result, fails, by=desk.clerk, marks=GOOD_MARKS)
    assert refusal(results.publish, sitting, by=both_roles, version=seen) == ["second-person"]
    with pytest.raises(PermissionDenied):
        results.publish(sitting, by=desk.clerk, version=seen)

    results.send_back(sitting, by=desk.approver, reason="再確認")
    current = results.submit(sitting, by=desk.clerk).version
    assert "have changed" in refusal(results.publish, sitting, by=desk.approver, version=seen)
    assert not Certificate.objects.exists()
    results.publish(sitting, by=desk.approver, version=current)
    run_jobs()
    told = {message.to[0]: message.body for message in mail.outbox if "Your result" in message.subject}
    assert passing_seats(sitting) == ["0001"]
    assert Certificate.objects.get().person == passes.person
    assert (len(told), "You have not passed" in told[fails.person.email]) == (2, True)


def test_each_sitting_has_its_own_pass_marks(desk):
    venue = desk.venue()
    results.record_result(desk.admit(venue), by=desk.clerk, marks=[30, 30, 30, 30, 30])
    marks = {"by": desk.clerk, "overall_percent": 60, "subject_percent": 33}
    assert refusal(results.set_pass_marks, venue.sitting, maxima=[29, 50, 50, 50, 50], **marks) == ["olfaction"]
    results.set_pass_marks(venue.sitting, maxima=[50] * 5, **marks)
    assert passing_seats(desk.publish(venue.sitting)) == ["0001"]


def test_one_missed_odor_passes_only_if_both_retests_are_right(desk):
    venue = desk.venue(Kind.SMELL_TEST)
    tests = [([True] * 5, []), (ONE_MISS, [True, True]), (ONE_MISS, [True, False]), ([False, *ONE_MISS[1:]], [])]
    for odors, retests in tests:
        candidate = desk.admit(venue)
        results.record_result(candidate, by=desk.clerk, odors=odors, retests=retests)
    record = {"by": desk.clerk, "retests": [True, True]}
    assert "Only a single missed odor" in refusal(results.record_result, candidate, odors=odors, **record)
    assert "tested twice more" in refusal(results.record_result, candidate, by=desk.clerk, odors=ONE_MISS)
    assert passing_seats(desk.publish(venue.sitting)) == ["0001", "0002"]


def test_moving_a_sitting_tells_its_candidates_and_asks_again_who_may_sit(desk):
    venue = desk.venue(held_on=date(2026, 6, 11), closes_on=date(2026, 6, 10))
    candidate = desk.admit(venue, desk.person(born_on=date(2008, 6, 11)))
    assert "from the day of the sitting" in refusal(results.record_result, candidate, by=desk.clerk, marks=GOOD_MARKS)
    sittings.change_sitting(venue.sitting, by=desk.clerk, held_on=timezone.localdate())
    results.record_result(candidate, by=desk.clerk, marks=GOOD_MARKS)
    run_jobs()
    assert "Your sitting has a new day" in mail.outbox[-1].subject
    assert refusal(results.submit, venue.sitting, by=desk.clerk) == ["eligible"]


def test_cancelling_a_sitting_makes_fees_due_back_but_withdrawing_after_admission_does_not(desk):
    venue = desk.venue(held_on=date(2026, 7, 1))
    leaves, stays = desk.admit(venue), desk.admit(venue)
    applications.withdraw(leaves, by=desk.account(leaves.person))
    sittings.cancel(venue.sitting, by=desk.clerk, reason="台風")
    assert dict(Bill.objects.values_list("application", "balance_yen")) == {leaves.pk: 0, stays.pk: -18_000}


def test_a_large_sitting_is_admitted_a_part_at_a_time(desk, monkeypatch):
    monkeypatch.setattr(applications, "MOST_ADMITTED_AT_ONCE", 2)
    venue = desk.venue()
    desk.pay(desk.apply(desk.person("書類の ない人"), venue=venue))
    for _ in range(3):
        desk.hand_in(application := desk.apply(desk.person(), venue=venue))
        desk.pay(application)
    assert [applications.admit_ready(venue.sitting, by=desk.clerk) for _ in range(3)] == [2, 1, 0]
