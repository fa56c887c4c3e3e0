"""What each paper has to state."""

from datetime import date

import pytest
from django.urls import reverse

from apps.letters.content import japanese_words
from apps.measurements import services as measurements
from tests.enforcement.factories import DAY
from tests.letters.reading import text_of

APPEAL = [
    "3か月以内",
    "試験市長に対して審査請求",
    "6か月以内",
    "試験市を被告として",
    "1年を経過",
    "裁決があったことを知った日",
]


def lacking(measure, *wanted):
    measure.letter.refresh_from_db()
    said = "".join(japanese_words(measure.letter.content))
    assert "未記録" not in said
    return [words for words in wanted if words not in said]


def test_guidance_says_that_it_is_voluntary_and_threatens_nothing(story, officer):
    guidance = story.guidance()
    assert lacking(guidance, "任意の協力", "生活環境の保全のため", "扉を閉める", officer.name, "罰") == ["罰"]


def test_a_demand_and_an_inspection_record_state_article_20_and_its_penalty(story):
    card = story.card()
    assert lacking(story.demand(), "第20条第1項", "施設の運用の状況", "令和7年6月30日", "第28条", "30万円以下") == []
    assert lacking(story.inspection(), "第20条第1項", card.number, "犯罪捜査", "第28条", "装置は停止") == []


@pytest.mark.slow
def test_each_paper_from_the_recommendation_to_the_referral_states_what_its_article_asks(story):
    notice = story.serve(story.notice())
    story.find("answer", "stands", "資金難は理由にならない。", submission=story.receive("answer", notice))
    order = story.serve(story.order(notice))
    story.on(order.due_on + DAY).find("compliance", "not_followed", measure=order)
    facts = ["規制基準", "17", "12", "脱臭装置を設置すること。", "令和7年9月10日"]

    # A recommendation is no disposition: it has no penalty and no appeal, and falls under the local ordinance.
    never = ["罰", "審査請求", "行政手続法"]
    assert lacking(order.basis, *facts, "第8条第1項", "5世帯", "中止", *never) == never
    assert lacking(notice, *facts, "第8条第2項", "従っていない", "弁明書の提出先", "令和7年9月30日") == []
    penalty = ["第24条", "1年以下の拘禁刑又は100万円以下の罰金"]
    assert lacking(order, *facts, "試環第1号", "試環第2号", "資金難", "令和8年12月25日", *penalty, *APPEAL) == []
    assert lacking(story.referral(order), "第24条", "第239条第2項", "試環第3号", order.letter.pdf.sha256) == []


@pytest.mark.slow
def test_the_reasons_tell_of_an_extension_and_drop_a_later_measurement_that_was_voided(story, officer):
    recommendation = story.serve(story.recommendation())
    story.serve(story.draft("extension", recommendation, due_on=date(2025, 9, 12), reason="工事の遅れのため。"))
    again = story.on(date(2025, 9, 16)).measure("19")
    story.find("compliance", "not_followed", measure=recommendation, verdicts=[again])
    notice = story.notice(recommendation)
    assert (
        lacking(notice, "令和7年9月10日までに", "試環第2号により、この期限を令和7年9月12日まで", "勧告後の測定") == []
    )
    measurements.void_measurement(again.measurement, by=officer, reason="試料の取り違え")
    assert lacking(story.revise(notice), "勧告後の測定") == ["勧告後の測定"]


def test_an_emergency_order_states_its_urgency_its_own_penalty_and_how_to_appeal(story):
    penalty = ["第27条", "6月以下の拘禁刑又は50万円以下の罰金"]
    wanted = ["第10条第3項", "第1種区域の規制基準", "第13条第2項第1号", "漏出が続いている", "直ちに", *penalty, *APPEAL]
    assert lacking(story.emergency_order(), *wanted) == []


@pytest.mark.slow
def test_an_inspectors_card_is_printed_with_its_holder_and_the_articles(story, pages, administrator, officer):
    card = story.card(valid_until=date(2028, 3, 31))
    printed = text_of(pages(administrator).get(reverse("enforcement:card_pdf", args=[card.pk])).content)
    for words in ("".join(officer.name.split()), card.number, "令和10年3月31日", "第20条"):
        assert words in printed


@pytest.mark.slow
def test_a_referral_tells_one_days_steps_in_their_order(story):
    order = story.serve(story.order())
    story.on(order.due_on + DAY).find("compliance", "not_followed", measure=order)
    [table, *_] = story.referral(order).letter.content["annexes"][0]["blocks"]
    told = [what["ja"] for _day, what in table["rows"]]
    assert told[:5] == [
        "生活環境への影響：住民の生活環境が損なわれている",
        "改善勧告 試環第1号",
        "改善勧告 試環第1号 の到達",
        "履行確認：履行されていない",
        "弁明の機会の付与 試環第2号",
    ]
