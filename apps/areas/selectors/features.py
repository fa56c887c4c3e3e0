"""Zones as GeoJSON, for the maps and for export."""

from typing import Any

from apps.areas.models import Designation, Zone
from apps.core.text import local


def zone_features(designation: Designation | None) -> dict[str, Any]:
    zones = Zone.objects.filter(designation=designation) if designation else Zone.objects.none()
    return {"type": "FeatureCollection", "features": [_feature(zone) for zone in zones.select_related("designation")]}


def _feature(zone: Zone) -> dict[str, Any]:
    in_force_on = zone.designation.in_force_on
    properties = {
        "name": zone.name,
        "summary": local(zone.summary),
        "colour": zone.colour,
        "regime": zone.standards.regime,
        "boundary_index": zone.standards.boundary_index,
        "standards": zone.standards_data,
        "area_ha": zone.area_ha and round(zone.area_ha, 2),
        "covers_rest": zone.covers_rest,
        "state": zone.designation.state,
        "notice_number": zone.designation.notice_number,
        "in_force_on": in_force_on and in_force_on.isoformat(),
    }
    return {"type": "Feature", "geometry": zone.geometry, "properties": properties}
