"""A finished run as maps: its layers, their contours, and the points on top."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import cached_property
from typing import Any

import numpy as np
import shapely
from django.db.models import Q
from django.utils.translation import gettext as _
from shapely.geometry.base import BaseGeometry

from apps.areas.geometry import SQUARE_METRES_PER_HECTARE, GeoJSON
from apps.complaints.models import ComplaintQuerySet
from apps.core.text import local
from apps.dispersion.hours import end_of, hour_holding, hours_in
from apps.dispersion.models import Run
from apps.dispersion.selectors.reports import complaints_near
from odorcalc.dispersion.plume import NO_VERDICT
from odorcalc.dispersion.sources import Array
from odorcalc.trace import show

INDEX_LEVELS = (5, 10, 15, 20, 30)
SHARE_LEVELS_PCT = (1, 2, 5, 10, 20)
LEVELS = 5
# The few points right beside an outlet would stretch the scale.
SCALE_PERCENTILE = 99.8
LEAST_TOP_LEVEL = 1e-6


@dataclass(frozen=True)
class Band:
    number: int
    level: float
    label: str
    shape: BaseGeometry
    area_above_ha: float


@dataclass(frozen=True)
class Layer:
    run: Run
    key: str
    title: str
    # The scale of its colours is that of these runs together.
    beside: Sequence[Run] = ()

    @property
    def is_index(self) -> bool:
        return self.run.is_odor and self.key in {"max", "percentile"}

    @property
    def unit(self) -> str:
        return "%" if self.key == "share_over" else "" if self.run.is_odor else "ppm"

    def values_of(self, run: Run) -> Array:
        """An odor's are concentrations, even where they are shown as an index."""
        return np.array(run.data.grids[self.key]) * (100 if self.key == "share_over" else 1)

    @cached_property
    def levels(self) -> Sequence[float]:
        if self.is_index or self.key == "share_over":
            return INDEX_LEVELS if self.is_index else SHARE_LEVELS_PCT
        high = max(np.percentile(self.values_of(run), SCALE_PERCENTILE) for run in self.beside or [self.run])
        top = math.floor(2 * math.log10(max(high, LEAST_TOP_LEVEL)))
        return [float(f"{3 if step % 2 else 1}e{step // 2}") for step in range(top - LEVELS + 1, top + 1)]

    @cached_property
    def bands(self) -> list[Band]:
        cuts = [10 ** (level / 10) if self.is_index else level for level in self.levels]
        shapes = self.run.square.bands(self.values_of(self.run), cuts)
        return [
            Band(
                index + 1,
                level,
                _("%(level)s or more") % {"level": self.with_unit(level)},
                shapes[index],
                round(sum(shape.area for shape in shapes[index:]) / SQUARE_METRES_PER_HECTARE, 1),
            )
            for index, level in enumerate(self.levels)
        ]

    @property
    def is_blank(self) -> bool:
        return all(band.shape.is_empty for band in self.bands)

    @property
    def is_cut_off(self) -> bool:
        return any(band.shape.dwithin(self.run.square.edge.boundary, 1) for band in self.bands)

    def with_unit(self, value: float) -> str:
        return f"{show(value, 3)} {self.unit}".strip().replace(" %", "%")

    @property
    def highest_outside(self) -> str:
        """Outside the site, where its outline is known."""
        values, outline = self.values_of(self.run), self.run.facility.current.outline
        if outline:
            values = values[~shapely.contains_xy(self.run.plane.shape(outline), *self.run.square.spots().T)]
        highest = float(values.max(initial=0))
        if self.is_index:
            return str(round(10 * math.log10(highest))) if highest >= 1 else _("Too faint to smell")
        return self.with_unit(round(float(f"{highest:.2g}"), 9))

    def outlines(self) -> list[dict[str, Any]]:
        plane, site = self.run.plane, self.run.facility.current
        drawn = [
            {"geometry": plane.geojson(band.shape), "kind": f"band-{band.number}", "legend": band.label}
            for band in self.bands
            if not band.shape.is_empty
        ]
        drawn += [{"geometry": site.outline, "kind": "site", "legend": _("Site boundary")}] if site.outline else []
        return [*drawn, {"geometry": plane.geojson(self.run.square.edge), "kind": "boundary"}]


def layers_of(run: Run, beside: Sequence[Run] = ()) -> list[Layer]:
    if not run.is_period:
        titles = (
            {"max": _("Odor index"), "mean": _("Odor concentration")} if run.is_odor else {"max": _("Concentration")}
        )
        return [Layer(run, key, title, beside) for key, title in titles.items()]
    figures = {"level": show(run.threshold or 0), "percentile": show(run.percentile)}
    of_odor = {
        "share_over": _("Share of hours over odor index %(level)s") % figures,
        "percentile": _("Odor index at percentile %(percentile)s") % figures,
        "max": _("Highest odor index"),
        "mean": _("Mean odor concentration"),
    }
    of_substance = {
        "share_over": _("Share of hours over %(level)s ppm") % figures,
        "percentile": _("Concentration at percentile %(percentile)s") % figures,
        "max": _("Highest concentration"),
        "mean": _("Mean concentration"),
    }
    return [Layer(run, key, title, beside) for key, title in (of_odor if run.is_odor else of_substance).items()]


def period_of(run: Run) -> tuple[datetime, datetime] | None:
    """An hour's map takes the complaints of the hour on each side too."""
    if run.first_day and run.last_day:
        hours = hours_in(run.first_day, run.last_day)
        return end_of(hours[0] - 1), end_of(hours[-1])
    end = run.at and end_of(hour_holding(run.at))
    return (end - timedelta(hours=2), end + timedelta(hours=1)) if end else None


def complaints_on(run: Run) -> ComplaintQuerySet:
    """Those on its square, in its time. A wind that was chosen has no time, and takes the year before the run."""
    near = complaints_near(run.organisation_id, (run.lat, run.lon), run.reach_m)
    period = period_of(run) or (run.created_at - timedelta(days=365), run.created_at)
    return near.filter(Q(noticed_at__range=period) | Q(noticed_at=None, received_at__range=period))


def source_points(run: Run) -> list[dict[str, Any]]:
    return [
        dict(zip(("lat", "lon"), run.plane.point(source.east_m, source.north_m), strict=True))
        | {"kind": "outlet", "label": source.name, "legend": _("Source of the odor")}
        for source in run.sources.all()
    ]


def as_geojson(run: Run) -> GeoJSON:
    """It holds no complaint, so it can be handed on."""
    features = [
        _feature(
            run.plane.geojson(band.shape), layer=layer.key, title=layer.title, at_least=band.level, unit=layer.unit
        )
        for layer in layers_of(run)
        for band in layer.bands
        if not band.shape.is_empty
    ]
    features += [
        _feature({"type": "Point", "coordinates": [point["lon"], point["lat"]]}, layer="source", title=point["label"])
        for point in source_points(run)
    ]
    return _collection(run.name, features)


def places_as_geojson(name: str, places: dict[str, Any]) -> GeoJSON:
    bands = (band for band in places["bands"] if band["geometry"]["coordinates"])
    return _collection(name, [_feature(band["geometry"], layer="likelihood", at_least=band["from"]) for band in bands])


def _feature(geometry: GeoJSON, **properties: object) -> GeoJSON:
    return {"type": "Feature", "geometry": geometry, "properties": properties}


def _collection(name: str, features: list[GeoJSON]) -> GeoJSON:
    return {"type": "FeatureCollection", "name": name, "description": local(NO_VERDICT), "features": features}
