from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone

from apps.core.models import AuditEntry
from apps.core.roles import Role
from apps.letters import selectors, services
from apps.letters.models import Letter
from tests.core.factories import make_user
from tests.letters.factories import approve, give_pdf, issue, make_content, make_letter, serve


def url(name, *records):
    return reverse(f"letters:{name}", args=[record.pk for record in records])


@pytest.fixture
def waiting(officer):
    return services.submit(make_letter(officer, evidence_url="/evidence/7/"), by=officer)


@pytest.mark.urls("tests.letters.owner_urls")
def test_the_panel_offers_each_step_in_turn_and_only_that_one(officer, pages):
    browser, letter, today = pages(officer), make_letter(officer), timezone.localdate()
    page = f"/owner/{letter.pk}/"

    def offered():
        html = browser.get(page).text
        return [step for step in ("submit", "issue", "serve") if f'action="{page}{step}/"' in html]

    assert offered() == ["submit"]
    browser.post(f"{page}submit/")
    assert offered() == []
    assert "Nobody can approve it" in browser.get(page).text
    approve(letter)
    assert offered() == ["issue"]
    browser.post(f"{page}issue/", {"on": today})
    assert offered() == []
    assert "The PDF is being made" in browser.get(page).text
    give_pdf(letter)
    assert offered() == ["serve"]
    refused = browser.post(f"{page}serve/", {"on": today - timedelta(days=1), "method": "hand", "recipient": "工場長"})
    assert "cannot have been served before" in refused.text
    assert "工場長" in refused.text
    browser.post(f"{page}serve/", {"on": today, "method": "hand"})
    browser.post(f"{page}withdraw/", {"on": today, "reason": "宛名の誤り"})
    assert "宛名の誤り" in browser.get(page).text
    assert [event.action for event in letter.events.all()][-3:] == ["issued", "served", "withdrawn"]


@pytest.mark.parametrize("step", ["submit", "issue", "serve", "withdraw"])
def test_no_route_of_this_app_leads_around_the_owners_guards(officer, pages, api, step):
    letter = approve(make_letter(officer))
    assert pages(officer).post(f"/letters/{letter.pk}/{step}/").status_code == 404
    assert api(officer).post(f"/api/v1/letters/{letter.pk}/{step}/").status_code == 404


def test_the_inbox_shows_the_text_with_its_evidence_until_it_is_approved(waiting, approver, pages):
    browser = pages(approver)
    html = browser.get(url("inbox")).text
    assert "脱臭装置を設置すること。" in html
    assert 'hx-get="/evidence/7/"' in html
    assert "Nothing waits" in browser.post(url("decide", waiting), {"digest": waiting.digest}, follow=True).text
    assert Letter.objects.get().state == "approved"


def test_a_return_asks_for_a_comment_and_shows_it_to_the_drafter(waiting, officer, approver, pages):
    sent = {"digest": waiting.digest, "return": ""}
    assert "Say what the drafter should change" in pages(approver).post(url("decide", waiting), sent).text
    pages(approver).post(url("decide", waiting), sent | {"comment": "期限を延ばすこと"})
    assert "期限を延ばすこと" in pages(officer).get(url("detail", waiting)).text
    assert list(selectors.back_with(officer)) == [waiting]


def test_an_approver_whose_page_is_out_of_date_is_shown_the_new_text(waiting, officer, approver, pages):
    read = waiting.digest
    services.submit(services.revise(waiting, make_content("操業を停止すること。"), by=officer), by=officer)
    html = pages(approver).post(url("decide", waiting), {"digest": read}).text
    assert all(words in html for words in ("changed after you opened it", "操業を停止すること。", waiting.digest))


def test_an_officer_takes_a_letter_back_and_an_auditor_cannot(waiting, officer, auditor, pages, api):
    assert pages(auditor).post(url("recall", waiting)).status_code == 403
    assert api(auditor).post(f"/api/v1/letters/{waiting.pk}/recall/").status_code == 403
    pages(officer).post(url("recall", waiting))
    assert Letter.objects.get().state == "draft"


