import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from odorcalc.emissions.activity import Activity
from odorcalc.emissions.estimate import estimate
from odorcalc.emissions.processes import PROCESSES
from odorcalc.emissions.treatment import TreatmentInput, treatment
from odorcalc.refusal import Refusal
from tests.shared import shared_file

ALL_TO_AIR = {"process": "valves", "row": "painting-toluene", "amount": 1000}
TANK = {
    "process": "tanks", "row": "fixed-roof", "amount": 5000, "unit": "kL", "density_kg_l": 0.87,
    "quantities": {"capacity_kl": 1000, "days": 365, "vapor_pressure_mmhg": 42},
}  # fmt: skip
RESIN = {"process": "frp-styrene", "row": "hand", "amount": 10, "unit": "t", "content_pct": 40}


def ranges(**activity):
    found = estimate(Activity.parse(activity))["kg"]
    return {to: pytest.approx((kg["low"], kg["typical"], kg["high"])) for to, kg in found.items() if kg["high"]}


def typical(**activity):
    found = estimate(Activity.parse(activity))["kg"]
    return {to: pytest.approx(kg["typical"], rel=1e-3) for to, kg in found.items() if kg["typical"]}


def refused(**activity):
    with pytest.raises(Refusal) as refusal:
        estimate(Activity.parse(activity))
    return refusal.value.field


def test_a_factor_in_kg_per_tonne():
    found = typical(process="solvents", row="trichloroethylene-cleaning", amount=2, unit="t")
    assert found == {"air": 1676, "unassigned": 324}


def test_painting_sends_to_air_what_the_wastes_do_not_hold():
    wastes = {"paint_scum_kg": 5000, "waste_liquid_kg": 20_000}
    found = typical(process="painting", row="water-booth", amount=10, unit="t", content_pct=30, quantities=wastes)
    assert found == {"air": 2988, "waste": 12}


def test_tank_losses_scale_with_vapor_pressure_vent_and_recovery():
    # A tenth of gasoline's 5,000 kg on filling and 69 kg a day.
    assert typical(**TANK)["air"] == 500 + 2518.5
    assert typical(**TANK | {"row": "fixed-roof-vent"})["air"] == 500 + 2518.5 * 1.9
    assert typical(**TANK, variant="vapor-return")["air"] == 3018.5 * 0.15
    recovered = TANK | {"quantities": TANK["quantities"] | {"recovery_pct": 90}}
    assert typical(**recovered, variant="vapor-return")["air"] == 301.85
    assert refused(**recovered) == "variant"


def test_a_tank_between_rows_follows_the_trend_and_one_beyond_them_is_refused():
    def tank(capacity_kl):
        return TANK | {"quantities": {"capacity_kl": capacity_kl, "days": 100, "vapor_pressure_mmhg": 420}}

    assert typical(**tank(120_000))["air"] == 5000 + 100 * 320.3 * 12 ** (2 / 3)
    assert refused(**tank(50)) == "quantities.capacity_kl"
    assert typical(**tank(50), own_factors={"breathing": 2})["air"] == 5200


def test_styrene_is_interpolated_and_never_extrapolated():
    assert typical(**RESIN | {"content_pct": 42})["air"] == 602
    assert refused(**RESIN | {"content_pct": 56}) == "content_pct"
    assert refused(**RESIN | {"row": "spray-low", "content_pct": 27}) == "content_pct"


def test_the_manuals_example_of_treated_spraying_moves_95_less_73_to_waste():
    assert typical(**RESIN | {"row": "spray-treated"}) == {"air": 730, "waste": 220, "product": 3050}
    assert refused(**RESIN | {"row": "spray-treated"}, gas_devices=[{"device": "carbon"}]) == "gas_devices"


def test_a_sheet_lessens_only_conventional_resin():
    assert typical(**RESIN, variant="after-rolling")["air"] == 440
    assert typical(**RESIN | {"row": "spray"}, variant="without-rolling")["air"] == 522.5
    assert refused(**RESIN | {"row": "hand-low"}, variant="after-rolling") == "variant"


def test_paint_transfer_gives_the_manuals_range():
    found = ranges(process="paint-transfer", row="airless", variant="flat-plate", amount=1000, content_pct=10)
    assert found == {"product": (60, 65, 70), "waste": (30, 35, 40)}


def test_ink_divides_only_what_is_lost():
    found = ranges(process="printing-ink", row="boils-to-120", amount=10_000, quantities={"loss_pct": 2})
    assert found == {"air": (70, 90, 110), "waste": (90, 110, 130), "product": (9800, 9800, 9800)}


def test_plating_deposits_current_times_time_times_equivalent_times_efficiency():
    current = {"current_a": 500, "plating_hours": 2000}
    found = typical(process="plating-baths", row="nickel", amount=1200, quantities=current)
    assert found == {"product": 985.5, "water": 214.5}


def test_chloroform_forms_from_the_bleach():
    # (87.8 × 3 − 92.7) + (401 × 0.5 − 15) = 356.2 g/t
    bleach = {"chlorine_pct": 3, "hypochlorite_pct": 0.5}
    found = typical(process="chloroform", row="chloroform", amount=1000, unit="t", quantities=bleach)
    assert found == {"air": 267.15, "water": 26.715, "decomposed": 62.335}


