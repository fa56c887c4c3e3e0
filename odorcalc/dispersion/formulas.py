"""The plume and the puffs, for a block of hours (rows) by receptors (columns) in one stability class.

Nearly all of a run's time is spent here, so arrays are reused in place and each product of factors is one `exp`.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import erfcx

from odorcalc.dispersion.sources import Array, Release
from odorcalc.dispersion.stability import Air, Spread

NEAREST_M = 1
LOG_ROOT_TWO = math.log(2) / 2


@dataclass(frozen=True)
class Block:
    release: Release
    air: Air
    hours: Array  # indexes into the release's arrays
    downwind: Array  # a unit vector (east, north) for each hour
    offsets: Array  # east and north of the release, for each receptor
    receptor_height_m: Array  # one for all, or one for each

    def column(self, values: Array) -> Array:
        """One number where every hour has the same, which NumPy works with faster."""
        return (values[:1] if (values == values[0]).all() else values).astype(self.offsets.dtype)[:, None]


def log_spread(spread: Spread, x: Array, log_x: Array, span: tuple[float, float], start_m: float) -> Array:
    """ln(√2·σ), where every x lies within `span` and the gas starts with a spread of `start_m`."""
    first = max(index for index, row in enumerate(spread) if row[0] <= span[0])
    _, alpha, gamma = spread[first]
    logs = log_x * alpha
    logs += math.log(gamma) + LOG_ROOT_TWO
    for from_m, next_alpha, next_gamma in spread[first + 1 :]:
        if from_m > span[1]:
            break
        change = log_x * (next_alpha - alpha)
        change += math.log(next_gamma / gamma)
        change *= x >= from_m
        logs += change
        alpha, gamma = next_alpha, next_gamma
    if start_m:
        logs *= 2
        np.exp(logs, out=logs)
        logs += 2 * start_m**2
        np.log(logs, out=logs)
        logs /= 2
    return logs


def plume(block: Block) -> Array:
    """C = Q / (2π·σy·σz·u) · exp(−y²/2σy²) · [exp(−(z − He)²/2σz²) + exp(−(z + He)²/2σz²)]."""
    release = block.release
    x = block.downwind @ block.offsets
    y = block.downwind[:, ::-1] * np.array([1, -1], x.dtype) @ block.offsets
    nearest = float(x.min())
    is_downwind = None
    if nearest < NEAREST_M:
        # Turning a receptor that is exactly 1 m downwind can leave it a rounding error short.
        is_downwind = x >= NEAREST_M - 1e-9
        np.maximum(x, NEAREST_M, out=x)
    span, log_x = (max(nearest, NEAREST_M), float(x.max())), np.log(x)
    log_sideways = log_spread(block.air.sideways, x, log_x, span, release.sideways_m)
    log_vertical = log_spread(block.air.vertical, x, log_x, span, release.vertical_m)

    y /= np.exp(log_sideways, out=x)
    exponent = np.square(y, out=y)
    exponent += log_sideways
    exponent += log_vertical
    log_vertical *= -2
    flatness = np.exp(log_vertical, out=log_vertical)
    height = block.column(release.height_m[block.hours])
    direct = np.multiply(flatness, -((block.receptor_height_m - height) ** 2), out=x)
    reflected = np.multiply(flatness, -((block.receptor_height_m + height) ** 2), out=log_x)
    for part in (direct, reflected):
        part -= exponent
        np.exp(part, out=part)
    direct += reflected
    direct *= block.column(release.rate / (math.pi * release.speed_m_s[block.hours]))
    if is_downwind is not None:
        direct *= is_downwind
    return direct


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
            total += (1 + math.sqrt(math.pi) * w * erfcx(-w)) / eta_squared
    total *= release.rate / ((2 * math.pi) ** 1.5 * gamma) * np.exp(-(drift**2))
    return total
