from datetime import date
from decimal import Decimal

import pytest

from apps.measurements import selectors, services
from apps.measurements.models import Verdict
from apps.measurements.selectors.forecast import forecast_under
from odorcalc import Standards
from tests.areas.factories import add_zone, make_designation, make_local_rule, make_zone
from tests.core.factories import run_jobs
from tests.facilities.factories import make_drain, make_facility, make_outlet, place, rectangle
from tests.measurements.factories import at, judged, make_measurement, make_sample, make_verdict, regulate


def words(verdict):
    trace = verdict.trace
    return " ".join(each["en"] for each in [*(step["label"] for step in trace["steps"]), *trace["warnings"]])


def test_the_worker_judges_a_result_and_writes_on_the_timeline(case, zone):
    sample = make_sample(case)
    measurement = make_measurement(sample, "17", judge_later=True)
    assert not measurement.verdicts.exists()
    run_jobs()
    verdict = measurement.verdicts.get()
    assert (verdict.result, verdict.limit, verdict.article["ja"]) == ("exceeds", 12, "悪臭防止法第4条第2項第1号")
    assert "Odor index 17 → Exceeds (limit 12)" in case.entries.order_by("pk").last().summary["en"]


def test_judging_twice_makes_one_verdict(case, zone):
    verdict = make_verdict(case)
    entries = case.entries.count()
    assert services.judge_sample(verdict.measurement.sample) == []
    assert (Verdict.objects.count(), case.entries.count()) == (1, entries)


def test_the_standards_are_those_of_the_sampling_day_in_japan(facility, zone):
    regulate(facility, Standards.for_index(10), in_force_on=date(2025, 4, 1))
    eve = make_verdict(facility, "11", sampled_at=at(2025, 3, 31, 23, 59))
    first_minute = make_verdict(facility, "11", sampled_at=at(2025, 4, 1, 0, 1))
    before_any = make_verdict(facility, "11", sampled_at=at(2015, 3, 31, 12))
    assert [each.result for each in (eve, first_minute, before_any)] == ["complies", "exceeds", "no-standard"]


def test_digits_are_kept_and_compared_in_decimal(facility):
    regulate(facility, Standards.for_intensity("2.5"))
    equal = make_verdict(facility, "20.0", "hydrogen-sulfide", unit="ppb")
    over = make_verdict(facility, "0.02000000000000000001", "hydrogen-sulfide")
    assert (equal.result, equal.measurement.value_display) == ("complies", "20.0 ppb")
    assert (over.result, over.value) == ("exceeds", Decimal("0.02000000000000000001"))


def test_a_sample_without_a_place_is_judged_at_the_facility_and_says_so(facility, zone):
    assert "the facility's place, as the sample has none" in words(make_verdict(facility))


def test_with_no_place_at_all_nothing_is_guessed(city, zone):
    verdict = make_verdict(make_facility(city, lat=None, lon=None))
    assert verdict.result == "undecided"
    assert "Mark on the map" in words(verdict)


class TestASiteAcrossTwoZones:
    @pytest.fixture
    def site(self, city, officer):
        make_zone(city, Standards.for_index(10), geometry=rectangle(-500, -500, 0, 500), name="住居")
        make_zone(city, Standards.for_index(18), geometry=rectangle(0, -500, 500, 500), name="工業")
        return make_facility(city, outline=rectangle(-50, -50, 90, 50), **place(20, 0))

    def test_is_judged_where_the_sample_was_taken_and_says_so(self, site):
        west, east = (make_verdict(site, "15", sample=place(east_m, 0)) for east_m in (-50, 90))
        assert [(each.zone_name, each.result) for each in (west, east)] == [("住居", "exceeds"), ("工業", "complies")]
        assert "The site lies across 住居, 工業" in words(east)

    def test_is_undecided_until_the_sample_has_a_place(self, site, officer):
        verdict = make_verdict(site, "15")
        assert (verdict.result, verdict.limit) == ("undecided", None)
        services.update_sample(verdict.measurement.sample, by=officer, **place(-50, 0))
        run_jobs()
        assert Verdict.objects.current().get().result == "exceeds"

    def test_an_outlet_is_judged_where_it_stands(self, site):
        outlet = make_outlet(site, **place(-30, 0))
        assert make_verdict(site, "29", sample={"kind": "outlet", "outlet": outlet}).zone_name == "住居"


