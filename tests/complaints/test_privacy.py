"""One resident is planted wherever people really type a name, and looked for everywhere else."""

import logging
from datetime import UTC, date, datetime, timedelta
from io import BytesIO
from zipfile import ZipFile

import pytest
from django.apps import apps
from django.core.exceptions import ValidationError
from django.urls import reverse
from django.utils import timezone
from time_machine import travel

from apps.cases import services as cases
from apps.complaints import services, tasks
from apps.complaints.models import Complainant, Complaint, Enclosure, Open311Key, PrivateLink
from apps.complaints.services import desk, privacy, replies, residents
from apps.core.models import AuditEntry
from apps.letters import services as letters
from apps.letters.sheet import pdf_of
from tests.cases.factories import make_case
from tests.complaints.factories import HOME, RESIDENT, make_complaint
from tests.complaints.test_residents import photo
from tests.core.factories import run_jobs
from tests.enforcement.factories import Story
from tests.letters.factories import approve
from tests.letters.reading import text_of

TRACES = ["綾小路", "1234-5678", "09012345678", "hanako@", "2番3号", "36.1051"]
WORDS = "綾小路花子です。090-1234-5678 か hanako@example.org へ。綾小路宅の前がくさい。"


def traces_in(content):
    return [trace for trace in TRACES if trace in content]


def traces_in_database():
    rows = {model.__name__: repr(list(model._base_manager.values())) for model in apps.get_models()}
    return {name: found for name, dump in rows.items() if (found := traces_in(dump))}


def plant(case, officer):
    contact = RESIDENT | {"home_address": HOME["address"]}
    typed = {"description": WORDS, "suspected_source": "綾小路宅の隣", "referrer": "綾小路さんの知人の議員"}
    complaint = make_complaint(case.organisation, case, by=officer, contact=contact, **typed)
    services.change_complaint(complaint, by=officer, description=f"{WORDS} 追記", lat=36.10515)
    residents.add_to_report(complaint.link, kind="note", body=WORDS, photos=[photo()])
    residents.send_message(complaint, by=officer, body="綾小路様、明日伺います。")
    replies.draft_reply(complaint, by=officer, findings="綾小路様のお宅の前で確認しました。")
    return complaint


@pytest.fixture
def planted(city, officer):
    return plant(make_case(city, by=officer), officer)


def views_of(complaint):
    return AuditEntry.objects.filter(action="viewed", subject_type="complaints.complaint", subject_id=complaint.pk)


def test_the_name_is_in_no_public_page_export_mail_or_log(
    city, planted, officer, administrator, client, pages, caplog, mailoutbox
):
    caplog.set_level(logging.DEBUG)
    desk.change_desk(by=administrator, shows_map=True, serves_open311=True)
    key = desk.create_key("app", by=administrator)
    sent = {"api_key": key, "service_code": "odor", "address_string": "駅前", "description": WORDS}
    client.post("/open311/v2/requests.json", sent | {"last_name": "綾小路", "first_name": "花子"})
    cases.close(planted.case, by=officer, outcome="improved", resident_message="綾小路様のお宅で確認しました。")
    tasks.tell_of_endings()
    run_jobs()

    public = [
        *(reverse(f"complaints:{name}", args=[city.code]) for name in ("report", "public_map")),
        *(link.get_absolute_url() for link in PrivateLink.objects.all()),
        f"/open311/v2/requests.json?api_key={key}",
    ]
    exports = ["/complaints/?export=csv", "/cases/?export=csv", "/letters/?export=csv", "/api/v1/complaints/"]
    with travel(timezone.now() + timedelta(days=40)):
        answers = {url: client.get(url) for url in public} | {url: pages(officer).get(url) for url in exports}
    answers["audit"] = pages(administrator).get(reverse("core:audit"), {"export": "csv"})
    assert {answer.status_code for answer in answers.values()} == {200}
    texts = {url: answer.text for url, answer in answers.items()}
    workbook = ZipFile(BytesIO(pages(officer).get("/complaints/?export=xlsx").content))
    texts["workbook"] = workbook.read("xl/worksheets/sheet1.xml").decode()
    texts["mail"] = "".join(mail.subject + mail.body for mail in mailoutbox)
    texts["log"] = caplog.text
    assert all(planted.number in texts[name] for name in ("workbook", "mail", exports[0]))
    assert {name: traces_in(content) for name, content in texts.items() if traces_in(content)} == {}