def test_the_register_is_searched_and_sorted_by_serial_in_few_queries(officer, pages, django_assert_max_num_queries):
    letters = [issue(make_letter(officer)) for _ in range(10)]
    make_letter(officer, words=make_content(addressee=["みどり養豚"]))
    browser = pages(officer)
    with django_assert_max_num_queries(6):
        page = browser.get(url("list"), {"sort": "-number_order", "state": "issued"}).context["page"]
    assert list(page) == letters[::-1]
    assert len(browser.get(url("list"), {"q": "ミドリ"}).context["page"]) == 1


def test_an_issued_letter_is_only_ever_given_as_the_stored_file(officer, pages):
    browser, letter = pages(officer), issue(make_letter(officer))
    assert [browser.get(url(name, letter)).status_code for name in ("pdf", "word")] == [404, 404]
    assert browser.get(url("pdf", give_pdf(letter))).getvalue() == letter.pdf.read()


def test_a_complainants_name_stays_with_those_who_may_see_it(officer, auditor, pages, api):
    letter = serve(make_letter(officer, Letter.Kind.REPLY, is_confidential=True))
    assert "髙﨑" not in pages(auditor).get(url("detail", letter)).text
    assert pages(auditor).get(url("pdf", letter)).status_code == 403
    assert not pages(officer).get(url("list"), {"q": "髙﨑"}).context["page"]
    assert "髙﨑".encode() not in pages(officer).get(url("list"), {"export": "csv"}).getvalue()
    assert "髙﨑" not in api(officer).get("/api/v1/letters/").text
    assert "髙﨑" in pages(officer).get(url("detail", letter)).text
    assert [entry.actor for entry in AuditEntry.objects.filter(action="viewed")] == [officer]


def test_the_api_approves_only_the_text_that_the_caller_names(waiting, officer, approver, api):
    (listed,) = api(approver).get("/api/v1/letters/inbox/").json()
    address = f"/api/v1/letters/{listed['id']}/approve/"
    assert api(officer).post(address, {"digest": listed["digest"]}).status_code == 403
    assert api(approver).post(address, {"digest": "0" * 64}).status_code == 400
    assert api(approver).post(address, {"digest": listed["digest"]}).json()["state"] == "approved"


def test_the_api_returns_a_letter_with_a_comment(waiting, approver, api):
    answer = api(approver).post(f"/api/v1/letters/{waiting.pk}/return/", {"comment": "再検討"}).json()
    assert (answer["state"], answer["events"][-1]["comment"]) == ("returned", "再検討")


def test_an_administrator_sets_and_shortens_a_route(city, administrator, approver, outsider, pages):
    browser, address, deputy = pages(administrator), url("route") + "?kind=order", make_user(city, Role.APPROVER)
    assert browser.post(address, {"title_1": "課長", "approver_1": outsider.pk}).context["form"].errors
    assert "stands in for someone else" in browser.post(address, {"title_1": "課長", "deputy_1": deputy.pk}).text
    director = {"title_3": "部長", "approver_3": approver.pk, "deputy_3": deputy.pk}
    browser.post(address, {"title_1": "課長", **director})
    assert [step.title for step in selectors.route_for(city, "order")] == ["課長", "部長"]
    browser.post(address, director)
    assert [(step.position, step.deputy) for step in selectors.route_for(city, "order")] == [(1, deputy)]
    assert "部長" in browser.get(url("settings")).text


def test_a_seal_that_is_no_image_is_refused_and_the_typed_text_is_kept(administrator, pages):
    sent = {"letterhead": "試験市役所", "seal_image": SimpleUploadedFile("seal.png", b"<svg/>")}
    page = pages(administrator).post(url("stationery"), sent)
    assert list(page.context["form"].errors) == ["seal_image"]
    assert "試験市役所" in page.text


def test_standing_wording_is_printed_as_typed(administrator, officer, pages):
    pages(administrator).post(url("wording") + "?kind=recommendation", {"japanese": "{% now 'Y' %}<i>相談</i>"})
    html = pages(officer).get(url("detail", make_letter(officer))).text
    assert "{% now &#x27;Y&#x27; %}&lt;i&gt;相談&lt;/i&gt;" in html
