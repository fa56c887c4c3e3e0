import pytest

from apps.areas.reader import UnstatedCoordinates, files, limits, read_map, read_map_path
from odorcalc.refusal import Refusal
from tests.areas.maps import geojson, shapefile_parts, square, zipped
from tests.shared import shared_file

# 0.01° at 36.105° N is 1,109.6 m of latitude and 900.4 m of longitude.
SQUARE_HA = 99.91


def hectares(found, **wanted):
    return sum(shape.area_ha for shape in found.shapes if wanted.items() <= shape.properties.items())


def refusal(given, **options):
    with pytest.raises(Refusal) as raised:
        read_map(given, **options)
    return raised.value.message["en"]


def test_mitsuke_has_the_published_areas():
    found = read_map_path(shared_file("data/zoning/mitsuke-use-districts.geojson"))
    assert len(found.shapes) == 40
    assert hectares(found, A29_005="工業地域") == pytest.approx(173, rel=0.01)
    assert hectares(found, A29_005="第一種住居地域") == pytest.approx(317, rel=0.01)


def test_akishima_keeps_its_multipolygon():
    found = read_map_path(shared_file("data/zoning/akishima-use-districts.geojson"))
    assert len(found.shapes) == 109
    assert "MultiPolygon" in {shape.polygon.geom_type for shape in found.shapes}


@pytest.mark.parametrize(("name", "count", "area"), [("工業地域", 4, 248), ("工業専用地域", 3, 137)])
def test_yaizu_is_read_from_plane_system_8_and_shift_jis(name, count, area):
    found = read_map_path(shared_file(f"data/zoning/yaizu/{name}.shp"))
    assert len(found.shapes) == count
    assert hectares(found) == pytest.approx(area, rel=0.01)
    assert name in {shape.properties["SAFIELD000"] for shape in found.shapes}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp932", "euc_jp"])
def test_geojson_is_read_in_the_encodings_that_offices_save(encoding):
    found = read_map({"a.geojson": geojson(square(), properties=[{"用途": "工業地域"}], encoding=encoding)})
    assert hectares(found, 用途="工業地域") == pytest.approx(SQUARE_HA, rel=0.001)


@pytest.mark.parametrize(("epsg", "lon", "lat"), [(6669, 129.5, 33), (6677, 139 + 50 / 60, 36), (2454, 142.25, 44)])
@pytest.mark.parametrize("encoding", ["cp932", "utf-8"])
def test_a_plane_system_starts_at_its_legal_origin(epsg, lon, lat, encoding):
    [shape] = read_map({"a.zip": zipped(shapefile_parts(epsg=epsg, encoding=encoding))}).shapes
    assert shape.polygon.bounds[:2] == pytest.approx((lon, lat), abs=1e-5)
    assert shape.area_ha == pytest.approx(100.02, abs=0.005)
    assert (shape.layer, shape.properties) == ("用途", {"名称": "工業地域①"})


def test_the_old_tokyo_datum_is_shifted_by_about_twelve_seconds_each_way():
    [shape] = read_map(shapefile_parts(epsg=30169)).shapes
    assert shape.polygon.bounds[:2] == pytest.approx((139 + 50 / 60 - 11.7 / 3600, 36 + 11.5 / 3600), abs=2e-4)


def test_an_unstated_system_is_asked_about_and_then_used():
    parts = shapefile_parts(epsg=None)
    with pytest.raises(UnstatedCoordinates):
        read_map(parts)
    assert read_map(parts, crs="9").shapes[0].polygon.bounds[1] == pytest.approx(36, abs=1e-5)


def test_geojson_in_metres_needs_its_system():
    metres = square(1000, 1000, 1000)
    with pytest.raises(UnstatedCoordinates):
        read_map({"a.json": geojson(metres)})
    stated = geojson(metres, crs={"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::6677"}})
    assert hectares(read_map({"a.json": stated})) == pytest.approx(100.02, abs=0.01)


def test_degrees_are_not_taken_for_metres_nor_metres_for_degrees():
    assert "do not fit" in refusal(shapefile_parts(epsg=None, origin=(140, 36), side=0.01), crs="EPSG:6677")
    assert "do not fit" in refusal(shapefile_parts(epsg=None, origin=(5000, 5000)), crs="EPSG:6668")