def test_the_flow_on_the_day_comes_before_the_drains_registered_one(facility):
    """Table 3.6, hydrogen sulfide at intensity 2.5: 0.1 mg/L up to 0.001 m³/s, and 0.02 up to 0.1."""
    regulate(facility, Standards.for_intensity("2.5"))
    drain = {"kind": "effluent", "drain": make_drain(facility, flow_m3_s="0.01")}
    registered = make_verdict(facility, "0.05", "hydrogen-sulfide", sample=drain)
    measured = make_verdict(facility, "0.05", "hydrogen-sulfide", sample=drain | {"effluent_flow_m3_s": "0.001"})
    assert (registered.limit, measured.limit) == (Decimal("0.02"), Decimal("0.1"))
    assert "registered flow was used" in words(registered)


def test_a_low_outlet_is_judged_by_its_registered_data(facility, zone):
    """10 log(0.69 × 10²) + 12 = 30.4."""
    verdict = make_verdict(facility, "31", sample={"kind": "outlet", "outlet": make_outlet(facility)})
    assert (verdict.result, verdict.limit, verdict.reading.outlet.height_m) == ("exceeds", 30, 8)


def test_an_outlets_gas_flow_on_the_day_comes_before_the_registers(facility):
    """Capped, so q = 0.108 × 10² × 1 = 10.8 m³N/h; 1,000 ppm of 20,000 m³N/h is 20."""
    regulate(facility, Standards.for_intensity("2.5"))
    outlet = {"kind": "outlet", "outlet": make_outlet(facility, height_m=10, capped=True)}
    day = {"outlet_conditions": {"dry_flow_m3n_h": 20_000}}
    usual, found = (make_verdict(facility, "1000", "ammonia", sample=outlet | each) for each in ({}, day))
    assert (usual.value, usual.result) == (5, "complies")
    assert (found.value, found.limit, found.result) == (20, Decimal("10.8"), "exceeds")


def test_an_outlet_sample_that_names_no_outlet_is_undecided(facility, zone):
    assert make_verdict(facility, "40", sample={"kind": "outlet"}).result == "undecided"


def test_a_local_ordinance_gets_a_verdict_of_its_own_that_grounds_guidance_only(case, zone):
    make_local_rule(case.organisation, index=8)
    under_act = make_verdict(case, "11")
    local = under_act.measurement.verdicts.exclude(local_rule=None).get()
    assert (under_act.result, local.result, local.limit) == ("complies", "exceeds", 8)
    assert [each.key for each in selectors.grounding_conditions(local) if not each.met] == ["exceeds"]
    assert not selectors.exceedances(case).exists()


def test_a_local_ordinance_gives_no_verdict_on_an_item_that_it_does_not_limit(facility):
    regulate(facility, Standards.for_intensity("2.5"))
    make_local_rule(facility.organisation, index=8)
    assert make_verdict(facility, "2", "ammonia").measurement.verdicts.count() == 1


def test_evidence_cannot_be_changed_or_deleted(facility, zone):
    verdict = judged(make_measurement(make_sample(facility)))
    for record in (verdict, verdict.measurement):
        record.value = Decimal(10)
        for attempt in (record.save, record.delete, lambda record=record: record.note(value=10)):
            with pytest.raises(TypeError):
                attempt()


def test_past_results_are_tried_under_a_draft_designation_without_changing_them(facility, zone, officer):
    for value in ("10", "11", "17"):
        make_verdict(facility, value)
    draft = make_designation(facility.organisation, state="draft", in_force_on=date(2030, 4, 1))
    add_zone(draft, Standards.for_index(10), rectangle(-500, -500, 500, 500))
    forecast = forecast_under(draft, officer)
    assert [(each.verdict.value, each.is_new) for each in forecast.failures] == [(11, True), (17, False)]
    assert (forecast.complying, Verdict.objects.count()) == (1, 3)
