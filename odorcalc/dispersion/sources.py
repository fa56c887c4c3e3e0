"""What is released and into what weather, and from those the height and the wind of each hour's release."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Annotated, Any, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import Field, model_validator

from odorcalc.dispersion.stability import AIRS, Stability
from odorcalc.inputs import Flag, Input, NotNegative, Positive, Whole
from odorcalc.limits.ground_curve import AIR_K, Rise
from odorcalc.readings import BuildingHeight, Diameter, Kelvin, Velocity
from odorcalc.refusal import Refusal
from odorcalc.text import text

Array = NDArray[Any]
WEAK_FROM_M_S, WINDY_FROM_M_S = 0.5, 1.0
CALM, WEAK, WINDY = range(3)
CLASSES = list(AIRS)
# The power law fails among crops and fences.
LOWEST_WIND_M = 2
# An area is split into at most 4 × 4 parts, of about this width.
PART_M, MOST_PARTS_A_SIDE = 25, 4

# These come by the hundred thousand, so pydantic alone checks them. A coordinate may also be a rounding error off zero.
Finite = Annotated[float, Field(strict=True, allow_inf_nan=False)]
Metres = Annotated[Finite, Field(ge=-1e6, le=1e6)]
Above = Annotated[Finite, Field(ge=0, le=2000)]
Direction = Annotated[Finite, Field(ge=0, le=360)]
Speed = Annotated[Finite, Field(ge=0, le=100)]


class Hour(Input):
    from_deg: Direction | None
    speed_m_s: Speed
    stability: Stability
    # Counted from Monday 00:00, for sources that do not always run.
    hour_of_week: Annotated[Whole, Field(ge=0, le=167)] | None = None

    @model_validator(mode="after")
    def _wind_has_a_direction(self) -> Self:
        if self.from_deg is None and self.speed_m_s >= WEAK_FROM_M_S:
            message = text("風速 0.5 m/s 以上では風向が必要です。", "A wind of 0.5 m/s or more needs its direction.")
            raise Refusal("from_deg", message)
        return self


class Source(Input):
    """Either its effective height is known, or its real height is, with whatever makes the gas rise or sink."""

    east_m: Metres
    north_m: Metres
    rate: NotNegative
    effective_height_m: Above | None = None
    height_m: Above | None = None
    diameter_m: Diameter | None = None
    velocity_m_s: Velocity | None = None
    temperature_k: Kelvin | None = None
    capped: Flag = False
    building_height_m: BuildingHeight = 0
    # The side of a square area, such as a yard or a lagoon.
    width_m: Annotated[Positive, Field(le=1000)] | None = None
    hours_of_week: Annotated[list[Annotated[Whole, Field(ge=0, le=167)]], Field(max_length=168)] | None = None

    @model_validator(mode="after")
    def _has_one_height(self) -> Self:
        if (self.height_m is None) == (self.effective_height_m is None):
            message = text(
                "height_m（実高さ）か effective_height_m（有効高さ）の、どちらか一方を指定してください。",
                "Give either height_m or effective_height_m.",
            )
            raise Refusal("height_m", message)
        shaping = ("diameter_m", "velocity_m_s", "temperature_k", "building_height_m")
        if self.height_m is None and (unused := next((name for name in shaping if getattr(self, name)), None)):
            message = text("この項目は height_m と組み合わせて使います。", "This goes with height_m only.")
            raise Refusal(unused, message)
        return self

    @property
    def rises(self) -> bool:
        return bool(self.diameter_m and self.velocity_m_s and not self.capped)

    @property
    def parts_a_side(self) -> int:
        return min(MOST_PARTS_A_SIDE, max(1, round((self.width_m or 0) / PART_M)))

    @property
    def in_wake(self) -> bool:
        return self.height_m is not None and self.height_m < 2.5 * self.building_height_m


@dataclass(frozen=True)
class Weather:
    """One entry for each hour. `toward` is the bearing that the wind blows to, in radians."""

    toward: Array
    speed_m_s: Array
    stability: Array  # an index into CLASSES
    hour_of_week: Array

    @classmethod
    def of(cls, hours: Sequence[Hour]) -> Self:
        """Like hours are put together, as the sums do not depend on their order."""
        indexes = {name: index for index, name in enumerate(CLASSES)}
        from_deg = np.array([each.from_deg or 0 for each in hours], float)
        speed = np.array([each.speed_m_s for each in hours], float)
        stability = np.array([indexes[each.stability] for each in hours])
        hour_of_week = np.array([each.hour_of_week or 0 for each in hours])
        order = np.lexsort((regime_in(speed), stability))
        toward = np.radians(from_deg + 180) % (2 * np.pi)
        return cls(toward[order], speed[order], stability[order], hour_of_week[order])

    def by_class(self, name: str) -> Array:
        return np.array([getattr(air, name) for air in AIRS.values()])[self.stability]


def regime_in(speed_m_s: Array) -> Array:
    return np.digitize(speed_m_s, (WEAK_FROM_M_S, WINDY_FROM_M_S))


@dataclass(frozen=True)
class Release:
    """One point, with the spread that its gas starts with. The arrays have an entry for each hour."""

    east_m: float
    north_m: float
    rate: float
    sideways_m: float
    vertical_m: float
    height_m: Array
    speed_m_s: Array
    regime: Array
    is_running: Array


def releases_of(source: Source, weather: Weather, anemometer_height_m: float | None) -> Iterator[Release]:
    speed = weather.speed_m_s
    height = source.effective_height_m or source.height_m or 0
    if anemometer_height_m:
        aloft = speed * (max(height, LOWEST_WIND_M) / anemometer_height_m) ** weather.by_class("wind_power")
        # A calm has no direction to carry the gas in, however high the outlet.
        speed = np.where(speed < WEAK_FROM_M_S, speed, aloft)
    axis = axis_height_m(source, speed, weather) if source.height_m is not None else np.full(len(speed), height)
    hours = source.hours_of_week
    is_running = np.isin(weather.hour_of_week, hours) if hours is not None else np.full(len(speed), True)

    wake = _building_m(source) if source.in_wake else 0
    sideways, vertical, offsets = 0.35 * wake, 0.7 * wake, [0.0]
    if source.width_m:
        parts = source.parts_a_side
        side = source.width_m / parts
        offsets = [side * (index - (parts - 1) / 2) for index in range(parts)]
        # ISC3's initial spreads for a lone volume source, and for a row of them.
        sideways = max(sideways, side / (4.3 if parts == 1 else 2.15))
        vertical = max(vertical, max(height, LOWEST_WIND_M) / 2.15)
    rate, hourly = source.rate / len(offsets) ** 2, (axis, speed, regime_in(speed), is_running)
    for east, north in product(offsets, offsets) if rate else ():
        yield Release(source.east_m + east, source.north_m + north, rate, sideways, vertical, *hourly)


def _building_m(source: Source) -> float:
    return min(source.building_height_m, 1.5 * (source.height_m or 0))


def axis_height_m(source: Source, speed_m_s: Array, weather: Weather) -> Array:
    """The heights of Ordinance 6-2, which are for a wind of 1 m/s, carried to each hour's wind as in ISC3."""
    wind = np.maximum(speed_m_s, WINDY_FROM_M_S)
    start, rise = np.full(len(wind), source.height_m), np.zeros(len(wind))
    if source.diameter_m and source.velocity_m_s:
        start += np.minimum(0, 2 * (source.velocity_m_s / wind - 1.5) * source.diameter_m)
        if source.rises:
            in_light_wind = Rise.of(source.diameter_m, source.velocity_m_s, source.temperature_k or AIR_K)
            rise = np.minimum(in_light_wind.final_m / wind, _stable_ceiling_m(in_light_wind, wind, weather))
    if not source.in_wake:
        return np.maximum(start + rise, 0)
    building = _building_m(source)
    start += np.where(start < building, -1.5 * building, np.minimum(0, start - 2.5 * building))
    return np.where(start < 0.5 * building, 0, start + rise)


def _stable_ceiling_m(rise: Rise, wind: Array, weather: Weather) -> Array:
    """Briggs: 2.6 (Fb / us)^⅓, where a buoyant rise's coefficient is 1.6 Fb^⅓."""
    stiffness = 9.8 / AIR_K * weather.by_class("warming_with_height") * (rise.power > 1 / 2)
    with np.errstate(divide="ignore"):
        return 2.6 / 1.6 * rise.coefficient / np.cbrt(wind * stiffness)
