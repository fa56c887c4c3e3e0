"""Validity, qualification, and whether a verdict may ground a recommendation."""

from datetime import date

import pytest

from apps.facilities.selectors import simulator_inputs
from apps.measurements import selectors, services
from apps.measurements.measurers import Measurer
from odorcalc import Standards
from tests.facilities.factories import make_outlet
from tests.measurements.factories import TALL_STACK, bag_answers, make_verdict, regulate

FIT = [{"name": name, "age": 30, "screened_on": "2022-04-01"} for name in "ABCDEF"]


def unmet(verdict):
    return [condition.key for condition in selectors.grounding_conditions(verdict) if not condition.met]


def test_a_valid_exceedance_by_a_qualified_measurer_grounds_a_recommendation(case):
    verdict = make_verdict(case, sample={"duration_s": 30}, tested_on=date(2025, 6, 11), panel=FIT)
    assert unmet(verdict) == []
    assert [check["met"] for check in verdict.checks] == [True] * 4


def test_a_value_equal_to_its_limit_grounds_nothing(case):
    assert unmet(make_verdict(case, "12")) == ["exceeds"]


@pytest.mark.parametrize(
    ("given", "failed"),
    [
        ({"tested_on": date(2025, 6, 12)}, "test-day"),
        ({"panel_size": 5}, "panel-size"),
        ({"panel": [*FIT[1:], FIT[0] | {"age": 17}]}, "panel-fitness"),
        ({"panel": [*FIT[1:], FIT[0] | {"age": 45}]}, "panel-fitness"),
        ({"panel": [*FIT[1:], FIT[0] | {"screened_on": None}]}, "panel-fitness"),
        ({"sample": {"duration_s": 31}}, "sampling-time"),
    ],
)
def test_an_invalid_panel_test_says_why_and_grounds_nothing(case, given, failed):
    verdict = make_verdict(case, **given)
    assert [check["key"] for check in verdict.failed_checks] == [failed]
    assert unmet(verdict) == ["valid"]


@pytest.mark.parametrize(
    ("kind", "given", "failed"),
    [
        ("effluent", {"ph": 4.1}, "ph"),
        ("effluent", {"kept_dark_and_cold": False}, "storage"),
        ("boundary", {"within_calibration": False}, "calibrated-range"),
        ("outlet", {"hours_to_analysis": 12.5}, "holding-time"),
        ("outlet", {"tested_on": date(2025, 6, 12)}, "holding-time"),
    ],
)
def test_an_invalid_analysis_says_why(facility, kind, given, failed):
    regulate(facility, Standards.for_intensity("2.5"))
    verdict = make_verdict(facility, "5", "hydrogen-sulfide", sample={"kind": kind}, **given)
    assert [check["key"] for check in verdict.failed_checks] == [failed]
    assert "valid" in unmet(verdict)


@pytest.mark.parametrize(
    ("qualification", "may_measure"),
    [
        ("own-staff", {"odor-index", "ammonia"}),
        ("public-body", {"odor-index", "ammonia"}),
        ("registered-business", {"ammonia"}),
        ("judge", {"odor-index"}),
        ("company-with-judge", {"odor-index"}),
        ("registered-with-judge", {"odor-index", "ammonia"}),
        ("none", set()),
    ],
)
def test_act_12_says_who_may_measure_what(qualification, may_measure):
    measurer, day = Measurer("測定者", qualification), date(2025, 6, 10)
    assert {item for item in ("odor-index", "ammonia") if not measurer.why_unqualified(item, day, day)} == may_measure


@pytest.mark.parametrize(
    ("term", "blocked"),
    [
        ({"valid_from": date(2025, 6, 10), "valid_until": date(2025, 6, 11)}, []),
        ({"valid_until": date(2025, 6, 10)}, ["qualified"]),
        ({"valid_from": date(2025, 6, 11)}, ["qualified"]),
    ],
)
def test_a_licence_must_last_from_the_sampling_to_the_test(case, term, blocked):
    verdict = make_verdict(case, measurer=Measurer("臭気 花子", "judge", "1234A", **term), tested_on=date(2025, 6, 11))
    assert unmet(verdict) == blocked


class TestAReportedIndexAgainstItsRawAnswers:
    """The answers give 15."""

    def test_agreement_is_noted(self, case):
        verdict = make_verdict(case, "15", raw=bag_answers())
        assert (verdict.measurement.discrepancy, verdict.checks[-1]["met"]) == (None, True)

    def test_a_difference_is_said_and_the_reported_value_is_judged(self, case):
        verdict = make_verdict(case, "16", raw=bag_answers())
        assert "is 16, but the panel's answers give 15" in verdict.measurement.discrepancy["en"]
        assert (verdict.value, unmet(verdict)) == (16, [])

    def test_a_difference_that_decides_the_verdict_grounds_nothing(self, case):
        regulate(case.facility, Standards.for_index(15))
        assert unmet(make_verdict(case, "16", raw=bag_answers())) == ["valid"]


class TestAProvisionalLimit:
    """A 40 m stack clear of its building's wake needs the dispersion widths that are only provisional here."""

    def enter_f_max(self, outlet):
        outlet.save_by(None, f_max=0.0002, f_max_basis=simulator_inputs(outlet))

    def test_grounds_nothing_until_fmax_comes_from_the_simulator(self, case):
        """qt = 60 × 10^(1.2 − 0.2255) / 0.0002 = 2.829 million."""
        outlet = make_outlet(case.facility, **TALL_STACK)
        verdict = make_verdict(case, "60", sample={"kind": "outlet", "outlet": outlet})
        assert (verdict.mark, unmet(verdict)) == ("provisional", ["firm"])
        self.enter_f_max(outlet)
        (firm,) = services.rejudge_stale()
        assert (unmet(firm), firm.is_changed) == ([], True)
        assert float(firm.limit) == pytest.approx(2.829e6, rel=1e-3)

    @pytest.mark.parametrize(("found", "blocked"), [({"flow_m3n_s": 6}, []), ({"velocity_m_s": 12}, ["firm"])])
    def test_the_simulators_value_holds_only_for_the_plume_that_it_was_run_with(self, case, found, blocked):
        outlet = make_outlet(case.facility, **TALL_STACK)
        self.enter_f_max(outlet)
        sample = {"kind": "outlet", "outlet": outlet, "outlet_conditions": found}
        assert unmet(make_verdict(case, "60", sample=sample)) == blocked