def test_latitude_first_is_swapped_and_reported():
    found = read_map({"a.json": geojson(square(36.1, 140.0))})
    assert found.shapes[0].polygon.bounds[:2] == (140.0, 36.1)
    assert "swapped" in found.problems[0].message["en"]


def test_a_bow_tie_keeps_both_wings_and_is_reported():
    a, b, c, d, _ = square()["coordinates"][0]
    found = read_map({"a.json": geojson(square(), {"type": "Polygon", "coordinates": [[a, c, b, d, a]]})})
    assert found.shapes[1].area_ha == pytest.approx(SQUARE_HA / 2, rel=0.001)
    assert [(problem.kind, problem.shape) for problem in found.problems] == [("repaired", 2)]


def test_an_open_ring_is_closed_and_reported():
    found = read_map({"a.json": geojson({"type": "Polygon", "coordinates": [square()["coordinates"][0][:-1]]})})
    assert hectares(found) == pytest.approx(SQUARE_HA, rel=0.001)
    assert "was open" in found.problems[0].message["en"]


def test_a_hole_is_not_counted():
    rings = square()["coordinates"] + square(140.002, 36.102, 0.005)["coordinates"]
    found = read_map({"a.json": geojson({"type": "Polygon", "coordinates": rings})})
    assert hectares(found) == pytest.approx(SQUARE_HA * 0.75, rel=0.001)


@pytest.mark.parametrize(
    "bad",
    [
        None,
        {"type": "Point", "coordinates": [140, 36]},
        {"type": "Polygon", "coordinates": [[["x", 1], [2, 3], [4, 5]]]},
        {"type": "Polygon", "coordinates": [[[140, 36], [float("nan"), 36], [140, 37]]]},
        {"type": "Polygon", "coordinates": [[140, 36]]},
        {"type": "Polygon", "coordinates": []},
        {"type": "Polygon"},
    ],
)
def test_one_bad_shape_is_named_and_the_others_are_read(bad):
    found = read_map({"a.json": geojson(square(), bad)})
    assert len(found.shapes) == 1
    assert [(problem.kind, problem.shape) for problem in found.problems] == [("skipped", 2)]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"name,lat\n", "not a map"),
        (b"%PDF-1.7\xff\x81", "not a map"),
        (b'{"type": "Topology"}', "not a map"),
        (geojson(square())[:-9], "broken at line 1"),
        (geojson({"type": "LineString", "coordinates": [[140, 36], [141, 36]]}), "no polygon"),
        (zipped({"readme.txt": "x"}), "not a map"),
        (zipped(shapefile_parts())[:-30], "damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_map_is_refused_with_the_cause(content, cause):
    assert cause in refusal({"file": content})


@pytest.mark.parametrize("part", [".shp", ".shx", ".dbf"])
def test_a_missing_part_is_named(part):
    parts = shapefile_parts()
    del parts[f"用途{part}"]
    assert f"lacks its {part}" in refusal({"a.zip": zipped(parts)})


def test_a_cut_shapefile_is_refused():
    parts = shapefile_parts()
    assert "damaged" in refusal(parts | {"用途.shp": parts["用途.shp"][:-20]})


def test_a_national_download_that_holds_one_map_three_times_is_read_once():
    members = shapefile_parts("Shift-JIS/A29") | shapefile_parts("UTF-8/A29", encoding="utf-8")
    assert len(read_map({"a.zip": zipped(members | {"UTF-8/A29.geojson": geojson(square())})}).shapes) == 1


def test_each_limit_refuses(monkeypatch):
    monkeypatch.setattr(files, "MAX_UNPACKED_BYTES", 100)
    assert "over the limit" in refusal({"a.zip": zipped(shapefile_parts())})
    assert "over the limit of 50 MB" in refusal({"a.json": bytes(files.MAX_FILE_BYTES + 1)})
    monkeypatch.setattr(limits, "MAX_CORNERS", 9)
    assert "over the limit" in refusal({"a.json": geojson(square(), square())})
    monkeypatch.setattr(limits, "MAX_SHAPES", 0)
    assert "over the limit" in refusal({"a.json": geojson(square())})
