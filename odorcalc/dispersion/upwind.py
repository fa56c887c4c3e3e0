"""Sets the wind at each complaint beside the wind at the same hour on nearby days: a case-crossover comparison.

The place and the hour of day are the same on both sides, so neither the prevailing wind, nor a daily sea breeze, nor
where people live can favour a candidate.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from odorcalc.dispersion.field import Progress
from odorcalc.dispersion.sources import Array

HOUR_S, DAY_S = 3600, 86_400
NEARBY_DAYS = 14
FEWEST_COMPARISONS = 4
# The complaint's own hour comes first.
SHIFTS_S = DAY_S * np.array([0, *range(-NEARBY_DAYS, 0), *range(1, NEARBY_DAYS + 1)])
UPWIND_WITHIN_DEG = 30
# How far a plume strays from a station's hourly direction: meander, a 16-point vane, and the distance between them.
STRAY_DEG = 20
# The shares of the episodes that a source may cause. None is 1, so that one odd complaint cannot rule a source out.
CAUSED_SHARES = (0.2, 0.5, 0.8)
DRAWS = 999
ROUNDING = 1e-3
BLOCK_VALUES = 2_000_000


@dataclass(frozen=True)
class Winds:
    """Hours in order, by the epoch second that ends each. `from_deg` is NaN in a calm and where it is missing."""

    ends: Array
    from_deg: Array
    is_calm: Array

    def holding(self, moments: Array) -> Array:
        """The index of the hour that holds each moment, or −1."""
        index = np.minimum(np.searchsorted(self.ends, moments), len(self.ends) - 1)
        ahead = self.ends[index] - moments
        return np.where((ahead >= 0) & (ahead < HOUR_S), index, -1)


@dataclass(frozen=True)
class Evidence:
    """By episode, then by candidate.

    A fit is how well a wind suits a candidate, over how well the winds there usually do. An episode's fits have a row
    for its own hours, then one for each day that it is compared with.
    """

    fits: list[Array]
    upwind_then: Array
    upwind_otherwise: Array

    @cached_property
    def scores(self) -> Array:
        """Each episode's part of `total`."""
        own = np.array([each[0] for each in self.fits])
        by_share = np.array([_log_likelihood(own, share) for share in CAUSED_SHARES])
        return np.take_along_axis(by_share, by_share.sum(axis=1).argmax(axis=0)[None, None], axis=0)[0]

    @cached_property
    def total(self) -> Array:
        """The log of how much likelier the complaints' winds are if the candidate is a source than if it is not."""
        return self.scores.sum(axis=0, dtype=float)

    def chances(self) -> Array:
        """How often the best of all the candidates scores as high as each, when the days are drawn at random."""
        random = np.random.default_rng(0)
        draws = [random.integers(len(each), size=DRAWS) for each in self.fits]
        best = np.full(DRAWS, -np.inf)
        for share in CAUSED_SHARES:
            totals = np.zeros((DRAWS, len(self.total)), np.float32)
            for fits, drawn in zip(self.fits, draws, strict=True):
                totals += _log_likelihood(fits, share)[drawn]
            best = np.maximum(best, totals.max(axis=1))
        return (DRAWS + 1 - np.searchsorted(np.sort(best), self.total - ROUNDING)) / (DRAWS + 1)


def _log_likelihood(fits: Array, caused_share: float) -> Array:
    return np.log(1 - caused_share + caused_share * fits)


class Comparison:
    def __init__(self, winds: Winds, moments: Array, days: Array, places: Array) -> None:
        """A place is a latitude and a longitude. Complaints with the same number in `days` are one episode."""
        hours = winds.holding(moments[:, None] + SHIFTS_S)
        own = hours[:, 0]
        from_deg = np.where(hours >= 0, winds.from_deg[hours], np.nan)
        # An hour in which somebody complained is no picture of the times when nobody did.
        from_deg[:, 1:][np.isin(hours[:, 1:], own)] = np.nan
        known = ~np.isnan(from_deg)
        is_calm = (own >= 0) & winds.is_calm[own]
        is_used = known[:, 0] & (known[:, 1:].sum(axis=1) >= FEWEST_COMPARISONS)
        self.counts = {
            "complaints": len(moments),
            "used": int(is_used.sum()),
            "calm": int(is_calm.sum()),
            "no_weather": int((~known[:, 0] & ~is_calm).sum()),
            "no_comparison": int((known[:, 0] & ~is_used).sum()),
            "episodes": len(np.unique(days[is_used])),
        }
        angles = np.radians(np.nan_to_num(from_deg[is_used]))
        self.upwind = np.stack((np.sin(angles), np.cos(angles)), axis=-1).astype(np.float32)
        self.known, self.days, self.places = known[is_used], days[is_used], places[is_used]

    def evidence(self, candidates: Array, progress: Progress | None = None) -> Evidence:
        fits, then, otherwise = [], [], []
        for day in np.unique(self.days):
            members = np.flatnonzero(self.days == day)
            fit, upwind_then, upwind_otherwise = map(sum, zip(*self._sums(members, candidates), strict=True))
            compared = self.known[members].sum(axis=0)
            fits.append((fit / np.maximum(compared, 1)[:, None])[compared > 0].astype(np.float32))
            then.append(upwind_then / len(members))
            otherwise.append(upwind_otherwise / len(members))
            if progress:
                progress(len(fits) / self.counts["episodes"])
        return Evidence(fits, np.array(then), np.array(otherwise))

    def _sums(self, members: Array, candidates: Array) -> Iterator[tuple[Array, Array, Array]]:
        step = max(1, BLOCK_VALUES // (len(SHIFTS_S) * len(candidates)))
        for start in range(0, len(members), step):
            some = members[start : start + step]
            known = self.known[some][:, :, None]
            alignment = self.upwind[some] @ _directions(self.places[some], candidates)
            is_upwind = (alignment >= math.cos(math.radians(UPWIND_WITHIN_DEG))) & known
            fit = np.exp((alignment - 1) / math.radians(STRAY_DEG) ** 2) * known
            hours = known.sum(axis=1, dtype=np.float32)
            # A candidate that was never upwind gains nothing from being the least far off, hence the floor.
            usual = np.maximum(fit.sum(axis=1) / hours, 1 / len(SHIFTS_S))
            otherwise = is_upwind[:, 1:].sum(axis=1) / (hours - 1)
            yield (fit / usual[:, None]).sum(axis=0), is_upwind[:, 0].sum(axis=0), otherwise.sum(axis=0)


def _directions(places: Array, candidates: Array) -> Array:
    """Unit vectors (east, north) from each place to each candidate, and zero where the two are one."""
    north = candidates[:, 0] - places[:, :1]
    east = ((candidates[:, 1] - places[:, 1:] + 180) % 360 - 180) * np.cos(np.radians(places[:, :1]))
    return (np.stack((east, north), axis=1) / np.maximum(np.hypot(east, north), 1e-12)[:, None]).astype(np.float32)
