"""Act 8(2) to 8(4) and 10, with the Administrative Procedure Act's notice to explain."""

from datetime import date

import pytest
from django.core.exceptions import ValidationError

from apps.core.models import ClosedDay
from apps.enforcement import services
from apps.letters.content import japanese_words
from apps.letters.models import Letter
from apps.measurements import services as measurements
from odorcalc import Standards
from tests.areas.factories import make_designation
from tests.enforcement.factories import DAY, EXPLANATION_DUE, RECOMMENDATION_DUE
from tests.enforcement.test_recommendation_conditions import change_hands
from tests.measurements.factories import regulate

APRIL, NEXT_APRIL, FAR = date(2025, 4, 1), date(2026, 4, 1), date(2026, 12, 25)


@pytest.mark.slow
def test_an_order_carries_the_recommendations_measures_and_takes_no_others(story, api, officer):
    order = story.order()
    assert order.points == ["脱臭装置を設置すること。", "扉を閉めること。"]
    answer = api(officer).patch(f"/api/v1/measures/{order.pk}/", {"terms": "操業を停止すること。"})
    assert (answer.status_code, list(answer.json())) == (400, ["terms"])


@pytest.mark.slow
def test_nothing_follows_a_recommendation_that_was_only_issued(story):
    issued = story.issue(story.recommendation())
    for kind in ("explanation_notice", "order"):
        with pytest.raises(ValidationError, match="cannot follow it now"):
            story.draft(kind, issued, due_on=FAR)


@pytest.mark.slow
def test_an_order_needs_its_recommendation_to_stand(story, blocks):
    order = story.approve(story.order())
    Letter.objects.filter(pk=order.basis.letter_id).update(state="withdrawn")
    blocks("recommendation-served", order)


@pytest.mark.slow
def test_a_recommendation_cannot_be_disobeyed_until_its_last_day_is_over(story, blocks, passes):
    recommendation = story.serve(story.recommendation())
    notice = story.on(RECOMMENDATION_DUE).notice(recommendation)
    story.find("compliance", "not_followed", measure=recommendation)
    blocks("not-followed", notice)
    story.on(RECOMMENDATION_DUE + DAY)
    blocks("not-followed", notice)
    story.find("compliance", "not_followed", measure=recommendation)
    passes(notice)


@pytest.mark.parametrize(("days_left", "unmet"), [(0, ["not-followed"]), (1, [])])
@pytest.mark.slow
def test_a_recommendation_that_arrived_on_its_last_day_gave_no_time(story, days_left, unmet):
    issued = story.issue(story.recommendation())
    story.on(RECOMMENDATION_DUE - days_left * DAY).serve(issued)
    story.on(RECOMMENDATION_DUE + DAY).find("compliance", "not_followed", measure=issued)
    assert story.unmet(story.notice(issued)) == unmet


@pytest.mark.slow
def test_compliance_after_the_approval_stops_the_order(story, blocks):
    order = story.approve(story.order())
    story.find("compliance", "followed", measure=order.basis)
    blocks("not-followed", order)


@pytest.mark.slow
def test_a_request_to_stop_is_looked_into_first(story, blocks, passes):
    order = story.approve(story.order())
    request = story.receive("stop_request", order.basis)
    blocks("stop-request", order)
    story.find("inquiry", "accepted", submission=request)
    blocks("stop-request", order)
    story.find("inquiry", "stands", submission=request)
    passes(order)


@pytest.mark.slow
def test_an_order_falls_with_the_recommendations_measurement(story, blocks, officer):
    order = story.approve(story.order())
    measurements.void_measurement(order.basis.cited[0].measurement, by=officer, reason="試料の取り違え")
    blocks("evidence", order)


@pytest.mark.slow
def test_a_corrected_measurement_that_still_exceeds_still_grounds_the_order(story, officer):
    order = story.order()
    corrected = measurements.correct_measurement(
        order.basis.cited[0].measurement, by=officer, reason="誤記", value="16"
    )
    measurements.judge_sample(corrected.sample)
    order = story.revise(order)
    assert story.unmet(order) == []
    assert "16" in japanese_words(order.letter.content)


@pytest.mark.slow
def test_no_order_without_a_served_notice(story, blocks, passes):
    recommendation = story.disobeyed()
    order = story.draft("order", recommendation, due_on=FAR)
    blocks("notice-served", order)
    notice = story.issue(story.notice(recommendation))
    story.on(EXPLANATION_DUE + DAY)
    blocks("notice-served", order)
    services.serve(notice, by=story.officer, method="certified_post", on=EXPLANATION_DUE - DAY)
    passes(order)


def test_no_order_until_the_day_after_the_time_to_explain(story, blocks, passes):
    order = story.order()
    story.on(EXPLANATION_DUE)
    blocks("time-to-explain", order)
    story.on(EXPLANATION_DUE + DAY)
    passes(order)


