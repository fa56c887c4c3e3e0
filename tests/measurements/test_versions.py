"""Corrections, and what becomes of the verdicts that stood on what was corrected."""

from datetime import timedelta

import pytest
import time_machine
from django.core.exceptions import PermissionDenied, ValidationError
from django.utils import timezone

from apps.measurements import selectors, services, tasks
from apps.measurements.models import Measurement, Verdict
from apps.measurements.selectors.freshness import samples_to_check
from odorcalc import Standards
from tests.areas.factories import make_local_rule
from tests.core.factories import run_jobs
from tests.facilities.factories import make_facility, make_outlet, place
from tests.measurements.factories import make_measurement, make_verdict, regulate


def correct_standards(zone, standards):
    zone.save_by(None, standards_data=standards.to_json())
    zone.designation.save()


def later(**time):
    return time_machine.travel(timezone.now() + timedelta(**time))


def test_a_correction_is_a_new_version_that_names_the_old_one(case, officer):
    old = make_verdict(case, "17")
    corrected = services.correct_measurement(old.measurement, by=officer, reason="転記の誤り", value="11")
    assert not selectors.can_ground(old)
    run_jobs()
    new = corrected.verdicts.get()
    assert (corrected.replaces, corrected.version, corrected.measurer) == (old.measurement, 2, old.measurement.measurer)
    assert (new.replaces, new.version, new.result) == (old, 2, "complies")
    old = Verdict.objects.get(pk=old.pk)
    assert (old.result, old.value, old.measurement.value, old.latest) == ("exceeds", 17, 17, new)


def test_two_corrections_before_the_worker_runs_still_lead_back_to_the_first_verdict(case, officer):
    first = make_verdict(case, "17")
    second = services.correct_measurement(first.measurement, by=officer, reason="誤り", value="18")
    third = services.correct_measurement(second, by=officer, reason="誤り", value="19")
    run_jobs()
    assert third.verdicts.get().replaces == first


@pytest.mark.parametrize("given", [{"reason": " ", "value": "11"}, {"reason": "同じ", "value": "17"}])
def test_a_correction_needs_a_reason_and_a_change(case, officer, given):
    verdict = make_verdict(case, "17")
    with pytest.raises(ValidationError):
        services.correct_measurement(verdict.measurement, by=officer, **given)
    assert selectors.can_ground(verdict)


def test_an_old_version_cannot_be_corrected_again(case, officer):
    measurement = make_verdict(case).measurement
    services.correct_measurement(measurement, by=officer, reason="誤り", value="18")
    with pytest.raises(ValidationError, match="already been corrected"):
        services.correct_measurement(measurement, by=officer, reason="誤り", value="19")


def test_a_voided_measurement_stays_with_its_reason_and_makes_room_for_the_right_one(case, officer):
    verdict = make_verdict(case)
    services.void_measurement(verdict.measurement, by=officer, reason="別の試料の値")
    assert "別の試料の値" in selectors.grounding_conditions(verdict)[0].detail
    assert not selectors.exceedances(case).exists()
    make_measurement(verdict.measurement.sample, "13")
    assert list(Measurement.objects.values_list("state", flat=True)) == ["void", "current"]


def test_only_the_owners_officers_correct_or_void(case, approver, outsider):
    measurement = make_verdict(case).measurement
    for user in (approver, outsider):
        with pytest.raises(PermissionDenied):
            services.void_measurement(measurement, by=user, reason="誤り")
        with pytest.raises(PermissionDenied):
            services.correct_measurement(measurement, by=user, reason="誤り", value="11")


def test_a_corrected_standard_stops_the_old_verdict_at_once_and_the_sweep_replaces_it(case, zone, officer):
    old = make_verdict(case, "14")
    correct_standards(zone, Standards.for_index(15))
    assert not selectors.can_ground(old)
    tasks.rejudge_stale()
    (new,) = selectors.changed_verdicts(officer)
    assert (new.replaces, new.result, new.limit) == (old, "complies", 15)
    assert [reason["en"] for reason in new.reasons] == ["The standards that apply were corrected or changed."]
    assert Verdict.objects.get(pk=old.pk).standards.boundary_index == 12
    services.acknowledge(new, by=officer)
    assert not selectors.changed_verdicts(officer).exists()


def test_correcting_one_substances_limit_leaves_the_others_verdicts_alone(facility):
    zone = regulate(facility, Standards.for_intensity("2.5"))
    ammonia, toluene = make_verdict(facility, "1.4", "ammonia"), make_verdict(facility, "20", "toluene")
    correct_standards(zone, Standards.parse({"regime": "substances", "boundary_ppm": {"ammonia": 2, "toluene": 10}}))
    assert [verdict.replaces for verdict in services.rejudge_stale()] == [ammonia]
    assert selectors.can_ground(toluene)


def test_a_corrected_outlet_gives_a_new_version(facility, zone, officer):
    """From a diameter of 0.9 m, K is 0.10: 10 log(0.10 × 10²) + 12 = 22."""
    outlet = make_outlet(facility)
    old = make_verdict(facility, "25", sample={"kind": "outlet", "outlet": outlet})
    with later(hours=1):
        assert services.rejudge_stale() == []
    with later(hours=2):
        outlet.save_by(officer, diameter_m=0.9)
        (new,) = services.rejudge_stale()
    assert (old.result, new.result, new.limit, new.is_changed) == ("complies", "exceeds", 22, True)


def test_the_sweep_reads_only_samples_whose_inputs_may_have_changed_and_all_once_a_day(city, facility, zone, officer):
    other = make_facility(city)
    changed, untouched = (make_verdict(each).measurement.sample for each in (facility, other))
    with later(hours=1):
        services.rejudge_stale()
        assert list(samples_to_check(city)) == []
        facility.save_by(officer, **place(5, 5))
        assert list(samples_to_check(city)) == [changed]
    with later(hours=26):
        assert set(samples_to_check(city)) == {changed, untouched}


def test_notes_the_weather_or_a_pin_moved_within_its_zone_make_no_new_version(case, officer):
    verdict = make_verdict(case, sample=place(0, 40))
    services.update_sample(verdict.measurement.sample, by=officer, weather="rain", notes="追記", **place(0, 45))
    run_jobs()
    assert selectors.can_ground(verdict)


def test_a_local_rule_that_turns_out_not_to_have_applied_loses_its_verdict(case, zone):
    rule = make_local_rule(case.organisation)
    sample = make_verdict(case).measurement.sample
    rule.save_by(None, first_day=sample.sampled_on + timedelta(days=1))
    services.rejudge_stale()
    assert [verdict.ordinance for verdict in selectors.current_verdicts(case=case)] == [""]
