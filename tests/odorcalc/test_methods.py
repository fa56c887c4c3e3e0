from datetime import date

import pytest

from odorcalc import SUBSTANCES, Refusal, calculate
from odorcalc.instrumental.methods import METHOD_OF
from odorcalc.intensity import intensity_at
from odorcalc.olfactory.screening import passes_screening, screening_valid_until
from odorcalc.validity import PanelMember, instrumental_checks, is_valid, olfactory_checks, reported_index_differs

WORDS = {"o": "correct", "x": "wrong", "?": "unsure"}
STANDARD_AIR = {"gas_volume_l": 2, "temperature_c": 0, "pressure_kpa": 101.3}
LINE = [{"amount": amount, "response": 100 * amount + 5} for amount in (1, 2, 4)]
DAY = date(2026, 6, 10)


def rows(marks):
    return [[WORDS[mark] for mark in row] for row in marks.split()]


def scoring(correct):
    marks = "o" * correct + "x" * (18 - correct)
    return " ".join(marks[start : start + 3] for start in range(0, 18, 3))


def ambient(*rounds, on="2026-06-10"):
    listed = [{"dilution": 10**number, "answers": rows(marks)} for number, marks in enumerate(rounds, 1)]
    return calculate("ambient-odor-index", {"tested_on": on, "rounds": listed})


def threshold(marks, **more):
    test = {"tested_on": "2026-06-10", "dilutions": [100, 300, 1000, 3000], "answers": rows(marks)}
    return calculate("threshold-odor-index", test | more)


def gas(substance, unit, **more):
    return calculate("gas-concentration", {"substance": substance, "unit": unit} | STANDARD_AIR | more)


def refused_field(function, *arguments, **more):
    with pytest.raises(Refusal) as refused:
        function(*arguments, **more)
    return refused.value.field


def test_the_ambient_index_interpolates_between_two_rounds():
    result = ambient(scoring(15), scoring(6))
    assert result["exact_index"] == pytest.approx(10 + 10 * (15 / 18 - 0.58) / 0.5)
    assert (result["index"], result["mark"]) == (15, "statutory")


def test_a_third_round_is_an_interpretation_and_the_last_two_count():
    result = ambient(scoring(18), scoring(15), scoring(6))
    assert (result["index"], result["mark"]) == (25, "interpretation")


def test_an_ambient_test_ends_under_0_58_and_not_before():
    assert ambient(scoring(10))["below"]
    assert refused_field(ambient, scoring(11)) == "rounds"
    assert refused_field(ambient, scoring(10), scoring(3)) == "rounds.1"


def test_unsure_scores_0_33_until_18_august_2016():
    marks = "o?x " * 6
    assert ambient(marks, on="2016-08-18")["rates"] == [pytest.approx(1.33 / 3)]
    assert refused_field(ambient, marks, on="2016-08-19") == "rounds.0.answers.0.1"


def test_rounding_each_step_is_warned_of_where_it_changes_the_index():
    # 10 × (1 − 0.58) / (1 − 1/18) = 4.447, but 0.42 / 0.94 rounds to 0.45.
    result = ambient(scoring(18), scoring(1))
    assert (result["index"], result["stepwise_index"], len(result["trace"]["warnings"])) == (14, 15, 1)


def test_the_threshold_drops_one_highest_and_one_lowest():
    # (2.2386 + 2.7386 + 2.7386 + 3.2386) / 4
    result = threshold("ox ox oox oox ooox ooox", flow_m3n_s=2)
    assert (result["threshold"], result["index"]) == (pytest.approx(2.7386, abs=1e-4), 27)
    assert result["emission_rate_m3n_min"] == pytest.approx(120 * 501.187)


def test_one_open_ended_panelist_of_each_kind_is_allowed_and_two_are_not():
    assert threshold("x oox oox oox oox oooo")["index"] == 27
    assert refused_field(threshold, "x x oox oox oox oox") == refused_field(threshold, "ox ox ox ox oo oo") == "answers"


def test_the_flask_method_is_an_interpretation():
    assert threshold("ox " * 6, sample="water")["mark"] == "interpretation"


def test_dilutions_must_rise_about_threefold():
    assert refused_field(threshold, "ox " * 6, dilutions=[10, 100]) == "dilutions.1"


def test_every_substance_has_a_table():
    assert set(METHOD_OF) == set(SUBSTANCES)


@pytest.mark.parametrize(
    ("substance", "amount", "unit", "ppm"),
    [("ammonia", 2, "uL", 5), ("trimethylamine", 59_000, "ng", 56), ("isobutanol", 74, "ug", 11.2)],
)
def test_an_amount_becomes_ppm(substance, amount, unit, ppm):
    result = gas(substance, unit, amount=amount, dry_flow_m3n_h=1000)
    assert (result["ppm"], result["flow_m3n_h"]) == (pytest.approx(ppm), pytest.approx(ppm / 1000))


@pytest.mark.parametrize(
    ("response", "ppm", "outside"), [(305, 1.5, False), (405, 2, False), (605, 3, True), (0, 0, True)]
)
def test_a_peak_is_read_from_the_line_and_flagged_outside_it(response, ppm, outside):
    result = gas("hydrogen-sulfide", "uL", calibration={"points": LINE, "response": response})
    assert (result["ppm"], result["outside_calibration"]) == (pytest.approx(ppm), outside)


