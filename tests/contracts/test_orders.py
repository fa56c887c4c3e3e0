from datetime import date

import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from apps.cases import services as cases
from apps.contracts import monitoring
from apps.contracts.checking import check
from apps.contracts.models import Work
from apps.contracts.services import contractors, deliveries, orders, panel_tests
from apps.contracts.services.monitoring import save_point
from apps.core.models import Mail
from apps.measurements.models import Measurement
from tests.complaints.factories import RESIDENT, make_complaint
from tests.contracts.factories import (
    accept,
    deliver,
    make_contractor,
    place,
    refusal,
    row,
    scan,
    sign_in,
    upload,
)
from tests.measurements.factories import at, make_sample, make_verdict
from tests.panels.factories import make_panel, play


@pytest.fixture
def order(contract, analyst, case, clock):
    """Placed on 1 June for the 10th. It is now the 12th."""
    placed = place(contract, case, kinds=["boundary", "effluent"])
    clock(6, 12)
    return placed


@pytest.mark.parametrize(
    ("given", "field", "reason"),
    [
        ({"planned_on": date(2027, 4, 1), "due_on": date(2027, 4, 9)}, "term", "to 31 Mar 2027"),
        ({"due_on": date(2027, 4, 1)}, "term", "to 31 Mar 2027"),
        ({"quantities": {1: 5}}, "amount", "comes to ¥220,027, and ¥220,022 is left"),
        ({"quantities": {2: 1}}, "quantities", "for this measurement"),
        ({"quantities": {3: 1}}, "quantities", "at least one measurement"),
        ({"planned_on": date(2026, 5, 31)}, "planned_on", "has passed"),
        ({"due_on": date(2026, 6, 9)}, "due_on", "before the sampling"),
    ],
)
def test_an_order_outside_its_contract_is_refused_with_the_reason(contract, case, given, field, reason):
    with pytest.raises(ValidationError) as raised:
        place(contract, case, **given)
    assert (raised.value.message_dict.keys(), reason in refusal(raised)) == ({field}, True), refusal(raised)


def test_a_cancelled_order_frees_its_money_and_its_case(officer, contract, case):
    order = place(contract, case, quantities={1: 4})
    with pytest.raises(ValidationError, match="is left"):
        place(contract, case)
    with pytest.raises(ValidationError, match="is open"):
        cases.close(case, by=officer, outcome="improved")
    orders.cancel_order(order, by=officer, reason="操業停止")
    assert (case.holds.count(), place(contract, case).number) == (0, "2026-0002")


def test_nothing_that_a_contractor_reads_may_name_a_complainant(officer, contract, case):
    make_complaint(case.organisation, case, contact=RESIDENT)
    with pytest.raises(ValidationError) as raised:
        place(contract, case, instructions="綾小路さん宅の前で採取")
    assert raised.value.message_dict.keys() == {"instructions"}
    with pytest.raises(ValidationError, match="complainant"):
        orders.cancel_order(place(contract, case), by=officer, reason="09012345678 から連絡あり")


def test_results_reach_the_case_only_when_they_are_accepted(officer, analyst, case, order):
    first = deliver(order, analyst, row(value="81"))
    assert Mail.objects.filter(recipient=officer.email).count() == 1
    deliveries.send_back(first, by=officer, reason="値の転記を確認")
    with pytest.raises(ValidationError):
        deliveries.accept(first, by=officer)
    second = deliver(order, analyst, certificate=scan("証明書.pdf"))
    with pytest.raises(PermissionDenied):
        deliveries.accept(second, by=analyst)
    assert not Measurement.objects.exists()

    deliveries.accept(second, by=officer, quantities={1: 2, 3: 1})
    measurement = Measurement.objects.get(sample__case=case)
    assert (measurement.value, measurement.verdicts.get().result) == (18, "exceeds")
    assert measurement.sample.source_file.sha256 == second.file.sha256
    assert measurement.sample.files.get().attachment.name == "証明書.pdf"
    assert (second.order.state, second.order.price.total, case.holds.count()) == ("accepted", 99_011, 0)
    with pytest.raises(ValidationError, match="takes no results"):
        upload(order, analyst)


def test_an_acceptance_past_the_amount_stores_nothing(officer, analyst, order):
    with pytest.raises(ValidationError, match="is left"):
        deliveries.accept(deliver(order, analyst), by=officer, quantities={1: 6})
    assert not Measurement.objects.exists()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("bad", "reason"),
    [
        (row(point="南側", order="2026-0099"), "is for order 2026-0099"),
        (row(point="南側", site="別の工場"), "but the row says “別の工場”"),
        (row("アンモニア", "1", "ppm"), "Take this row out"),
        (row(kind="気体排出口"), "Take this row out"),
        (row(day="5/29"), "before the order"),
        (row(day="6/13"), "in the future"),
        (row(point="南側", value="強い"), "強い"),
    ],
)
def test_a_sheet_with_a_row_that_is_not_this_orders_is_not_delivered(analyst, order, bad, reason):
    with pytest.raises(ValidationError) as raised:
        deliver(order, analyst, row(order=order.number), bad)
    assert reason in refusal(raised)
    order.refresh_from_db()
    assert order.state == "ordered"


