"""What applied at a place on a day."""

from dataclasses import dataclass, replace
from datetime import date, timedelta
from functools import cached_property

import numpy as np
from django.db.models import Exists, OuterRef, Prefetch, QuerySet
from django.utils.translation import gettext_lazy as _

from apps.areas import geometry
from apps.areas.models import Designation, LocalRule, Zone
from apps.areas.models.zone import digest
from apps.areas.selectors.shapes import NOWHERE, Point, Points, as_array, covers, place_in_zones, shape_of
from apps.core.models import Organisation
from apps.core.text import both
from odorcalc import Standards
from odorcalc.text import Text

SLIVER_HA = 0.0005  # 5 m²: less than a hand-drawn outline can mean


@dataclass(frozen=True)
class Applied:
    """`zone` is None outside every zone, and `designation` too where no notice was in force at all."""

    zone: Zone | None = None
    designation: Designation | None = None
    local_rules: tuple[LocalRule, ...] = ()

    @property
    def is_regulated(self) -> bool:
        return self.zone is not None

    @cached_property
    def standards(self) -> Standards | None:
        return self.zone.standards if self.zone else None

    @cached_property
    def version(self) -> str:
        """Differs whenever the zone's name, its standards or its notice does. Empty outside every zone."""
        if not self.zone or not self.designation:
            return ""
        notice = [self.designation.notice_number, self.designation.in_force_on]
        return digest([self.zone.name, self.zone.standards_data, *notice])

    @property
    def sentence(self) -> Text:
        if self.zone:
            return both(_("%(zone)s: %(standards)s"), zone=self.zone.name, standards=self.zone.summary)
        return both(_("Outside the regulated area") if self.designation else _("No regulated area is on record"))


@dataclass(frozen=True)
class Period:
    """The days on which one designation governed a place. `zone` is None while it left the place unregulated."""

    first_day: date
    last_day: date | None
    designation: Designation
    zone: Zone | None

    @property
    def standards(self) -> Standards | None:
        return self.zone.standards if self.zone else None


def with_zones(designations: QuerySet[Designation]) -> QuerySet[Designation]:
    """Without the outlines, which are large and which `shapes` keeps."""
    zones = Prefetch("zones", Zone.objects.defer("geometry"))
    return designations.defer("boundary").select_related("organisation").prefetch_related(zones)


class Atlas:
    """An organisation's areas on every day. It reads the database once, so keep one for a request or a job."""

    def __init__(self, organisation: Organisation) -> None:
        self.organisation = organisation

    @cached_property
    def timeline(self) -> list[Designation]:
        """The announced designations that govern here, oldest first.

        The prefecture's count where they name this town, and otherwise only until it has a notice of its own:
        a town that became a city, or that entered the governor's notice itself.
        """
        own_id, prefecture_id = self.organisation.pk, self.organisation.prefecture_id
        named = Designation.towns.through.objects.filter(designation=OuterRef("pk"), organisation=own_id)
        announced = Designation.objects.filter(
            organisation__in=[own_id, prefecture_id or own_id], state=Designation.State.ANNOUNCED
        )
        timeline: dict[date | None, Designation] = {}
        has_own = False
        for designation in with_zones(announced).annotate(names_us=Exists(named)).order_by("in_force_on", "pk"):
            is_own = designation.organisation_id == own_id
            if is_own or designation.names_us or not has_own:
                timeline[designation.in_force_on] = designation
            has_own |= is_own
        return list(timeline.values())

    @cached_property
    def local_rules(self) -> list[LocalRule]:
        return list(LocalRule.objects.filter(organisation=self.organisation).defer("geometry").order_by("pk"))

    def designation_on(self, day: date) -> Designation | None:
        return next((each for each in reversed(self.timeline) if each.in_force_on and each.in_force_on <= day), None)

    def last_day_of(self, designation: Designation) -> date | None:
        first_day = designation.in_force_on or date.max
        later = (each.in_force_on for each in self.timeline if each.in_force_on and each.in_force_on > first_day)
        return next((day - timedelta(days=1) for day in later), None)

    def at(self, point: Point | None, on: date) -> Applied:
        return self.at_many([point], on)[0]

    def at_many(self, points: Points, on: date) -> list[Applied]:
        array = as_array(points)
        found = applied_under(self.designation_on(on), array)
        for rule in self.local_rules:
            if rule.holds_on(on):
                with_rule = {id(each): each for each in found}
                with_rule = {
                    key: replace(each, local_rules=(*each.local_rules, rule)) for key, each in with_rule.items()
                }
                for index in np.flatnonzero(covers(rule, array)):
                    found[index] = with_rule[id(found[index])]
        return found

    def history_at(self, point: Point | None) -> list[Period]:
        return [
            Period(each.in_force_on, self.last_day_of(each), each, applied_under(each, [point])[0].zone)
            for each in self.timeline
            if each.in_force_on
        ]

    def across(self, outline: geometry.GeoJSON, on: date) -> list[Zone | None]:
        designation = self.designation_on(on)
        left = geometry.mended(geometry.from_geojson(outline))
        found: list[Zone | None] = []
        zones = list(designation.zones.all()) if designation else []
        for zone in zones:
            if zone.geometry_digest:
                if geometry.area_ha(left.intersection(shape_of(zone))) > SLIVER_HA:
                    found.append(zone)
                left = geometry.land(left.difference(shape_of(zone)))
        if geometry.area_ha(left) > SLIVER_HA:
            found.append(next((zone for zone in zones if zone.covers_rest and not zone.geometry_digest), None))
        return found


def applied_under(designation: Designation | None, points: Points) -> list[Applied]:
    """Under one designation, whatever its state and days. Points in the same zone share one answer."""
    zones = list(designation.zones.all()) if designation else []
    answers = {index: Applied(zone, designation) for index, zone in enumerate(zones)}
    answers[NOWHERE] = Applied(None, designation)
    return [answers[index] for index in place_in_zones(zones, as_array(points)).tolist()]


def applied_at(organisation: Organisation, point: Point | None, on: date) -> Applied:
    """`point` is (latitude, longitude). An unknown place is in no zone, so ask for the place before judging."""
    return Atlas(organisation).at(point, on)


def applied_at_many(organisation: Organisation, points: Points, on: date) -> list[Applied]:
    return Atlas(organisation).at_many(points, on)


def history_at(organisation: Organisation, point: Point | None) -> list[Period]:
    """One period for each announced designation, oldest first, with those that have yet to take force."""
    return Atlas(organisation).history_at(point)


def zones_across(organisation: Organisation, outline: geometry.GeoJSON, on: date) -> list[Zone | None]:
    """Every zone that a site's outline reaches into, and None if part of it is unregulated."""
    return Atlas(organisation).across(outline, on)
