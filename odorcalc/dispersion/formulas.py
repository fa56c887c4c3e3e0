"""The plume and the puffs, for a block of hours (rows) by receptors (columns) in one stability class.

Nearly all of a run's time is spent here, so arrays are reused in place and each product of factors is one `exp`.
"""

import math
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple, Self

import numpy as np
import scipy

from odorcalc.dispersion.sources import Array, Release
from odorcalc.dispersion.stability import Air, Spread

NEAREST_M = 1
# Its `exp` is zero, and it can still be added to.
LOG_OF_NOTHING = -1e30
# A float32's leading bits rise with its logarithm. Without the last 12, they count 2,048 steps to each doubling.
DROPPED_BITS = 12
STEP_OF_NEAREST = int(np.float32(NEAREST_M).view(np.int32)) >> DROPPED_BITS
# A weak wind is under 1 m/s, and α is at least 0.239, so |w| < 1 / (√2 × 0.239).
WIDEST_W, STEPS_OF_W = 3, 4096


class Block(NamedTuple):
    release: Release
    air: Air
    hours: Array  # indexes into the release's arrays
    downwind: Array  # a unit vector (east, north) for each hour
    offsets: Array  # east and north of the release, for each receptor
    receptor_height_m: Array  # one for all, or one for each

    def column(self, values: Array) -> Array:
        """One number where every hour has the same, which NumPy works with faster."""
        return (values[:1] if (values == values[0]).all() else values).astype(self.offsets.dtype)[:, None]


def sigma_m(spread: Spread, x: Array) -> Array:
    starts, alphas, gammas = np.array(spread).T
    row = np.searchsorted(starts, x, side="right") - 1
    return gammas[row] * x ** alphas[row]


@dataclass(frozen=True)
class Terms:
    """What depends on the distance downwind alone: ln(1 / 2π·σy·σz), 1 / 2σy² and 1 / 2σz²."""

    level: Array
    sideways: Array
    vertical: Array | None

    @classmethod
    def at(cls, x: Array, air: Air, release: Release) -> Self:
        reached = np.maximum(x, NEAREST_M)
        sideways = 0.5 / (sigma_m(air.sideways, reached) ** 2 + release.sideways_m**2)
        vertical = 0.5 / (sigma_m(air.vertical, reached) ** 2 + release.vertical_m**2)
        # Turning a receptor that is exactly 1 m downwind can leave it a rounding error short.
        level = np.where(x >= NEAREST_M - 1e-9, np.log(sideways * vertical / math.pi**2) / 2, LOG_OF_NOTHING)
        return cls(level, sideways, vertical)

    @classmethod
    def table(cls, farthest_m: float, air: Air, release: Release, heights_m: tuple[float, float] | None) -> Self:
        """For `look_up`, in the middle of each step. Where the heights never change, they go into `level`."""
        last = int(np.float32(farthest_m + NEAREST_M).view(np.int32)) >> DROPPED_BITS
        steps = np.arange(STEP_OF_NEAREST - 1, last + 2, dtype=np.int32)
        middles = ((steps << DROPPED_BITS) + (1 << DROPPED_BITS - 1)).view(np.float32)
        level, sideways, vertical = vars(cls.at(middles.astype(float), air, release)).values()
        if heights_m is None:
            return cls(*(each.astype(np.float32) for each in (level, sideways, vertical)))
        axis, receptor = heights_m
        level += np.log1p(np.exp(-4 * axis * receptor * vertical)) - (axis - receptor) ** 2 * vertical
        return cls(level.astype(np.float32), sideways.astype(np.float32), None)

    def look_up(self, x: Array) -> "Terms":
        """Uses up `x`. Whatever is upwind falls before the table, and takes its first entry."""
        bits = x.view(np.int32)
        bits >>= DROPPED_BITS
        bits -= STEP_OF_NEAREST - 1
        steps = bits.astype(np.intp)
        vertical = None if self.vertical is None else self.vertical.take(steps, mode="clip")
        return Terms(self.level.take(steps, mode="clip", out=x), self.sideways.take(steps, mode="clip"), vertical)


def plume(block: Block, table: Terms | None) -> Array:
    """C = Q / (2π·σy·σz·u) · exp(−y²/2σy²) · [exp(−(z − He)²/2σz²) + exp(−(z + He)²/2σz²)]."""
    release = block.release
    x = block.downwind @ block.offsets
    y = block.downwind @ np.array((-block.offsets[1], block.offsets[0]))
    terms = table.look_up(x) if table else Terms.at(x, block.air, release)
    np.square(y, out=y)
    y *= terms.sideways
    exponent = np.subtract(terms.level, y, out=y)
    if terms.vertical is None:
        values = np.exp(exponent, out=exponent)
    else:
        height = block.column(release.height_m[block.hours])
        values = np.multiply(terms.vertical, -((block.receptor_height_m - height) ** 2), out=terms.level)
        reflected = np.multiply(terms.vertical, -((block.receptor_height_m + height) ** 2), out=terms.sideways)
        for part in (values, reflected):
            part += exponent
            np.exp(part, out=part)
        values += reflected
    values *= (release.rate / release.speed_m_s[block.hours]).astype(values.dtype)[:, None]
    return values


def puff(block: Block, *, is_calm: bool) -> Array:
    """C = Q / ((2π)^1.5·γ) · exp(−u²/2α²) · Σ± [1 + √π·w±·exp(w±²)·erfc(−w±)] / η±², with u = 0 in a calm."""
    release, gamma = block.release, block.air.puff_gamma
    alpha = block.air.calm_alpha if is_calm else block.air.weak_alpha
    drift = block.column(release.speed_m_s[block.hours] * (not is_calm) / (math.sqrt(2) * alpha))
    height = block.column(release.height_m[block.hours])
    level = (block.offsets**2).sum(axis=0) + release.sideways_m**2
    drifted = None if is_calm else drift * (block.downwind @ block.offsets)
    total = np.zeros((len(block.hours), len(level)), level.dtype)
    for rise in (height - block.receptor_height_m, height + block.receptor_height_m):
        eta_squared = np.maximum(level + (alpha / gamma) ** 2 * (rise**2 + release.vertical_m**2), NEAREST_M**2)
        if drifted is None:
            total += 1 / eta_squared
        else:
            w = drifted / np.sqrt(eta_squared)
            total += _drift_gain(w) / eta_squared
    total *= release.rate / ((2 * math.pi) ** 1.5 * gamma) * np.exp(-(drift**2))
    return total


def _drift_gain(w: Array) -> Array:
    """1 + √π·w·exp(w²)·erfc(−w). A large run takes it from a table, which is quicker."""
    if w.dtype == np.float32:
        return _drift_gains().take((w * STEPS_OF_W + (WIDEST_W * STEPS_OF_W + 0.5)).astype(np.intp), mode="clip")
    return 1 + math.sqrt(math.pi) * w * scipy.special.erfcx(-w)


@cache
def _drift_gains() -> Array:
    return _drift_gain(np.linspace(-WIDEST_W, WIDEST_W, 2 * WIDEST_W * STEPS_OF_W + 1)).astype(np.float32)