@pytest.mark.slow
def test_a_stored_result_is_neither_replaced_nor_shown(analyst, case, order, pages):
    make_verdict(case, "27", sampled_at=at(2026, 6, 10, 10, 30))
    delivery = upload(order, analyst)
    shown = pages(analyst).get(delivery.get_absolute_url()).text
    assert ("already on record" in shown, "Stored value" in shown, check(delivery).is_whole) == (True, False, False)


@pytest.mark.slow
def test_a_contractor_analyses_a_sample_that_staff_took(case, order):
    sample = make_sample(case, sampled_at=at(2026, 6, 10, 10, 30))
    assert accept(order).sample == sample


def test_results_for_another_contractors_order_are_refused(officer, administrator, contractor, analyst, order, api):
    rival = sign_in(make_contractor(officer, "company", name="他社"))
    with pytest.raises(PermissionDenied):
        upload(order, rival)
    assert api(rival).post(f"/api/v1/contractor-orders/{order.pk}/upload/").status_code == 404
    draft = upload(order, analyst)
    assert [api(user).get(f"/api/v1/deliveries/{draft.pk}/").status_code for user in (analyst, rival, officer)] == [
        200,
        404,
        404,
    ]
    contractors.grant_sign_in(contractor, None, by=administrator)
    assert api(analyst).get("/api/v1/contractor-orders/").data["count"] == 0


def test_a_contractor_fixes_the_day_but_cannot_move_the_deadline(officer, analyst, case, order):
    with pytest.raises(PermissionDenied):
        orders.schedule(order, by=analyst, planned_on=date(2026, 6, 15), due_on=date(2026, 7, 1))
    with pytest.raises(ValidationError, match="after the results are due"):
        orders.schedule(order, by=analyst, planned_on=date(2026, 6, 25))
    orders.schedule(order, by=officer, planned_on=date(2026, 6, 25), due_on=date(2026, 7, 1))
    assert case.deadlines.get(key=f"work-order:{order.pk}").due_on == date(2026, 7, 1)


@pytest.mark.slow
def test_a_contractors_panel_tests_become_measurements_with_their_answers(officer, analyst, order, pages):
    panel = make_panel(analyst)

    def run(kind, sets, duration_s):
        sample = {"kind": kind, "point_name": "北側", "sampled_at": at(2026, 6, 11, 16), "duration_s": duration_s}
        given = {"tested_on": date(2026, 6, 12), "first_dilution": 10, "panelists": panel, "judge": order.judge}
        return play(panel_tests.start_test(order, by=analyst, **sample, **given), analyst, sets)

    # 14 of 18 at dilution 10, then 7 of 18: 10 + 10 × (0.778 − 0.58) / (0.778 − 0.389) = 15.1.
    air = run("boundary", "oooooo oooooo ooxxxx oooooo oxxxxx xxxxxx", 20)
    # All six miss at 100, so each threshold is the mean log of 30 and 100: 17.4.
    water = run("effluent", "oooooo oooooo xxxxxx", None)
    assert '<p class="figure">15</p>' in pages(analyst).get(air.get_absolute_url()).text
    assert pages(officer).get(air.get_absolute_url()).status_code == 404

    sent = pages(analyst).post(f"/work-orders/{order.pk}/panel-tests/deliver/", {"tests": [air.pk, water.pk]})
    delivery = order.deliveries.get()
    assert sent["Location"] == delivery.get_absolute_url()
    deliveries.accept(deliveries.deliver(delivery, by=analyst), by=officer)
    stored = Measurement.objects.order_by("sample__kind")
    assert [(each.value, each.is_reported, len(each.panel)) for each in stored] == [(15, False, 6), (17, False, 6)]
    assert (stored[0].sample.duration_s, stored[0].panel[0]["age"], stored[0].verdicts.get().is_valid) == (20, 36, True)


@pytest.mark.slow
def test_the_monitoring_plan_says_what_is_due_and_sums_up_the_year(city, officer, contract, case, clock, pages):
    point = save_point(by=officer, facility=case.facility, name="東側", times_a_year=4, first_day=date(2026, 4, 1))

    def statuses():
        return [period.status for period in monitoring.plan_for(city, 2026)[0].periods]

    assert statuses() == ["due", "later", "later", "later"]
    order = place(contract, point=point)
    assert statuses()[0] == "ordered"
    clock(6, 12)
    accept(order)
    clock(1, 5, 2027)
    make_verdict(case.facility, "11", sample={"point_name": "東 側"}, sampled_at=at(2026, 12, 31, 23))
    assert statuses() == ["done", "missed", "done", "due"]
    exported = pages(officer).get("/contracts/monitoring/?year=2026&export=csv").content.decode().splitlines()
    assert exported[1:] == ["みなと水産,東側,Odor index and emission rate,4,2,2,1,18", "Total,,,4,2,2,1,"]
    with pytest.raises(ValidationError, match="what the plan says"):
        place(contract, point=point, work=Work.SUBSTANCES)
