from datetime import date, datetime, timedelta

import pytest
import time_machine
from django.core.exceptions import ValidationError
from django.db import OperationalError
from django.utils import timezone

from apps.areas.reader.addresses import AddressPoint
from apps.areas.selectors.addresses import locate
from apps.areas.services.addresses import store_addresses
from apps.complaints import services as complaints
from apps.complaints.models import Complainant, Complaint
from apps.complaints.selectors.places import district_at
from apps.complaints.services import privacy
from apps.complaints.tasks import tell_of_endings
from apps.core.models import Job, Mail
from apps.core.search import found
from apps.imports import reading, services, tasks
from apps.imports.models import Chunk, Findings, ImportedComplaint
from apps.imports.registers.complaints import ComplaintRegister
from apps.sheets.dates import JST
from tests.facilities.factories import make_facility
from tests.imports.factories import HEADINGS, ROWS, imported, preview, run_jobs, settled, statuses
from tests.sheets.files import as_xlsx

REGISTER = [HEADINGS, *ROWS]


def test_a_register_becomes_finished_complaints_with_history_and_search(officer):
    assert (preview(officer, REGISTER).counts["new"], Complaint.objects.count()) == (3, 0)
    batch = imported(officer, REGISTER)
    first, second, third = Complaint.objects.order_by("pk")
    assert [each.number for each in (first, second, third)] == ["2016-0001", "2016-0002", "2019-0001"]
    assert (first.former_number, first.received_at) == ("007", datetime(2016, 4, 1, tzinfo=JST))
    assert (first.standing, first.ended_on, first.case) == ("finished", date(2016, 4, 20), None)
    assert (first.complainant.name, first.extras, second.description) == ("山田 花子", {"担当": "佐藤"}, "=煙")
    (version,) = first.history.all()
    assert (version.history_user, version.history_type, version.description) == (officer, "+", "豚舎のにおい")
    for words in ("豚舎", "007"):
        holding = found(Complaint, officer.organisation_id, words, "search_text", "private_search_text")
        assert Complaint.objects.get(holding) == first
    assert (batch.counts["stored"], first.imported.row, Complainant.objects.count()) == (3, 2, 1)
    first.full_clean()


def test_old_complaints_send_no_mail(officer, mailoutbox):
    rows = [["受付日", "内容", "メールアドレス", "完結日"], ["2020/1/6", "煙", "a@example.com", "2020/1/7"]]
    imported(officer, rows)
    tell_of_endings()
    run_jobs()
    assert (Complainant.objects.get().email, Mail.objects.count(), mailoutbox) == ("a@example.com", 0, [])


def test_what_the_yearly_returns_count_is_kept(officer, city):
    farm = make_facility(city, "株式会社みなと養豚", industry="pig-farm")
    rows = [
        ["受付日", "内容", "発生源", "発生源区分", "規制地域", "新規・継続", "立入検査", "指導", "処理状況", "完結日"],
        ["2020/6/1", "豚舎", "(株)みなと養豚", "", "内", "新規", "2回", "R2.6.3", "改善", "2020/7/1"],
        ["2020/6/2", "煙", "", "野焼き", "外", "再", "×", "○", "移送", ""],
        ["2020/6/3", "煙", "", "", "", "", "", "", "", "継続中"],
    ]
    imported(officer, rows)
    improved, referred, in_hand = ImportedComplaint.objects.all()
    assert (improved.facility, improved.industry, improved.complaint.source_kind) == (farm, "pig-farm", "business")
    assert (improved.inspections, improved.guidance, improved.outcome) == (2, 1, "improved")
    assert (improved.complaint.was_in_regulated_area, referred.complaint.was_in_regulated_area) == (True, False)
    assert (referred.is_repeat, referred.inspections, referred.guidance, referred.ended_on) == (True, 0, 1, None)
    assert (referred.complaint.settlement, referred.complaint.source_kind) == ("referred", "open_burning")
    assert improved.complaint.extras["指導"] == "R2.6.3"
    assert list(Complaint.objects.waiting()) == [in_hand.complaint]


def test_rows_with_no_ending_are_asked_about(officer):
    batch = preview(officer, [["受付日", "内容"], ["2020/6/1", "煙"]])
    with pytest.raises(ValidationError, match="unended"):
        services.confirm(batch, by=officer)
    settled(services.confirm(batch, by=officer, unended="open"))
    assert Complaint.objects.get().standing == "waiting"


