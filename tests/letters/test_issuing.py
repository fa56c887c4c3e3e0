from concurrent.futures import ThreadPoolExecutor
from datetime import date, datetime
from threading import Barrier
from zoneinfo import ZoneInfo

import pytest
from django.core.exceptions import ValidationError
from django.db import connection, transaction
from django.utils import timezone

from apps.core.models import Attachment, Job, Mayor
from apps.letters import selectors, services, tasks
from apps.letters.models import Letter
from apps.letters.sheet import sheet_of
from tests.core.factories import run_jobs
from tests.letters.factories import approve, give_pdf, issue, make_letter, serve
from tests.letters.reading import text_of


@pytest.fixture
def today_is(time_machine):
    def move(*day):
        time_machine.move_to(datetime(*day, 8, tzinfo=ZoneInfo("Asia/Tokyo")))

    return move


def code_for_day(step, *args, **kwargs):
    with pytest.raises(ValidationError) as caught:
        step(*args, **kwargs)
    return caught.value.error_dict["on"][0].code


def test_numbers_follow_the_pattern_and_start_again_in_april(city, officer, today_is):
    city.document_number_pattern = "{era_year}試環第{number}号"
    city.save()
    today_is(2026, 3, 31)
    march = [issue(make_letter(officer)).number for _ in range(2)]
    today_is(2026, 4, 1)
    assert [*march, issue(make_letter(officer)).number] == ["7試環第1号", "7試環第2号", "8試環第1号"]


def test_each_organisation_counts_for_itself(officer, outsider):
    assert [issue(make_letter(user)).serial for user in (officer, outsider)] == [1, 1]


def test_an_issue_that_is_rolled_back_leaves_no_gap(officer):
    with pytest.raises(RuntimeError), transaction.atomic():  # noqa: PT012
        issue(make_letter(officer))
        raise RuntimeError
    assert issue(make_letter(officer)).serial == 1


@pytest.mark.skipif(connection.vendor != "postgresql", reason="needs a database with concurrent writers")
@pytest.mark.django_db(transaction=True)
def test_people_who_issue_at_once_get_no_gap_and_no_double(officer):
    ids = [approve(make_letter(officer)).pk for _ in range(4)] * 2
    together = Barrier(len(ids))

    def issue_one(letter_id):
        try:
            letter = Letter.objects.get(pk=letter_id)
            together.wait(20)
            return services.issue(letter, by=officer, on=timezone.localdate()).serial
        except ValidationError as error:
            return error.code
        finally:
            connection.close()

    with ThreadPoolExecutor(len(ids)) as people:
        outcomes = list(people.map(issue_one, ids))
    assert sorted(map(str, outcomes)) == ["1", "2", "3", "4", *["issued"] * 4]
    assert Job.objects.count() == 4


def test_a_letter_is_issued_between_its_approval_and_today(officer, today_is):
    today_is(2026, 6, 10)
    letter = approve(make_letter(officer))
    today_is(2026, 6, 12)
    assert code_for_day(services.issue, letter, by=officer, on=date(2026, 6, 9)) == "too-early"
    assert code_for_day(services.issue, letter, by=officer, on=date(2026, 6, 13)) == "future"
    assert services.issue(letter, by=officer, on=date(2026, 6, 10)).serial == 1


@pytest.mark.parametrize(
    ("day", "signer"),
    [
        (10, ["試験市長　山田 太郎"]),
        (11, ["試験市長職務代理者", "試験市副市長　佐藤 花子"]),
        (20, ["試験市長職務代理者", "試験市副市長　佐藤 花子"]),
        (21, ["試験市長　鈴木 次郎"]),
    ],
)
def test_the_signer_is_whoever_holds_office_on_the_day_of_issue(city, officer, today_is, day, signer):
    Mayor.objects.update(last_day=date(2026, 6, 10))
    acting = {"acting_title": "試験市副市長", "first_day": date(2026, 6, 11), "last_day": date(2026, 6, 20)}
    Mayor.objects.create(organisation=city, name="佐藤 花子", **acting)
    Mayor.objects.create(organisation=city, name="鈴木 次郎", first_day=date(2026, 6, 21))
    today_is(2026, 6, 1)
    letter = approve(make_letter(officer))
    today_is(2026, 6, 30)
    services.issue(letter, by=officer, on=date(2026, 6, day))
    Mayor.objects.update(name="後で直した名前")
    assert sheet_of(letter)["signer"] == signer


def test_nothing_is_issued_on_a_day_without_a_mayor(officer):
    Mayor.objects.update(last_day=date(2020, 1, 1))
    letter = approve(make_letter(officer))
    assert code_for_day(services.issue, letter, by=officer, on=timezone.localdate()) == "no-signer"


def test_a_failed_pdf_blocks_service_and_is_made_again_under_the_same_number(officer, monkeypatch):
    letter = issue(make_letter(officer))
    with monkeypatch.context() as broken:
        broken.setattr(tasks, "pdf_of", lambda letter: 1 / 0)
        run_jobs(allow_failure=True)
    with pytest.raises(ValidationError, match="until its PDF"):
        services.serve(letter, by=officer, on=timezone.localdate(), method="hand")
    services.render_again(letter, by=officer)
    run_jobs()
    services.serve(letter, by=officer, on=timezone.localdate(), method="hand")
    assert "試環第1号" in text_of(letter.pdf.read())


def test_a_job_that_runs_twice_keeps_the_first_pdf(officer):
    letter = give_pdf(issue(make_letter(officer)))
    Job.objects.update(state=Job.State.WAITING)
    run_jobs()
    assert list(Attachment.objects.all()) == [letter.pdf]


def test_a_letter_is_served_once_between_its_issue_and_today(officer, today_is):
    today_is(2026, 6, 10)
    letter = give_pdf(issue(make_letter(officer)))
    by_post = {"by": officer, "method": "certified_post"}
    assert code_for_day(services.serve, letter, on=date(2026, 6, 9), **by_post) == "too-early"
    assert code_for_day(services.serve, letter, on=date(2026, 6, 11), **by_post) == "future"
    assert services.serve(letter, on=date(2026, 6, 10), **by_post).served_on == date(2026, 6, 10)
    with pytest.raises(ValidationError, match="cannot become"):
        services.serve(letter, on=date(2026, 6, 10), **by_post)


def test_a_withdrawn_letter_keeps_its_number_and_pdf_and_none_is_deleted(officer):
    letter = services.withdraw(serve(make_letter(officer)), by=officer, on=timezone.localdate(), reason="宛名の誤り")
    assert (letter.state, letter.number, bool(letter.pdf)) == ("withdrawn", "試環第1号", True)
    assert issue(make_letter(officer)).serial == 2
    for deletable in (letter, Letter.objects.all()):
        with pytest.raises(TypeError, match="never deleted"):
            deletable.delete()


def test_erasure_takes_the_text_and_the_file_and_leaves_the_number_and_the_hash(officer):
    letter = serve(make_letter(officer, Letter.Kind.REPLY, is_confidential=True))
    pdf_hash = letter.pdf.sha256
    services.erase(letter, by=officer)
    assert "髙﨑" not in str(Letter.objects.values().get())
    assert (letter.number, letter.pdf.sha256, bool(letter.pdf.file)) == ("試環第1号", pdf_hash, False)


def test_a_record_kept_on_file_does_not_wait_to_be_served(officer):
    guidance, _record = (issue(make_letter(officer, kind)) for kind in ("guidance", "inspection_record"))
    assert list(selectors.back_with(officer)) == [guidance]
