"""Every limit that holds at a facility: the Act's, and those of local rules."""

from dataclasses import dataclass
from datetime import date
from typing import Any

import shapely

from apps.areas.geometry import METRES_PER_DEGREE, from_geojson
from apps.areas.models import Designation
from apps.areas.selectors import Applied, Atlas, Change, changes_under
from apps.core.models import Organisation
from apps.facilities.models import Drain, Facility, Outlet
from apps.facilities.selectors import outlet_data, parts_of
from odorcalc.emissions.limit import Limit, limit_for
from odorcalc.standards import Kind, Standards
from odorcalc.text import Text
from odorcalc.trace import show

EDGE_INSET_M = 1
EDGE_STEP_M = 20


@dataclass(frozen=True)
class Limits:
    """At one place, under one set of standards: the Act's, or those of the local rule that `rule` names."""

    place: Facility | Outlet | Drain
    kind: Kind
    rule: str
    found: list[Limit]

    @property
    def known(self) -> list[Limit]:
        return [limit for limit in self.found if limit.value is not None]

    @property
    def is_incomplete(self) -> bool:
        return any(limit.is_unknown for limit in self.found)

    @property
    def is_provisional(self) -> bool:
        return any(limit.trace["mark"] == "provisional" for limit in self.known)

    @property
    def reason(self) -> Text | None:
        """What is lacking, or else why there is no limit at all."""
        lacking = [limit for limit in self.found if limit.is_unknown] or ([] if self.known else self.found)
        return lacking[0].reason if lacking else None


def applied_to(place: Facility | Outlet | Drain, atlas: Atlas, on: date) -> Applied:
    """On a site across two zones, an outlet or a drain takes the zone where it stands."""
    facility = place if isinstance(place, Facility) else place.facility.current
    return atlas.at(place.point or facility.point, on)


def limits_at(place: Facility | Outlet | Drain, atlas: Atlas, on: date) -> list[Limits]:
    kind: Kind = "boundary"
    facts: dict[str, Any] = {}
    if isinstance(place, Outlet):
        kind, facts = "outlet", {"outlet": outlet_data(place, on)}
    elif isinstance(place, Drain):
        kind, facts = "effluent", {"effluent_flow_m3_s": place.flow_m3_s}
    applied = applied_to(place, atlas, on)
    sets: list[tuple[str, Standards | None]] = [("", applied.standards)]
    sets += [(rule.name, rule.standards) for rule in applied.local_rules]
    return [
        Limits(place, kind, rule, [limit_for(kind, item, standards, on, **facts) for item in standards.items])
        for rule, standards in sets
        if standards
    ]


def part_limits(facility: Facility, atlas: Atlas, on: date) -> list[Limits]:
    parts: list[Outlet | Drain] = [*parts_of(facility, Outlet, on), *parts_of(facility, Drain, on)]
    return [limits for part in parts for limits in limits_at(part, atlas, on)]


def every_limit(facility: Facility, on: date) -> list[dict[str, Any]]:
    atlas = Atlas(facility.organisation)
    return [
        {
            "kind": limits.kind,
            "part": None if limits.kind == "boundary" else limits.place.pk,
            "local_rule": limits.rule,
            "item": limit.item,
            "limit": None if limit.value is None else show(limit.value),
            "unit": "" if limit.value is None else limit.unit,
            "reason": limit.reason,
            "trace": limit.trace,
        }
        for limits in [*limits_at(facility.current, atlas, on), *part_limits(facility, atlas, on)]
        for limit in limits.found
        if limit.value is not None or limit.is_unknown
    ]


def changes_to(
    facilities: list[Facility], designation: Designation, organisation: Organisation
) -> list[tuple[Facility, Change, bool]]:
    """Those that a designation touches, with the change, and whether it reaches only an edge of the site."""
    probes = [[facility.point, *_along_the_edge(facility)] for facility in facilities]
    changes = iter(changes_under(designation, organisation, [point for points in probes for point in points]))
    touched = []
    for facility, points in zip(facilities, probes, strict=True):
        found = [next(changes) for _ in points]
        if change := next((each for each in found if each.touches), None):
            touched.append((facility, change, change is not found[0]))
    return touched


def _along_the_edge(facility: Facility) -> list[tuple[float, float]]:
    """Just inside the outline, so that a zone which only borders the site does not count."""
    inside = from_geojson(facility.outline).buffer(-EDGE_INSET_M / METRES_PER_DEGREE, join_style="mitre")
    return [(lat, lon) for lon, lat in shapely.get_coordinates(inside.segmentize(EDGE_STEP_M / METRES_PER_DEGREE))]
