from datetime import date

from apps.areas import geometry as shapes
from apps.areas.models import Designation, District, LocalRule, Zone
from odorcalc import Standards
from tests.areas.maps import square

INSIDE = (36.105, 140.005)  # in square(), which is where a zone lies unless told otherwise
NEXT_DOOR = (36.105, 140.015)  # in square(140.01), the second zone
OUTSIDE = (36.2, 140.2)


def make_designation(organisation, *standards, in_force_on=date(2015, 4, 1), **fields):
    """An announced designation with one zone for each set of standards: 0.01° squares, going east from INSIDE."""
    defaults = {
        "title": "悪臭防止法に基づく規制地域及び規制基準",
        "state": Designation.State.ANNOUNCED,
        "notice_number": f"{organisation.name}告示第12号",
        "notice_on": in_force_on,
    }
    designation = Designation.objects.create(organisation=organisation, in_force_on=in_force_on, **defaults | fields)
    for each in standards:
        add_zone(designation, each)
    return designation


def add_zone(designation, standards, geometry=None, **fields):
    position = designation.zones.count()
    geometry = geometry or square(round(140 + position / 100, 2))
    common = {
        "organisation": designation.organisation,
        "designation": designation,
        "geometry": geometry,
        "area_ha": shapes.area_ha(shapes.from_geojson(geometry)),
    }
    defaults = {"name": f"第{position + 1}種区域", "position": position, "standards_data": standards.to_json()}
    zone = Zone.objects.create(**common, **defaults | fields)
    District.objects.create(**common, zone=zone)
    return zone


def make_zone(organisation, standards=None, *, geometry=None, in_force_on=date(2015, 4, 1), **fields):
    """One zone around INSIDE, at index 12 unless told. A later `in_force_on` replaces it; the same one adds a zone."""
    same_day = Designation.objects.filter(organisation=organisation, in_force_on=in_force_on, state="announced")
    designation = same_day.first() or make_designation(organisation, in_force_on=in_force_on)
    return add_zone(designation, standards or Standards.for_index(12), geometry, **fields)


def make_local_rule(organisation, index=10, **fields):
    defaults = {
        "name": "生活環境保全条例",
        "first_day": date(2015, 4, 1),
        "standards_data": {"regime": "index", "boundary_index": index},
    }
    return LocalRule.objects.create(organisation=organisation, **defaults | fields)
