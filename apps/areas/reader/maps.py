"""Finds the layers in what was given, and brings their shapes into degrees."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath
from typing import Any

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from apps.areas.reader import coordinates, files
from apps.areas.reader.geojson import NOT_A_MAP, geojson_layer
from apps.areas.reader.limits import check_map_size
from apps.areas.reader.shapefiles import PARTS, shapefile_layer
from apps.areas.reader.shapes import Layer, Problem, Shape, Unusable, repair, rings_of
from odorcalc.refusal import Refusal
from odorcalc.text import text

GEOJSON_SUFFIXES = (".geojson", ".json")

NO_POLYGON = text(
    "面（ポリゴン）の図形が 1 つもありません。点や線ではなく、区域を面で表したデータを選んでください。",
    "The file holds no polygon. Choose a file that shows areas as polygons, not as points or lines.",
)
SWAPPED = text(
    "緯度と経度が逆の順に書かれていたため、入れ替えました。", "Latitude came before longitude. They were swapped."
)
WRONG_SYSTEM = text(
    "座標の値が座標系と合いません。正しい座標系で書き出し直すか、座標系を選び直してください。",
    "The numbers do not fit the coordinate system. Export again with the right system, or choose another.",
)
OFF_THE_EARTH = text(
    "座標が緯度・経度の範囲を外れているため、読み込みませんでした。",
    "Its coordinates are outside the range of degrees, so it was left out.",
)
ABROAD = text(
    "図形が日本の外にあります。座標系が正しいか確認してください。",
    "Shapes lie outside Japan. Check that the coordinate system is right.",
)


@dataclass
class MapFile:
    shapes: list[Shape] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)


def read_map(given: Mapping[str, bytes], *, crs: str | None = None) -> MapFile:
    """Reads files by name: GeoJSON, ZIP archives, or a Shapefile's loose parts.

    `crs` is used only for files that do not state their own. Raises `Refusal`, or its subclass `UnstatedCoordinates`.
    """
    for name, data in given.items():
        if files.suffix(name) not in (".prj", ".cpg"):
            files.check_size(name, len(data))
    names = ", ".join(given)
    layers = _layers(given)
    check_map_size(names, shapes=sum(len(layer.features) for layer in layers))
    found = MapFile()
    for layer in layers:
        _add_layer(found, layer, crs)
    if not found.shapes:
        raise Refusal(names, NO_POLYGON)
    return found


def read_map_path(path: Path, *, crs: str | None = None) -> MapFile:
    """Any part of a Shapefile brings the others that lie beside it, and a folder brings all its maps."""
    if path.is_dir():
        paths = [other for other in sorted(path.iterdir()) if other.suffix.lower() in (*PARTS, *GEOJSON_SUFFIXES)]
    elif path.suffix.lower() in PARTS and path.exists():
        paths = [other for other in path.parent.iterdir() if other.stem == path.stem and other.suffix.lower() in PARTS]
    else:
        return read_map({path.name: files.load(path)}, crs=crs)
    if not paths:
        raise Refusal(str(path), NOT_A_MAP)
    return read_map({other.name: files.load(other) if other.stat().st_size else b"" for other in paths}, crs=crs)


def read_geometry(field_name: str, raw: Any) -> MapFile:
    """One GeoJSON geometry in degrees, such as a shape drawn on the map, checked and repaired as a file's would be."""
    found = MapFile()
    _add_layer(found, Layer(field_name, [(raw, {})], coordinates.DEGREES), None)
    if not found.shapes:
        raise Refusal(field_name, found.problems[0].message)
    return found


