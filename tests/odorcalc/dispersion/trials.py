"""Made-up complaints under a real wind, with a source planted among the candidates or with none."""

import math
from datetime import timedelta

import numpy as np

from odorcalc.dispersion.likely import Candidate, rank
from odorcalc.dispersion.upwind import Comparison, Winds

LAT, LON, METRES_A_DEGREE = 35.32, 139.45, 111_200


def place(east_m, north_m):
    return LAT + north_m / METRES_A_DEGREE, LON + east_m / (METRES_A_DEGREE * math.cos(math.radians(LAT)))


def anywhere(random, within_m=1000):
    return towards((0, 0), random.uniform(0, 360), within_m * math.sqrt(random.uniform()))


def towards(start, bearing_deg, metres):
    angle = math.radians(bearing_deg)
    return start[0] + metres * math.sin(angle), start[1] + metres * math.cos(angle)


class Trials:
    def __init__(self, observations):
        ends, from_deg = np.array([(hour.at.timestamp(), hour.from_deg) for hour in observations], float).T
        self.winds = Winds(ends, from_deg, np.array([hour.calm for hour in observations]))
        self.days = np.array([(hour.at - timedelta(minutes=30)).toordinal() for hour in observations])

    def ranking(self, seed, caused, scatter_deg=15, complaints=20):
        """The candidate named 0 causes the first `caused` complaints, each on its own day."""
        random = np.random.default_rng(seed)
        sites = [anywhere(random) for _ in range(10)]
        has_wind = ~np.isnan(self.winds.from_deg)
        days = random.choice(np.unique(self.days[has_wind]), complaints, replace=False)
        hours = np.array([random.choice(np.flatnonzero(has_wind & (self.days == day))) for day in days])
        spots = [
            towards(sites[0], from_deg + 180 + random.normal(0, scatter_deg), random.uniform(80, 600))
            for from_deg in self.winds.from_deg[hours[:caused]]
        ]
        spots += [anywhere(random) for _ in hours[caused:]]
        places = np.array([place(*spot) for spot in spots])
        named = [(str(index), *place(*sites[index])) for index in random.permutation(10)]
        candidates = [Candidate(name=name, lat=lat, lon=lon) for name, lat, lon in named]
        return rank(Comparison(self.winds, self.winds.ends[hours] - 1800, days, places), candidates)["ranking"]
