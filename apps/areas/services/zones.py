"""A draft's zones, and the districts that they are made of."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Max
from django.utils.translation import gettext as _

from apps.areas import geometry, layout
from apps.areas.models import Designation, District, Zone
from apps.areas.reader import read_geometry
from apps.areas.selectors.coverage import claims_of
from apps.areas.services.designations import locked_draft
from apps.core.models import User
from odorcalc import Standards

MOST_ZONES = 40


@dataclass(frozen=True)
class ZonePlan:
    zone: Zone | None  # None for a new one
    name: str
    standards: Standards
    covers_rest: bool
    district_ids: Sequence[int]


def draft_with_zones(designation: Designation, by: User) -> Designation:
    if locked_draft(designation, by).kind == Designation.Kind.LIFTING:
        raise ValidationError(_("A lifting has no zones. To lift only a part, draft a change."))
    return designation


@transaction.atomic
def save_zone(zone: Zone, *, by: User, standards: Standards | None = None, **changes: Any) -> Zone:
    """`zone` may be new: `Zone(designation=draft)`."""
    draft = draft_with_zones(zone.designation, by)
    others = draft.zones.exclude(pk=zone.pk)
    if standards:
        if standards.local_ordinance:
            raise ValidationError(_("An ordinance's own values are recorded as a local rule, not in a notice."))
        changes["standards_data"] = standards.to_json()
    if not zone.pk:
        _check_count(others.count() + 1)
        zone.organisation = draft.organisation
        zone.position = others.aggregate(last=Max("position", default=-1))["last"] + 1
    if others.filter(name=changes.get("name", zone.name)).exists():
        raise ValidationError({"name": _("Another zone has this name.")})
    covers_rest = changes.get("covers_rest", zone.covers_rest)
    if covers_rest and others.filter(covers_rest=True).exists():
        raise ValidationError({"covers_rest": _("Another zone already covers the rest.")})
    land_changes = covers_rest != zone.covers_rest or changes.get("position", zone.position) != zone.position
    zone.save_by(by, **changes)
    if land_changes:
        rebuild(draft, by)
        zone.refresh_from_db()
    return zone


@transaction.atomic
def arrange_zones(designation: Designation, plans: Sequence[ZonePlan], *, by: User) -> None:
    """Makes the draft's zones exactly these, in one step, so that two may swap their names."""
    draft = draft_with_zones(designation, by)
    _check_count(len(plans))
    if len({plan.name for plan in plans}) < len(plans):
        raise ValidationError(_("Give each zone a name of its own."))
    if sum(plan.covers_rest for plan in plans) > 1:
        raise ValidationError(_("Another zone already covers the rest."))
    stored = draft.zones.in_bulk()
    position = max((zone.position for zone in stored.values()), default=-1)
    draft.districts.update(zone=None)
    for plan in plans:
        if plan.zone is None:
            position += 1
            zone = Zone(organisation=draft.organisation, designation=draft, position=position)
        elif plan.zone.pk in stored:
            zone = stored.pop(plan.zone.pk)
        else:
            raise ValidationError(_("A district or zone is no longer in this draft. Reload the page."))
        changes = {"name": plan.name, "standards_data": plan.standards.to_json(), "covers_rest": plan.covers_rest}
        if any(getattr(zone, name) != value for name, value in changes.items()):
            zone.save_by(by, **changes)
        draft.districts.filter(pk__in=plan.district_ids).update(zone=zone)
    for zone in stored.values():
        zone._history_user = by
        zone.delete()
    rebuild(draft, by)


@transaction.atomic
def remove_zone(zone: Zone, *, by: User) -> None:
    draft = draft_with_zones(zone.designation, by)
    zone._history_user = by
    zone.delete()
    rebuild(draft, by)


@transaction.atomic
def assign_districts(designation: Designation, zone_of: Mapping[int, int | None], *, by: User) -> None:
    """Puts districts into zones, both by id. None takes a district out."""
    draft = draft_with_zones(designation, by)
    current = dict(draft.districts.values_list("pk", "zone_id"))
    if zone_of.keys() - current.keys() or set(zone_of.values()) - {None, *draft.zones.values_list("pk", flat=True)}:
        raise ValidationError(_("A district or zone is no longer in this draft. Reload the page."))
    moved = defaultdict(list)
    for district_id, zone_id in zone_of.items():
        if current[district_id] != zone_id:
            moved[zone_id].append(district_id)
    for zone_id, district_ids in moved.items():
        District.objects.filter(pk__in=district_ids).update(zone_id=zone_id)
    if moved:
        rebuild(draft, by)


@transaction.atomic
def save_district(district: District, *, by: User, outline: Any, zone: Zone | None) -> District:
    """Draws a new shape, `District(designation=draft)`, or redraws one."""
    draft = draft_with_zones(district.designation, by)
    if zone and zone.designation_id != draft.pk:
        raise ValidationError({"zone": _("A district or zone is no longer in this draft. Reload the page.")})
    [shape] = read_geometry("geometry", outline).shapes
    district.organisation, district.zone = draft.organisation, zone
    district.geometry, district.area_ha = geometry.to_geojson(shape.polygon), shape.area_ha
    district.save()
    rebuild(draft, by)
    return district


@transaction.atomic
def remove_district(district: District, *, by: User) -> None:
    draft = draft_with_zones(district.designation, by)
    district.delete()
    rebuild(draft, by)


def rebuild(draft: Designation, by: User) -> None:
    """Makes each zone's outline anew from its districts."""
    zones = list(Zone.objects.filter(designation=draft))
    rest = next((index for index, zone in enumerate(zones) if zone.covers_rest), None)
    boundary = geometry.from_geojson(draft.boundary) if draft.boundary else None
    for zone, outline in zip(zones, layout.outlines(claims_of(draft, zones), rest, boundary), strict=True):
        shape = geometry.to_geojson(outline) if outline else None
        area_ha = None if outline is None else geometry.area_ha(outline)
        # A rest with no land left keeps an empty outline, as no outline at all would mean everywhere.
        if zone.covers_rest and outline is not None and outline.is_empty:
            shape = {"type": "MultiPolygon", "coordinates": []}
        if (shape, area_ha) != (zone.geometry, zone.area_ha):
            zone.save_by(by, geometry=shape, area_ha=area_ha)


def _check_count(zones: int) -> None:
    if zones > MOST_ZONES:
        raise ValidationError(_("A designation has at most %(count)s zones.") % {"count": MOST_ZONES})