def test_it_is_all_or_nothing_unless_the_good_rows_are_chosen(officer):
    bad = [
        ["9", "R2.2.30", "", "港町", "煙", "", ""],
        ["1.3101E+11", "R2.2.3", "", "港町", "煙", "", ""],
        ["10", "2199/1/1", "", "港町", "煙", "", ""],
        ["11", "R2.2.3", "", "港町", "煙" * 4001, "R2.2.2", ""],
    ]
    batch = preview(officer, REGISTER + bad)
    assert [each["cell"] for each in batch.findings.problems] == ["B5", "A6", "B7", "E8", "F8"]
    with pytest.raises(ValidationError, match="good_rows_only"):
        services.confirm(batch, by=officer)
    assert (
        statuses(settled(services.confirm(batch, by=officer, good_rows_only=True))) == ["stored"] * 3 + ["problem"] * 4
    )
    mended = imported(officer, [*REGISTER, ["9", "R2.2.28", "", "港町", "煙", "R2.3.1", ""]])
    assert (statuses(mended), Complaint.objects.count()) == (["known"] * 3 + ["stored"], 4)


def test_a_repeated_import_doubles_nothing_even_after_an_erasure(officer, outsider):
    imported(officer, REGISTER)
    privacy.anonymise(Complaint.objects.get(former_number="007"), None)
    renumbered = [HEADINGS, *([str(n), *row[1:]] for n, row in enumerate(reversed(ROWS)))]
    assert statuses(preview(officer, as_xlsx(renumbered))) == ["known"] * 3
    reworded = [HEADINGS, [*ROWS[0][:4], "鶏舎のにおい", *ROWS[0][5:]]]
    assert statuses(preview(officer, reworded)) == ["differs"]
    assert statuses(preview(outsider, REGISTER)) == ["new"] * 3


def test_two_rows_that_are_alike_are_two_complaints_unless_they_share_a_number(officer):
    alike = ["", *ROWS[1][1:]]
    assert statuses(imported(officer, [HEADINGS, alike, alike, ROWS[0], ROWS[0]])) == ["stored"] * 3 + ["repeated"]
    assert statuses(preview(officer, [HEADINGS, alike, alike, alike])) == ["known", "known", "new"]


def test_two_previews_of_the_same_rows_store_them_once(officer):
    previews = [preview(officer, REGISTER), preview(officer, as_xlsx(REGISTER))]
    done = [settled(services.confirm(batch, by=officer)) for batch in previews]
    assert ([batch.counts.get("stored") for batch in done], Complaint.objects.count()) == ([3, None], 3)


def test_unknown_words_are_kept_as_text_until_someone_says_what_they_mean(officer):
    rows = [["受付日", "内容", "受付方法", "完結日"], ["2020/6/1", "煙", "自治会経由", "2020/6/2"]]
    batch = preview(officer, rows)
    assert batch.findings.unknown_values == [["channel", "自治会経由", 1, None]]
    settled(services.answer(batch, by=officer, values={"channel": {"自治会経由": "other_office"}}))
    settled(services.confirm(batch, by=officer))
    complaint = Complaint.objects.get()
    assert (complaint.channel, complaint.extras) == ("other_office", {"受付方法": "自治会経由"})
    assert preview(officer, [rows[0], ["2021/6/1", "煙", "自治会 経由", ""]]).findings.unknown_values == []


@pytest.mark.parametrize(
    ("typed", "answer", "day"),
    [
        ("03/04/2020", {"dates": "day-first"}, "2020-04-03"),
        ("03/04/2020", {"dates": "month-first"}, "2020-03-04"),
        ("28.4.1", {"years": "era"}, "2016-04-01"),
        ("5.4.1", {"years": "era"}, "2023-04-01"),
        ("16.4.1", {"years": "western"}, "2016-04-01"),
    ],
)
def test_an_ambiguous_date_is_asked_about_for_each_file(officer, typed, answer, day):
    batch = preview(officer, [["受付日", "内容"], [typed, "煙"]])
    assert (statuses(batch), batch.findings.questions.keys()) == (["problem"], answer.keys())
    assert settled(services.answer(batch, by=officer, **answer)).findings.sample[0]["record"]["day"] == day
    assert statuses(preview(officer, [["受付日", "内容"], [typed, "別の煙"]])) == ["problem"]


