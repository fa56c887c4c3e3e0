import csv
from datetime import datetime, timedelta
from random import Random

import numpy as np
import pytest

from apps.dispersion.reader import read_weather
from odorcalc import Refusal
from odorcalc.dispersion.likely import LikelySourcesInput, compare, likely_places, likely_sources
from tests.odorcalc.dispersion.trials import Trials, place, towards
from tests.shared import shared_file

START = datetime.fromisoformat("2026-01-01T00:00+09:00")
TRIALS = 1000


def at(east_m, north_m, **fields):
    return dict(zip(("lat", "lon"), place(east_m, north_m), strict=True)) | fields


def hours(bearing_of):
    return [{"at": START + timedelta(hours=n), "from_deg": bearing_of(n), "speed_m_s": 2} for n in range(24 * 70)]


def shifting_hours():
    chance = Random(3)
    return hours(lambda n: chance.uniform(0, 360))


def downwind_of_the_origin(some):
    return [at(*towards((0, 0), hour["from_deg"] + 180, 300), at=hour["at"]) for hour in some]


def given(complaints, winds, **sites):
    candidates = [at(*spot, name=name) for name, spot in (sites or {"source": (0, 0), "other": (900, 400)}).items()]
    return LikelySourcesInput.parse({"complaints": complaints, "hours": winds, "candidates": candidates})


def test_the_site_that_was_upwind_each_time_is_supported():
    winds = shifting_hours()
    found = likely_sources(given(downwind_of_the_origin(winds[200:1500:100]), winds))
    first, second = found["ranking"]
    assert (first["name"], first["supported"], second["supported"]) == ("source", True, False)
    assert 1 < first["ratio_low"] < first["ratio"] <= first["ratio_high"] + 1e-9


def test_a_prevailing_wind_accuses_nobody():
    winds = hours(lambda n: 350 + n % 7)
    assert likely_sources(given(downwind_of_the_origin(winds[200:1500:100]), winds))["finding"] == "none-supported"


def test_one_days_complaints_are_one_episode_and_too_thin():
    winds = shifting_hours()
    found = likely_sources(given(downwind_of_the_origin(winds[481:500]), winds))
    assert (found["finding"], found["counts"]["used"], found["counts"]["episodes"]) == ("too-thin", 19, 1)
    assert not any(each["supported"] for each in found["ranking"])


def test_sites_on_one_bearing_are_not_told_apart():
    winds = shifting_hours()
    northerly = [hour for hour in winds if hour["from_deg"] < 10][::3]
    complaints = [at(0, -300, at=hour["at"]) for hour in northerly]
    ranking = likely_sources(given(complaints, winds, near=(10, 0), far=(40, 600), east=(900, -300)))["ranking"]
    assert {each["name"]: each["not_told_apart_from"] for each in ranking} == {
        "near": ["far"],
        "far": ["near"],
        "east": [],
    }


def test_calm_and_uncovered_complaints_are_counted():
    winds = shifting_hours()
    winds[300] |= {"from_deg": None, "speed_m_s": 0.1}
    complaints = [at(0, 0, at=moment) for moment in (winds[300]["at"], winds[400]["at"], START - timedelta(days=9))]
    found = likely_sources(given(complaints, winds))
    assert [found["counts"][name] for name in ("used", "calm", "no_weather")] == [1, 1, 1]
    assert len(found["trace"]["warnings"]) >= 2
    with pytest.raises(Refusal, match="covers none"):
        likely_sources(given(complaints[2:], winds))


def test_the_likeliest_place_is_where_the_winds_cross():
    winds = shifting_hours()
    parsed = given(downwind_of_the_origin(winds[200:1500:100]), winds)
    spots = [(east, north) for east in range(-600, 601, 100) for north in range(-600, 601, 100)]
    shares = likely_places(compare(parsed.complaints, parsed.hours), np.array([place(*spot) for spot in spots]))
    assert spots[shares.argmax()] == (0, 0)


@pytest.mark.slow
@pytest.mark.parametrize("shift_days", [0, 97, -97])
def test_pittsburghs_reports_point_to_the_mon_valley_and_shifted_ones_to_nothing(shift_days):
    def rows(name):
        return csv.DictReader(shared_file(f"data/pittsburgh/{name}.csv").read_text(encoding="utf-8").splitlines())

    complaints = [
        {
            "at": datetime.strptime(row["date & time"], "%m/%d/%Y %H:%M:%S %z") + timedelta(days=shift_days),
            "lat": float(row["skewed latitude"]),
            "lon": float(row["skewed longitude"]),
        }
        for row in rows("reports-2017")
        if int(row["smell value"]) >= 3
    ]
    observed = read_weather(shared_file("data/pittsburgh/wind-liberty-2017.csv").read_bytes()).rows
    # The logger stamps the middle of the hour.
    winds = [hour.as_json() | {"at": hour.at + timedelta(minutes=30)} for hour in observed]
    plants = [{"name": r["name"], "lat": float(r["latitude"]), "lon": float(r["longitude"])} for r in rows("plants")]
    found = likely_sources(LikelySourcesInput.parse({"complaints": complaints, "hours": winds, "candidates": plants}))
    print(f"\nPittsburgh, shifted by {shift_days} days:", found["counts"])
    for each in found["ranking"]:
        print("{name}: {supported}, {ratio:.2f} ({ratio_low:.2f} to {ratio_high:.2f})".format(**each))
    supported = {each["name"].split()[0] for each in found["ranking"] if each["supported"]}
    assert supported == (set() if shift_days else {"Clairton", "Irvin", "Edgar"})
    assert shift_days or found["ranking"][3]["name"].startswith("Cheswick")


@pytest.mark.slow
def test_a_planted_source_comes_first_and_none_is_found_where_there_is_none():
    trials = Trials(read_weather(shared_file("data/weather/jma-tsujido-hourly.csv").read_bytes()).rows)
    first = sum(trials.ranking(seed, caused=16)[0]["name"] == "0" for seed in range(TRIALS))
    accused = sum(any(each["supported"] for each in trials.ranking(seed, caused=0)) for seed in range(TRIALS))
    print(f"\nOf {TRIALS} trials, the planted source is first in {first}; with none, one is supported in {accused}")
    assert first >= 0.95 * TRIALS
    assert accused <= 0.05 * TRIALS
