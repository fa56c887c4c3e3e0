import math
import random
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from odorcalc import SUBSTANCES, Outlet, Refusal, calculate
from odorcalc.limits.ground_curve import GroundCurve, Rise

seeded = settings(max_examples=40, derandomize=True, deadline=None, database=None)

# The textbook's Table 3.6: three flows, each at intensity 2.5, 3.0 and 3.5. Its footnote raises one cell to 0.002.
TABLE_3_6 = {
    "hydrogen-sulfide": [0.1, 0.3, 1, 0.02, 0.07, 0.2, 0.005, 0.02, 0.05],
    "methyl-mercaptan": [0.03, 0.06, 0.2, 0.007, 0.01, 0.03, 0.002, 0.003, 0.007],
    "dimethyl-sulfide": [0.3, 2, 6, 0.07, 0.3, 1, 0.01, 0.07, 0.3],
    "dimethyl-disulfide": [0.6, 2, 6, 0.1, 0.4, 1, 0.03, 0.09, 0.3],
}
STACK = {
    "height_m": 30,
    "building_height_m": 30,
    "diameter_m": 0.8,
    "velocity_m_s": 10,
    "flow_m3n_s": 4,
    "temperature_k": 320,
    "outlet_to_boundary_m": 40,
    "building_to_boundary_m": 15,
}


def effluent(substance, ppm, flow):
    return calculate("effluent-limit", {"substance": substance, "boundary_ppm": ppm, "flow_m3_s": flow})


def flow_limit(**changes):
    stack = {"height_m": 10, "flow_15c_m3_s": 4, "velocity_m_s": 9, "temperature_k": 338}
    return calculate("outlet-flow-limit", {"substance": "toluene", "boundary_ppm": 10} | stack | changes)


def odor_limit(**changes):
    return calculate("outlet-odor-limit", {"boundary_index": 10} | STACK | changes)


@pytest.mark.parametrize("substance", TABLE_3_6)
def test_all_36_cells_of_table_3_6(substance):
    presets = SUBSTANCES[substance].presets_ppm
    limits = [effluent(substance, ppm, flow)["limit_mg_l"] for flow in (0.001, 0.1, 0.1001) for ppm in presets]
    assert limits == TABLE_3_6[substance]


def test_an_effluent_tie_rounds_up_in_decimal():
    assert effluent("hydrogen-sulfide", 0.125, 0.01)["limit_mg_l"] == 0.2


def test_13_substances_have_an_outlet_standard_and_4_an_effluent_standard():
    assert len(SUBSTANCES) == 22
    assert sum(substance.has_outlet_standard for substance in SUBSTANCES.values()) == 13
    assert sum(substance.has_effluent_standard for substance in SUBSTANCES.values()) == 4


def test_the_corrected_height_of_a_warm_stack():
    # √(QV) = 6, Hm = 4.77 / 1.28667 = 3.7073, J = 1406.72 / 6 + 1 = 235.45, Ht = 0.402 × 4.4596 = 1.7928
    result = flow_limit()
    assert result["corrected_height_m"] == pytest.approx(13.575, abs=0.001)
    assert result["limit_m3n_h"] == pytest.approx(199.02, abs=0.02)
    assert result["mark"] == "statutory"


@pytest.mark.parametrize("temperature_k", [273, 288, 288.5])
def test_cool_gas_has_no_thermal_rise_by_interpretation(temperature_k):
    result = flow_limit(temperature_k=temperature_k)
    assert result["corrected_height_m"] == pytest.approx(10 + 0.65 * 3.7073, abs=0.001)
    assert result["mark"] == "interpretation"


def test_j_under_one_is_warned_of():
    assert "J is under 1" in flow_limit(temperature_k=289.82)["trace"]["warnings"][0]["en"]


def test_the_flow_formula_applies_from_5_m_of_corrected_height():
    assert [flow_limit(capped=True, height_m=height)["applies"] for height in (4.99, 5)] == [False, True]


@pytest.mark.parametrize(
    ("height", "building", "used"), [(6, 9, 9), (6.7, 0, 10), (12, 14, 14), (8.2, 40, 12.3), (6, 12, 9)]
)
def test_the_building_height_table_under_15_m(height, building, used):
    assert odor_limit(height_m=height, building_height_m=building)["building_height_used_m"] == used


@pytest.mark.parametrize(("diameter", "limit"), [(0.59, 28), (0.6, 23), (0.89, 23), (0.9, 20)])
def test_k_changes_at_0_6_and_0_9_m(diameter, limit):
    assert odor_limit(height_m=9, building_height_m=5, diameter_m=diameter)["limit_index"] == limit


@pytest.mark.parametrize(("index", "coefficient"), [(10, 275), (12, 436), (13, 549)])
def test_the_near_wake_gives_the_coefficients_in_tokyos_notice(index, coefficient):
    result = odor_limit(boundary_index=index)
    assert result["exact_m3n_min"] / 30**2 == pytest.approx(coefficient, rel=0.003)
    assert result["mark"] == "interpretation"