def test_an_internal_standard_cancels_a_weaker_injection():
    points = [{"amount": n, "response": 100 * n, "standard_amount": 8, "standard_response": 400} for n in (1, 2, 4)]
    sample = {"response": 150, "standard_amount": 8, "standard_response": 200}
    assert gas("acetaldehyde", "ug", calibration={"points": points} | sample)["lines"][0]["amount"] == pytest.approx(3)
    assert refused_field(gas, "acetaldehyde", "ug", calibration={"points": LINE} | sample).endswith("0.standard_amount")


def test_xylene_is_the_sum_of_its_isomers():
    isomers = [{"amount": 100}, {"amount": 3.17}, {"calibration": {"points": LINE, "response": 305}}]
    assert gas("xylene", "ug", isomers=isomers)["ppm"] == pytest.approx(11.2)


def test_the_limit_of_determination_follows_the_method_unless_the_laboratory_states_its_own():
    assert gas("n-valeraldehyde", "ug", amount=0.01)["below_determination_limit"]
    assert not gas("n-valeraldehyde", "uL", amount=0.002)["below_determination_limit"]
    assert gas("n-valeraldehyde", "uL", amount=0.002, determination_limit_ppm=0.01)["below_determination_limit"]


@pytest.mark.parametrize(
    ("field", "value"), [("pressure_kpa", 1013), ("temperature_c", 293), ("aliquot_ml", 10), ("amount", None)]
)
def test_a_mixed_up_gas_figure_is_refused(field, value):
    assert refused_field(gas, "toluene", "ug", **{"amount": 1} | {field: value}) == field


def test_headspace_gives_mg_per_litre_and_is_void_outside_ph_3_to_4():
    # a = 322, b = 322 × 100 × 0.03408 / (8.31 × 303) = 0.43582
    vial = {"substance": "H2S", "headspace_ppm": 322, "liquid_l": 0.05, "gas_l": 0.05, "pressure_kpa": 100}
    vial |= {"room_temperature_k": 303, "bath_temperature_k": 303}
    assert calculate("water-concentration", vial | {"ph": 4})["mg_l"] == pytest.approx(1.43582, abs=1e-5)
    assert refused_field(calculate, "water-concentration", vial | {"ph": 2.9}) == "ph"


@pytest.mark.parametrize("substance", SUBSTANCES.values(), ids=list(SUBSTANCES))
def test_each_intensity_curve_passes_near_its_presets(substance):
    assert [intensity_at(substance, float(ppm)) for ppm in substance.presets_ppm] == pytest.approx(
        [2.5, 3, 3.5], abs=0.25
    )


def test_intensity_has_an_inverse():
    assert calculate("odor-intensity", {"substance": "toluene", "intensity": 2.45})["ppm"] == pytest.approx(10)


def test_one_miss_passes_after_two_right_retests_only_since_the_amendment():
    assert passes_screening(1, [True, True], date(2016, 8, 19))
    assert not passes_screening(1, [True, True], date(2016, 8, 18))
    assert not passes_screening(1, [True, False], DAY)
    assert not passes_screening(2, [True, True], DAY)


@pytest.mark.parametrize(
    ("born", "until"), [(2000, date(2027, 4, 1)), (1970, date(2025, 4, 1)), (1986, date(2026, 6, 9))]
)
def test_a_screening_lasts_five_years_or_three_from_age_40(born, until):
    assert screening_valid_until(date(born, 6, 10), date(2022, 4, 1)) == until


def unmet(checks):
    return [check["key"] for check in checks if check["met"] is False]


def test_each_fault_of_a_panel_test_is_named():
    fit = [PanelMember("A", date(2008, 6, 10), DAY)] * 6
    good = {"tested_on": date(2026, 6, 11), "panel": fit, "operator_qualified": True, "sampling_seconds": 30}
    bad = {
        "tested_on": date(2026, 6, 12),
        "panel": [PanelMember("B", date(2009, 1, 1), DAY)],
        "operator_qualified": False,
    }
    assert all(check["met"] for check in olfactory_checks("boundary", DAY, **good))
    assert unmet(olfactory_checks("outlet", DAY, **good)) == ["sampling-time"]
    assert unmet(olfactory_checks("boundary", DAY, **bad)) == ["test-day", "panel-size", "panel-fitness", "operator"]


def test_each_table_has_its_own_conditions():
    facts = {"hours_to_analysis": 13, "ph": 4.1, "kept_dark_and_cold": False}
    assert unmet(instrumental_checks("outlet", "hydrogen-sulfide", **facts)) == ["holding-time"]
    assert unmet(instrumental_checks("effluent", "hydrogen-sulfide", **facts)) == ["storage", "ph"]
    assert is_valid(instrumental_checks("boundary", "toluene", **facts))


def test_a_reported_index_that_differs_from_the_answers_is_told():
    assert reported_index_differs((15, False), (15, False)) is None
    assert "less than 10" in reported_index_differs((10, False), (10, True))["en"]


@pytest.mark.parametrize("on", [DAY, date(2028, 2, 29), date(2026, 12, 31)])
@pytest.mark.parametrize(("age", "years_ago", "fit"), [(17, 0, False), (18, 0, True), (39, 4, True), (40, 4, False)])
def test_a_panelist_known_only_by_age_is_checked_alike(on, age, years_ago, fit):
    member = PanelMember.aged("A", age, date(on.year - years_ago, 1, 15), on)
    assert is_valid(olfactory_checks("boundary", on, tested_on=on, panel=[member] * 6)) == fit
