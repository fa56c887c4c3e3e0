import json
from datetime import date
from decimal import Decimal

import pytest

from odorcalc import Reading, Refusal, Standards, find_item, judge
from tests.odorcalc.tokyo import tokyo_outlet_rules

PRESET = Standards.for_intensity("2.5")
INDEX = Standards.for_index(12)
TOKYO = Standards.parse({"regime": "index", "boundary_index": 10, "outlet_rules": tokyo_outlet_rules(31, 25, 22, 275)})
LOW = {"height_m": 9, "diameter_m": 0.4, "building_height_m": 6}
HIGH = {
    "height_m": 20,
    "building_height_m": 6,
    "diameter_m": 1,
    "velocity_m_s": 8,
    "flow_m3n_s": 5,
    "temperature_k": 300,
    "outlet_to_boundary_m": 30,
    "building_to_boundary_m": 10,
}


def judged(standards, kind, item, value, unit="", on=date(2026, 6, 10), **more):
    reading = {"kind": kind, "item": item, "value": value.lstrip("<"), "less_than": "<" in value, "unit": unit}
    return judge(Reading.parse(reading | more), standards, on)


@pytest.mark.parametrize(
    ("value", "unit", "verdict"),
    [
        ("0.02", "ppm", "complies"),
        ("0.020000000000000001", "ppm", "exceeds"),
        ("20", "ppb", "complies"),
        ("21", "ppb", "exceeds"),
        ("<0.02", "ppm", "complies"),
        ("<0.03", "ppm", "undecided"),
    ],
)
def test_a_boundary_value_is_compared_in_decimal(value, unit, verdict):
    result = judged(PRESET, "boundary", "hydrogen-sulfide", value, unit)
    assert (result.verdict, result.limit, result.article["en"]) == (verdict, Decimal("0.02"), "Act 4(1)(i)")


def test_no_standard_outside_an_area_in_the_other_regime_or_for_an_unlisted_substance():
    some = Standards.parse({"regime": "substances", "boundary_ppm": {"ammonia": "1.5"}})
    assert {judged(each, "boundary", "toluene", "99", "ppm").verdict for each in (None, INDEX, some)} == {"no-standard"}


def test_the_effluent_index_standard_is_l_plus_16_from_april_2001():
    before, since = (
        judged(INDEX, "effluent", "odor-index", "29", on=on) for on in (date(2001, 3, 31), date(2001, 4, 1))
    )
    assert (before.verdict, since.verdict, since.limit) == ("no-standard", "exceeds", 28)


def test_an_effluent_verdict_waits_for_the_flow():
    result = judged(PRESET, "effluent", "hydrogen-sulfide", "1", "mg/L")
    assert (result.verdict, result.limit) == ("undecided", None)


@pytest.mark.parametrize(("value", "warned"), [("0.02", False), ("0.022", True), ("0.024", True), ("0.025", False)])
def test_a_value_between_the_exact_and_the_rounded_limit_is_flagged(value, warned):
    result = judged(PRESET, "effluent", "hydrogen-sulfide", value, "mg/L", effluent_flow_m3_s="0.01")
    assert bool(result.trace["warnings"]) == warned


def test_a_notices_own_effluent_value_governs():
    own = Standards.parse(PRESET.to_json() | {"effluent_mg_l": {"hydrogen-sulfide": [None, "0.024", None]}})
    limits = [judged(own, "effluent", "H2S", "1", "mg/L", effluent_flow_m3_s=flow).limit for flow in ("0.001", "0.01")]
    assert limits == [Decimal("0.1"), Decimal("0.024")]


def test_an_outlets_ppm_becomes_its_flow():
    # 0.108 × 10² × 1 = 10.8 m³N/h, which is 1080 ppm of 10,000 m³N/h.
    outlet = {"height_m": 10, "capped": True, "dry_flow_m3n_h": 10_000}
    at, over = (judged(PRESET, "outlet", "ammonia", ppm, "ppm", outlet=outlet) for ppm in ("1080", "1081"))
    assert (at.verdict, at.value, at.unit, over.verdict) == ("complies", Decimal("10.8"), "m3N/h", "exceeds")


