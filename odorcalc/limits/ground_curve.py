"""F(x) of Ordinance Table 3: the odor at ground level, x metres downwind, for a unit emission rate."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from importlib import import_module
from itertools import pairwise
from typing import Self

from odorcalc.readings import Outlet
from odorcalc.rounding import tidy

AIR_K = 288
FARTHEST_M = 200_000
NEAREST_M = 0.01  # without a wake the plume has no width at the outlet itself
SCAN_POINTS = 24
# Stability class B: the distance at which the row changes, then α and γ before it and from it on.
HORIZONTAL_SPREAD = (1000, (0.914, 0.285 * 0.282), (0.865, 0.285 * 0.396))
VERTICAL_SPREAD = (500, (0.964, 0.1272), (1.094, 0.0570))


@dataclass(frozen=True)
class Rise:
    """ΔH = min(coefficient · x^power, final_m): Briggs' gradual rise, in a wind of 1 m/s."""

    coefficient: float = 0
    power: float = 1
    final_m: float = 0

    @classmethod
    def of(cls, diameter: float, velocity: float, temperature_k: float) -> Self:
        warmth = temperature_k - AIR_K
        buoyancy = 9.8 * velocity * diameter**2 * warmth / (4 * temperature_k)
        if buoyancy < 55:
            crossover = 0.0297 * temperature_k * velocity ** (1 / 3) / diameter ** (2 / 3)
        else:
            crossover = 0.00575 * temperature_k * velocity ** (2 / 3) / diameter ** (1 / 3)
        if warmth > crossover:
            final = 21.425 * buoyancy**0.75 if buoyancy < 55 else 38.71 * buoyancy**0.6
            return cls(1.6 * buoyancy ** (1 / 3), 2 / 3, final)
        momentum = velocity**2 * diameter**2 * AIR_K / (4 * temperature_k)
        entrainment = 1 / 3 + 1 / velocity
        return cls((3 * momentum / entrainment**2) ** (1 / 3), 1 / 3, 3 * diameter * velocity)

    def at(self, x: float) -> float:
        return min(self.coefficient * x**self.power, self.final_m)

    @property
    def levels_off_m(self) -> float:
        return (self.final_m / self.coefficient) ** (1 / self.power) if self.coefficient else 0


class GroundCurve:
    """Refuses an outlet that lacks a fact which its own curve needs."""

    def __init__(self, outlet: Outlet) -> None:
        diameter, velocity = outlet.need("diameter_m"), outlet.need("velocity_m_s")
        self.building_m = building = min(outlet.need("building_height_m"), tidy(1.5 * outlet.height_m))
        # Ordinance 6-2(2)
        self.initial_height_m = initial = min(outlet.height_m, tidy(outlet.height_m + 2 * (velocity - 1.5) * diameter))
        self.in_wake = building > 0 and initial < tidy(2.5 * building)
        self.downwash_m = 0.0
        # Ordinance 6-2(1)(i)(b)
        self.start_m = outlet.need("outlet_to_boundary_m")
        if self.in_wake:
            self.downwash_m = -1.5 * building if initial < building else initial - 2.5 * building
            self.start_m = min(self.start_m, outlet.need("building_to_boundary_m"))
        self.grounded = tidy(initial + self.downwash_m) < tidy(0.5 * building)
        rises = not (self.grounded or outlet.capped)
        self.rise = Rise.of(diameter, velocity, outlet.need("temperature_k")) if rises else Rise()

    def axis_height_m(self, x: float) -> float:
        return 0 if self.grounded else self.initial_height_m + self.rise.at(x) + self.downwash_m

    def spreads_m(self, x: float) -> tuple[float, float]:
        """σy and σz."""
        return self._spread(x, 0.35, *HORIZONTAL_SPREAD), self._spread(x, 0.7, *VERTICAL_SPREAD)

    def _spread(
        self, x: float, wake_share: float, change_m: float, near: tuple[float, float], far: tuple[float, float]
    ) -> float:
        alpha, gamma = near if x < change_m else far
        if not self.in_wake:
            return gamma * max(x, NEAREST_M) ** alpha
        wake_end = 10 * self.building_m
        in_wake = wake_share * self.building_m + 0.067 * max(0, min(x, wake_end) - 3 * self.building_m)
        if x <= wake_end:
            return in_wake
        return gamma * (x - wake_end + (in_wake / gamma) ** (1 / alpha)) ** alpha

    def __call__(self, x: float) -> float:
        horizontal, vertical = self.spreads_m(x)
        return math.exp(-(self.axis_height_m(x) ** 2) / (2 * vertical**2)) / (3.14 * horizontal * vertical)

    @cached_property
    def peak(self) -> tuple[float, float]:
        """x and F(x) at the maximum. The curve has corners and small jumps, so each smooth piece is searched apart."""
        if self.grounded and self.start_m <= 10 * self.building_m <= VERTICAL_SPREAD[0]:
            return self.start_m, self(self.start_m)
        breaks = (3 * self.building_m, 10 * self.building_m, HORIZONTAL_SPREAD[0], VERTICAL_SPREAD[0])
        inside = {x for x in (*breaks, self.rise.levels_off_m) if self.start_m < x < FARTHEST_M}
        candidates = [self.start_m]
        for start, end in pairwise([self.start_m, *sorted(inside), FARTHEST_M]):
            candidates += _local_maxima(self, start, math.nextafter(end, 0))
        # Of equal values, as along the flat near wake, the nearest is reported.
        best = max(sorted(candidates), key=self)
        return best, self(best)

    def points(self, reach: float, count: int = 160) -> list[tuple[float, float]]:
        """For a plot: from the outlet to `reach` metres downwind."""
        distances = {reach * index / count for index in range(count + 1)} | {self.start_m, self.peak[0]}
        return [(x, self(x)) for x in sorted(distances)]


def _local_maxima(curve: Callable[[float], float], start: float, end: float) -> list[float]:
    low = min(max(start, NEAREST_M), end)
    grid = [start, *(low * (end / low) ** (index / SCAN_POINTS) for index in range(1, SCAN_POINTS)), end]
    values = [curve(x) for x in grid]
    found = [start, end]
    for index, value in enumerate(values):
        before, after = max(index - 1, 0), min(index + 1, SCAN_POINTS)
        if value >= max(values[before], values[after]) and value > min(values[before], values[after]):
            found.append(_highest_between(curve, grid[before], grid[after]))
    return found


def _highest_between(curve: Callable[[float], float], low: float, high: float) -> float:
    # Loaded here, so that the commands and the other calculations start without it.
    minimize = import_module("scipy.optimize").minimize_scalar
    options = {"xatol": 1e-6 * max(high, NEAREST_M)}
    return float(minimize(lambda x: -curve(float(x)), bounds=(low, high), options=options).x)