def test_an_import_places_an_address_as_the_desk_does(officer, city):
    towns = [("本町一丁目", "", 35.0), ("本町一丁目", "2", 35.001), ("本町二丁目", "", 35.004), ("港町", "", 35.1)]
    store_addresses(city, [AddressPoint("見本県", city.name, *town, 139.0) for town in towns])
    typed = ["本町1-2-3", f"見本県{city.name}本町２丁目", "港町9", "港町東", "本町", "よそ"]
    rows = [["受付日", "場所", "緯度", "経度"], *(["2020/6/1", each, "", ""] for each in typed)]
    imported(officer, [*rows, ["2020/6/1", "", 35.003, 139.0], ["2020/6/1", "", 36, 139]], unended="open")
    stored = list(Complaint.objects.order_by("pk"))
    assert [each.point for each in stored[:6]] == [locate(city, each) for each in typed]
    assert [each.district for each in stored] == [district_at(city, each.address, each.point) for each in stored]
    assert (stored[0].point, stored[6].district) == ((35.001, 139.0), "本町二丁目")


def test_an_undo_leaves_nothing_and_frees_the_numbers(officer):
    kept = imported(officer, [HEADINGS, ROWS[0]])
    batch = settled(services.undo(imported(officer, [HEADINGS, *ROWS[1:]]), by=officer))
    assert (batch.state, Complaint.objects.count(), Complaint.history.count()) == ("undone", 1, 1)
    imported(officer, REGISTER)
    assert sorted(Complaint.objects.values_list("number", flat=True)) == ["2016-0001", "2016-0002", "2019-0001"]
    settled(services.undo(kept, by=officer))
    assert (Complainant.objects.count(), ImportedComplaint.objects.count()) == (0, 2)


@pytest.mark.parametrize(
    "use",
    [
        lambda complaint, by: complaints.file_complaint(complaint, by=by, new_case=True),
        lambda complaint, by: complaints.change_complaint(complaint, by=by, contact={"phone": "000-0000-0000"}),
        lambda complaint, by: complaint.additions.create(organisation=by.organisation, kind="note"),
    ],
)
def test_no_undo_once_a_complaint_is_in_use(officer, use):
    batch = services.undo(imported(officer, REGISTER), by=officer)
    use(Complaint.objects.get(former_number="007"), officer)
    assert (settled(batch).was_kept_from_undoing, Complaint.objects.count()) == (True, 3)
    with pytest.raises(ValidationError, match="2016-0001"):
        services.undo(batch, by=officer)


@pytest.mark.parametrize(("error", "left"), [(OperationalError, 2), (ZeroDivisionError, 0)])
def test_an_interrupted_import_goes_on_and_a_failed_one_leaves_nothing(officer, monkeypatch, error, left):
    monkeypatch.setattr(reading, "CHUNK_ROWS", 2)
    batch = services.confirm(preview(officer, REGISTER), by=officer)
    insert = ComplaintRegister.insert

    def failing(register, lines, by):
        insert(register, lines, by)
        if len(lines) == 1:
            raise error

    with monkeypatch.context() as patched:
        patched.setattr(ComplaintRegister, "insert", failing)
        tasks.store_import(batch.job_id)
    assert Complaint.objects.count() == Findings.objects.get().rows_done == left
    Job.objects.filter(pk=batch.job_id).update(state="waiting")
    assert (settled(batch).counts["stored"], Complaint.objects.count()) == (3, 3)


def test_nothing_but_the_complaints_keeps_a_residents_details(officer):
    stored, waiting = imported(officer, REGISTER), preview(officer, [HEADINGS, ["9", *ROWS[0][1:]], ROWS[0]])
    assert stored.file.removed_at
    assert [line.record for line in stored.chunks.get().lines] == [None] * 3
    assert (bytes(stored.chunks.get().packed), stored.findings.sample) == (b"", [])
    with time_machine.travel(timezone.now() + timedelta(days=31)):
        tasks.forget_old()
    waiting = settled(waiting)
    assert (waiting.state, bool(waiting.file.removed_at)) == ("discarded", True)
    assert (Chunk.objects.count(), Findings.objects.count(), Complaint.objects.count()) == (0, 0, 3)
