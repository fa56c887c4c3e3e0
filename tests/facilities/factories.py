from apps.areas.geometry import EARTH
from apps.facilities.models import Building, Drain, Facility, Operation, Operator, Outlet

LAT, LON = 37.53, 138.91


def make_operator(organisation, name="株式会社試験産業", **fields):
    defaults = {"representative": "代表取締役 試験 一郎", "address": "試験市本町1-1"}
    return Operator.objects.create(organisation=organisation, name=name, **defaults | fields)


def make_operation(facility, operator=None, **fields):
    operator = operator or make_operator(facility.organisation)
    return Operation.objects.create(organisation=facility.organisation, facility=facility, operator=operator, **fields)


def make_facility(organisation, name="試験工場", *, operator=True, since=None, **fields):
    """`operator` is an Operator, True for a new one, or None for none."""
    defaults = {"address": "試験市工業町2-3", "lat": LAT, "lon": LON, "industry": "rendering"}
    facility = Facility.objects.create(organisation=organisation, name=name, **defaults | fields)
    if operator:
        make_operation(facility, None if operator is True else operator, started_on=since)
    return facility


def make_outlet(facility, name="1号排出口", **fields):
    """8 m high beside a 7 m building: at boundary index 12 its limit is 30."""
    defaults = {
        "height_m": 8, "diameter_m": 0.5, "velocity_m_s": 8, "temperature_c": 27, "flow_m3n_h": 5100,
        "dry_flow_m3n_h": 5000, "building_height_m": 7, "outlet_to_boundary_m": 30, "building_to_boundary_m": 10,
    }  # fmt: skip
    return Outlet.objects.create(organisation=facility.organisation, facility=facility, name=name, **defaults | fields)


def make_drain(facility, name="1号排水口", **fields):
    defaults = {"flow_m3_s": "0.01"}
    drain = Drain.objects.create(organisation=facility.organisation, facility=facility, name=name, **defaults | fields)
    drain.refresh_from_db()
    return drain


def make_building(facility, name="工場棟", height_m=10, **fields):
    return Building.objects.create(
        organisation=facility.organisation, facility=facility, name=name, height_m=height_m, **fields
    )


def place(east_m, north_m):
    """`lat` and `lon` of a point so many metres from the usual place."""
    lon, lat, _ = EARTH.fwd(LON, LAT, 90, east_m)
    lon, lat, _ = EARTH.fwd(lon, lat, 0, north_m)
    return {"lat": lat, "lon": lon}


def rectangle(west_m, south_m, east_m, north_m):
    corners = [(west_m, south_m), (east_m, south_m), (east_m, north_m), (west_m, north_m), (west_m, south_m)]
    return {"type": "Polygon", "coordinates": [[[place(*at)["lon"], place(*at)["lat"]] for at in corners]]}