def test_the_name_is_in_no_letter_to_the_operator(time_machine, officer, approver):
    story = Story(time_machine, officer, approver)
    plant(story.case, officer)
    with pytest.raises(ValidationError, match="complainant's name"):
        story.guidance(reason="綾小路 花子さんから苦情があったため。")
    printed = text_of(pdf_of(story.issue(story.recommendation()).letter, "ja"))
    assert ("改善勧告書" in printed, traces_in(printed)) == (True, [])


@pytest.mark.parametrize("role", ["approver", "administrator", "auditor"])
def test_a_role_that_does_not_need_the_identity_gets_none_of_it(planted, role, request, pages):
    browser, case, reply = pages(request.getfixturevalue(role)), planted.case, planted.replies.get()
    urls = [
        *("/complaints/", "/complaints/map/points/", "/complaints/home/", "/api/v1/complaints/"),
        *(f"/api/v1/complaints/{planted.pk}/", f"/api/v1/letters/{reply.letter_id}/"),
        *(each.get_absolute_url() for each in (planted, case, reply, reply.letter)),
        *(reverse(f"complaints:{name}", args=[case.pk]) for name in ("case_panel", "case_points")),
    ]
    answers = {url: browser.get(url) for url in urls}
    assert {answer.status_code for answer in answers.values()} == {200}
    assert {url: traces_in(answer.text) for url, answer in answers.items() if traces_in(answer.text)} == {}
    assert browser.get("/complaints/", {"q": "綾小路"}).context["page"].paginator.count == 0
    assert browser.get(Enclosure.objects.get().get_absolute_url()).status_code == 403


def test_each_viewing_is_logged_and_what_is_not_logged_names_no_one(planted, intake, pages):
    browser = pages(intake)
    for url in ("/complaints/", reverse("complaints:case_panel", args=[planted.case_id])):
        assert "綾小路" not in browser.get(url).text
    assert not views_of(planted).exists()
    viewings = [
        lambda: browser.get(planted.get_absolute_url()),
        lambda: browser.get(reverse("complaints:edit", args=[planted.pk])),
        lambda: browser.get(f"/api/v1/complaints/{planted.pk}/"),
        lambda: browser.post(reverse("complaints:earlier_calls"), {"phone": "09012345678"}),
        lambda: browser.post(reverse("complaints:find"), {"person": "綾小路"}),
    ]
    for count, view in enumerate(viewings, start=1):
        assert RESIDENT["name"] in view().text
        assert views_of(planted).filter(actor=intake).count() == count


def test_the_printed_record_names_the_complainant_only_in_its_logged_form(planted, officer, pages):
    cases.add_note(planted.case, by=officer, about="note", body="綾小路さんに電話した。")
    cases.record_visit(planted.case, by=officer, advice="扉を閉めるよう助言")
    browser = pages(officer, "ja")
    plain = text_of(browser.get(reverse("complaints:record", args=[planted.pk])).content)
    assert all(words in plain for words in ("苦情処理票", planted.number, "に電話した", "扉を閉めるよう助言"))
    assert (traces_in(plain), views_of(planted).count()) == ([], 0)
    full = text_of(browser.get(reverse("complaints:full_record", args=[planted.pk])).content)
    assert ("綾小路花子" in full, views_of(planted).count()) == (True, 1)


def test_erasing_one_person_leaves_no_trace_in_any_table(city, planted, officer, administrator, pages):
    desk.create_key("app", by=administrator)
    fields = {"service_code": "odor", "description": "別件", "contact": {"phone": "090 1234 5678"}, **HOME}
    by_number = residents.report_through_app(Open311Key.objects.get(), **fields).complaint
    elsewhere = {"address": "駅前", "lat": 36.2, "lon": 140.1, "contact": {"name": "隣人 太郎"}}
    neighbour = make_complaint(city, planted.case, description="綾小路さんも困っている", **elsewhere)
    cases.add_note(planted.case, by=officer, about="call_complainant", body="綾小路 花子 様（09012345678）に連絡")
    services.file_complaint(planted, by=officer, new_case=True)
    assert "HistoricalComplaint" in traces_in_database()

    url, browser = reverse("complaints:erase"), pages(administrator)
    assert browser.post(url, {"person": "綾小路"}).context["form"].errors
    found = browser.post(url, {"person": "綾小路花子"}).context["form"].fields["complaints"].queryset
    assert set(found) == {planted, by_number}
    assert browser.post(url, {"person": "綾小路花子", "erase": "1", "complaints": [planted.pk, by_number.pk]}).url

    assert traces_in_database() == {}
    neighbour.refresh_from_db()
    assert (neighbour.description, Complainant.objects.get().name) == ("■■■も困っている", "隣人 太郎")
    assert Complaint.objects.filter(smell="rotten_fish").count() == 2
    assert "were removed" in pages(officer).get(planted.get_absolute_url()).text
    with pytest.raises(ValidationError, match="anonymised"):
        services.change_complaint(planted, by=officer, description=WORDS)


