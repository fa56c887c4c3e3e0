from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from apps.cases.selectors import pending_deadlines
from apps.cases.services import record_visit
from apps.core.conditions import unmet
from apps.enforcement import services
from apps.enforcement.models import Measure
from apps.letters import services as letters
from apps.letters.content import japanese_words
from tests.cases.factories import make_case
from tests.core.factories import run_jobs
from tests.letters.factories import give_pdf
from tests.letters.reading import text_of


def test_an_officer_is_led_from_an_exceedance_to_a_served_recommendation(story, pages, officer, approver):
    verdict, browser = story.measure(), pages(officer)
    url = reverse("enforcement:new_recommendation", args=[story.case.pk], query={"verdict": verdict.pk})
    page = browser.get(url)
    offered = page.context["form"].initial
    assert unmet(page.context["unmet"]) == ["harm"]
    assert offered["due_on"] == date(2025, 9, 10)

    sent = {"verdicts": [verdict.pk], "terms": offered["terms"], "due_on": offered["due_on"], "officer": officer.pk}
    page = browser.post(url, sent, follow=True)
    measure = page.context["measure"]
    assert browser.post(f"{measure.get_absolute_url()}letter/submit/").context["form"].errors

    finding = {"result": "harmed", "grounds": "5世帯が窓を開けられない。", "found_on": "2025-06-10"}
    assert browser.post(page.context["unmet"][0].mend_url, finding).url == measure.get_absolute_url()
    browser.post(f"{measure.get_absolute_url()}letter/submit/")
    assert "Every condition is met" in pages(approver).get(measure.letter.evidence_url).text
    letters.approve(measure.letter, by=approver)
    browser.post(f"{measure.get_absolute_url()}letter/issue/", {"on": "2025-06-10"})
    run_jobs()
    browser.post(f"{measure.get_absolute_url()}letter/serve/", {"on": "2025-06-10", "method": "hand"})

    printed = text_of(Measure.objects.get().letter.pdf.read())
    for words in ("改善勧告書", "試環第1号", "第8条第1項", "臭気指数1712", "5世帯が窓を開けられない", "令和7年9月10日"):
        assert words in printed
    assert [deadline.due_on for deadline in pending_deadlines(story.city)] == [date(2025, 9, 10)]


@pytest.mark.parametrize("source", ["daily_life", "open_burning", "waterway", "unknown"])
@pytest.mark.slow
def test_a_source_that_is_no_business_site_is_offered_guidance_only(city, officer, pages, source):
    case = make_case(city, by=officer, source_kind=source)
    panel = pages(officer).get(reverse("enforcement:case_panel", args=[case.pk]))
    assert [offer.label for offer in panel.context["offers"]] == ["Record spoken guidance", "Draft written guidance"]
    page = pages(officer).get(reverse("enforcement:new_recommendation", args=[case.pk]))
    assert "can be given guidance only" in page.text
    assert "form" not in page.context


@pytest.mark.slow
def test_every_offered_step_opens_its_form(story, pages, officer):
    story.card()
    story.guidance("spoken_guidance")
    story.issue(story.inspection(conduct="refused"))
    story.emergency_order()
    order = story.serve(story.order())
    story.receive("review_request", order)
    story.on(date(2026, 12, 26)).find("compliance", "not_followed", measure=order)
    browser = pages(officer)
    records = [*story.case.measures.all(), *story.case.submissions.all()]
    urls = [reverse("enforcement:case_panel", args=[story.case.pk]), *(each.get_absolute_url() for each in records)]
    offered = {offer.url for url in urls for offer in browser.get(url).context["offers"]}
    assert len(offered) > 20
    assert [url for url in offered if "form" not in browser.get(url).context] == []


@pytest.mark.slow
def test_the_withdraw_link_of_a_served_letter_leads_to_a_notice(story, pages, officer):
    served = story.serve(story.recommendation())
    page = pages(officer).get(f"{served.get_absolute_url()}letter/withdraw/", follow=True)
    assert page.context["title"] == "Draft a notice of withdrawal"


def test_a_refused_draft_keeps_what_was_typed(story, pages, officer):
    url = reverse("enforcement:new_report_demand", args=[story.case.pk])
    page = pages(officer).post(url, {"reason": "<b>必要</b>", "terms": "運用の状況", "due_on": "2025-06-09"})
    assert page.context["form"].errors == {"due_on": ["This day has passed. Choose today or a later day."]}
    assert "&lt;b&gt;必要" in page.text
    assert not Measure.objects.exists()


@pytest.mark.slow
def test_an_auditor_reads_a_checklist_without_links_to_mend_it(story, pages, auditor):
    draft = story.recommendation(verdicts=[])
    page = pages(auditor).get(draft.get_absolute_url())
    assert unmet(page.context["unmet"]) == ["measurement"]
    assert "Put this right" not in page.text


def test_the_home_page_shows_a_letter_from_its_approval_until_it_is_served(story, pages, officer):
    def panel():
        return pages(officer).get(reverse("enforcement:home_panel")).text

    guidance = story.guidance()
    assert guidance.get_absolute_url() not in panel()
    story.approve(guidance)
    assert "To be issued" in panel()
    give_pdf(services.issue(guidance, by=officer).letter)
    assert "To be served" in panel()
    story.serve(guidance)
    assert guidance.get_absolute_url() not in panel()


def test_entering_the_missing_operator_leads_back_to_the_draft(begin, pages, officer):
    story, browser = begin(operator=False), pages(officer)
    draft = story.draft("recommendation", terms="脱臭装置を設置すること。", due_on=date(2025, 9, 10))
    missing = {each.key: each for each in browser.get(draft.get_absolute_url()).context["unmet"]}
    saved = browser.post(missing["operator"].mend_url, {"operator_name": "有限会社山田畜産"})
    assert saved.url == draft.get_absolute_url()