def _layers(given: Mapping[str, bytes]) -> list[Layer]:
    loose: dict[str, bytes] = {}
    for name, data in given.items():
        if files.is_zip(data):
            loose |= {f"{name}/{member}": content for member, content in _maps_in_archive(name, data).items()}
        else:
            loose[name] = data
    layers = []
    sets: dict[str, dict[str, bytes]] = defaultdict(dict)
    for name, data in loose.items():
        if (suffix := files.suffix(name)) in PARTS:
            sets[name[: -len(suffix)]][suffix] = data
        else:
            layers.append(geojson_layer(PurePosixPath(name).name, data))
    # The national downloads hold each Shapefile twice, once for each text encoding.
    distinct = {(PurePosixPath(stem).name, parts.get(".shp")): (stem, parts) for stem, parts in sorted(sets.items())}
    return layers + [shapefile_layer(stem, parts) for stem, parts in distinct.values()]


def _maps_in_archive(name: str, data: bytes) -> dict[str, bytes]:
    members = files.unzip(name, data, (*PARTS, *GEOJSON_SUFFIXES))
    if not members:
        raise Refusal(name, NOT_A_MAP)
    # They also hold the same map again as GeoJSON.
    shapefiles = {PurePosixPath(member).stem for member in members if files.suffix(member) == ".shp"}
    return {
        member: content
        for member, content in members.items()
        if files.suffix(member) in PARTS or PurePosixPath(member).stem not in shapefiles
    }


def _add_layer(found: MapFile, layer: Layer, crs: str | None) -> None:
    problems: list[Problem] = []
    outlines: dict[int, BaseGeometry] = {}
    corners = sum(int(shapely.get_num_coordinates(shape.polygon)) for shape in found.shapes)
    for number, (raw, _) in enumerate(layer.features, start=1):
        try:
            rings = rings_of(raw)
        except Unusable as unusable:
            problems.append(Problem("skipped", layer.name, number, unusable.message))
            continue
        problems += [Problem("repaired", layer.name, number, message) for message in rings.repairs]
        outlines[number] = rings.as_geometry()
        corners += int(shapely.get_num_coordinates(outlines[number]))
        check_map_size(layer.name, corners=corners)
    for number, outline in _in_degrees(layer, outlines, crs, problems).items():
        try:
            if not coordinates.on_earth(shapely.get_coordinates(outline)):
                raise Unusable(OFF_THE_EARTH)
            polygon, repaired = repair(outline)
        except Unusable as unusable:
            problems.append(Problem("skipped", layer.name, number, unusable.message))
            continue
        if repaired:
            problems.append(Problem("repaired", layer.name, number, repaired))
        found.shapes.append(Shape(polygon, layer.features[number - 1][1], PurePosixPath(layer.name).stem))
    found.problems += sorted(problems, key=lambda problem: problem.shape or 0)


def _in_degrees(
    layer: Layer, outlines: dict[int, BaseGeometry], crs: str | None, problems: list[Problem]
) -> dict[int, BaseGeometry]:
    if not outlines:
        return {}
    shapes = np.array(list(outlines.values()), dtype=object)
    x, y = middle = np.median(shapely.get_coordinates(shapes), axis=0)
    look_like_degrees = coordinates.on_earth(middle) or coordinates.in_japan(y, x)
    system = layer.system or (coordinates.DEGREES if layer.degrees_by_default and look_like_degrees else crs)
    if not system:
        raise coordinates.UnstatedCoordinates(layer.name)
    convert = coordinates.to_degrees(layer.name, system)
    if coordinates.is_in_degrees(system):
        if coordinates.in_japan(y, x):
            shapes = shapely.transform(shapes, np.fliplr)
            problems.append(Problem("repaired", layer.name, None, SWAPPED))
    elif coordinates.in_japan(x, y):
        raise Refusal(layer.name, WRONG_SYSTEM)  # degrees taken for metres would shrink a city to a few centimetres
    shapes = shapely.transform(shapes, convert)
    middle = np.median(shapely.get_coordinates(shapes), axis=0)
    if not coordinates.on_earth(middle):
        raise Refusal(layer.name, WRONG_SYSTEM)
    if not coordinates.in_japan(*middle):
        problems.append(Problem("doubtful", layer.name, None, ABROAD))
    return dict(zip(outlines, shapes, strict=True))
