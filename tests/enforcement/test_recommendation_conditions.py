"""Act 8(1) and 8(5). Each condition alone stops the step, and the step goes through once it is met."""

from datetime import date

import pytest
from django.core.exceptions import ValidationError

from apps.cases.models import Case
from apps.enforcement import services
from apps.facilities.models import Facility
from apps.measurements import services as measurements
from apps.measurements.measurers import Measurer
from odorcalc import Standards
from tests.areas.factories import make_designation
from tests.complaints.factories import RESIDENT, make_complaint
from tests.enforcement.factories import DAY, OPENED_ON, RECOMMENDATION_DUE
from tests.facilities.factories import make_operation, make_operator, make_outlet
from tests.measurements.factories import at, make_verdict, regulate

JULY = date(2025, 7, 1)


def change_hands(story, first_day):
    story.facility.operations.update(ended_on=first_day - DAY)
    return make_operation(story.facility, make_operator(story.city, "後継株式会社"), started_on=first_day).operator


@pytest.mark.slow
def test_only_a_business_site_is_recommended_to(story, blocks):
    draft = story.approve(story.recommendation())
    Case.objects.update(source_kind="open_burning")
    blocks("business-site", draft)


@pytest.mark.slow
def test_a_prefecture_cannot_recommend(story, blocks):
    draft = story.approve(story.recommendation())
    story.city.kind = "prefecture"
    story.city.save()
    blocks("authority", draft)


@pytest.mark.slow
def test_no_recommendation_from_the_day_the_area_is_lifted(story, blocks):
    draft = story.approve(story.recommendation())
    make_designation(story.city, in_force_on=JULY)
    assert story.unmet(draft, JULY - DAY) == []
    story.on(JULY)
    blocks("regulated-area", draft)


@pytest.mark.slow
def test_no_recommendation_from_the_day_the_standard_is_eased_past_the_value(story, blocks, passes):
    draft = story.approve(story.recommendation())
    regulate(story.facility, Standards.for_index(17), in_force_on=JULY)
    story.on(JULY)
    blocks("standard-in-force", draft)
    story.on(JULY - DAY)
    passes(draft)


@pytest.mark.slow
def test_a_letter_to_the_last_operator_stops_on_the_day_the_site_changes_hands(story, blocks, passes):
    draft = story.approve(story.recommendation())
    change_hands(story, JULY)
    story.on(JULY)
    blocks("operator", draft)
    story.on(JULY - DAY)
    passes(draft)


@pytest.mark.slow
def test_an_earlier_day_of_issue_does_not_get_round_a_condition(story, officer):
    draft = story.approve(story.recommendation())
    change_hands(story, JULY)
    story.on(JULY)
    with pytest.raises(ValidationError, match="runs the site now"):
        services.issue(draft, by=officer, on=JULY - DAY)


@pytest.mark.parametrize(("took_over_on", "unmet"), [(OPENED_ON, []), (OPENED_ON + DAY, ["own-emission"])])
@pytest.mark.slow
def test_a_predecessors_emission_grounds_nothing(story, blocks, took_over_on, unmet):
    verdict = story.measure()
    change_hands(story, took_over_on)
    draft = story.on(JULY).recommendation(verdicts=[verdict])
    assert story.unmet(draft) == unmet
    if unmet:
        blocks("own-emission", draft)


def test_a_recommendation_needs_a_measurement(story, blocks, passes):
    draft = story.recommendation(verdicts=[])
    blocks("measurement", draft)
    passes(story.revise(draft, verdicts=[story.measure()]))


def test_a_value_at_the_limit_grounds_nothing_and_one_over_it_does(story, blocks, passes):
    draft = story.recommendation(verdicts=[story.measure("12")])
    blocks("verdict-exceeds", draft)
    passes(story.revise(draft, verdicts=[story.on(JULY).measure("13")]))


def test_a_measurement_voided_after_approval_stops_the_issue(story, blocks, officer):
    draft = story.approve(story.recommendation())
    measurements.void_measurement(draft.cited[0].measurement, by=officer, reason="試料の取り違え")
    blocks("verdict-current", draft)


