from datetime import date
from io import BytesIO

import pytest
import segno
from pypdf import PdfReader

from apps.letters import pdf
from apps.licensing import printing
from apps.licensing.models import Batch, Kind
from apps.licensing.services import batches, bodies, results, revocations
from tests.core.factories import run_jobs
from tests.letters.reading import pages_of
from tests.licensing.factories import refusal


@pytest.fixture
def words_of(monkeypatch):
    """A paper's HTML, without the cost of laying it out."""
    monkeypatch.setattr(pdf, "html_to_pdf", lambda html, stylesheets: html)
    return lambda key, record: printing.render(key, [record])


def test_a_licence_is_one_page_in_the_bodys_name(desk, pages):
    desk.body()
    copy = desk.first_licence(desk.person("髙﨑 <b>𠮷", born_on=date(1988, 2, 29))).copies.get()
    [page] = pages_of(pages(desk.clerk).get(f"/licensing/documents/licence/{copy.pk}/").content)
    for words in (
        "臭気判定士免状",
        "第1号",
        "髙﨑<b>𠮷",
        "昭和63年2月29日生",
        "有効期限令和13年6月10日",
        "におい協会会長青山薫",
    ):
        assert words in page


def test_the_qr_code_leads_to_the_check_of_that_copy(desk, words_of, monkeypatch):
    copy, encoded = desk.first_licence().copies.get(), []
    make_qr = segno.make_qr
    monkeypatch.setattr("segno.make_qr", lambda url, **options: encoded.append(url) or make_qr(url, **options))
    assert '<img class="qr" src="data:image/svg+xml' in words_of("licence", copy)
    assert encoded == [f"http://testserver/licence/{copy.check_key}/"]


@pytest.mark.slow
def test_tickets_are_printed_in_parts_with_progress_each_with_its_photo(desk, pages, monkeypatch):
    monkeypatch.setitem(vars(printing.DOCUMENTS["ticket"]), "part_size", 2)
    venue, client = desk.venue(), pages(desk.clerk)
    for _ in range(3):
        desk.admit(venue)
    desk.apply(desk.person("未納の 人"), venue=venue)
    started = client.post(f"/licensing/sittings/{venue.sitting_id}/print/", {"document": "ticket"}, follow=True)
    assert "Made: 0 of 3" in started.text
    run_jobs()
    batch = Batch.objects.get()
    assert "Made: 3 of 3" in client.get(batch.get_absolute_url()).text
    sheets = [page for part in batch.parts.all() for page in PdfReader(BytesIO(part.pdf.read())).pages]
    assert [(f"000{seat}" in page.extract_text(), len(page.images)) for seat, page in enumerate(sheets, 1)] == [
        (True, 1)
    ] * 3
    assert "nothing of that kind" in refusal(batches.start, "refusal", venue.applications.all(), by=desk.clerk)


def test_a_form_and_a_certificate_keep_the_name_of_their_day(desk, words_of):
    venue = desk.venue()
    application = desk.admit(venue)
    results.record_result(application, by=desk.clerk, marks=[80] * 5)
    desk.publish(venue.sitting)
    application.person.save_by(desk.clerk, name="新しい 名前")
    form, certificate = words_of("form", application), words_of("certificate", application.certificate)
    assert all(words in form for words in ("様式第7号", "香川 京子", "環境大臣　殿", application.bill.reference))
    assert all(words in certificate for words in ("様式第8号", "香川 京子", "環境大臣　大空 太郎"))


def test_every_kind_of_application_has_a_blank_form(desk, pages, words_of):
    forms = [pages(desk.clerk).get(f"/licensing/forms/{kind}/").text for kind in Kind.values]
    assert [form.partition("様式第")[2][0] for form in forms] == ["7", "9", "2", "3", "4", "5"]


def test_an_adverse_decision_gives_its_reasons_its_days_and_how_to_appeal(desk, today_is, words_of):
    revocation = desk.call_hearing(desk.licence())
    assert "資料の閲覧を求めることができます" in words_of("hearing", revocation)
    today_is(2026, 6, 24)
    revoked = revocations.revoke(desk.hear(revocation), by=desk.minister, reasons="不正を認めた")
    too_young = desk.apply(desk.person(born_on=date(2010, 1, 1)), venue=desk.venue(), record_refusal=True)
    order = {"on": date(2026, 7, 1), "until": date(2026, 7, 31), "heard_on": date(2026, 6, 20), "ground": "standards"}
    expected = {
        words_of("revocation", revoked): ["不正を認めた", "令和8年6月29日までに", "令和9年6月24日まで"],
        words_of("refusal", too_young): ["実施日に18歳以上である", "規則第18条第3項第1号"],
        words_of("body-refusal", bodies.refuse(desk.candidate_body(), by=desk.minister, reasons="基礎を欠く")): [
            "基礎を欠く"
        ],
        words_of("oversight", bodies.suspend(desk.body(), by=desk.minister, details="不備", **order)): ["全部の停止"],
    }
    for paper, phrases in expected.items():
        assert [words for words in [*phrases, "環境大臣に対して審査請求"] if words not in paper] == []
