"""The overlaps and gaps of a designation's zones."""

from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _
from shapely.geometry.base import BaseGeometry

from apps.areas import geometry, layout
from apps.areas.models import Designation, Zone
from apps.areas.selectors.shapes import shape_of

MOST_DRAWN = 50
WORTH_A_WARNING_HA = 0.05  # official map data is full of smaller slivers


@dataclass(frozen=True)
class Finding:
    kind: str  # overlap, unassigned, crack, hole, uncovered or beyond
    sentence: str
    area_ha: float
    polygons: list[BaseGeometry]

    @property
    def is_fault(self) -> bool:
        """Land outside the districts is usually meant to be unregulated."""
        return self.kind not in {"hole", "uncovered"} and self.area_ha >= WORTH_A_WARNING_HA

    def outlines(self) -> list[dict[str, Any]]:
        kind, legend = ("alert", _("Overlap")) if self.kind == "overlap" else ("gap", _("Gap"))
        drawn = self.polygons[:MOST_DRAWN] if self.kind in {"overlap", "crack", "hole"} else []
        return [{"geometry": geometry.to_geojson(polygon), "kind": kind, "legend": legend} for polygon in drawn]


def claims_of(designation: Designation, zones: list[Zone]) -> list[BaseGeometry]:
    index_of = {zone.pk: index for index, zone in enumerate(zones)}
    pieces = [
        layout.Piece(geometry.from_geojson(shape), index_of.get(zone_id), is_drawn=upload_id is None)
        for shape, zone_id, upload_id in designation.districts.values_list("geometry", "zone_id", "upload_id")
    ]
    return layout.claims(pieces, len(zones))


def coverage_of(designation: Designation) -> list[Finding]:
    zones = list(designation.zones.defer("geometry"))
    findings = []

    def report(kind: str, sentence: str, polygons: list[Any], **values: object) -> None:
        area = sum(map(geometry.area_ha, polygons))
        if area >= layout.SMALLEST_REPORTED_HA:
            size = f"{area:,.1f} ha" if area >= 1 else f"{area * geometry.SQUARE_METRES_PER_HECTARE:,.0f} m²"
            findings.append(Finding(kind, sentence % {"size": size, "count": len(polygons), **values}, area, polygons))

    for overlap in layout.overlaps(claims_of(designation, zones)):
        first, second = zones[overlap.first], zones[overlap.second]
        if not first.covers_rest and not second.covers_rest:
            sentence = _(
                "%(first)s and %(second)s overlap by %(size)s. That land goes to %(first)s, which is listed first."
            )
            report("overlap", sentence, geometry.polygons_of(overlap.polygon), first=first, second=second)
    shapes = [shape_of(zone) for zone in zones if zone.geometry_digest]
    covered = geometry.union(shapes)
    if not any(zone.covers_rest for zone in zones):
        left_out = designation.districts.filter(zone=None).exclude(upload=None).values_list("geometry", flat=True)
        sentence = _(
            "Shapes of the map files that are in no zone: %(count)s, with %(size)s in all. They are unregulated."
        )
        report("unassigned", sentence, [geometry.from_geojson(shape) for shape in left_out])
        cracks = layout.cracks(shapes)
        report("crack", _("Thin gaps between shapes: %(count)s, with %(size)s in all. They are unregulated."), cracks)
        holes = layout.holes([*shapes, *cracks])
        report("hole", _("Unregulated places that zones surround: %(count)s, with %(size)s in all."), holes)
    if designation.boundary and shapes:
        boundary = geometry.from_geojson(designation.boundary)
        report("uncovered", _("%(size)s of the municipality is in no zone."), [boundary.difference(covered)])
        report("beyond", _("%(size)s of the zones lies beyond the municipal boundary."), [covered.difference(boundary)])
    return findings