def test_spent_degreaser_holds_what_is_not_oil():
    wastes = {"waste_liquid_kg": 500, "carbon_kg": 100, "saturation_g_kg": 332}
    found = typical(process="solvent-washing", row="vapor-bath", amount=2000, quantities=wastes)
    assert found == {"waste": 403.32, "air": 1596.68}


def test_devices_in_series_carry_their_ranges():
    found = ranges(**ALL_TO_AIR, gas_form="organic", gas_devices=[{"device": "carbon"}, {"device": "combustion"}])
    assert found == {"air": (0.05, 0.65, 35), "waste": (300, 870, 990), "decomposed": (9.5, 129.35, 696.5)}


def test_a_scrubbers_liquor_is_treated_as_wastewater_and_aeration_strips_to_air():
    found = typical(
        **ALL_TO_AIR,
        gas_devices=[{"device": "scrubber", "removal_pct": 80, "residue_to": "water"}],
        water_form="dissolved-organic",
        water_devices=[{"device": "biological", "residue_to": "air"}],
    )
    assert found == {"air": 200 + 160, "water": 320, "decomposed": 320}


def test_a_facilitys_own_factor_replaces_the_manuals_and_fills_an_unreadable_cell():
    assert typical(**ALL_TO_AIR, own_factors={"air": 0.6}) == {"air": 600, "unassigned": 400}
    nickel = {"process": "electroplating", "row": "nickel", "amount": 100}
    assert refused(**nickel) == "own_factors.sludge"
    assert typical(**nickel, own_factors={"sludge": 0.25}, rest_to="product") == {"waste": 25, "product": 75}


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"own_factors": {"air": 1.5}}, "amount"),
        ({"own_factors": {"ari": 0.5}}, "own_factors.ari"),
        ({"quantities": {"days": 5}}, "quantities.days"),
        ({"substance": "xylene"}, "substance"),
        ({"unit": "L"}, "density_kg_l"),
        ({"amount": float("nan")}, "amount"),
        ({"row": "nothing"}, "row"),
        ({"process": "painting", "row": "oil-booth"}, "quantities.paint_scum_kg"),
        ({"gas_devices": [{"device": "carbon"}]}, "gas_form"),
        ({"gas_devices": [{"device": "other"}]}, "gas_devices.0.removal_pct"),
        ({"gas_devices": [{"device": "settling"}]}, "gas_devices.0.device"),
    ],
)
def test_bad_input_names_its_field(change, field):
    assert refused(**ALL_TO_AIR | change) == field


@pytest.mark.parametrize("process", PROCESSES.values(), ids=PROCESSES)
def test_every_row_balances_with_what_was_handled(process):
    for row in process.rows:
        activity = {
            "process": process.key, "row": row.key, "variant": next(iter(process.variants), ""),
            "amount": 1000, "unit": "t", "density_kg_l": 0.9,
            "content_pct": {"frp-methacrylate": 12, "chloroform": 100}.get(process.key, 40),
            "quantities": {key: 100 for key in process.asks(row) if key not in process.optional},
            "water_form": "dissolved-organic", "water_devices": [{"device": "biological"}],
        }  # fmt: skip
        try:
            found = estimate(Activity.parse(activity))
        except Refusal:
            own = {column.key: 0.01 for column in process.factors(row)}
            found = estimate(Activity.parse(activity | {"own_factors": own}))
            assert process.key == "own" or process.table.readings
        assert sum(kg["typical"] for kg in found["kg"].values()) == pytest.approx(found["handled_kg"])
        assert all(0 <= kg["low"] <= kg["typical"] <= kg["high"] for kg in found["kg"].values())
        assert json.loads(json.dumps(found)) == found


@given(st.lists(st.integers(0, 100), min_size=3, max_size=3), st.integers(0, 100))
def test_three_devices_follow_the_manuals_formula_and_lose_nothing(removals, decomposed_share):
    stages = [{"removal_pct": r, "decomposition_pct": r * decomposed_share // 100} for r in removals]
    found = treatment(TreatmentInput.parse({"inflow_kg": 1000, "stages": stages}))
    a, b, c = (r / 100 for r in removals)
    assert found["overall_removal_pct"] == pytest.approx(100 * (a + b + c - a * b - a * c - b * c + a * b * c))
    assert found["released_kg"] + found["decomposed_kg"] + found["to_waste_kg"] == pytest.approx(1000)


def test_a_stage_cannot_decompose_more_than_it_removes():
    with pytest.raises(Refusal, match=r"stages\.0\.decomposition_pct"):
        TreatmentInput.parse({"inflow_kg": 1, "stages": [{"removal_pct": 50, "decomposition_pct": 60}]})


def test_the_reference_cases_of_treatment():
    for case in json.loads(shared_file("cases/treatment.json").read_text()):
        if case.get("refused"):
            with pytest.raises(Refusal):
                TreatmentInput.parse(case["input"])
        else:
            found = treatment(TreatmentInput.parse(case["input"]))
            assert {key: found[key] for key in case["expected"]} == pytest.approx(case["expected"])
