from datetime import date

import pytest
from django.core.exceptions import ValidationError

from apps.contracts import guards, tasks
from apps.contracts.models import Flag, Work
from apps.contracts.qualifying import assess
from apps.contracts.services import contractors, deliveries, orders, review
from apps.core.conditions import unmet
from apps.core.models import Mail
from apps.licensing.models import Licence, Term
from apps.measurements.measurers import Measurer, Qualification
from apps.measurements.selectors import grounding_conditions
from tests.contracts.factories import (
    INDEX_ONLY,
    accept,
    add_credential,
    conclude,
    deliver,
    make_contract,
    make_contractor,
    place,
    refusal,
    row,
)
from tests.licensing.factories import make_licence, make_office
from tests.measurements.factories import at, make_verdict

DAY = date(2026, 6, 10)
MEASUREMENTS = {
    "index": (Work.ODOR_INDEX, "boundary"),
    "emission rate": (Work.ODOR_INDEX, "outlet"),
    "index of effluent": (Work.ODOR_INDEX, "effluent"),
    "air": (Work.SUBSTANCES, "boundary"),
    "gas": (Work.SUBSTANCES, "outlet"),
    "water": (Work.SUBSTANCES, "effluent"),
}
BY_NOSE = {"index", "emission rate", "index of effluent"}


def unmet_by(measurement):
    return unmet(grounding_conditions(measurement.latest.verdicts.current().statutory().get()))


# Act 12 and Ordinance 8.
@pytest.mark.parametrize(
    ("kind", "holds", "may_measure"),
    [
        ("public-body", [], set(MEASUREMENTS)),
        ("agency", [], {"air", "gas", "water"}),
        ("agency", ["licence"], set(MEASUREMENTS)),
        ("registered", [], set()),
        ("registered", ["air"], {"air", "gas"}),
        ("registered", ["water"], {"water"}),
        ("registered", ["air", "water", "licence"], set(MEASUREMENTS)),
        ("judge", ["licence"], BY_NOSE),
        ("judge", [], set()),
        ("company", ["licence"], BY_NOSE),
        ("company", [], set()),
    ],
)
def test_each_kind_of_contractor_against_each_kind_of_measurement(officer, kind, holds, may_measure):
    contractor = make_contractor(officer, kind, *holds)
    found = {name: assess(contractor, work, [of], DAY, DAY) for name, (work, of) in MEASUREMENTS.items()}
    assert {name for name, finding in found.items() if not finding.why_not} == may_measure


def test_a_licence_holds_on_its_last_day_and_not_after(officer):
    contractor = make_contractor(officer, "judge")
    add_credential(contractor, officer, "licence", valid_until=DAY)
    assert not assess(contractor, Work.ODOR_INDEX, ["boundary"], DAY, DAY).why_not
    assert assess(contractor, Work.ODOR_INDEX, ["boundary"], DAY, date(2026, 6, 11)).why_not


def test_a_registration_with_no_end_has_no_last_day(officer, contract):
    with pytest.raises(ValidationError, match="Check the year"):
        add_credential(contract.contractor, officer, "water", valid_until=date.max)
    add_credential(contract.contractor, officer, "water", valid_until=None)
    assert not assess(contract.contractor, Work.SUBSTANCES, ["effluent"], DAY, DAY).why_not


def test_without_a_register_a_licence_needs_its_copy_and_its_term(officer):
    with pytest.raises(ValidationError) as raised:
        add_credential(make_contractor(officer, "company"), officer, "licence", file=None, valid_until=None)
    assert raised.value.message_dict.keys() == {"file", "valid_until"}


def test_the_register_outranks_a_recorded_copy(officer, contractor):
    make_licence(make_office(), "第1234号", "香川 京子", expires_on=date(2026, 6, 9))
    assert "ended on" in assess(contractor, Work.ODOR_INDEX, ["boundary"], DAY, DAY).why_not["en"]
    with pytest.raises(ValidationError, match="no such number under this name"):
        add_credential(contractor, officer, "licence", judge="別人 太郎")


def test_a_renewal_in_the_register_carries_a_test_over_the_old_term(contractor):
    licence = make_licence(office := make_office(), expires_on=DAY)
    Term.objects.create(organisation=office, licence=licence, first_day=date(2026, 6, 11), last_day=date(2031, 6, 10))
    Licence.objects.update(expires_on=date(2031, 6, 10))
    assert not assess(contractor, Work.ODOR_INDEX, ["boundary"], DAY, date(2026, 6, 11)).why_not


def test_an_individual_cannot_have_another_judge_measure(officer):
    contractor = make_contractor(officer, "judge", "licence")
    with pytest.raises(ValidationError, match="measures in person"):
        add_credential(contractor, officer, "licence", judge="森 修一", number="99")


