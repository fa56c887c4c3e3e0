"""The operator's private link."""

from datetime import date
from urllib.parse import urlsplit

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile

from apps.core.roles import Role
from apps.enforcement.models import Submission
from apps.enforcement.services import operators
from tests.complaints.test_privacy import plant, traces_in
from tests.core.factories import make_user, run_jobs
from tests.enforcement.factories import DAY, OPENED_ON
from tests.enforcement.test_recommendation_conditions import change_hands

SAID = {"sender": "工場長", "body": "装置を発注しました。"}


def path_for(story):
    return urlsplit(operators.make_link(story.case, by=story.officer)[1]).path


def test_the_link_shows_what_was_served_on_its_operator_and_nothing_else(story, client, officer):
    plant(story.case, officer)
    served, issued, draft = story.serve(story.guidance()), story.issue(story.demand()), story.guidance()
    asked = {"asks": "tighten", "addressee": "試験県知事", "terms": "基準の強化", "reason": "苦情が続くため。"}
    to_governor = story.serve(story.draft("request", **asked))
    story.receive("report", served, body="職員の聞き取りメモ")
    path = path_for(story)
    page = client.get(path)
    assert [paper[0] for paper in page.context["papers"]] == [served]
    assert (traces_in(page.text), "聞き取り" in page.text) == ([], False)
    assert "no-store" in page["Cache-Control"]
    answers = [client.get(f"{path}papers/{each.pk}/").status_code for each in (served, issued, draft, to_governor)]
    assert answers == [200, 404, 404, 404]
    assert client.post(f"{path}report/?measure={issued.pk}", SAID).context["form"].errors


def test_a_new_operator_sees_nothing_of_the_last_ones(story, client):
    served, earlier = story.serve(story.guidance()), path_for(story)
    change_hands(story.on(date(2025, 7, 1)), date(2025, 7, 1))
    later = path_for(story)
    assert [client.get(f"{path}papers/{served.pk}/").status_code for path in (earlier, later)] == [200, 404]
    assert [client.get(f"{path}accident/").status_code for path in (earlier, later)] == [404, 200]


@pytest.mark.slow
def test_an_explanation_sent_through_the_link_holds_up_the_order(story, client, blocks, mailoutbox):
    notice = story.serve(story.notice())
    order, path = story.approve(story.order(notice)), path_for(story)
    evidence = SimpleUploadedFile("注文書.txt", b"order form")
    page = client.post(f"{path}answer/?measure={notice.pk}", SAID | {"files": [evidence]}, follow=True)
    assert "注文書.txt" in page.text
    blocks("answer-considered", order)
    run_jobs()
    assert [mail.to for mail in mailoutbox] == [[story.officer.email]]
    assert "発注" not in mailoutbox[0].body


def test_a_plan_adds_its_own_deadline_and_a_refused_one_keeps_its_words(story, client):
    guidance, path = story.serve(story.guidance()), path_for(story)
    url = f"{path}plan/?measure={guidance.pk}"
    refused = client.post(url, SAID | {"finish_on": "2025-06-09"})
    assert (list(refused.context["form"].errors), SAID["body"] in refused.text) == (["finish_on"], True)
    client.post(url, SAID | {"finish_on": "2025-07-31"})
    assert [each.due_on for each in story.case.deadlines.filter(met_on=None)] == [date(2025, 7, 31)]


def test_an_accident_reaches_every_officer_and_the_home_page(story, client, pages, mailoutbox):
    colleague = make_user(story.city, Role.OFFICER)
    client.post(f"{path_for(story)}accident/", SAID | {"occurred_at": "2025-06-10T14:00"})
    run_jobs()
    assert {mail.to[0] for mail in mailoutbox} == {story.officer.email, colleague.email}
    assert Submission.objects.get().get_absolute_url() in pages(colleague).get("/measures/home-panel/").text
    assert story.next_step() == "assess-accident"


def test_a_link_ends_when_replaced_revoked_or_a_year_old(story, client, api, officer):
    first = path_for(story)
    made = api(officer).post("/api/v1/operator-links/", {"case": story.case.pk}).json()
    second = urlsplit(made["address"]).path
    assert [client.get(path).status_code for path in (first, second)] == [404, 200]
    assert api(officer).post(f"/api/v1/operator-links/{made['id']}/revoke/").json()["address"] is None
    assert client.get(second).status_code == 404
    third = path_for(story)
    story.on(OPENED_ON + 365 * DAY)
    assert client.get(third).status_code == 200
    story.on(OPENED_ON + 366 * DAY)
    assert client.get(third).status_code == 404


def test_a_link_takes_only_so_much_in_a_day(story, monkeypatch):
    monkeypatch.setattr(operators, "MOST_A_DAY", 1)
    guidance, (link, _address) = story.serve(story.guidance()), operators.make_link(story.case, by=story.officer)
    operators.send(link, "report", measure=guidance, **SAID)
    with pytest.raises(ValidationError, match="Too much"):
        operators.send(link, "report", measure=guidance, **SAID)