@pytest.mark.parametrize(
    "changes",
    [
        {"building_height_m": 5},
        {"building_height_m": 0},
        {"building_height_m": 18},
        {"building_height_m": 46},
        {"outlet_to_boundary_m": 400, "building_to_boundary_m": 301},
    ],
)
def test_anything_but_the_near_wake_is_provisional_until_f_max_is_entered(changes):
    assert odor_limit(**changes)["mark"] == "provisional"
    assert odor_limit(**changes, f_max=1e-4)["mark"] == "statutory"


def test_f_max_is_at_most_one_over_the_flow_even_when_entered():
    assert odor_limit(f_max=0.5)["f_max"] == 0.25


def test_without_wake_or_rise_the_maximum_is_where_calculus_puts_it():
    # With σ = γ·x^α, F peaks where σz = He·√(αz / (αy + αz)).
    sigma_z = 30 * math.sqrt(0.964 / (0.914 + 0.964))
    result = odor_limit(building_height_m=0, capped=True)
    assert result["f_max_at_m"] == pytest.approx((sigma_z / 0.1272) ** (1 / 0.964), rel=1e-4)


def test_briggs_final_rise_by_momentum_and_by_buoyancy():
    assert Rise.of(1, 10, 288).at(10_000) == 30
    assert Rise.of(2, 10, 576).at(10_000) == pytest.approx(21.425 * 49**0.75)
    assert Rise.of(4, 10, 576).at(10_000) == pytest.approx(38.71 * 196**0.6)


def test_f_max_agrees_with_a_dense_scan_across_each_break():
    draw = random.Random(3)
    for _ in range(80):
        height = draw.uniform(15, 150)
        start = draw.choice([0, 20, 90, 480, 499.9, 500, 990, 1000, 1500])
        outlet = {
            "height_m": height,
            "building_height_m": height * draw.choice([0, 0.2, 0.39, 0.41, 0.5, 0.66, 0.7, 1, 2]),
            "diameter_m": draw.uniform(0.2, 4),
            "velocity_m_s": draw.uniform(0.5, 25),
            "temperature_k": draw.choice([280, 295, 330, 450]),
            "outlet_to_boundary_m": start,
            "building_to_boundary_m": start,
        }
        curve = GroundCurve(Outlet.parse(outlet))
        breaks = [3 * curve.building_m, 10 * curve.building_m, 500, 1000]
        scan = [start + 10 ** (step / 300) - 1 for step in range(1400)]
        scan += [x + side for x in breaks for side in (-1e-6, 0, 1e-6) if x + side >= start]
        highest = max(map(curve, scan))
        assert highest * (1 - 1e-9) <= curve.peak[1] <= highest * 1.003, outlet


@seeded
@given(st.integers(10, 20), st.floats(1, 120), st.floats(0, 80), st.floats(0.1, 3))
def test_a_looser_boundary_index_never_tightens_an_outlet_limit(index, height, building, diameter):
    outlet = {"height_m": height, "building_height_m": round(building, 3), "diameter_m": diameter}
    strict, loose = (odor_limit(boundary_index=each, **outlet) for each in (index, index + 1))
    if height < 15:
        assert loose["limit_index"] >= strict["limit_index"] >= index
    else:
        assert loose["exact_m3n_min"] > strict["exact_m3n_min"]


@seeded
@given(st.sampled_from(list(TABLE_3_6)), st.integers(0, 99), st.integers(1, 100), st.floats(1e-5, 1))
def test_a_looser_boundary_ppm_never_tightens_an_effluent_limit(substance, share, more, flow):
    lowest, highest = SUBSTANCES[substance].range_ppm
    strict, loose = (lowest + (highest - lowest) * Decimal(min(100, part)) / 100 for part in (share, share + more))
    assert effluent(substance, loose, flow)["limit_mg_l"] >= effluent(substance, strict, flow)["limit_mg_l"]


@seeded
@given(st.integers(0, 2000), st.integers(1, 2000), st.integers(0, 60))
def test_a_farther_boundary_never_tightens_the_rate_limit(distance, more, building):
    near, far = (
        odor_limit(building_height_m=building, outlet_to_boundary_m=each, building_to_boundary_m=each)
        for each in (distance, distance + more)
    )
    assert far["exact_m3n_min"] >= near["exact_m3n_min"] * (1 - 1e-9)


@pytest.mark.parametrize(
    ("changes", "field"),
    [
        ({"boundary_index": 9}, "boundary_index"),
        ({"boundary_index": 12.5}, "boundary_index"),
        ({"temperature_k": 47}, "temperature_k"),
        ({"diameter_m": 800}, "diameter_m"),
        ({"height_m": 1e-12}, "height_m"),
        ({"area_m2": 1}, "area_m2"),
        ({"flow_m3n_s": None}, "flow_m3n_s"),
        ({"building_height_m": None}, "building_height_m"),
        ({"height_m": 10, "f_max": 0.001}, "f_max"),
        ({"capped": "no"}, "capped"),
    ],
)
def test_a_bad_outlet_is_refused_by_field(changes, field):
    with pytest.raises(Refusal) as refused:
        odor_limit(**changes)
    assert refused.value.field == field