def test_retention_anonymises_on_the_day_after_the_period_and_spares_open_cases(city, officer, administrator):
    desk.change_desk(by=administrator, retention_years=5)
    with travel(datetime(2020, 6, 10, 3, tzinfo=UTC)):
        merged, case = make_case(city, by=officer), make_case(city, by=officer)
        plant(merged, officer)
        cases.add_note(merged, by=officer, about="note", body="綾小路家を訪問")
        cases.close(cases.merge(merged, into=case, by=officer), by=officer, outcome="improved")
        make_complaint(city, contact=RESIDENT, settlement="answered")
        still_open = make_complaint(city, new_case=True, contact={"name": "隣人"}, address="駅前", lat=36.2, lon=140.1)
    with travel(datetime(2025, 6, 10, 3, tzinfo=UTC)):
        tasks.apply_retention()
        assert Complainant.objects.count() == 3
    with travel(datetime(2025, 6, 11, 3, tzinfo=UTC)):
        for _ in range(2):
            tasks.apply_retention()
    assert traces_in_database() == {}
    assert (Complainant.objects.get().complaint, Complaint.objects.count()) == (still_open, 3)
    assert case.anonymisations.count() == 1


@pytest.mark.parametrize(
    ("today", "ended_on"),
    [
        (date(2025, 3, 1), date(2024, 2, 29)),
        (date(2025, 2, 28), date(2024, 2, 27)),
        (date(2024, 2, 29), date(2023, 2, 27)),
        (date(2024, 3, 1), date(2023, 2, 28)),
    ],
)
def test_a_year_of_retention_is_counted_as_the_civil_code_counts(today, ended_on):
    with travel(datetime(today.year, today.month, today.day, 3, tzinfo=UTC)):
        assert privacy.last_expired_day(1) == ended_on


def test_a_period_that_has_already_run_out_must_be_confirmed(city, administrator, pages):
    with travel(datetime(2020, 6, 10, 3, tzinfo=UTC)):
        make_complaint(city, contact=RESIDENT, settlement="answered")
    url = reverse("complaints:retention")
    assert "0 cases and 1 complaints" in pages(administrator).post(url, {"retention_years": "1"}).text
    assert pages(administrator).post(url, {"retention_years": "1", "confirmed": "on"}).status_code == 302


def test_a_reply_is_approved_issued_and_entered_on_the_timeline(planted, officer, pages):
    reply, browser = planted.replies.get(), pages(officer)
    assert reply.letter.is_confidential
    browser.post(reverse("complaints:reply_step", args=[reply.pk, "submit"]))
    reply.letter.refresh_from_db()
    approve(reply.letter)
    browser.post(reverse("complaints:reply_step", args=[reply.pk, "issue"]), {"on": timezone.localdate()})
    run_jobs()
    reply.letter.refresh_from_db()
    printed = text_of(reply.letter.pdf.read())
    assert all(words in printed for words in ("綾小路花子様", "（回答）", planted.number))
    assert reply.letter.number in str(planted.case.entries.first())
    assert traces_in(repr(list(planted.case.entries.values()))) == []


def test_a_reply_needs_a_name_names_no_neighbour_and_follows_a_corrected_address(city, planted, officer):
    with pytest.raises(ValidationError, match="needs the complainant's name"):
        replies.draft_reply(make_complaint(city), by=officer, findings="確認しました。")
    neighbour = make_complaint(city, planted.case, contact={"name": "隣人 太郎"})
    with pytest.raises(ValidationError, match="names another complainant"):
        replies.draft_reply(neighbour, by=officer, findings="綾小路様からも届いています。")
    reply = planted.replies.get()
    approve(letters.submit(reply.letter, by=officer))
    services.change_complaint(planted, by=officer, contact={"home_address": "転居先1-1"})
    with pytest.raises(ValidationError, match="has changed since"):
        replies.issue_reply(reply, by=officer, on=timezone.localdate())
