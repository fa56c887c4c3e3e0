"""Where on a site's boundary, and at what hour, a sample is likeliest to catch the odor."""

import math
from collections import Counter
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np
import shapely
from django.core.exceptions import ValidationError
from django.db.models import Q
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.cases.selectors import cases_about
from apps.complaints.models import Complaint
from apps.dispersion.hours import POINT_DEG, Wind, hour_holding, point_of
from apps.dispersion.plane import Plane
from apps.dispersion.run_weather import HOUR_FIELDS, NOSE_HEIGHT_M, STANDARD_HEIGHT_M, supposed_hour
from apps.dispersion.selectors.emissions import known_sources
from apps.dispersion.selectors.reports import reports_in
from apps.dispersion.selectors.weather import nearest_covering, winds_in
from apps.facilities.models import Facility
from odorcalc.dispersion.plume import MOST_SOURCES, PlumeInput, plume
from odorcalc.dispersion.sources import Array

BOUNDARY_POINTS = 400
MOST_SPOTS = 3
# Spots lie this far apart, or a thirtieth of the boundary where that is more, and have this share of the best one.
APART_M, WORTH_SAMPLING = 8, 0.1
# A wind never holds one direction: these turns are a normal spread of 10°.
TURNS_DEG = [NormalDist(0, 10).inv_cdf((step + 0.5) / 25) for step in range(25)]
AXIS_M = np.geomspace(10, 3000, 60)


@dataclass(frozen=True)
class Spot:
    lat: float
    lon: float
    bearing_deg: float
    share_pct: int
    # An odor concentration, or ppm. None where no rate is known.
    expected: float | None


@dataclass(frozen=True)
class Advice:
    spots: list[Spot]
    # Those that were left out for want of a rate. Where none has one, all count alike.
    without_rate: list[str]
    has_rates: bool
    # Where the plume comes down, if the ground gets far more there than anywhere on the boundary.
    lands_at_m: int | None


def where_to_sample(facility: Facility, item: str, from_deg: float, speed_m_s: float, sky: str) -> Advice:
    if not facility.point or not facility.outline:
        raise ValidationError(_("This needs the facility's pin and the outline of its site. Draw them first."))
    plane, sources = Plane(*facility.point), known_sources(facility, item)
    rated = [source for source in sources if source.rate]
    without_rate = [source.name for source in sources if not source.rate]
    for source in () if rated else sources:
        source.rate = 1
    site = plane.shape(facility.outline)
    along = [site.boundary.interpolate(step / BOUNDARY_POINTS, normalized=True) for step in range(BOUNDARY_POINTS)]
    boundary = shapely.get_coordinates(along)
    axis = -np.outer(AXIS_M, (math.sin(math.radians(from_deg)), math.cos(math.radians(from_deg))))
    hours = [supposed_hour((from_deg + turn) % 360, speed_m_s, sky) for turn in TURNS_DEG]
    given = {
        "sources": [source.for_plume(item) for source in (rated or sources)[:MOST_SOURCES]],
        "hours": [dict(zip(HOUR_FIELDS, hour, strict=True)) for hour in hours],
        "receptors": np.insert(np.vstack((boundary, axis)), 2, NOSE_HEIGHT_M, axis=1).tolist(),
        "anemometer_height_m": STANDARD_HEIGHT_M,
    }
    on_boundary, on_axis = np.split(np.array(plume(PlumeInput.parse(given))["mean"]), [BOUNDARY_POINTS])
    on_axis[shapely.contains_xy(site, *axis.T)] = 0
    spots = [
        Spot(
            *plane.point(*boundary[index]),
            bearing_deg=round(math.degrees(math.atan2(*boundary[index] - site.centroid.coords[0])) % 360),
            share_pct=round(100 * on_boundary[index] / on_boundary.max()),
            expected=float(f"{on_boundary[index]:.3g}") if rated else None,
        )
        for index in _best_apart(boundary, on_boundary, max(APART_M, site.length / 30))
    ]
    lands = on_axis.max() > 2 * on_boundary.max()
    return Advice(spots, without_rate, bool(rated), int(round(AXIS_M[on_axis.argmax()], -1)) if lands else None)


def _best_apart(spots: Array, values: Array, apart_m: float) -> list[int]:
    chosen: list[int] = []
    for index in np.argsort(-values).tolist():
        if len(chosen) == MOST_SPOTS or values[index] <= WORTH_SAMPLING * values.max():
            break
        if all(math.dist(spots[index], spots[other]) >= apart_m for other in chosen):
            chosen.append(index)
    return chosen


@dataclass(frozen=True)
class Habits:
    """When the residents around a facility smelled it, and in what wind."""

    by_hour: list[int]
    winds: list[Wind]
    unknown_wind: int

    @property
    def usual_from_deg(self) -> float | None:
        points = Counter(point_of(wind.from_deg) for wind in self.winds if wind.from_deg is not None)
        return points.most_common(1)[0][0] * POINT_DEG if points else None

    @property
    def busiest_hours(self) -> tuple[int, int] | None:
        """The three hours in a row with the most."""
        windows = [[self.by_hour[(start + step) % 24] for step in range(3)] for start in range(24)]
        start = max(range(24), key=lambda hour: (sum(windows[hour]), windows[hour][1]))
        return (start, (start + 2) % 24 + 1) if any(self.by_hour) else None


def habits_around(facility: Facility) -> Habits:
    cases = cases_about(facility).values("pk")
    reports = reports_in(Complaint.objects.filter(Q(case__in=cases) | Q(case__merged_into__in=cases)))
    hours = [hour_holding(report.at) for report in reports]
    station = nearest_covering(facility.organisation_id, facility.point, hours)
    winds = winds_in(station, hours) if station else {}
    by_hour = Counter(timezone.localtime(report.at).hour for report in reports)
    return Habits([by_hour[hour] for hour in range(24)], list(winds.values()), len(set(hours)) - len(winds))
