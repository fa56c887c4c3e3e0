from collections.abc import Sequence
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction

from apps.areas import geometry
from apps.areas.models import LocalRule, Zone
from apps.core.models import User
from apps.core.roles import Permission
from odorcalc import Standards


@transaction.atomic
def save_local_rule(
    rule: LocalRule,
    *,
    by: User,
    standards: Standards | None = None,
    zones: Sequence[Zone] | None = None,
    **changes: Any,
) -> LocalRule:
    """`zones` give it their land as it is today, an empty list the whole municipality, and None leaves it as it was."""
    by.require(Permission.MANAGE_AREAS)
    if rule.pk and rule.organisation_id != by.organisation_id:
        raise PermissionDenied
    rule.organisation = by.organisation
    if standards:
        changes["standards_data"] = standards.to_json() | {"local_ordinance": ""}
    if zones is not None:
        land = geometry.union(geometry.from_geojson(zone.geometry) for zone in zones)
        changes["geometry"] = geometry.to_geojson(land) if zones else None
        changes["land_name"] = "、".join(zone.name for zone in zones)[:300]
    return rule.save_by(by, **changes)