@pytest.mark.slow
def test_the_time_to_explain_runs_on_over_closed_days(story):
    """Saturday 11 October 2025, then Sports Day on the 13th, then the city's own holiday."""
    ClosedDay.objects.create(organisation=story.city, day=date(2025, 10, 14), name="市制記念日")
    order = story.order(story.serve(story.notice(due_on=date(2025, 10, 11))))
    assert story.unmet(order, date(2025, 10, 15)) == ["time-to-explain"]
    assert story.unmet(order, date(2025, 10, 16)) == []


@pytest.mark.slow
def test_a_notice_that_arrived_on_its_last_day_is_mended_by_an_extension(story, blocks, passes):
    notice = story.issue(story.notice())
    order = story.order(story.on(EXPLANATION_DUE).serve(notice))
    blocks("time-to-explain", order)
    story.serve(story.draft("extension", notice, due_on=date(2025, 10, 15), reason="到達が遅れたため。"))
    story.on(date(2025, 10, 16))
    passes(order)


@pytest.mark.slow
def test_even_a_late_explanation_is_considered_first(story, blocks, passes):
    notice = story.serve(story.notice())
    order = story.approve(story.order(notice))
    answer = story.receive("answer", notice)
    blocks("answer-considered", order)
    story.find("answer", "accepted", submission=answer)
    blocks("answer-considered", order)
    story.find("answer", "stands", "資金難は理由にならない。", submission=answer)
    blocks("text-current", order)
    passes(story.revise(order))


@pytest.mark.slow
def test_extending_the_recommendation_calls_for_a_new_check_and_a_new_notice(story, blocks):
    order = story.order()
    story.serve(story.draft("extension", order.basis, due_on=date(2025, 11, 28), reason="工事の遅れのため。"))
    assert story.unmet(order) == ["not-followed", "notice-served"]
    story.on(date(2025, 11, 29)).find("compliance", "not_followed", measure=order.basis)
    blocks("notice-served", order)


@pytest.mark.slow
def test_an_order_does_not_pass_to_a_new_operator(story, blocks):
    order = story.approve(story.order())
    change_hands(story, date(2025, 11, 1))
    assert story.unmet(order, date(2025, 10, 31)) == []
    story.on(date(2025, 11, 1))
    blocks("operator", order)


@pytest.mark.slow
def test_an_order_needs_its_own_note_for_a_small_operator_its_area_and_its_deadline(story, blocks):
    order = story.approve(story.order())
    story.on(FAR)
    blocks("deadline", order)
    story.on(FAR - DAY).operator.save_by(None, is_small=True)
    blocks("small-operator", order)
    story.operator.save_by(None, is_small=False)
    make_designation(story.city, in_force_on=FAR - DAY)
    blocks("regulated-area", order)


@pytest.mark.slow
def test_a_notice_comes_before_its_order_and_ahead_of_its_deadline(story, blocks):
    order = story.order()
    second = story.approve(story.notice(order.basis, due_on=date(2025, 10, 20)))
    story.on(date(2025, 10, 20))
    blocks("deadline", second)
    story.on(date(2025, 10, 19)).issue(order)
    blocks("before-order", second)


def test_no_order_until_a_year_after_the_area_was_designated(begin, blocks, passes, api):
    story = begin(area_in_force=APRIL)
    order = story.order()
    periods = api(story.officer).get(f"/api/v1/measures/{order.pk}/periods/").json()
    assert periods["orders_from"] == "2026-04-01"
    assert "became part of a regulated area on 1 Apr 2025" in periods["grace_reason"]
    story.on(NEXT_APRIL - DAY)
    blocks("grace-period", order)
    story.on(NEXT_APRIL)
    passes(order)


@pytest.mark.parametrize(("since", "unmet"), [(APRIL, ["grace-period"]), (APRIL + DAY, [])])
@pytest.mark.slow
def test_grace_is_for_whoever_ran_the_site_on_that_day(begin, since, unmet):
    story = begin(area_in_force=APRIL, since=since)
    assert story.unmet(story.order()) == unmet


@pytest.mark.slow
def test_a_change_from_substances_to_the_index_sets_a_new_standard(begin, blocks, passes):
    story = begin(standards=Standards.for_intensity("2.5"))
    regulate(story.facility, in_force_on=APRIL)
    order = story.order()
    story.on(NEXT_APRIL - DAY)
    blocks("grace-period", order)
    story.on(NEXT_APRIL)
    passes(order)


@pytest.mark.slow
def test_a_notice_that_changes_nothing_starts_no_grace(story):
    regulate(story.facility, in_force_on=APRIL)
    assert story.unmet(story.order()) == []


@pytest.mark.slow
def test_after_a_tightening_an_emission_that_meets_the_old_standard_has_a_year(begin, blocks, passes):
    story = begin(standards=Standards.for_index(17))
    regulate(story.facility, in_force_on=APRIL)
    order = story.order()
    story.on(NEXT_APRIL - DAY)
    blocks("grace-period", order)
    story.on(NEXT_APRIL)
    passes(order)


