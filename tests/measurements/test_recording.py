from datetime import date, timedelta
from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from apps.measurements import selectors, services
from apps.measurements.models import Measurement, Sample
from odorcalc import Refusal, Standards
from tests.cases.factories import make_case
from tests.facilities.factories import make_drain, make_facility, make_outlet
from tests.measurements.factories import (
    SAMPLED_AT,
    at,
    bag_answers,
    make_measurement,
    make_sample,
    make_verdict,
    regulate,
)

# At 0 °C and 1 atm, so 10 L of gas is 10 L: toluene's ppm is a tenth of its µL.
TOLUENE = {"substance": "toluene", "unit": "uL", "gas_volume_l": 10, "temperature_c": 0, "pressure_kpa": 101.3}
LINE = [{"amount": amount, "response": 10 * amount} for amount in (50, 100, 200)]


def refused_field(call, *args, **given):
    with pytest.raises((ValidationError, Refusal)) as refusal:
        call(*args, **given)
    return refusal.value.field if refusal.type is Refusal else next(iter(refusal.value.message_dict))


def test_an_impossible_sample_is_refused_by_its_field(city, facility):
    other = make_facility(city, "別の工場")
    refusals = [
        ("sampled_at", {"sampled_at": timezone.now() + timedelta(days=1)}),
        ("sampled_at", {"sampled_at": at(1925, 6, 10)}),
        ("lat", {"lat": 36.0}),
        ("kind", {"kind": "air"}),
        ("case", {"case": make_case(city, facility=other)}),
        ("drain", {"drain": make_drain(facility)}),
        ("outlet", {"kind": "outlet", "outlet": make_outlet(other)}),
        ("outlet", {"kind": "outlet", "outlet": make_outlet(facility, ended_on=date(2025, 6, 9))}),
        ("outlet_conditions.temperature_k", {"kind": "outlet", "outlet_conditions": {"temperature_k": 27}}),
        ("outlet_conditions", {"kind": "outlet", "outlet_conditions": {"f_max": 0.001}}),
        ("effluent_flow_m3_s", {"kind": "effluent", "effluent_flow_m3_s": "0"}),
    ]
    assert [refused_field(make_sample, facility, **given) for _field, given in refusals] == [f for f, _ in refusals]
    assert not Sample.objects.exists()


def test_an_impossible_result_is_refused_by_its_field(facility):
    sample = make_sample(facility)
    refusals = [
        ("value", {"value": "12.5"}),
        ("value", {"value": "NaN"}),
        ("value", {"value": None}),
        ("unit", {"item": "ammonia", "unit": "mg/L"}),
        ("tested_on", {"tested_on": date(2025, 6, 9)}),
        ("tested_on", {"tested_on": date(2025, 6, 11), "raw": bag_answers()}),
        ("raw.rounds", {"raw": bag_answers() | {"rounds": bag_answers()["rounds"][:1]}}),
        ("panel", {"raw": bag_answers(), "panel": [{"name": "A", "age": 30}]}),
        ("calculation", {"raw": bag_answers(), "calculation": "threshold-odor-index"}),
        ("item", {"item": "xylene", "raw": TOLUENE | {"amount": 1}}),
        ("ph", {"ph": 3.5}),
    ]
    assert [refused_field(make_measurement, sample, **given) for _field, given in refusals] == [f for f, _ in refusals]
    assert not Measurement.objects.exists()


def test_a_sample_has_one_result_for_each_item(facility):
    sample = make_sample(facility)
    make_measurement(sample)
    assert refused_field(make_measurement, sample) == "item"


def test_nothing_is_recorded_on_another_municipalitys_facility(facility, outsider):
    with pytest.raises(PermissionDenied):
        services.record_sample(facility, by=outsider, kind="boundary", sampled_at=SAMPLED_AT)


def test_an_index_is_worked_out_from_the_panels_answers(facility):
    measurement = make_measurement(make_sample(facility), None, raw=bag_answers())
    assert (measurement.value, measurement.panel_size, measurement.tested_on) == (15, 6, date(2025, 6, 10))


class TestAnInstrumentalResult:
    @pytest.fixture
    def toluene(self, facility):
        regulate(facility, Standards.for_intensity("2.5"))
        return lambda value=None, **raw: make_verdict(facility, value, "toluene", raw=TOLUENE | raw)

    def test_goes_from_a_peak_to_a_verdict(self, toluene):
        verdict = toluene(calibration={"points": LINE, "response": 1200})
        assert (verdict.value, verdict.limit, verdict.result, verdict.is_valid) == (12, 10, "exceeds", True)

    def test_is_invalid_beyond_the_calibrated_range(self, toluene):
        assert not toluene(calibration={"points": LINE, "response": 2001}).is_valid

    def test_under_the_limit_of_determination_is_less_than_that_limit(self, toluene):
        verdict = toluene(calibration={"points": LINE, "response": 0.5})
        assert (verdict.value_display, verdict.result, verdict.is_valid) == ("< 0.01 ppm", "complies", True)

    @pytest.mark.parametrize(("reported", "differs"), [("12", False), ("12.3", False), ("12.4", False), ("14", True)])
    def test_may_be_reported_rounded_or_cut(self, toluene, reported, differs):
        verdict = toluene(reported, amount=123.7)
        assert (verdict.value, bool(verdict.measurement.discrepancy)) == (Decimal(reported), differs)


def test_a_stored_result_is_found_however_its_point_is_typed_and_after_a_merge(city, facility, officer):
    measurement = make_measurement(make_sample(facility, point_name="No.1 北側"))
    kept = make_facility(city)
    facility.save_by(officer, merged_into=kept)
    assert selectors.stored_measurement(kept, SAMPLED_AT, "boundary", "ＮＯ．１北側", "odor-index") == measurement
    assert selectors.stored_measurement(kept, SAMPLED_AT, "boundary", "No.2 北側", "odor-index") is None


def test_a_merged_cases_exceedances_belong_to_the_case_that_was_kept(city, case, officer):
    verdict, kept = make_verdict(case), make_case(city, facility=case.facility)
    case.save_by(officer, merged_into=kept)
    assert list(selectors.exceedances(kept)) == [verdict]


def test_nobody_receives_a_sample_before_it_is_taken(facility, officer):
    sample, early = make_sample(facility), SAMPLED_AT - timedelta(minutes=1)
    assert refused_field(services.record_handover, sample, by=officer, received_at=early, holder="A") == "received_at"


def test_a_broken_photo_is_refused(facility, officer):
    with pytest.raises(ValidationError, match="cannot be read as a photo"):
        services.add_file(make_sample(facility), SimpleUploadedFile("north.JPG", b"\xff\xd8\xff cut"), by=officer)
