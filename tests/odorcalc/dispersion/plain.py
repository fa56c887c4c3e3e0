"""The plume as the formula reads, in float64, with no shortcut: what the fast code is held against."""

import numpy as np

from odorcalc.dispersion.stability import AIRS


def sigma(rows, x):
    starts, alphas, gammas = np.array(rows).T
    row = np.searchsorted(starts, x, side="right") - 1
    return gammas[row] * x ** alphas[row]


def one_hour(sources, hour, receptors):
    air, angle = AIRS[hour["stability"]], np.radians(hour["from_deg"])
    total = np.zeros(len(receptors))
    for source in sources:
        east, north, z = receptors[:, 0] - source["east_m"], receptors[:, 1] - source["north_m"], receptors[:, 2]
        x, y = -east * np.sin(angle) - north * np.cos(angle), east * np.cos(angle) - north * np.sin(angle)
        downwind, height = x >= 1, source["effective_height_m"]
        y, z, sy, sz = y[downwind], z[downwind], sigma(air.sideways, x[downwind]), sigma(air.vertical, x[downwind])
        vertical = np.exp(-((z - height) ** 2) / (2 * sz**2)) + np.exp(-((z + height) ** 2) / (2 * sz**2))
        on_axis = source["rate"] / (2 * np.pi * sy * sz * hour["speed_m_s"])
        total[downwind] += on_axis * np.exp(-(y**2) / (2 * sy**2)) * vertical
    return total


def grid(side, reach_m):
    steps = np.linspace(-reach_m, reach_m, side)
    return np.array([(east, north, 1.5) for north in steps for east in steps])


def random_hours(count, seed=1, classes="ABCDEFG"):
    random = np.random.default_rng(seed)
    columns = random.uniform(0, 360, count), random.uniform(1, 8, count), random.choice(list(classes), count)
    return [
        {"from_deg": float(from_deg), "speed_m_s": float(speed), "stability": str(stability)}
        for from_deg, speed, stability in zip(*columns, strict=True)
    ]