@pytest.mark.slow
def test_an_emission_over_the_old_standard_has_no_grace_until_it_falls_to_it(begin):
    story = begin(standards=Standards.for_index(16))
    regulate(story.facility, in_force_on=APRIL)
    order = story.order()
    assert story.unmet(order) == []
    story.measure("16")
    assert story.unmet(order) == ["grace-period"]


@pytest.mark.slow
def test_an_emergency_order_needs_an_emission_that_risks_the_standard(story, blocks):
    order = story.approve(story.emergency_order())
    story.find("emission", "contained", submission=order.accident)
    blocks("accident", order)


@pytest.mark.slow
def test_an_emergency_order_needs_harm_or_its_risk_from_that_accident(story, blocks, passes):
    order = story.emergency_order()
    story.find("harm", "not_harmed", submission=order.accident)
    story.find("harm", "harmed")
    blocks("harm", order)
    story.find("harm", "at_risk", submission=order.accident)
    passes(order)


def test_grace_bars_an_emergency_order_too(begin, blocks, passes):
    story = begin(area_in_force=APRIL)
    order = story.on(NEXT_APRIL - DAY).emergency_order()
    blocks("grace-period", order)
    story.on(NEXT_APRIL)
    passes(order)


@pytest.mark.slow
def test_after_a_tightening_an_emergency_order_needs_a_value_over_the_old_standard(begin, blocks, passes):
    story = begin(standards=Standards.for_index(15))
    regulate(story.facility, in_force_on=APRIL)
    order = story.emergency_order()
    blocks("grace-period", order)
    passes(story.revise(order, verdicts=[story.measure("16")]))


@pytest.mark.slow
def test_an_emergency_order_needs_recorded_urgency_or_a_notice_of_the_same_measures(story, blocks, passes):
    order = story.emergency_order(urgency="")
    blocks("urgency", order)
    story.serve(story.notice(order, due_on=date(2025, 6, 13)))
    story.on(date(2025, 6, 13))
    blocks("time-to-explain", order)
    story.on(date(2025, 6, 14))
    blocks("notice-served", story.revise(order, terms="施設を撤去すること。"))
    passes(story.revise(order, terms="運転を停止すること。"))


@pytest.mark.slow
def test_an_emergency_order_may_be_due_today_but_not_yesterday(story, blocks, passes):
    today = story.today
    order = story.approve(story.emergency_order(due_on=today))
    story.on(today + DAY)
    blocks("deadline", order)
    story.on(today)
    passes(order)


@pytest.mark.slow
def test_an_extension_mends_a_late_notice_only_if_it_arrives_in_time_itself(story, blocks, passes):
    notice, extended_to = story.issue(story.notice()), date(2025, 10, 15)
    order = story.order(story.on(EXPLANATION_DUE).serve(notice))
    extension = story.issue(story.draft("extension", notice, due_on=extended_to, reason="到達が遅れたため。"))
    story.on(extended_to + DAY)
    blocks("time-to-explain", order)
    services.serve(extension, by=story.officer, method="post", on=extended_to)
    blocks("time-to-explain", order)
    Letter.objects.filter(pk=extension.letter_id).update(served_on=extended_to - DAY)
    passes(order)


@pytest.mark.slow
def test_a_relapse_after_compliance_takes_a_new_notice(story, blocks, passes):
    order = story.order()
    story.find("compliance", "followed", measure=order.basis)
    story.on(date(2025, 11, 4)).find("compliance", "not_followed", "装置が再び止まっている。", measure=order.basis)
    blocks("notice-served", order)
    story.serve(story.notice(order.basis, due_on=date(2025, 11, 20)))
    story.on(date(2025, 11, 21))
    passes(order)


@pytest.mark.slow
def test_a_notice_is_not_given_on_a_measurement_that_was_voided(story, blocks, officer):
    notice = story.approve(story.notice())
    measurements.void_measurement(notice.basis.cited[0].measurement, by=officer, reason="試料の取り違え")
    blocks("evidence", notice)


@pytest.mark.slow
def test_an_item_that_the_zone_does_not_regulate_is_no_way_round_grace(begin, blocks):
    story = begin(standards=Standards.for_intensity("2.5"))
    regulate(story.facility, in_force_on=APRIL)
    order = story.emergency_order(item="ammonia")
    blocks("standard", order)
    blocks("grace-period", story.revise(order, item="odor-index"))


@pytest.mark.slow
def test_an_emergency_order_cites_no_sample_from_before_its_accident(story, blocks, passes):
    day_before = story.measure()
    order = story.on(story.today + DAY).emergency_order(verdicts=[day_before])
    blocks("since-accident", order)
    passes(story.revise(order, verdicts=[story.measure()]))
