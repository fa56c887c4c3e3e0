"""Dates, deadlines, holds and the next step."""

from datetime import date

import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from apps.cases import services as cases
from apps.cases.selectors import pending_deadlines
from apps.enforcement import services
from apps.enforcement.models import Measure
from apps.letters import services as letters
from tests.cases.factories import make_case
from tests.contracts import factories as contracts
from tests.enforcement.factories import DAY, EXPLANATION_DUE, OPENED_ON, RECOMMENDATION_DUE
from tests.facilities.factories import make_facility
from tests.letters.factories import give_pdf
from tests.measurements.factories import make_verdict


def deadlines(story):
    return [each.due_on for each in pending_deadlines(story.city).exclude(key="first-response")]


def close(story):
    return cases.close(story.case, by=story.officer, outcome="improved")


@pytest.mark.slow
def test_the_next_step_leads_from_a_new_case_to_a_referral(story, officer, approver):
    seen = []

    def note(user=None):
        seen.append(story.next_step(user))

    cases.assign(story.case, None, by=officer)
    note()
    cases.assign(story.case, officer, by=officer)
    note()
    cases.record_visit(story.case, by=officer, intensity=3)
    note()
    advice = story.guidance("spoken_guidance")
    note()
    story.find("compliance", "not_followed", measure=advice)
    note()
    verdict = story.measure()
    note()
    recommendation = story.draft("recommendation", verdicts=[verdict], terms="閉めること。", due_on=RECOMMENDATION_DUE)
    note()
    story.find("harm", "harmed")
    note()
    services.submit(recommendation, by=officer)
    note()
    note(approver)
    letters.send_back(recommendation.letter, by=approver, comment="期限の理由は。")
    note()
    story.approve(recommendation)
    note()
    give_pdf(services.issue(recommendation, by=officer).letter)
    note()
    story.serve(recommendation)
    story.on(RECOMMENDATION_DUE)
    note()
    story.on(RECOMMENDATION_DUE + DAY)
    note()
    story.find("compliance", "not_followed", measure=recommendation)
    note()
    notice = story.serve(story.notice(recommendation))
    note()
    answer = story.receive("answer", notice)
    note()
    story.on(EXPLANATION_DUE + DAY).find("answer", "stands", submission=answer)
    note()
    order = story.serve(story.order(notice))
    note()
    story.on(order.due_on + DAY).find("compliance", "not_followed", measure=order)
    note()
    story.find("compliance", "followed", measure=order)
    note()
    assert seen == [
        *("assign", "visit", "advise", "check", "measure", "recommend", "mend", "submit", "await-approval", "approve"),
        *("revise", "issue", "serve", "await-operator", "check", "notice", "await-answer", "answer", "order"),
        *("await-operator", "refer", "close"),
    ]
    assert close(story).state == "closed"


def test_the_next_step_for_open_burning_never_goes_beyond_guidance(story, officer):
    story.case = make_case(story.city, by=officer)
    cases.record_visit(story.case, by=officer)
    assert story.next_step() == "identify"
    cases.change_case(story.case, by=officer, source_kind="open_burning")
    assert story.next_step() == "advise"
    story.find("compliance", "not_followed", measure=story.guidance("spoken_guidance", addressee="耕作者"))
    assert story.next_step() == "write"
    story.find("compliance", "not_followed", measure=story.serve(story.guidance(addressee="耕作者")))
    assert story.next_step() == "close"


@pytest.mark.slow
def test_the_next_step_after_a_measurement_that_grounds_nothing(story):
    story.measure("12")
    assert story.next_step() == "close"
    story.on(OPENED_ON + 5 * DAY)
    make_verdict(story.case, tested_on=OPENED_ON + 3 * DAY)
    assert story.next_step() == "mend-verdict"


@pytest.mark.slow
def test_the_next_step_waits_out_grace(begin):
    story = begin(area_in_force=date(2025, 4, 1))
    story.serve(story.notice())
    assert story.on(date(2026, 3, 31)).next_step() == "await-grace"
    assert story.on(date(2026, 4, 1)).next_step() == "order"