def test_the_wet_flow_can_show_compliance_but_never_an_exceedance():
    outlet = {"height_m": 10, "capped": True, "flow_m3n_s": 1}
    verdicts = [judged(PRESET, "outlet", "ammonia", ppm, "ppm", outlet=outlet).verdict for ppm in ("3000", "3001")]
    assert verdicts == ["complies", "undecided"]


def test_missing_outlet_data_is_named():
    result = judged(INDEX, "outlet", "odor-index", "30", outlet={"height_m": 9, "diameter_m": 1})
    assert result.verdict == "undecided"
    assert "building's height" in result.trace["warnings"][0]["en"]


def test_a_provisional_exceedance_grounds_nothing_until_f_max_is_entered():
    computed = judged(INDEX, "outlet", "odor-index", "60", outlet=HIGH)
    entered = judged(INDEX, "outlet", "odor-index", "60", outlet=HIGH | {"f_max": 1e-4})
    assert (computed.verdict, computed.value, computed.can_ground_recommendation) == ("exceeds", 3 * 10**8, False)
    assert entered.can_ground_recommendation


@pytest.mark.parametrize(
    ("outlet", "limit"),
    [
        (LOW, 31),
        (LOW | {"diameter_m": 0.6}, 25),
        (LOW | {"diameter_m": 0.9}, 22),
        (HIGH | {"building_height_m": 8.1}, 275 * 400),
        (HIGH | {"building_height_m": 8, "f_max": 0.001}, Decimal("356986")),
    ],
)
def test_tokyos_table_governs_and_the_formula_covers_the_rest(outlet, limit):
    result = judged(TOKYO, "outlet", "odor-index", "20", outlet=outlet)
    assert (result.limit, result.mark) == (pytest.approx(limit, abs=1), "statutory")


def test_a_local_ordinance_may_leave_the_national_range_but_grounds_no_recommendation():
    local = Standards.parse({"regime": "index", "boundary_index": 8, "local_ordinance": "生活環境保全条例"})
    result = judged(local, "boundary", "odor-index", "9")
    assert (result.verdict, result.can_ground_recommendation) == ("exceeds", False)


@pytest.mark.parametrize("standards", [PRESET, TOKYO])
def test_standards_survive_json(standards):
    assert Standards.parse(json.loads(json.dumps(standards.to_json()))) == standards


@pytest.mark.parametrize(
    ("data", "field"),
    [
        ({"regime": "index", "boundary_index": 22}, "boundary_index"),
        ({"regime": "index"}, "boundary_index"),
        ({"regime": "substances", "boundary_ppm": {"ammonia": 0.5}}, "boundary_ppm.ammonia"),
        (INDEX.to_json() | {"boundary_ppm": {"ammonia": 1}}, "boundary_ppm"),
        (INDEX.to_json() | {"outlet_rules": [{"value": 11}]}, "outlet_rules.0.value"),
        (INDEX.to_json() | {"outlet_rules": [{"value": 30}, {"value": 31, "height_from_m": 5}]}, "outlet_rules.1"),
        (PRESET.to_json() | {"effluent_mg_l": {"ammonia": [1, 1, 1]}}, "effluent_mg_l.ammonia"),
    ],
)
def test_standards_that_the_law_does_not_allow_are_refused(data, field):
    with pytest.raises(Refusal) as refused:
        Standards.parse(data)
    assert refused.value.field == field


@pytest.mark.parametrize(
    ("item", "value", "unit", "field"),
    [("ammonia", "1", "mg/L", "unit"), ("odor-index", "12.4", "", "value"), ("odor-index", "1000", "", "value")],
)
def test_a_reading_in_the_wrong_form_is_refused(item, value, unit, field):
    with pytest.raises(Refusal) as refused:
        judged(INDEX, "boundary", item, value, unit)
    assert refused.value.field == field


def test_names_are_matched_whatever_their_width_but_never_guessed():
    names = ["ｎ－酪酸", "Ｈ₂Ｓ", "二硫化メチル", "Methyl Sulfide", "硫化"]
    keys = ["n-butyric-acid", "hydrogen-sulfide", "dimethyl-disulfide", "dimethyl-sulfide", None]
    assert [find_item(name) for name in names] == keys
