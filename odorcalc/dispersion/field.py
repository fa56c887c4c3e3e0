"""Every source at every receptor in every hour, reduced to statistics without ever holding them all.

Receptors are taken in tiles, each a narrow wedge as seen from the sources. Only the hours whose wind can reach a tile
are computed for it, in blocks that fit the processor's cache. All the other hours are zero there.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from odorcalc.dispersion import formulas
from odorcalc.dispersion.sources import CALM, CLASSES, WEAK, WINDY, Array, Release, Weather, regime_in
from odorcalc.dispersion.stability import AIRS, Air

Progress = Callable[[float], None]

# Up to this many hours × receptors × sources, nothing is left out and every number is a float64.
EXACT_UP_TO = 200_000
# Beyond five σy a plume has 4 millionths of the value on its axis.
REACH_SIGMAS = 5
TILE_RECEPTORS = 256
# The share of the receptors, nearest first, at which a ring of tiles ends. A plume's angle is widest near its source.
RINGS = (0.1,)
BLOCK_VALUES = 32_768
# A percentile keeps a tile's values for every hour, so a long period takes smaller tiles.
MOST_KEPT_VALUES = 8_000_000
# Notification 20 of 1999 takes this share of σy, which matches a 30-second mean.
SHORT_PEAK_SPREAD = 0.285
EDGE_DISTANCES_M = np.geomspace(1, 3e6, 200)


@dataclass(frozen=True)
class Statistics:
    """Over all the hours, for each receptor. The last two are zero unless they were asked for."""

    mean: Array
    highest: Array
    share_over: Array
    percentile: Array


class Field:
    def __init__(self, releases: Sequence[Release], weather: Weather, receptors: Array, *, short_peaks: bool) -> None:
        self.weather, self.receptors = weather, receptors
        self.is_exact = len(weather.toward) * len(receptors) * len(releases) <= EXACT_UP_TO
        self.dtype = np.float64 if self.is_exact else np.float32
        # Rates are scaled to at most 1, so that float32 holds the values whatever their unit.
        self.unit = max((each.rate for each in releases), default=1)
        self.releases = [replace(each, rate=each.rate / self.unit) for each in releases]
        self.airs = [_narrowed(AIRS[name]) if short_peaks else AIRS[name] for name in CLASSES]
        self.downwind = np.column_stack((np.sin(weather.toward), np.cos(weather.toward))).astype(self.dtype)
        self.edges = {each.sideways_m: [_edge(air, each.sideways_m) for air in self.airs] for each in releases}
        kinds = weather.stability * 3 + regime_in(weather.speed_m_s)
        self.kind_starts = np.flatnonzero(np.diff(kinds, prepend=-1, append=-1))

    def statistics(
        self, threshold: float | None = None, percentile: float | None = None, progress: Progress | None = None
    ) -> Statistics:
        hours = len(self.weather.toward)
        total, highest, over, ranked = np.zeros((4, len(self.receptors)))
        size = min(TILE_RECEPTORS, MOST_KEPT_VALUES // hours) if percentile else TILE_RECEPTORS
        # With few hours, larger tiles save more in overhead than they waste in reach.
        tiles = self._tiles(max(size, BLOCK_VALUES // hours)) if self.releases else []
        for done, tile in enumerate(tiles, start=1):
            sums, peaks, counts = np.zeros((3, len(tile)))
            kept = []
            for values in self._blocks(self.receptors[tile]):
                sums += np.ones(len(values), self.dtype) @ values
                np.maximum(peaks, values.max(axis=0), out=peaks)
                if threshold:
                    counts += np.count_nonzero(values > threshold / self.unit, axis=0)
                if percentile:
                    kept.append(values)
            total[tile], highest[tile], over[tile] = sums, peaks, counts
            if percentile and kept:
                ranked[tile] = _nearest_rank(np.concatenate(kept), hours, percentile)
            if progress:
                progress(done / len(tiles))
        return Statistics(total * self.unit / hours, highest * self.unit, over / hours, ranked * self.unit)

    def _tiles(self, size: int) -> list[Array]:
        middle = np.mean([(each.east_m, each.north_m) for each in self.releases], axis=0)
        east, north = (self.receptors[:, :2] - middle).T
        bearings, outward = np.arctan2(east, north), np.argsort(east**2 + north**2)
        rings = np.split(outward, [int(share * len(outward)) for share in RINGS if share * len(outward) > size])
        return [
            tile
            for ring in rings
            for tile in np.array_split(ring[np.argsort(bearings[ring])], math.ceil(len(ring) / size))
        ]

    def _blocks(self, tile: Array) -> Iterator[Array]:
        """The sum over the sources, for each hour in which any of them reaches the tile."""
        offsets = [(tile[:, :2] - (each.east_m, each.north_m)).T.astype(self.dtype, "C") for each in self.releases]
        reached = [self._reaching(release, seen) for release, seen in zip(self.releases, offsets, strict=True)]
        heights = (tile[:1, 2] if (tile[:, 2] == tile[0, 2]).all() else tile[:, 2]).astype(self.dtype)
        wanted = np.flatnonzero(np.any(reached, axis=0))
        for hours in self._split(wanted, max(1, BLOCK_VALUES // len(tile))):
            air = self.airs[self.weather.stability[hours[0]]]
            values = None
            for release, seen, reaches in zip(self.releases, offsets, reached, strict=True):
                regimes = np.where(reaches[hours], release.regime[hours], -1)
                for regime in {CALM, WEAK, WINDY}.intersection(regimes.tolist()):
                    rows = regimes == regime
                    chosen = hours[rows]
                    block = formulas.Block(release, air, chosen, self.downwind[chosen], seen, heights)
                    part = formulas.plume(block) if regime == WINDY else formulas.puff(block, is_calm=regime == CALM)
                    values = _added(values, part, rows)
            if values is not None:
                yield values

    def _split(self, hours: Array, most: int) -> Iterator[Array]:
        for start, end in pairwise(np.searchsorted(hours, self.kind_starts).tolist()):
            step = math.ceil((end - start) / math.ceil((end - start) / most)) if end > start else 1
            for first in range(start, end, step):
                yield hours[first : min(first + step, end)]

    def _reaching(self, release: Release, offsets: Array) -> Array:
        if self.is_exact:
            return release.is_running
        middle = math.atan2(*offsets.mean(axis=1))
        turns = (np.arctan2(*offsets) - middle + math.pi) % (2 * math.pi) - math.pi
        low, high = float(turns.min()), float(turns.max())
        nearest = float(np.hypot(*offsets).min())
        angles = np.array([np.interp(nearest, *edge) for edge in self.edges[release.sideways_m]]) + (high - low) / 2
        least = np.where(angles < math.pi, np.cos(angles), -2).astype(self.dtype)
        axis = middle + (low + high) / 2
        alignment = self.downwind @ np.array((math.sin(axis), math.cos(axis)), self.dtype)
        return release.is_running & ((alignment >= least[self.weather.stability]) | (release.regime != WINDY))


def _added(values: Array | None, part: Array, rows: Array) -> Array:
    if len(part) == len(rows):
        return part if values is None else np.add(values, part, out=values)
    values = np.zeros((len(rows), part.shape[1]), part.dtype) if values is None else values
    values[rows] += part
    return values


def _narrowed(air: Air) -> Air:
    return replace(air, sideways=tuple((x, alpha, SHORT_PEAK_SPREAD * gamma) for x, alpha, gamma in air.sideways))


def _edge(air: Air, start_m: float) -> tuple[Array, Array]:
    """The plume's edge, as distances from the source and the angle off the axis at each."""
    x = EDGE_DISTANCES_M
    logs = formulas.log_spread(air.sideways, x, np.log(x), (x[0], x[-1]), start_m)
    y = REACH_SIGMAS * np.exp(logs) / math.sqrt(2)
    return np.hypot(x, y), np.arctan2(y, x)


def _nearest_rank(values: Array, hours: int, percentile: float) -> Array | float:
    """The hours that are not among `values` are zeros, and so the lowest."""
    index = math.ceil(round(hours * percentile / 100, 6)) - 1 - (hours - len(values))
    return np.partition(np.ascontiguousarray(values.T), index)[:, index] if index >= 0 else 0