@pytest.mark.slow
def test_an_accident_comes_first_and_keeps_the_case_open_until_it_is_repaired(story):
    story.guidance("spoken_guidance")
    accident = story.accident()
    assert story.next_step() == "assess-accident"
    story.find("emission", "breach", submission=accident)
    assert story.next_step() == "accident-harm"
    story.find("harm", "harmed", submission=accident)
    assert story.next_step() == "emergency-order"
    with pytest.raises(ValidationError, match="Accident"):
        close(story)
    story.find("emission", "contained", submission=accident)
    assert close(story).state == "closed"


@pytest.mark.slow
def test_spoken_guidance_is_put_in_writing_on_request(story):
    advice = story.guidance("spoken_guidance")
    story.receive("writing_request", advice)
    assert story.next_step() == "put-in-writing"
    letter = story.serve(story.guidance(basis=advice)).letter
    assert "令和7年6月10日に口頭で行った" in letter.content["body"][0]["text"]["ja"]
    assert close(story).state == "closed"


@pytest.mark.slow
def test_a_live_measure_keeps_its_case_open_and_on_its_source(story, officer):
    recommendation = story.serve(story.recommendation())
    with pytest.raises(ValidationError, match="Recommendation 試環第1号"):
        close(story)
    with pytest.raises(ValidationError, match="Recommendation 試環第1号"):
        cases.change_case(story.case, by=officer, facility=make_facility(story.city, "別の工場"))
    story.case.refresh_from_db()
    story.find("compliance", "followed", measure=recommendation, verdicts=[story.measure("10")])
    assert (Measure.objects.get().standing, deadlines(story), close(story).state) == ("complied", [], "closed")


@pytest.mark.slow
def test_a_deadline_runs_from_service_and_moves_with_an_issued_extension(story):
    recommendation = story.issue(story.recommendation())
    assert deadlines(story) == []
    story.serve(recommendation)
    story.receive("plan", recommendation, finish_on=date(2025, 8, 29))
    extension = story.draft("extension", recommendation, due_on=date(2025, 10, 31), reason="工事の遅れのため。")
    assert deadlines(story) == [date(2025, 8, 29), RECOMMENDATION_DUE]
    story.issue(extension)
    assert deadlines(story) == [date(2025, 8, 29), date(2025, 10, 31)]


@pytest.mark.slow
def test_a_served_paper_is_withdrawn_only_by_an_approved_notice_which_takes_its_drafts_along(story, officer):
    notice = story.notice()
    recommendation = notice.basis
    with pytest.raises(ValidationError, match="Draft a notice of withdrawal"):
        services.withdraw(recommendation, by=officer, reason="誤り")
    story.serve(story.draft("withdrawal", recommendation, reason="廃業したため。"))
    assert dict(Measure.objects.values_list("kind", "standing")) == {
        "recommendation": "withdrawn",
        "explanation_notice": "withdrawn",
        "withdrawal": "done",
    }
    assert close(story).state == "closed"


@pytest.mark.slow
def test_a_review_that_revokes_an_order_withdraws_it(story, api):
    order = story.serve(story.order())
    periods = api(story.officer).get(f"/api/v1/measures/{order.pk}/periods/").json()
    # Served on 1 October: three months end on New Year's Day, and the office opens on Monday the 5th.
    assert (periods["review_until"], periods["suit_until"]) == ("2026-01-05", "2026-04-01")
    story.find("review", "revoked", submission=story.receive("review_request", order))
    assert Measure.objects.get(kind="order").standing == "withdrawn"
    assert (deadlines(story), story.next_step()) == ([], "notice")
    assert story.unmet(story.draft("order", order.basis, due_on=order.due_on)) == ["notice-served"]


