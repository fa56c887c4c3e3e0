"""How long 100,000 points take to be placed in Akishima's zones, against a bare Shapely STRtree query.

Run: .venv/bin/python -m pytest benchmarks/areas.py -s
"""

import time
from datetime import date
from statistics import median

import numpy as np
import shapely
from django.core.files.storage import FileSystemStorage

from apps.areas import geometry
from apps.areas.grouping import groups_of
from apps.areas.selectors import applied_at_many, shapes
from apps.areas.services import designations, uploads, zones
from apps.core.models import Attachment
from apps.core.roles import Role
from odorcalc import Standards
from tests.core.factories import make_organisation, make_user
from tests.shared import shared_file

POINTS = 100_000
ROUNDS = 9
MOST_RATIO = 2
DAY = date(2026, 4, 1)


def designate(by, map_file):
    draft = designations.start_designation(by=by, is_transcript=True)
    uploads.add_map(draft, {map_file.name: map_file.read_bytes()}, by=by)
    groups = groups_of(list(draft.districts.all()), "A29_005")
    plans = []
    for usual, index in enumerate((10, 12, 13)):
        ids = [district.pk for group in groups if group.usual_zone == usual for district in group.districts]
        plans.append(zones.ZonePlan(None, f"第{usual + 1}種区域", Standards.for_index(index), False, ids))
    zones.arrange_zones(draft, plans, by=by)
    return designations.announce(draft, by=by, in_force_on=DAY)


def timed(work):
    started = time.process_time()
    result = work()
    return time.process_time() - started, result


def test_placing_points_against_a_bare_strtree(db, tmp_path, monkeypatch):
    monkeypatch.setattr(Attachment._meta.get_field("file"), "storage", FileSystemStorage(tmp_path))
    city = make_organisation("昭島市")
    designation = designate(make_user(city, Role.OFFICER), shared_file("data/zoning/akishima-use-districts.geojson"))
    districts = list(designation.districts.all())
    polygons = [geometry.from_geojson(district.geometry) for district in districts]
    west, south, east, north = shapely.total_bounds(polygons)
    array = np.random.default_rng(1).uniform((south, west), (north, east), (POINTS, 2))
    points = [tuple(point) for point in array.tolist()]
    geometries = shapely.points(array[:, ::-1])
    tree_of_districts, tree_of_points = shapely.STRtree(polygons), shapely.STRtree(geometries)

    def from_cold():
        shapes._shape.cache_clear()
        return applied_at_many(city, points, DAY)

    contenders = {
        "odorcase, with its queries": lambda: applied_at_many(city, points, DAY),
        "odorcase, also parsing the zones": from_cold,
        "ready tree of districts": lambda: tree_of_districts.query(geometries, predicate="intersects"),
        "ready tree of points": lambda: tree_of_points.query(polygons, predicate="intersects"),
    }
    rounds = [{name: timed(work) for name, work in contenders.items()} for _ in range(ROUNDS)]
    seconds = {name: median(each[name][0] for each in rounds) for name in contenders}
    ours, _, (point_at, district_at), _ = (result for _, result in rounds[0].values())

    expected = [set() for _ in points]
    for point, district in zip(point_at, district_at, strict=True):
        expected[point].add(districts[district].zone_id)
    assert all((each.zone and each.zone.pk) in (zones or {None}) for each, zones in zip(ours, expected, strict=True))

    mine = seconds["odorcase, with its queries"]
    print()
    for name, taken in seconds.items():
        print(f"{name:34} {taken * 1000:6.0f} ms   odorcase takes {mine / taken:.2f} times that")
    assert mine <= MOST_RATIO * min(seconds["ready tree of districts"], seconds["ready tree of points"])
