from datetime import date

import pytest
import time_machine
from django.core.exceptions import PermissionDenied, ValidationError

from apps.cases import selectors, services
from apps.cases.models import Case, Visit
from apps.core.roles import Role
from odorcalc.text import text
from tests.cases.factories import make_case
from tests.core.factories import make_user
from tests.facilities.factories import make_facility

FRIDAY = date(2026, 7, 17)


@pytest.fixture(autouse=True)
def _on_a_friday():
    with time_machine.travel("2026-07-17 10:00 +09:00"):
        yield


@pytest.fixture
def case(city, officer):
    return make_case(city, by=officer, title="側溝のにおい", lat=36.1, lon=140.0)


def lines(case):
    return [entry.summary["en"] for entry in selectors.timeline(case)]


def test_a_first_response_is_due_in_three_working_days_and_a_visit_meets_it(case, officer):
    # Monday the 20th is Marine Day.
    assert case.deadlines.get().due_on == date(2026, 7, 23)
    services.record_visit(case, by=officer, intensity=3)
    assert case.deadlines.get().met_on == FRIDAY


def test_a_case_about_a_facility_is_about_a_business_site(city, officer):
    facility = make_facility(city, "見本工場")
    case = make_case(city, facility, by=officer)
    assert (case.number, case.title, case.site) == ("2026-0001", "見本工場", facility)


def test_open_burning_at_a_facility_is_no_site_to_measure(city, officer):
    assert make_case(city, make_facility(city), by=officer, source_kind="open_burning").site is None
    with pytest.raises(ValidationError, match="no facility"):
        make_case(city, make_facility(city), by=officer, source_kind="daily_life")


def test_the_queue_has_overdue_work_first(city, officer, case):
    visited = make_case(city, by=officer, opened_on=date(2026, 1, 5))
    services.record_visit(visited, by=officer)
    late = make_case(city, by=officer, opened_on=date(2026, 7, 9))
    assert list(selectors.queue(officer)) == [late, case, visited]
    counted = selectors.counted_down(selectors.pending_deadlines(city), city)
    assert [str(countdown) for _, countdown in counted] == ["3 working days late", "3 working days left"]


def test_a_merge_shows_both_timelines_and_can_be_undone(city, officer, case):
    other = make_case(city, by=officer)
    services.add_note(other, by=officer, about="call_other", body="県に照会")
    services.merge(other, into=case, by=officer)
    assert (other.current, "A call with someone else" in lines(case)) == (case, True)

    services.undo_merge(other, by=officer)
    assert (other.is_open, other.current, "A call with someone else" in lines(case)) == (True, other, False)


def test_merges_make_no_circle_and_join_no_two_facilities(city, officer, case):
    other = make_case(city, by=officer)
    services.merge(other, into=case, by=officer)
    with pytest.raises(ValidationError, match="not open"):
        services.merge(case, into=other, by=officer)
    first, second = (make_case(city, make_facility(city, name), by=officer) for name in "甲乙")
    with pytest.raises(ValidationError, match="about 甲"):
        services.merge(first, into=second, by=officer)


def test_a_hold_keeps_a_case_open_and_its_source_as_it_is(city, officer, case):
    services.hold(case, "order", text("命令", "An order is running"))
    steps = [
        lambda: services.close(case, by=officer, outcome="improved"),
        lambda: services.transfer(case, by=officer, office="県", note="x"),
        lambda: services.merge(case, into=make_case(city), by=officer),
        lambda: services.change_case(case, by=officer, source_kind="waterway"),
    ]
    for step in steps:
        with pytest.raises(ValidationError, match="An order is running"):
            step()
    services.release(case, "order")
    assert services.close(case, by=officer, outcome="improved").source_kind == "unknown"


@pytest.mark.parametrize("day", [date(2026, 7, 16), date(2026, 7, 18)])
def test_a_case_cannot_end_before_it_began_or_in_the_future(case, officer, day):
    with pytest.raises(ValidationError, match="Choose a day"):
        services.close(case, by=officer, outcome="improved", ended_on=day)


def test_reopening_clears_the_outcome_and_expects_a_response(case, officer, intake):
    services.record_visit(case, by=officer)
    services.close(case, by=officer, outcome="improved")
    services.reopen(case, by=intake, reason="再発")
    assert (case.state, case.outcome, case.ended_on, case.deadlines.get().met_on) == ("open", "", None, None)


def test_a_transfer_gives_the_other_city_a_case_of_its_own(case, officer, outsider):
    services.add_note(case, by=officer, about="note", body="内部のメモ")
    services.transfer(case, by=officer, recipient=outsider.organisation, note="発生源は貴市内")
    received = Case.objects.visible_to(outsider).get()
    assert (case.state, received.point, received.assignee) == ("transferred", (36.1, 140.0), None)
    assert [entry.body for entry in selectors.timeline(received)] == ["発生源は貴市内"]


def test_handing_over_moves_open_cases_to_an_officer(city, case, officer, approver, intake):
    closed = services.close(make_case(city, by=officer), by=officer, outcome="improved")
    successor = make_user(city, Role.OFFICER)
    with pytest.raises(ValidationError, match="officer's role"):
        services.hand_over(by=approver, leaving=officer, assignee=intake)
    with pytest.raises(PermissionDenied):
        services.hand_over(by=intake, leaving=officer, assignee=successor)
    assert services.hand_over(by=approver, leaving=officer, assignee=successor) == 1
    assert dict(Case.objects.values_list("pk", "assignee")) == {case.pk: successor.pk, closed.pk: officer.pk}


def test_nearby_cases_come_nearest_first(city, officer, case):
    near = make_case(city, make_facility(city, lat=36.1, lon=140.005), by=officer)
    make_case(city, by=officer, lat=36.1, lon=140.02)
    assert selectors.open_cases_near(officer, (36.1, 140.004)) == [(near, 90), (case, 359)]


def test_redacting_reaches_earlier_versions(case, officer):
    visit = services.record_visit(case, by=officer, spoke_to="鈴木　花子さん")
    services.correct_visit(visit, by=officer, spoke_to="申立人")
    services.change_case(case, by=officer, title="鈴木花子宅の前")
    services.add_note(case, by=officer, about="note", body="鈴木 花子さんに連絡")
    services.redact(case, ["鈴木 花子"])
    stored = [*Visit.history.values(), *Case.history.values(), *Case.objects.values(), *case.entries.values()]
    assert "花子" not in str(stored)
    assert case.entries.get(kind="note").body == "■■■さんに連絡"