def test_impossible_dates_are_refused_with_their_reason(story, officer):
    with pytest.raises(ValidationError, match="This day has passed"):
        story.demand(due_on=OPENED_ON - DAY)
    with pytest.raises(ValidationError, match="has not come yet"):
        story.guidance("spoken_guidance", held_on=OPENED_ON + DAY)
    demand = services.issue(story.on(OPENED_ON + DAY).approve(story.demand()), by=officer)
    with pytest.raises(ValidationError, match="until its PDF has been made"):
        story.serve(demand)
    give_pdf(demand.letter)
    with pytest.raises(ValidationError, match="cannot have been served before that"):
        services.serve(demand, by=officer, method="hand", on=OPENED_ON)
    story.serve(demand)
    with pytest.raises(ValidationError, match="cannot be before 11 Jun 2025"):
        story.receive("report", demand, received_on=OPENED_ON)
    with pytest.raises(ValidationError, match="in the future"):
        story.find("compliance", "followed", measure=demand, found_on=OPENED_ON + 2 * DAY)


@pytest.mark.slow
def test_a_check_of_compliance_cites_only_samples_taken_since_service(story):
    before = story.measure()
    recommendation = story.on(OPENED_ON + DAY).serve(story.recommendation(verdicts=[before]))
    with pytest.raises(ValidationError, match="between the day of service"):
        story.find("compliance", "not_followed", measure=recommendation, verdicts=[before])


@pytest.mark.slow
def test_another_cases_records_are_refused(story, officer):
    other = make_case(story.city, make_facility(story.city, "別の工場"), by=officer)
    with pytest.raises(ValidationError, match="this case's site"):
        story.recommendation(verdicts=[make_verdict(other)])
    served = story.serve(story.recommendation())
    with pytest.raises(ValidationError, match="from this case"):
        services.draft(other, "extension", by=officer, basis=served, due_on=date(2026, 1, 30), reason="…")


@pytest.mark.slow
def test_one_order_for_one_recommendation(story):
    order = story.order()
    with pytest.raises(ValidationError, match="There is one already"):
        story.draft("order", order.basis, due_on=order.due_on)


def test_only_an_officer_takes_a_step_and_an_outsider_sees_none(story, approver, outsider, api):
    draft = story.approve(story.recommendation())
    with pytest.raises(PermissionDenied):
        services.issue(draft, by=approver)
    assert api(approver).post(f"/api/v1/measures/{draft.pk}/issue/").status_code == 403
    assert api(outsider).post(f"/api/v1/measures/{draft.pk}/issue/").status_code == 404
    body = {"case": story.case.pk, "kind": "harm", "result": "not_harmed", "grounds": "…"}
    assert list(api(outsider).post("/api/v1/findings/", body).json()) == ["case"]


def test_the_api_takes_a_case_from_guidance_to_a_served_demand(story, api, officer, approver):
    def post(path, user=officer, **body):
        answer = api(user).post(f"/api/v1/{path}", body, format="json")
        assert answer.status_code < 300, answer.json()
        return answer.json()

    words = {"case": story.case.pk, "reason": "勧告の要否の判断のため。", "terms": "運用の状況"}
    assert post("measures/", kind="spoken_guidance", held_on="2025-06-10", **words)["letter_state"] is None
    demand = post("measures/", kind="report_demand", due_on="2025-06-30", **words)
    path = f"measures/{demand['id']}/"
    assert api(officer).get(f"/api/v1/measures/next-step/?case={story.case.pk}").json()["key"] == "submit"
    post(f"{path}submit/")
    letter = Measure.objects.get(pk=demand["id"]).letter
    post(f"letters/{letter.pk}/approve/", approver, digest=letter.digest)
    assert post(f"{path}issue/")["number"] == "試環第1号"
    give_pdf(letter)
    assert post(f"{path}serve/", method="hand")["standing"] == "running"
    post("submissions/", case=story.case.pk, kind="report", measure=demand["id"], body="別紙のとおり。")
    assert api(officer).get(f"/api/v1/{path}").json()["standing"] == "complied"


@pytest.mark.slow
def test_the_next_step_follows_a_measurement_that_is_entrusted(story, officer):
    story.on(date(2026, 6, 1)).find("compliance", "not_followed", measure=story.guidance("spoken_guidance"))
    contractor = contracts.make_contractor(officer, "public-body")
    order = contracts.place(contracts.conclude(contracts.make_contract(officer, contractor)), story.case)
    assert story.next_step() == "await-results"
    story.on(date(2026, 6, 12))
    contracts.deliver(order, officer)
    assert story.next_step() == "accept-results"
