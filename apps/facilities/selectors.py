from datetime import date
from typing import Any

from django.db.models import Q, QuerySet
from django.utils import timezone

from apps.core.models import User
from apps.core.search import search_key
from apps.facilities.models import Building, Drain, Facility, Operation, Operator, Outlet
from apps.facilities.models.parts import AnyPart
from apps.facilities.site import Surroundings, surroundings

ZERO_CELSIUS_K = 273  # the Ordinance takes 15 °C as 288 K
CORRECTABLE = ("building_height_m", "outlet_to_boundary_m", "building_to_boundary_m")


def facilities_for(user: User) -> QuerySet[Facility]:
    """Those to choose from: no record that was merged into another."""
    return Facility.objects.visible_to(user).unmerged()


def family_ids(facility: Facility) -> list[int]:
    """The facility's current record, then every duplicate merged into it."""
    family = newest = [facility.current.pk]
    while newest := list(Facility.objects.filter(merged_into__in=newest).values_list("pk", flat=True)):
        family = family + newest
    return family


def covering(day: date) -> Q:
    return (Q(started_on=None) | Q(started_on__lte=day)) & (Q(ended_on=None) | Q(ended_on__gte=day))


def operation_on(facility: Facility, day: date) -> Operation | None:
    """Who operated the site on that day. After a merge, the record that was kept decides."""
    return facility.current.operations.filter(covering(day)).select_related("operator").first()


def operator_on(facility: Facility, day: date) -> Operator | None:
    operation = operation_on(facility, day)
    return operation.operator if operation else None


def parts_of(facility: Facility, model: type[AnyPart], on: date | None = None) -> QuerySet[AnyPart]:
    """Its outlets, drains, buildings or equipment, with those of its duplicates: all, or those in use on a day."""
    parts: Any = model._default_manager.filter(facility__in=family_ids(facility))
    return parts.filter(covering(on)) if on else parts


def _named(facility: Facility, model: type[AnyPart], name: str, on: date | None) -> AnyPart | None:
    parts = parts_of(facility, model, on or timezone.localdate())
    matches = [part for part in parts if search_key(part.name) == search_key(name)]
    return min(matches, key=lambda part: part.facility_id != facility.current.pk, default=None)


def outlet_named(facility: Facility, name: str, on: date | None = None) -> Outlet | None:
    return _named(facility, Outlet, name, on)


def drain_named(facility: Facility, name: str, on: date | None = None) -> Drain | None:
    return _named(facility, Drain, name, on)


def day_in_use(outlet: Outlet, on: date | None = None) -> date:
    return on or min(max(timezone.localdate(), outlet.first_day), outlet.last_day)


def surroundings_of(outlet: Outlet, on: date | None = None) -> Surroundings:
    """What the map says, before the officer's corrections."""
    buildings = parts_of(outlet.facility, Building, day_in_use(outlet, on))
    return surroundings(outlet.point, outlet.facility.current.outline or outlet.facility.outline, buildings)


def simulator_inputs(outlet: Outlet, on: date | None = None) -> dict[str, Any]:
    """Everything on which Fmax depends."""
    found = surroundings_of(outlet, on)
    data = {name: getattr(outlet, name) for name in ("height_m", "diameter_m", "area_m2", "velocity_m_s", "capped")}
    data["temperature_k"] = None if outlet.temperature_c is None else outlet.temperature_c + ZERO_CELSIUS_K
    data["flow_m3n_s"] = outlet.flow_m3n_h and outlet.flow_m3n_h / 3600
    for name in CORRECTABLE:
        corrected = getattr(outlet, name)
        data[name] = getattr(found, name) if corrected is None else corrected
    if outlet.building_height_m not in (None, found.building_height_m):
        # The officer means another building than the map's, so the map's distance is not its distance.
        data["building_to_boundary_m"] = outlet.building_to_boundary_m
    return {name: value for name, value in data.items() if value is not None}


def outlet_data(outlet: Outlet, on: date | None = None) -> dict[str, Any]:
    """As `odorcalc.Outlet.parse` takes it, with the outlet and the buildings as they were on that day."""
    outlet = outlet.as_on(on) if on else outlet
    data = simulator_inputs(outlet, on)
    if outlet.f_max and outlet.f_max_basis == data:
        data["f_max"] = outlet.f_max
    if outlet.dry_flow_m3n_h:
        data["dry_flow_m3n_h"] = outlet.dry_flow_m3n_h
    return data