@pytest.mark.slow
def test_a_test_later_than_the_day_after_sampling_grounds_nothing(story, blocks, passes):
    story.on(JULY)
    late = make_verdict(story.case, sampled_at=at(2025, 6, 10, 10), tested_on=date(2025, 6, 12))
    in_time = make_verdict(story.case, sampled_at=at(2025, 6, 10, 11), tested_on=date(2025, 6, 11))
    draft = story.recommendation(verdicts=[in_time, late])
    blocks("verdict-valid", draft)
    passes(story.revise(draft, verdicts=[in_time]))


@pytest.mark.slow
def test_a_measurer_must_be_licensed_on_the_day(story, blocks, passes):
    lapsed = story.measure(measurer=Measurer("臭気 花子", "judge", "1", valid_until=OPENED_ON - DAY))
    draft = story.recommendation(verdicts=[lapsed])
    blocks("verdict-qualified", draft)
    licensed = story.on(JULY).measure(measurer=Measurer("臭気 花子", "judge", "1", valid_until=JULY))
    passes(story.revise(draft, verdicts=[licensed]))


@pytest.mark.slow
def test_a_provisional_limit_grounds_nothing(story, blocks):
    stack = make_outlet(story.facility, height_m=30)
    verdict = story.measure("60", sample={"kind": "outlet", "outlet": stack})
    blocks("verdict-firm", story.recommendation(verdicts=[verdict]))


@pytest.mark.parametrize("result", ["at_risk", "not_harmed"])
def test_only_a_finding_of_actual_harm_will_do(story, blocks, result):
    draft = story.approve(story.recommendation())
    story.find("harm", result)
    blocks("harm", draft)


@pytest.mark.slow
def test_harm_counts_from_the_day_it_was_found(story, blocks, passes):
    draft = story.draft(
        "recommendation", verdicts=[story.measure()], terms="扉を閉めること。", due_on=RECOMMENDATION_DUE
    )
    blocks("harm", draft)
    story.on(JULY).find("harm", "harmed")
    assert story.unmet(draft, JULY - DAY) == ["harm"]
    passes(draft)


@pytest.mark.slow
def test_harm_is_found_afresh_after_a_recommendation_was_complied_with(story):
    first = story.serve(story.recommendation())
    story.on(JULY).find("compliance", "followed", measure=first)
    second = story.draft(
        "recommendation", verdicts=[story.measure()], terms="扉を閉めること。", due_on=RECOMMENDATION_DUE
    )
    assert story.unmet(second) == ["harm"]


def test_a_small_operator_needs_the_note(story, blocks, passes):
    draft = story.approve(story.recommendation())
    story.operator.save_by(None, is_small=True)
    blocks("small-operator", draft)
    passes(story.revise(draft, consideration="期限を長く定めた。"))


@pytest.mark.slow
def test_a_recommendation_cannot_be_issued_on_the_day_of_its_deadline(story, blocks, passes):
    draft = story.approve(story.recommendation())
    story.on(RECOMMENDATION_DUE)
    blocks("deadline", draft)
    story.on(RECOMMENDATION_DUE - DAY)
    passes(draft)


@pytest.mark.slow
def test_a_changed_record_stops_an_approved_text_and_a_new_text_needs_a_new_approval(story, blocks):
    draft = story.approve(story.recommendation())
    story.operator.save_by(None, representative="代表取締役 新任 二郎")
    blocks("text-current", draft)
    revised = story.revise(draft)
    assert (revised.letter.state, story.unmet(revised)) == ("draft", [])
    assert revised.letter.content["addressee"][-1]["ja"] == "代表取締役 新任 二郎"


def test_a_resident_who_complains_after_the_approval_is_still_kept_out(story, blocks):
    draft = story.approve(story.recommendation(facts="綾小路さんの家の前で強くにおう。"))
    make_complaint(story.city, story.case, contact=RESIDENT)
    blocks("no-complainant", draft)


@pytest.mark.slow
def test_a_sampling_point_named_after_a_complainants_house_is_found(story, blocks):
    make_complaint(story.city, story.case, contact=RESIDENT)
    blocks("no-complainant", story.recommendation(verdicts=[story.measure(sample={"point_name": "綾小路宅前"})]))


@pytest.mark.slow
def test_nothing_is_drafted_for_a_site_outside_the_areas_or_with_no_place(story):
    Facility.objects.update(lat=None, lon=None)
    with pytest.raises(ValidationError, match="place is not known"):
        story.demand()
    Facility.objects.update(lat=35, lon=135)
    with pytest.raises(ValidationError, match="outside every regulated area"):
        story.inspection()
    assert story.guidance().letter.state == "draft"
