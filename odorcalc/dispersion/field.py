"""Every source at every receptor in every hour, reduced to statistics without ever holding them all.

Receptors are taken in tiles, each a narrow wedge as seen from the sources. Only the hours whose wind can reach a tile
are computed for it, in blocks that fit the processor's cache. All the other hours are zero there. What depends
on the distance downwind alone is looked up in a table.
"""

import math
import os
from bisect import bisect
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from functools import reduce
from itertools import pairwise

import numpy as np

from odorcalc.dispersion import formulas
from odorcalc.dispersion.sources import CALM, CLASSES, WEAK, WINDY, Array, Release, Weather, regime_in
from odorcalc.dispersion.stability import AIRS, Air

Progress = Callable[[float], None]

# Up to this many hours × receptors × sources, nothing is left out and every number is a float64.
EXACT_UP_TO = 200_000
# Beyond this many σy lie 6 parts in 100,000 of a plume's mass.
REACH_SIGMAS = 4
TILE_RECEPTORS = 384
# The share of the receptors, nearest first, at which a ring of tiles ends. A plume's angle is widest near its source.
RINGS = (0.02,)
BLOCK_VALUES = 65_536
# NumPy lets go of the interpreter while it works on a block. More threads would only queue for it.
MOST_THREADS = 2
# A percentile keeps a tile's values for every hour, so a long period takes smaller tiles.
MOST_KEPT_VALUES = 4_000_000
# Notification 20 of 1999 takes this share of σy, which matches a 30-second mean.
SHORT_PEAK_SPREAD = 0.285
EDGE_DISTANCES_M = np.geomspace(1, 3e6, 200).tolist()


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
        self.edges = {each.sideways_m: _edges(self.airs, each.sideways_m) for each in releases}
        self.has_one_height = bool((receptors[:, 2] == receptors[0, 2]).all())
        self.ones = np.ones(len(weather.toward), self.dtype)
        self.tables = self._tables()
        self.puff_hours = [each.is_running & (each.regime != WINDY) for each in self.releases]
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
        pool = ThreadPoolExecutor(min(MOST_THREADS, os.cpu_count() or 1))
        try:
            figures = pool.map(lambda tile: self._reduced(self.receptors[tile], threshold, percentile), tiles)
            for done, (tile, found) in enumerate(zip(tiles, figures, strict=True), start=1):
                total[tile], highest[tile], over[tile], ranked[tile] = found
                if progress:
                    progress(done / len(tiles))
        finally:
            # `progress` stops a run by raising.
            pool.shutdown(cancel_futures=True)
        return Statistics(total * self.unit / hours, highest * self.unit, over / hours, ranked * self.unit)

    def _reduced(self, tile: Array, threshold: float | None, percentile: float | None) -> Array:
        sums, peaks, counts, ranked = found = np.zeros((4, len(tile)))
        kept = []
        for values in self._blocks(tile):
            sums += self.ones[: len(values)] @ values
            np.maximum(peaks, values.max(axis=0), out=peaks)
            if threshold:
                counts += np.count_nonzero(values > threshold / self.unit, axis=0)
            if percentile:
                kept.append(values)
        if percentile and kept:
            ranked[:] = _nearest_rank(np.concatenate(kept), len(self.ones), percentile)
        return found

    def _tiles(self, size: int) -> list[Array]:
        middle = np.mean([(each.east_m, each.north_m) for each in self.releases], axis=0)
        east, north = (self.receptors[:, :2] - middle).T
        # Counted outward, so that a tile in order of its numbers also reads the tables in order.
        outward = np.argsort(east**2 + north**2)
        bearings = np.arctan2(east, north)[outward]
        rings = np.split(
            np.arange(len(outward)), [int(share * len(outward)) for share in RINGS if share * len(outward) > size]
        )
        return [
            outward[np.sort(tile)]
            for ring in rings
            for tile in np.array_split(ring[np.argsort(bearings[ring])], math.ceil(len(ring) / size))
        ]

    def _tables(self) -> list[dict[int, formulas.Terms]]:
        """For each release, by stability class. Releases of one shape, as an area's parts are, share theirs."""
        if self.is_exact or not self.releases:
            return [{} for _ in self.releases]
        farthest_m = np.hypot(*self.receptors[:, :2].T).max()
        farthest_m += max(math.hypot(each.east_m, each.north_m) for each in self.releases)
        classes = np.unique(self.weather.stability).tolist()
        by_shape: dict[object, dict[int, formulas.Terms]] = {}
        tables = []
        for release in self.releases:
            is_level = self.has_one_height and np.ptp(release.height_m) == 0
            heights = (release.height_m[0], self.receptors[0, 2]) if is_level else None
            if (shape := (release.sideways_m, release.vertical_m, heights)) not in by_shape:
                by_shape[shape] = {n: formulas.Terms.table(farthest_m, self.airs[n], release, heights) for n in classes}
            tables.append(by_shape[shape])
        return tables

    def _blocks(self, tile: Array) -> Iterator[Array]:
        """The sum over the sources, for each hour in which any of them reaches the tile."""
        offsets = [(tile[:, :2] - (each.east_m, each.north_m)).T.astype(self.dtype, "C") for each in self.releases]
        reached = [self._reaching(index, seen) for index, seen in enumerate(offsets)]
        heights = (tile[:1, 2] if self.has_one_height else tile[:, 2]).astype(self.dtype)
        wanted = np.flatnonzero(reduce(np.logical_or, reached))
        for hours in self._split(wanted, max(1, BLOCK_VALUES // len(tile))):
            stability = int(self.weather.stability[hours[0]])
            values = None
            for release, seen, reaches, tables in zip(self.releases, offsets, reached, self.tables, strict=True):
                for regime, rows in _by_regime(release.regime[hours], reaches[hours]):
                    chosen = hours[rows]
                    block = formulas.Block(release, self.airs[stability], chosen, self.downwind[chosen], seen, heights)
                    if regime == WINDY:
                        values = _added(values, formulas.plume(block, tables.get(stability)), rows)
                    else:
                        values = _added(values, formulas.puff(block, is_calm=regime == CALM), rows)
            if values is not None:
                yield values

    def _split(self, hours: Array, most: int) -> Iterator[Array]:
        for start, end in pairwise(np.searchsorted(hours, self.kind_starts).tolist()):
            step = math.ceil((end - start) / math.ceil((end - start) / most)) if end > start else 1
            for first in range(start, end, step):
                yield hours[first : min(first + step, end)]

    def _reaching(self, index: int, offsets: Array) -> Array:
        release = self.releases[index]
        if self.is_exact:
            return release.is_running
        middle = math.atan2(*offsets.sum(axis=1).tolist())
        turns = (np.arctan2(*offsets) - middle + math.pi) % (2 * math.pi) - math.pi
        low, high = float(turns.min()), float(turns.max())
        nearest = float(np.hypot(*offsets).min())
        angles = self.edges[release.sideways_m][max(0, bisect(EDGE_DISTANCES_M, nearest) - 1)] + (high - low) / 2
        least = np.where(angles < math.pi, np.cos(angles), -2).astype(self.dtype)
        axis = middle + (low + high) / 2
        alignment = self.downwind @ np.array((math.sin(axis), math.cos(axis)), self.dtype)
        return release.is_running & (alignment >= least.take(self.weather.stability)) | self.puff_hours[index]


def _by_regime(regimes: Array, reaches: Array) -> list[tuple[int, Array]]:
    """Most blocks are windy throughout."""
    windy = (regimes == WINDY) & reaches
    if np.count_nonzero(windy) == len(windy):
        return [(WINDY, windy)]
    return [(regime, rows) for regime in (CALM, WEAK, WINDY) if (rows := (regimes == regime) & reaches).any()]


def _added(values: Array | None, part: Array, rows: Array) -> Array:
    if len(part) == len(rows):
        return part if values is None else np.add(values, part, out=values)
    values = np.zeros((len(rows), part.shape[1]), part.dtype) if values is None else values
    values[rows] += part
    return values


def _narrowed(air: Air) -> Air:
    return replace(air, sideways=tuple((x, alpha, SHORT_PEAK_SPREAD * gamma) for x, alpha, gamma in air.sideways))


def _edges(airs: Sequence[Air], start_m: float) -> Array:
    """The widest angle off its axis that a plume has from each of `EDGE_DISTANCES_M` on, by stability class."""
    x, columns = np.array(EDGE_DISTANCES_M), []
    for air in airs:
        y = REACH_SIGMAS * np.hypot(formulas.sigma_m(air.sideways, x), start_m)
        columns.append(np.interp(x, np.hypot(x, y), np.arctan2(y, x), left=math.pi / 2))
    return np.column_stack(columns)


def _nearest_rank(values: Array, hours: int, percentile: float) -> Array | float:
    """The hours that are not among `values` are zeros, and so the lowest."""
    index = math.ceil(round(hours * percentile / 100, 6)) - 1 - (hours - len(values))
    return np.partition(np.ascontiguousarray(values.T), index)[:, index] if index >= 0 else 0
