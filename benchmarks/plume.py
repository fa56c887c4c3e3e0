"""A year of hours over a 151 × 151 grid, beside pyelq's Gaussian plume in the same process.

pyelq is not one of the project's requirements, so it gets an environment of its own:

    python -m venv ../peer && ../peer/bin/pip install pyelq==1.2.7 pydantic
    ../peer/bin/python -m benchmarks.plume

Times are CPU seconds over all threads, and the two sides take turns, so a busy machine favours neither. The ratio by
the clock, which gains from a second core, means something only on an idle machine.
"""

import resource
import sys
import time
from importlib.metadata import version
from statistics import median

import numpy as np
from pyelq.dispersion_model.gaussian_plume import GaussianPlume
from pyelq.source_map import SourceMap

from odorcalc.dispersion.plume import PlumeInput, plume
from tests.odorcalc.dispersion.plain import grid, one_hour, random_hours

HOURS, SIDE, REACH_M, ROUNDS = 8760, 151, 1500, 5
SOURCE = {"east_m": 0, "north_m": 0, "effective_height_m": 20, "rate": 1000}
LEAST_RATIO, MOST_ERROR, MOST_MB = 10, 0.005, 500
# Ten times the size may take this much longer, which allows for the noise of the clock.
MOST_GROWTH = 11


def timed(work, *arguments):
    cpu, clock = time.process_time(), time.perf_counter()
    work(*arguments)
    return time.process_time() - cpu, time.perf_counter() - clock


def seconds(work, *arguments):
    return timed(work, *arguments)[0]


def problem(hours=HOURS, side=SIDE, sources=1):
    spread_out = [SOURCE | {"east_m": 13 * index, "north_m": -7 * index} for index in range(sources)]
    return {"sources": spread_out, "hours": random_hours(hours), "receptors": grid(side, REACH_M).tolist()}


def peer(hours, receptors, chunk):
    """The mean and the maximum, as ours gives. All the hours at once would take many gigabytes."""
    model = GaussianPlume(source_map=SourceMap())
    east, north, up = (receptors[:, axis][None, :].copy() for axis in range(3))
    speed, from_deg = (np.array([[hour[name]] for hour in hours]) for name in ("speed_m_s", "from_deg"))
    theta, turbulence = np.radians(270 - from_deg), np.full((len(hours), 1), 10.0)
    total, highest = np.zeros((2, len(receptors)))
    for start in range(0, len(hours), chunk):
        some = slice(start, start + chunk)
        values = model.compute_coupling_array(
            east, north, up, np.array(20.0), speed[some], theta[some], turbulence[some], turbulence[some], 1.0
        )
        total += values.sum(axis=0)
        np.maximum(highest, values.max(axis=0), out=highest)
    return total / len(hours), highest


def worst_errors(given, result):
    receptors = np.array(given["receptors"])
    total, highest = np.zeros((2, len(receptors)))
    for hour in given["hours"]:
        values = one_hour(given["sources"], hour, receptors)
        total += values
        np.maximum(highest, values, out=highest)
    pairs = ((result["mean"], total / len(given["hours"])), (result["max"], highest))
    return [float(np.max(np.abs(ours - plain) / np.maximum(plain, 1e-12 * plain.max()))) for ours, plain in pairs]


def main():
    raw = problem()
    given, receptors = PlumeInput.parse(raw), np.array(raw["receptors"])
    result = plume(given)
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    chunk = min((1, 2, 4, 8, 32, 128), key=lambda size: seconds(peer, raw["hours"][:512], receptors, size))
    rounds = [
        (*timed(plume, given), seconds(PlumeInput.parse, raw), *timed(peer, raw["hours"], receptors, chunk))
        for _ in range(ROUNDS)
    ]
    ours, our_clock, checking, theirs, their_clock = map(median, zip(*rounds, strict=True))
    errors = worst_errors(raw, result)
    print(f"pyelq {version('pyelq')}, at its best of {chunk} hours a call: {theirs:.2f} s")
    print(f"odorcalc: {ours:.3f} s, {theirs / ours:.1f} times as fast; by the clock, {their_clock / our_clock:.1f}")
    print(f"with the check of its JSON input: {ours + checking:.3f} s, {theirs / (ours + checking):.1f} times")
    print(f"worst receptor against a plain float64 sum: mean {errors[0]:.1e}, maximum {errors[1]:.1e}")
    print(f"peak memory of the process: {megabytes:.0f} MB")

    growths = []
    for name, larger in {
        "hours": {"hours": 10 * HOURS},
        "receptors": {"side": 477},
        "sources": {"sources": 10},
    }.items():
        tenfold = PlumeInput.parse(problem(**larger))
        growths.append(median(seconds(plume, tenfold) / seconds(plume, given) for _ in range(3)))
        print(f"ten times the {name}: {growths[-1]:.1f} times as long")
    is_met = theirs / ours >= LEAST_RATIO and max(errors) <= MOST_ERROR and megabytes < MOST_MB
    return 0 if is_met and max(growths) <= MOST_GROWTH else 1


if __name__ == "__main__":
    sys.exit(main())