def test_spoken_guidance_starts_with_the_advice_of_the_visit_once(story, pages, officer):
    record_visit(story.case, by=officer, advice="堆肥舎を覆うこと。")
    story.on(date(2025, 6, 12))
    url = reverse("enforcement:new_spoken_guidance", args=[story.case.pk])
    offered = pages(officer).get(url).context["form"].initial
    assert (offered["terms"], offered["held_on"]) == ("堆肥舎を覆うこと。", date(2025, 6, 10))
    sent = {name: offered[name] for name in ("terms", "held_on", "reason")} | {"officer": officer.pk}
    assert pages(officer).post(url, sent).status_code == 302
    assert "堆肥舎" not in pages(officer).get(url).context["form"].initial["terms"]


@pytest.mark.slow
def test_going_to_mend_a_condition_saves_what_was_typed(story, pages, officer):
    verdict, browser = story.measure(), pages(officer)
    url = reverse("enforcement:new_recommendation", args=[story.case.pk])
    finding_url = reverse("enforcement:find_harm", args=[story.case.pk])
    page = browser.get(url).text
    assert 'form="draft" name="mend" value="harm"' in page
    assert finding_url not in page

    sent = {"verdicts": [verdict.pk], "terms": "扉を閉める。", "due_on": "2025-09-10", "officer": officer.pk}
    assert "扉を閉める。" in browser.post(url, sent | {"mend": "harm", "due_on": "soon"}).text
    onward = browser.post(url, sent | {"mend": "harm"}).url
    measure = Measure.objects.get(terms="扉を閉める。")
    assert onward.startswith(finding_url)

    edit_url = reverse("enforcement:edit", args=[measure.pk])
    assert browser.post(edit_url, sent | {"mend": "harm", "terms": "窓も閉める。"}).url == onward
    assert Measure.objects.get().terms == "窓も閉める。"
    finding = {"result": "harmed", "grounds": "5世帯が窓を開けられない。", "found_on": "2025-06-10"}
    assert browser.post(onward, finding).url == measure.get_absolute_url()
    assert browser.post(edit_url, sent | {"mend": "harm"}).url == measure.get_absolute_url()


def test_a_condition_that_a_field_mends_links_to_that_field(story, pages, officer):
    measure = story.recommendation(verdicts=[])
    story.measure()
    assert 'href="#id_verdicts"' in pages(officer).get(reverse("enforcement:edit", args=[measure.pk])).text


@pytest.mark.slow
def test_an_exceedance_is_offered_as_grounds_until_a_recommendation_rests_on_it(story, pages, officer):
    verdict, browser = story.measure(), pages(officer)
    panel, offer = reverse("enforcement:case_panel", args=[story.case.pk]), "from the latest exceedance"
    assert offer in browser.get(panel).text
    recommendation = story.serve(story.recommendation(verdicts=[verdict]))
    assert offer not in browser.get(panel).text
    again = story.on(date(2025, 6, 11)).measure()
    browser = pages(officer)
    assert offer not in browser.get(panel).text
    assert recommendation.get_absolute_url() in browser.get(reverse("enforcement:verdict_offer", args=[again.pk])).text
    story.find("compliance", "followed", measure=recommendation)
    assert offer not in browser.get(panel).text
    assert "Draft" not in browser.get(reverse("enforcement:verdict_offer", args=[verdict.pk])).text
    again = reverse("enforcement:new_recommendation", args=[story.case.pk], query={"verdict": verdict.pk})
    assert "試環第1号 already rests on this measurement" in browser.get(again).text


@pytest.mark.slow
def test_an_explanation_is_weighed_with_its_files_and_leads_back_to_the_order(story, pages, officer):
    notice = story.serve(story.notice())
    story.receive("answer", notice, files=[SimpleUploadedFile("見積書.txt", b"1")])
    order = story.order(notice)
    browser = pages(officer)
    [condition] = browser.get(order.get_absolute_url()).context["unmet"]
    assert "見積書.txt" in browser.get(condition.mend_url).text
    finding = {"result": "stands", "grounds": "理由にならない。", "found_on": story.today}
    assert browser.post(condition.mend_url, finding).url == order.get_absolute_url()


@pytest.mark.slow
def test_a_request_to_stop_is_looked_into_from_the_checklist(story, pages, officer):
    recommendation = story.disobeyed()
    story.receive("stop_request", recommendation)
    [condition] = pages(officer).get(story.notice(recommendation).get_absolute_url()).context["unmet"]
    assert condition.mend_url.startswith(reverse("enforcement:find_inquiry", args=[story.case.pk]))


def test_the_approvers_comment_is_beside_the_form_of_a_returned_draft(story, pages, officer, approver):
    measure = services.submit(story.recommendation(), by=officer)
    letters.send_back(measure.letter, by=approver, comment="期限を延ばすこと。")
    assert "期限を延ばすこと。" in pages(officer).get(reverse("enforcement:edit", args=[measure.pk])).text


def test_the_annex_has_only_era_dates_and_gives_a_step_without_sums_the_room(story, pages, officer):
    measure = story.recommendation()
    annex = " ".join(japanese_words(measure.letter.content["annexes"]))
    assert ("令和7年6月10日" in annex, "2025年" in annex) == (True, False)
    assert '<td colspan="2">採取日時点で' in pages(officer).get(measure.get_absolute_url()).text
