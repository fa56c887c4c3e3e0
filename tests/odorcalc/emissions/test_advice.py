from datetime import date
from decimal import Decimal

import pytest

from odorcalc import Outlet, Reading, Refusal, Standards
from odorcalc.emissions.advice import AdviceInput, advise, compliance_advice
from odorcalc.emissions.screening import screen

DAY = date(2026, 6, 1)
STRICT, INDEX_12 = Standards.for_intensity("2.5"), Standards.for_index(12)
# Capped, so its corrected height is its real one: toluene's limit is 0.108 × 10² × 10 = 108 m³N/h.
CAPPED = {"height_m": 10, "capped": True, "diameter_m": 0.5, "velocity_m_s": 8, "temperature_k": 300, "flow_m3n_s": 1.4}


def reading(kind="boundary", item="hydrogen-sulfide", value="0.08", unit="ppm", **more):
    return Reading.parse({"kind": kind, "item": item, "value": value, "unit": unit} | more)


def fits(advice):
    return {method.key: fit for method, fit in advice.methods}


def screened(kmol, substance="toluene", standards=STRICT):
    kg = kmol * 92.14
    return screen(substance, {"low": kg / 2, "typical": kg, "high": kg * 2}, 2240, Outlet.parse(CAPPED), standards, DAY)


def test_four_times_the_limit_needs_three_quarters_removed():
    assert advise(reading(), STRICT, DAY).removal_pct == 75


def test_ten_points_of_odor_index_need_nine_tenths_removed():
    assert advise(reading(item="odor-index", value=22, unit=""), INDEX_12, DAY).removal_pct == 90


def test_removal_is_rounded_up_and_never_to_100():
    assert advise(reading(value="0.06"), STRICT, DAY).removal_pct == Decimal("66.7")
    assert advise(reading(value="200"), STRICT, DAY).removal_pct == Decimal("99.99")


def test_four_times_the_flow_limit_needs_twice_the_height():
    assert advise(reading("outlet", "toluene", 430, "m3N/h", outlet=CAPPED), STRICT, DAY).height_m == 20


def test_no_height_is_advised_when_none_would_do():
    advice = advise(reading("outlet", "toluene", 20_000, "m3N/h", outlet=CAPPED), STRICT, DAY)
    assert advice.height_m is None
    assert any("100 m" in warning["en"] for warning in advice.trace["warnings"])


def test_methods_follow_the_textbooks_table():
    sulfide, ammonia = fits(advise(reading(), STRICT, DAY)), fits(advise(reading(item="ammonia", value=5), STRICT, DAY))
    assert (sulfide["water-scrubber"], sulfide["chemical-scrubber"], sulfide["ozone"]) == ("poor", "suits", "suits")
    assert (ammonia["water-scrubber"], ammonia["carbon"], ammonia["ozone"]) == ("suits", "poor", "poor")


def test_an_odor_index_takes_its_methods_from_the_suspected_substances():
    index = reading(item="odor-index", value=22, unit="")
    assert fits(advise(index, INDEX_12, DAY))["soil"] == "depends"
    found = fits(advise(index, INDEX_12, DAY, ["ammonia", "hydrogen-sulfide"]))
    assert (found["soil"], found["water-scrubber"]) == ("suits", "partly")


def test_advice_goes_from_and_to_plain_json():
    given = {"reading": reading().to_json(), "standards": STRICT.to_json(), "sampled_on": "2026-06-01"}
    found = compliance_advice(AdviceInput.parse(given))
    assert (found["removal_pct"], found["methods"][0]["method"]) == (75, "chemical-scrubber")


def test_what_complies_gets_no_advice():
    with pytest.raises(Refusal):
        advise(reading(value="0.02"), STRICT, DAY)


def test_a_kilomole_is_22_4_cubic_metres():
    found = screened(100)
    assert (found.flow_m3n_h["typical"], found.limit_m3n_h) == pytest.approx((1, 108))


@pytest.mark.parametrize(("kmol", "priority"), [(100, "later"), (1000, "next"), (6000, "first")])
def test_the_top_of_the_range_sets_the_priority(kmol, priority):
    assert screened(kmol).priority == priority


def test_a_screening_never_words_a_verdict():
    labels = " ".join(step["label"]["en"] for step in screened(100).trace["steps"])
    assert "complies" not in labels
    assert "exceeds" not in labels


@pytest.mark.parametrize(("substance", "standards"), [("styrene", STRICT), ("toluene", INDEX_12), ("toluene", None)])
def test_with_no_outlet_limit_a_screening_says_why(substance, standards):
    found = screened(100, substance, standards)
    assert (found.priority, found.share) == ("unknown", None)
    assert found.reason
