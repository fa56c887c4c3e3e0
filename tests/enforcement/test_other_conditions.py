"""Guidance, Act 9, 20 and 21, referrals, extensions and withdrawals."""

from datetime import date

import pytest

from apps.enforcement.models import InspectorCard, Measure
from apps.letters.models import Letter
from tests.areas.factories import make_designation
from tests.enforcement.factories import DAY, OPENED_ON, RECOMMENDATION_DUE

REPORT_DUE = date(2025, 6, 30)


@pytest.mark.slow
def test_guidance_states_who_is_responsible(story, blocks):
    draft = story.guidance()
    Measure.objects.update(officer=None)
    blocks("stated", draft)


@pytest.mark.parametrize("kind", ["demand", "inspection"])
def test_the_powers_of_article_20_need_a_recorded_need(story, blocks, passes, kind):
    story.card()
    draft = getattr(story, kind)(reason=" ")
    blocks("need", draft)
    passes(story.revise(draft, reason="命令の要否の判断のため。"))


@pytest.mark.slow
def test_a_report_is_demanded_only_in_a_regulated_area_and_ahead_of_its_deadline(story, blocks):
    demand = story.approve(story.demand())
    story.on(REPORT_DUE)
    blocks("deadline", demand)
    make_designation(story.city, in_force_on=REPORT_DUE - DAY)
    story.on(REPORT_DUE - DAY)
    blocks("regulated-area", demand)
    assert story.on(REPORT_DUE - 2 * DAY).unmet(demand) == []


@pytest.mark.parametrize(("field", "off"), [("valid_until", -DAY), ("returned_on", -DAY), ("issued_on", DAY)])
@pytest.mark.slow
def test_the_inspectors_card_must_cover_the_day_of_the_inspection(story, blocks, passes, field, off):
    story.card()
    record = story.inspection()
    story.on(REPORT_DUE)
    InspectorCard.objects.update(**{field: OPENED_ON + off})
    blocks("card", record)
    InspectorCard.objects.update(**{field: OPENED_ON})
    passes(record)


def test_an_inspection_record_needs_the_card_shown_and_a_result(story, blocks, passes):
    story.card()
    record = story.inspection(card_shown=False)
    blocks("card-shown", record)
    blocks("carried-out", story.revise(record, card_shown=True, conduct=""))
    passes(story.revise(record, conduct="carried_out"))


@pytest.mark.slow
def test_a_town_may_ask_under_article_9_but_not_under_21(story, blocks, passes):
    story.city.name = "試験町"
    story.city.save()
    request = story.draft(
        "request", asks="cooperate", addressee="試験県知事", terms="資料の提供", reason="調査のため。"
    )
    blocks("authority", request)
    passes(story.revise(request, asks="designate"))


@pytest.mark.slow
def test_an_order_is_referred_only_once_found_disobeyed_after_its_deadline(story, blocks, passes):
    order = story.serve(story.order())
    referral = story.on(order.due_on).referral(order)
    story.find("compliance", "not_followed", measure=order)
    blocks("offence", referral)
    story.on(order.due_on + DAY).find("compliance", "not_followed", measure=order)
    passes(referral)
    Letter.objects.filter(pk=order.letter_id).update(state="withdrawn")
    assert story.unmet(referral) == ["basis-served"]


@pytest.mark.slow
def test_a_missing_report_is_referred_only_after_its_deadline(story, blocks, passes):
    demand = story.serve(story.demand())
    referral = story.on(REPORT_DUE).referral(demand)
    story.find("compliance", "not_followed", measure=demand)
    blocks("offence", referral)
    story.on(REPORT_DUE + DAY).find("compliance", "not_followed", measure=demand)
    passes(referral)


@pytest.mark.slow
def test_a_report_that_came_is_referred_only_if_found_false(story, blocks, passes):
    demand = story.serve(story.demand())
    story.receive("report", demand)
    referral = story.on(REPORT_DUE + DAY).referral(demand)
    blocks("offence", referral)
    story.find("compliance", "false_report", measure=demand)
    passes(referral)
    Letter.objects.filter(pk=demand.letter_id).update(state="withdrawn")
    assert story.unmet(referral) == ["basis-served"]


@pytest.mark.slow
def test_an_inspection_is_referred_only_if_it_was_hindered(story, blocks, passes):
    story.card()
    blocks("offence", story.referral(story.issue(story.inspection())))
    evaded = story.issue(story.inspection(conduct="evaded", card_shown=False))
    referral = story.referral(evaded)
    Letter.objects.filter(pk=evaded.letter_id).update(state="withdrawn")
    blocks("basis-served", referral)
    Letter.objects.filter(pk=evaded.letter_id).update(state="issued")
    passes(referral)


@pytest.mark.slow
def test_an_extension_lengthens_a_deadline_that_still_matters(story, blocks, passes):
    recommendation = story.serve(story.recommendation())
    extension = story.draft("extension", recommendation, due_on=RECOMMENDATION_DUE, reason="工事の遅れのため。")
    blocks("later", extension)
    passes(story.revise(extension, due_on=RECOMMENDATION_DUE + DAY))
    story.find("compliance", "followed", measure=recommendation)
    assert story.unmet(extension) == ["still-running"]


@pytest.mark.slow
def test_a_measure_that_has_ended_is_not_extended(story, blocks):
    demand = story.serve(story.demand())
    extension = story.approve(story.draft("extension", demand, due_on=RECOMMENDATION_DUE, reason="申出による。"))
    story.receive("report", demand)
    blocks("still-running", extension)


@pytest.mark.slow
def test_neither_a_recommendation_nor_a_notice_is_withdrawn_from_under_an_order(story, blocks, passes):
    notice = story.serve(story.notice())
    order = story.serve(story.order(notice))
    drafts = [story.draft("withdrawal", each, reason="誤りがあったため。") for each in (notice, order.basis)]
    for draft in drafts:
        blocks("nothing-rests-on-it", draft)
    story.issue(story.draft("withdrawal", order, reason="誤りがあったため。"))
    for draft in drafts:
        passes(draft)