def test_only_those_who_qualify_on_that_day_are_offered(city, officer, contract, case):
    judge = make_contractor(officer, "judge", name="森 修一")
    add_credential(judge, officer, "licence", judge="森 修一", valid_until=DAY)
    short = conclude(make_contract(officer, judge, INDEX_ONLY))

    def offered(work, kind, day):
        return {each.contract for each in guards.offers(city, work, [kind], day) if not each.why_not}

    assert offered(Work.ODOR_INDEX, "boundary", DAY) == {contract, short}
    assert offered(Work.ODOR_INDEX, "boundary", date(2026, 6, 11)) == {contract}
    assert offered(Work.SUBSTANCES, "boundary", DAY) == {contract}
    assert offered(Work.SUBSTANCES, "effluent", DAY) == set()
    with pytest.raises(ValidationError) as raised:
        place(short, case, planned_on=date(2026, 6, 11))
    assert raised.value.message_dict.keys() == {"qualified"}


def test_a_licence_that_expires_between_the_order_and_the_test_grounds_nothing(officer, contract, analyst, case, clock):
    make_licence(make_office(), expires_on=DAY)
    order = place(contract, case)
    with pytest.raises(ValidationError, match="ended on 10 Jun 2026"):
        orders.schedule(order, by=analyst, planned_on=date(2026, 6, 11))
    clock(6, 11)
    tasks.daily()
    assert {(flag.subject, flag.officer) for flag in Flag.objects.all()} == {(contract, officer), (order, officer)}

    with pytest.raises(ValidationError, match="Give the day of the test"):
        deliver(order, analyst, row())
    delivery = deliver(order, analyst, row(tested="6/11"))
    with pytest.raises(ValidationError) as raised:
        deliveries.accept(delivery, by=officer)
    assert "before the measurement was done" in refusal(raised)
    measurement = deliveries.accept(delivery, by=officer, despite_qualification=True).upload.measurements.get()
    assert (measurement.judge, measurement.qualified_until) == ("香川 京子", DAY)
    assert unmet_by(measurement) == ["qualified"]


def test_a_measurement_says_who_measured_and_why_they_qualified(officer, contract, case, clock, pages):
    order = place(contract, case)
    clock(6, 12)
    measurement = accept(order)
    assert unmet_by(measurement) == []
    shown = pages(officer).get(measurement.get_absolute_url(), follow=True).text
    for words in ("試験分析センター", "香川 京子", "1234", "The recorded term covers the sampling and the test."):
        assert words in shown
    assert order.number in pages(officer).get(f"/measurements/{measurement.pk}/work-order/").text


def test_a_registration_found_to_have_ended_takes_the_ground_from_past_results(officer, contract, case, clock):
    order = place(contract, case, work=Work.SUBSTANCES)
    clock(6, 20)
    measurement = accept(order, row("アンモニア", "3", "ppm"))
    registration = contract.contractor.credentials.get(kind="air")
    contractors.save_credential(contract.contractor, registration, by=officer, ended_on=date(2026, 6, 5))
    measurement.refresh_from_db()
    corrected = measurement.latest
    assert (corrected.version, corrected.value, corrected.recorded_by) == (2, 3, None)
    assert "qualified" in unmet_by(measurement)
    assert {flag.subject for flag in Flag.objects.all()} == {contract, corrected}
    assert Mail.objects.filter(recipient=officer.email).count() == 1

    contractors.save_credential(contract.contractor, registration, by=officer, ended_on=None)
    corrected.refresh_from_db()
    assert "qualified" not in unmet_by(corrected)


def test_a_revocation_flags_earlier_measurements_once_and_leaves_them_standing(city, officer, contract, case, clock):
    make_licence(make_office())
    done, waiting = place(contract, case), place(contract, case, planned_on=date(2026, 6, 22))
    clock(6, 15)
    measurement = accept(done)
    assert review.review(city) == []
    Licence.objects.update(ended_on=date(2026, 6, 15), ending="revoked")
    assert {flag.subject for flag in review.review(city)} == {contract, waiting, measurement}
    assert review.review(city) == []
    assert unmet_by(measurement) == []
    assert case.entries.filter(summary__en__icontains="was revoked later").count() == 1


def test_a_licence_that_will_lapse_within_the_contract_is_flagged_sixty_days_ahead(city, contract, clock):
    make_licence(make_office(), expires_on=date(2026, 8, 1))
    assert review.review(city) == []
    clock(6, 2)
    assert ["Ask for its renewal" in flag.summary["en"] for flag in review.review(city)] == [True]


def test_a_result_that_staff_typed_is_checked_against_the_register_too(city, officer, case):
    make_licence(make_office(), revoked_on=date(2026, 5, 1))
    measurer = Measurer("香川臭気事務所", Qualification.JUDGE, "1234", "香川 京子")
    measurement = make_verdict(case, measurer=measurer, sampled_at=at(2026, 5, 20, 10)).measurement
    assert unmet_by(measurement) == []
    (flag,) = review.review(city)
    measurement.refresh_from_db()
    assert (flag.officer, unmet_by(measurement)) == (officer, ["qualified"])
