import csv
import math
from datetime import datetime

import numpy as np
import pytest

from odorcalc import Refusal
from odorcalc.dispersion import field
from odorcalc.dispersion.plume import PlumeInput, plume
from odorcalc.dispersion.stability import stability_in, sun_in_hour
from tests.odorcalc.dispersion.plain import grid, one_hour, random_hours
from tests.shared import shared_file

SOURCE = {"east_m": 0, "north_m": 0, "effective_height_m": 20, "rate": 1000}
STACK = {"east_m": 0, "north_m": 0, "height_m": 16, "rate": 1000}
WARM = STACK | {"diameter_m": 0.8, "velocity_m_s": 10, "temperature_k": 350}
NORTH_WIND = {"from_deg": 0, "speed_m_s": 3, "stability": "D"}


def run(sources, hours, receptors, **options):
    given = {"sources": sources, "hours": hours, "receptors": np.asarray(receptors, float).tolist()}
    return plume(PlumeInput.parse(given | options))


def downwind(source, metres=200, hour=NORTH_WIND, **options):
    return run([source], [hour], [[0, -metres, 1.5]], **options)["mean"][0]


def test_a_north_wind_carries_the_gas_south():
    # By hand: σy = 0.1107 × 300^0.929 = 22.15 m, and σz = 0.1046 × 300^0.826 = 11.63 m.
    vertical = math.exp(-(18.5**2) / (2 * 11.63**2)) + math.exp(-(21.5**2) / (2 * 11.63**2))
    assert downwind(SOURCE, 300) == pytest.approx(1000 / (2 * math.pi * 22.15 * 11.63 * 3) * vertical, rel=2e-3)
    assert downwind(SOURCE, -300) == 0


@pytest.mark.slow
@pytest.mark.parametrize("stability", ["A", "C-D", "F"])
@pytest.mark.parametrize("source", [SOURCE, WARM | {"building_height_m": 12}, STACK | {"height_m": 1, "width_m": 60}])
def test_all_that_is_released_passes_through_a_plane_downwind(source, stability):
    across, up = np.linspace(-800, 800, 161), np.arange(1, 700, 2)
    plane = [(east, -400, height) for east in across for height in up]
    concentrations = run([source], [NORTH_WIND | {"stability": stability}], plane)["mean"]
    assert sum(concentrations) * 10 * 2 * NORTH_WIND["speed_m_s"] == pytest.approx(1000, rel=2e-3)


def test_a_calm_spreads_alike_in_every_direction():
    found = run([SOURCE], [{"from_deg": None, "speed_m_s": 0.2, "stability": "D"}], [[100, 0, 0], [0, -100, 0]])
    expected = 1000 / ((2 * math.pi) ** 1.5 * 0.113) * 2 / (100**2 + (0.470 / 0.113 * 20) ** 2)
    assert found["mean"] == pytest.approx([expected, expected])
    assert found["hours"] == {"windy": 0, "weak": 0, "calm": 1}


def test_a_weak_wind_is_the_sum_of_its_puffs():
    t = np.geomspace(0.1, 1e5, 20_000)
    sideways, vertical = 0.270 * t, 0.113 * t
    for metres in (150, -60):
        level = np.exp(-((metres - 0.7 * t) ** 2) / (2 * sideways**2))
        heights = sum(np.exp(-(rise**2) / (2 * vertical**2)) for rise in (18.5, 21.5))
        summed = np.trapezoid(1000 * level * heights / ((2 * math.pi) ** 1.5 * sideways**2 * vertical), t)
        assert downwind(SOURCE, metres, NORTH_WIND | {"speed_m_s": 0.7}) == pytest.approx(summed, rel=1e-3)


def test_rise_lowers_what_reaches_the_ground_and_a_wake_raises_it():
    assert downwind(WARM, 80) < downwind(WARM | {"capped": True}, 80) < downwind(STACK | {"building_height_m": 14}, 80)


def test_the_wind_is_carried_up_to_the_stack():
    assert downwind(SOURCE, anemometer_height_m=10) == pytest.approx(downwind(SOURCE) / 2**0.25)


