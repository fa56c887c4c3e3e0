from datetime import date

import pytest
from django.core.exceptions import PermissionDenied

from apps.licensing.models import Body, Kind
from apps.licensing.selectors.authority import MINISTER, TREASURY, authority
from apps.licensing.selectors.bodies import unreported_sittings
from apps.licensing.services import bodies, results
from tests.licensing.factories import refusal

TODAY = date(2026, 6, 10)
NAME = "一般社団法人 におい協会"


def acting(desk, kind, *days):
    return [authority(desk.office, kind, day).name for day in days]


def test_a_designation_needs_the_right_corporation_six_papers_and_the_standards(desk):
    entries = {"address": "架空県", "representative": "社長", "applied_on": TODAY}
    company = bodies.enter_application(by=desk.minister, name="株式会社", legal_form=Body.Form.OTHER, **entries)
    missing = ["accounts-are-apart", "has-means", "legal-form", "papers", "plan-is-sound"]
    assert refusal(bodies.designate, company, by=desk.minister, first_day=TODAY) == missing
    with pytest.raises(PermissionDenied):
        bodies.designate(desk.candidate_body(), by=desk.clerk, first_day=TODAY)


def test_there_is_one_body_at_a_time(desk):
    desk.body(last_day=date(2028, 2, 29))
    successor = desk.candidate_body("一般財団法人 次の協会", Body.Form.FOUNDATION)
    assert refusal(bodies.designate, successor, by=desk.minister, first_day=date(2028, 2, 29)) == ["first_day"]
    bodies.designate(successor, by=desk.minister, first_day=date(2028, 3, 1))
    days = date(2026, 6, 9), TODAY, date(2028, 2, 29), date(2028, 3, 1)
    assert acting(desk, Kind.EXAMINATION, *days) == [MINISTER, NAME, NAME, successor.name]


def test_the_body_signs_the_licence_and_receives_the_fee_until_it_is_revoked(desk, today_is):
    body = desk.body()
    first = desk.first_licence().copies.get()
    measure = {"by": desk.minister, "on": date(2026, 7, 1), "ground": "fraud", "details": "虚偽の申請"}
    assert refusal(bodies.revoke, body, **measure) == ["heard_on"]
    bodies.revoke(body, heard_on=TODAY, **measure)
    assert acting(desk, Kind.RENEWAL, date(2026, 6, 30), date(2026, 7, 1)) == [NAME, MINISTER]
    today_is(2026, 7, 1)
    second = desk.first_licence().copies.get()
    first.refresh_from_db()
    assert (first.issuer, first.application.bill.payee) == (f"{NAME}\n会長 青山 薫", NAME)
    assert (second.issuer, second.application.bill.payee) == ("環境大臣　大空 太郎", TREASURY)
    assert refusal(desk.pay, first.application, method="stamps") == ["method"]


def test_a_body_may_be_given_the_examining_alone(desk):
    desk.body(keeps_licences=False)
    assert acting(desk, Kind.SMELL_TEST, TODAY) + acting(desk, Kind.FIRST_LICENCE, TODAY) == [NAME, MINISTER]


def test_suspended_work_falls_to_the_minister_for_just_that_time(desk):
    order = {"on": date(2028, 2, 1), "until": date(2028, 2, 29), "ground": "standards", "details": "設備の不備"}
    bodies.suspend(desk.body(), by=desk.minister, heard_on=TODAY, work=Kind.SMELL_TEST, **order)
    days = date(2028, 1, 31), date(2028, 2, 1), date(2028, 2, 29), date(2028, 3, 1)
    assert acting(desk, Kind.SMELL_TEST, *days) == [NAME, MINISTER, MINISTER, NAME]
    assert acting(desk, Kind.EXAMINATION, *days) == [NAME] * 4


def test_published_results_are_reported_once(desk):
    body, venue = desk.body(), desk.venue()
    results.record_result(desk.admit(venue), by=desk.clerk, marks=[80] * 5)
    assert refusal(bodies.report_results, body, by=desk.clerk, sitting=venue.sitting) == ["sitting"]
    sitting = desk.publish(venue.sitting)
    assert list(unreported_sittings(body)) == [sitting]
    bodies.report_results(body, by=desk.clerk, sitting=sitting)
    assert refusal(bodies.report_results, body, by=desk.clerk, sitting=sitting) == ["sitting"]


def test_an_inspector_carries_a_card_that_is_valid_on_the_day(desk, today_is):
    body, holder = desk.body(), {"name": "木村 浩", "post": "係長", "born_on": date(1980, 1, 1)}
    card = bodies.issue_card(by=desk.minister, valid_until=date(2028, 2, 29), **holder)
    today_is(2028, 3, 1)
    inspection = {"by": desk.minister, "card": card, "details": "指摘なし"}
    assert refusal(bodies.record_inspection, body, on=date(2028, 3, 1), **inspection) == ["card"]
    assert (
        bodies.record_inspection(body, on=date(2028, 2, 29), **inspection).inspector == "係長 木村 浩（第2026-0001号）"
    )
