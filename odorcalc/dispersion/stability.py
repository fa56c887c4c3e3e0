"""Pasquill's stability classes: how fast a plume spreads in each, and which one an hour is in."""

import math
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from typing import Literal

Stability = Literal["A", "A-B", "B", "B-C", "C", "C-D", "D", "E", "F", "G"]
SunBasis = Literal["night", "radiation", "sunshine", "elevation"]
# σ = γ·x^α, for 3-minute means. Each row is the distance from which it holds, then α and γ.
Spread = tuple[tuple[float, float, float], ...]


@dataclass(frozen=True)
class Air:
    sideways: Spread
    vertical: Spread
    calm_alpha: float
    weak_alpha: float
    puff_gamma: float
    wind_power: float
    # K/m of potential temperature, as ISC3 takes it. It caps the rise of warm gas in stable air.
    warming_with_height: float = 0


def row_at(spread: Spread, x_m: float) -> tuple[float, float, float]:
    return next(row for row in reversed(spread) if row[0] <= x_m)


def _between(one: Air, other: Air) -> Air:
    """A half class takes the geometric mean of its neighbours' spreads."""

    def spread(first: Spread, second: Spread) -> Spread:
        pairs = [(x, row_at(first, x), row_at(second, x)) for x in sorted({row[0] for row in first + second})]
        return tuple((x, (a[1] + b[1]) / 2, math.sqrt(a[2] * b[2])) for x, a, b in pairs)

    return Air(
        spread(one.sideways, other.sideways),
        spread(one.vertical, other.vertical),
        (one.calm_alpha + other.calm_alpha) / 2,
        (one.weak_alpha + other.weak_alpha) / 2,
        math.sqrt(one.puff_gamma * other.puff_gamma),
        (one.wind_power + other.wind_power) / 2,
    )


# fmt: off
AIRS: dict[Stability, Air] = {
    "A": Air(
        ((0, 0.901, 0.426), (1000, 0.851, 0.602)),
        ((0, 1.122, 0.0800), (300, 1.514, 0.00855), (500, 2.109, 0.000212)),
        0.948, 0.748, 1.569, 0.10,
    ),
    "B": Air(
        ((0, 0.914, 0.282), (1000, 0.865, 0.396)),
        ((0, 0.964, 0.1272), (500, 1.094, 0.0570)),
        0.781, 0.581, 0.474, 0.15,
    ),
    "C": Air(
        ((0, 0.924, 0.1772), (1000, 0.885, 0.232)),
        ((0, 0.918, 0.1068),),
        0.635, 0.435, 0.208, 0.20,
    ),
    "D": Air(
        ((0, 0.929, 0.1107), (1000, 0.889, 0.1467)),
        ((0, 0.826, 0.1046), (1000, 0.632, 0.400), (10_000, 0.555, 0.811)),
        0.470, 0.270, 0.113, 0.25,
    ),
    "E": Air(
        ((0, 0.921, 0.0864), (1000, 0.897, 0.1019)),
        ((0, 0.788, 0.0928), (1000, 0.565, 0.433), (10_000, 0.415, 1.732)),
        0.439, 0.239, 0.067, 0.25, 0.020,
    ),
    "F": Air(
        ((0, 0.929, 0.0554), (1000, 0.889, 0.0733)),
        ((0, 0.784, 0.0621), (1000, 0.526, 0.370), (10_000, 0.323, 2.41)),
        0.439, 0.239, 0.048, 0.30, 0.035,
    ),
    "G": Air(
        ((0, 0.921, 0.0380), (1000, 0.896, 0.0452)),
        ((0, 0.794, 0.0373), (1000, 0.637, 0.1105), (2000, 0.431, 0.529), (10_000, 0.222, 3.62)),
        0.439, 0.239, 0.029, 0.30, 0.035,
    ),
}
# fmt: on
AIRS["A-B"] = _between(AIRS["A"], AIRS["B"])
AIRS["B-C"] = _between(AIRS["B"], AIRS["C"])
AIRS["C-D"] = _between(AIRS["C"], AIRS["D"])

SUN_STEPS_KW_M2 = (0.60, 0.30, 0.15)
# By the speed that the wind is under: a class for each step of sun, for less sun, and for the night.
CLASSES_BY_WIND: dict[float, tuple[Stability, ...]] = {
    2: ("A", "A-B", "B", "D", "F"),
    3: ("A-B", "B", "C", "D", "E"),
    4: ("B", "B-C", "C", "D", "D"),
    6: ("C", "C-D", "D", "D", "D"),
    math.inf: ("C", "D", "D", "D", "D"),
}


def stability_in(speed_m_s: float, sun_kw_m2: float | None) -> Stability:
    """The sun is None at night."""
    classes = next(row for under, row in CLASSES_BY_WIND.items() if speed_m_s < under)
    return classes[-1 if sun_kw_m2 is None else sum(sun_kw_m2 < step for step in SUN_STEPS_KW_M2)]


def sine_of_sun(at: datetime, lat: float, lon: float) -> float:
    """Of its elevation. Leaving out the equation of time costs up to 16 minutes, which an hourly class can bear."""
    utc = at.astimezone(UTC)
    declination = math.radians(-23.44 * math.cos(2 * math.pi * (utc.timetuple().tm_yday + 10) / 365.25))
    from_noon = math.radians(15 * (utc.hour + utc.minute / 60 - 12) + lon)
    north = math.radians(lat)
    return math.sin(north) * math.sin(declination) + math.cos(north) * math.cos(declination) * math.cos(from_noon)


def sun_in_hour(
    ending: datetime, lat: float, lon: float, *, radiation_kw_m2: float | None = None, sunshine_h: float | None = None
) -> tuple[float | None, SunBasis]:
    """In kW/m², from the best that the station has."""
    height = sine_of_sun(ending - timedelta(minutes=30), lat, lon)
    if height <= 0:
        return None, "night"
    if radiation_kw_m2 is not None:
        return radiation_kw_m2, "radiation"
    # Ångström's relation, with its usual constants. Where nothing is known, the sun shines half the time.
    share = 0.5 if sunshine_h is None else sunshine_h
    return 1.367 * height * (0.25 + 0.5 * share), "elevation" if sunshine_h is None else "sunshine"
