import hashlib
from datetime import date
from io import BytesIO
from zipfile import ZipFile

import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse
from PIL import Image

from apps.cases import services as cases
from apps.complaints.models import Complaint, Desk
from apps.complaints.services import privacy
from apps.core import attachments
from apps.core.models import AuditEntry, Job
from apps.enforcement import tasks
from apps.enforcement.bundle.archive import MAIN_NAME, SUMS_NAME
from apps.enforcement.models import Bundle
from apps.enforcement.services import bundles
from tests.cases.factories import make_case
from tests.complaints.factories import RESIDENT, make_complaint
from tests.complaints.test_privacy import WORDS, plant, traces_in, traces_in_database
from tests.complaints.test_residents import photo
from tests.core.factories import run_jobs
from tests.enforcement.factories import DAY, OPENED_ON
from tests.letters.reading import text_of


@pytest.fixture
def filed(story, officer):
    """A case with a resident in every place that can hold one."""
    plant(story.case, officer)
    cases.add_note(story.case, by=officer, about="note", body=f"電話があった。{WORDS}", uploads=[photo()])
    recommendation = story.serve(story.recommendation())
    story.receive("plan", recommendation, body="綾小路さんの苦情には理由がありませんが、装置を設けます。")
    return story


def members_of(response):
    with ZipFile(BytesIO(b"".join(response.streaming_content))) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def download(browser):
    return browser.get(reverse("enforcement:bundle", args=[Bundle.objects.latest("pk").pk]))


def stored_bundle(case, officer):
    """Stands in for the worker."""
    bundle = bundles.order_bundle(case, "full", by=officer)
    bundle.file = attachments.store(b"PK", "bundle.zip", organisation=case.organisation, by=None)
    bundle.confirmed = {"text-1": "綾小路"}
    bundle.save()
    return bundle


def is_gone(bundle):
    tasks.follow_erasures()
    bundle = Bundle.objects.get(pk=bundle.pk)
    return bool(bundle.file.removed_at) and bundle.confirmed == {}


@pytest.mark.slow
def test_the_whole_file_holds_everything_with_its_hashes_and_is_logged(filed, pages, officer):
    browser = pages(officer)
    browser.post(reverse("enforcement:bundles", args=[filed.case.pk]))
    run_jobs()
    viewings = AuditEntry.objects.filter(action="viewed").count()
    members = members_of(download(browser))
    sums = dict(reversed(line.split("  ")) for line in members.pop(SUMS_NAME).decode().splitlines())
    assert sums == {name: hashlib.sha256(content).hexdigest() for name, content in members.items()}
    printed, letter = text_of(members[MAIN_NAME]), filed.case.measures.get().letter
    for words in ("経過", "綾小路花子", "090-1234-5678", "臭気指数17", "5世帯", "装置を設けます", letter.pdf.sha256):
        assert words in printed
    assert letter.pdf.read() in members.values()
    assert sum(name.endswith(".jpg") for name in members) == 2
    assert AuditEntry.objects.filter(action="viewed").count() == viewings + 1
    assert AuditEntry.objects.filter(action="exported", actor=officer).count() == 1


@pytest.mark.slow
def test_a_disclosure_holds_what_was_confirmed_and_no_complainant(filed, pages, officer):
    browser, url = pages(officer), reverse("enforcement:disclosure", args=[filed.case.pk])
    parts = browser.get(url).context["form"].parts
    sent = {part.key: "disclose" for part in parts} | {f"{part.key}-words": part.text for part in parts}
    harm, note = (next(part.key for part in parts if words in part.text) for words in ("5世帯", "電話があった"))
    assert list(browser.post(url, sent | {harm: ""}).context["form"].errors) == [harm]
    assert list(browser.post(url, sent | {f"{note}-words": WORDS}).context["form"].errors) == [note]

    browser.post(url, sent | {harm: "withhold"})
    cases.add_note(filed.case, by=officer, about="note", body="確認の後で書いたメモ", uploads=[photo()])
    run_jobs()
    members = members_of(download(browser))
    printed = text_of(members[MAIN_NAME])
    assert traces_in(printed + "".join(members)) == []
    assert [words in printed for words in ("装置を設けます", "5世帯", "後で書いた")] == [True, False, False]
    assert "hanako" not in "".join(members)
    (picture,) = (content for name, content in members.items() if name.endswith(".jpg"))
    assert not Image.open(BytesIO(picture)).getexif()


