"""What the law does not bar, but an officer has to be told."""

from datetime import date

import pytest
from django.core.exceptions import ValidationError

from apps.enforcement import guards, services
from apps.enforcement.docket import Docket
from apps.enforcement.selectors import appeal_periods
from apps.measurements import services as measurements
from tests.enforcement.factories import DAY, EXPLANATION_DUE

pytestmark = pytest.mark.slow


def cautions(measure):
    docket = Docket(measure.case)
    return " ".join(guards.cautions(docket, docket.own(measure)))


def test_an_order_is_held_back_if_an_explanation_arrives_before_it_is_sent(story):
    notice = story.serve(story.notice())
    order = story.issue(story.order(notice))
    assert (story.next_step(), cautions(order)) == ("serve", "")
    answer = story.receive("answer", notice)
    story.find("answer", "accepted", submission=answer)
    assert story.next_step() == "hold-back"
    assert "Any explanation was considered" in cautions(order)


def test_a_served_order_and_its_referral_say_that_their_measurement_was_voided(story, officer):
    order = story.serve(story.order())
    referral = story.referral(order)
    assert cautions(order) == cautions(referral) == ""
    measurements.void_measurement(order.basis.cited[0].measurement, by=officer, reason="試料の取り違え")
    assert "試料の取り違え" in cautions(order)
    assert "試料の取り違え" in cautions(referral)


@pytest.mark.parametrize(("days", "is_told"), [(6, True), (7, False)])
def test_a_notice_that_left_under_a_week_is_pointed_out_before_the_order(story, days, is_told):
    notice = story.issue(story.notice())
    order = story.order(story.on(EXPLANATION_DUE - days * DAY).serve(notice))
    assert ("reasonable time" in cautions(order)) == is_told


def test_an_operator_left_out_of_a_running_grace_is_pointed_out(begin):
    story = begin(area_in_force=date(2025, 4, 1), since=date(2025, 4, 2))
    assert "runs until 31 Mar 2026" in cautions(story.order())


def test_a_posted_notice_is_served_no_sooner_than_two_weeks_on(story, officer):
    notice = story.issue(story.notice())
    story.on(date(2025, 9, 25))
    with pytest.raises(ValidationError, match="not before 25 Sep"):
        services.serve(notice, by=officer, method="public_notice", on=date(2025, 9, 24))
    assert services.serve(notice, by=officer, method="public_notice").served_on == date(2025, 9, 25)


def test_the_last_days_to_appeal_move_off_closed_days(story):
    """From 3 October 2025, three months end on Saturday 3 January. From the 4th, six end on Saturday 4 April."""
    order = story.issue(story.order())
    order.letter.served_on = date(2025, 10, 3)
    periods = appeal_periods(Docket(story.case), order)
    assert (periods.review, periods.suit) == (date(2026, 1, 5), date(2026, 4, 3))
    order.letter.served_on = date(2025, 10, 4)
    assert appeal_periods(Docket(story.case), order).suit == date(2026, 4, 6)


def test_after_a_review_the_time_to_sue_runs_from_its_decision(story, api, officer):
    order = story.serve(story.order())
    request, url = story.receive("review_request", order), f"/api/v1/measures/{order.pk}/periods/"
    assert api(officer).get(url).json()["suit_until"] is None
    story.on(date(2026, 1, 15)).find("review", "rejected", submission=request)
    assert api(officer).get(url).json()["suit_until"] == "2026-07-15"