def test_a_source_counts_only_in_its_operating_hours():
    hours = [NORTH_WIND | {"hour_of_week": hour} for hour in range(4)]
    found = run([SOURCE | {"hours_of_week": [2]}], hours, [[0, -200, 1.5]])
    assert found["mean"][0] == pytest.approx(downwind(SOURCE) / 4)


def test_the_fast_way_agrees_with_a_plain_sum():
    sources = [SOURCE, {"east_m": 90, "north_m": -40, "effective_height_m": 4, "rate": 150}]
    hours, receptors = random_hours(600), grid(31, 1500)
    plain = np.array([one_hour(sources, hour, receptors) for hour in hours])
    found = run(sources, hours, receptors, threshold=0.01, percentile=98)
    assert found["mean"] == pytest.approx(plain.mean(axis=0), rel=0.005)
    assert found["max"] == pytest.approx(plain.max(axis=0), rel=0.005)
    assert found["percentile"] == pytest.approx(np.percentile(plain, 98, axis=0, method="inverted_cdf"), rel=0.005)
    assert found["share_over"] == pytest.approx((plain > 0.01).mean(axis=0), abs=1.01 / 600)


def test_the_fast_way_agrees_with_the_exact_one_for_real_sources(monkeypatch):
    sources = [WARM, WARM | {"east_m": 30, "building_height_m": 9}, STACK | {"height_m": 1, "width_m": 50}]
    hours = [hour | {"speed_m_s": hour["speed_m_s"] - 1} for hour in random_hours(300)]
    fast = run(sources, hours, grid(24, 700), anemometer_height_m=10)
    monkeypatch.setattr(field, "EXACT_UP_TO", math.inf)
    exact = run(sources, hours, grid(24, 700), anemometer_height_m=10)
    assert fast["mean"] != exact["mean"]
    assert fast["mean"] + fast["max"] == pytest.approx(exact["mean"] + exact["max"], rel=0.005)


@pytest.mark.parametrize(
    ("speed", "sun", "expected"), [(1.9, 0.6, "A"), (2, 0.3, "B"), (5, 0.3, "C-D"), (1, 0.1, "D"), (1, None, "F")]
)
def test_stability_follows_the_wind_and_the_sun(speed, sun, expected):
    assert stability_in(speed, sun) == expected


def test_the_sun_comes_from_the_best_that_the_station_has():
    noon, night = datetime.fromisoformat("2026-06-21T12:00+09:00"), datetime.fromisoformat("2026-06-21T23:00+09:00")
    assert sun_in_hour(night, 35, 139, sunshine_h=0) == (None, "night")
    assert sun_in_hour(noon, 35, 139, radiation_kw_m2=0.2, sunshine_h=1) == (0.2, "radiation")
    assert sun_in_hour(noon, 35, 139, sunshine_h=1) == (pytest.approx(1.0, abs=0.05), "sunshine")
    assert sun_in_hour(noon, 35, 139)[1] == "elevation"


def test_a_wind_with_no_direction_is_refused():
    with pytest.raises(Refusal, match=r"hours\.0\.from_deg"):
        downwind(SOURCE, hour=NORTH_WIND | {"from_deg": None})


def test_three_in_four_prairie_grass_peaks_are_within_a_factor_of_two():
    source, ratios = SOURCE | {"effective_height_m": 0.46, "rate": 1}, []
    for release in csv.DictReader(shared_file("data/prairie-grass.csv").read_text().splitlines()):
        hour = {"from_deg": 0, "speed_m_s": float(release["U2m"]), "stability": release["pg"]}
        peaks = {arc: float(release[f"CQ_{arc}"] or 0) for arc in (50, 100, 200, 400, 800)}
        ratios += [downwind(source, arc, hour) / peak for arc, peak in peaks.items() if peak > 0]
    within = sum(0.5 <= ratio <= 2 for ratio in ratios)
    print(f"Prairie Grass: {within} of {len(ratios)} peaks within a factor of 2")
    assert len(ratios) == 212
    assert within >= 0.75 * 212