def test_the_api_asks_for_a_decision_on_every_part(story, api, officer):
    cases.add_note(story.case, by=officer, about="note", body="現地を見た。")
    keys = [part["key"] for part in api(officer).get("/api/v1/bundles/parts/", {"case": story.case.pk}).json()]
    asked = {"case": story.case.pk, "form": "disclosure", "decisions": dict.fromkeys(keys[1:])}
    assert list(api(officer).post("/api/v1/bundles/", asked, format="json").json()) == keys[:1]
    made = api(officer).post("/api/v1/bundles/", asked | {"decisions": dict.fromkeys(keys)}, format="json").json()
    assert made["job_state"] == "waiting"
    assert api(officer).get(f"/api/v1/bundles/{made['id']}/file/").status_code == 404


def test_only_the_citys_own_officers_download_a_bundle(story, pages, officer, approver, auditor, outsider):
    stored_bundle(story.case, officer)
    answers = [download(pages(user)).status_code for user in (officer, approver, auditor, outsider)]
    assert answers == [200, 403, 403, 404]


def test_a_damaged_file_stops_the_bundle_and_is_named(story, officer):
    note = cases.add_note(story.case, by=officer, about="note", body="写真", uploads=[photo()])
    note.attachments.update(sha256="0" * 64)
    bundle = bundles.order_bundle(story.case, "full", by=officer)
    run_jobs(allow_failure=True)
    bundle.refresh_from_db()
    assert (bundle.job.state, bundle.file) == (Job.State.FAILED, None)
    assert "no longer matches its hash" in str(bundle.job.error)


def test_a_bundle_is_kept_for_a_week(story, officer):
    bundle = stored_bundle(story.case, officer)
    story.on(OPENED_ON + 6 * DAY)
    assert not is_gone(bundle)
    story.on(OPENED_ON + 8 * DAY)
    assert is_gone(bundle)


def test_erasing_a_person_ends_a_bundle_at_once_even_of_a_case_that_only_mentions_them(
    story, pages, officer, administrator
):
    make_complaint(story.city, story.case, description="綾小路 花子さんも困っています。")
    own = make_complaint(story.city, make_case(story.city), contact=RESIDENT)
    bundle = stored_bundle(story.case, officer)
    privacy.erase_person([own], by=administrator)
    assert download(pages(officer)).status_code == 404
    assert is_gone(bundle)
    assert not is_gone(stored_bundle(story.case, officer))


def test_retention_ends_the_bundle_of_its_own_case_alone(story, officer):
    make_complaint(story.city, story.case, contact=RESIDENT)
    cases.close(story.case, by=officer, outcome="improved")
    story.on(date(2026, 6, 11))
    expired, running = stored_bundle(story.case, officer), stored_bundle(make_case(story.city), officer)
    Desk.objects.update_or_create(organisation=story.city, defaults={"retention_years": 1})
    privacy.apply_retention()
    assert (is_gone(expired), is_gone(running)) == (True, False)


def test_a_name_in_the_operators_words_is_hidden_from_an_auditor_and_goes_with_an_erasure(
    story, api, officer, auditor, administrator
):
    make_complaint(story.city, story.case, contact=RESIDENT)
    plan = story.receive("plan", story.guidance("spoken_guidance"), body="綾小路さんには説明します。")

    def read_by(user):
        return api(user).get(f"/api/v1/submissions/{plan.pk}/").json()["body"]

    tasks.follow_erasures()
    assert (read_by(officer), read_by(auditor)) == ("綾小路さんには説明します。", "■■■には説明します。")
    privacy.erase_person(list(Complaint.objects.all()), by=administrator)
    assert read_by(auditor) == "■■■には説明します。"
    tasks.follow_erasures()
    assert traces_in_database() == {}


def test_a_confirmed_text_may_not_name_a_complainant(story, officer):
    make_complaint(story.city, story.case, contact=RESIDENT)
    decisions = {part.key: "綾小路 花子" for part in bundles.parts_to_confirm(story.case)}
    with pytest.raises(ValidationError, match="complainant's name"):
        bundles.order_bundle(story.case, "disclosure", by=officer, decisions=decisions)
