import json
import math
from typing import Any

from apps.areas.reader.files import guess_encoding, unknown_encoding
from apps.areas.reader.limits import MAX_SHAPES, check_map_size
from apps.areas.reader.shapes import Layer
from odorcalc.refusal import Refusal
from odorcalc.text import text

GEOMETRY_TYPES = (
    "Polygon", "MultiPolygon", "GeometryCollection", "Point", "MultiPoint", "LineString", "MultiLineString",
)  # fmt: skip
NOT_A_MAP = text(
    "地図データとして読めません。GeoJSON か、シェープファイル一式をまとめた ZIP を選んでください。",
    "This is not a map file. Choose GeoJSON, or a ZIP that holds all the parts of a Shapefile.",
)


def geojson_layer(name: str, data: bytes) -> Layer:
    # Counted before parsing, which takes many times the file's size. Rings and attributes have brackets too.
    corners = max(data.count(b"["), data.count(b",") // 4) - 10 * MAX_SHAPES
    check_map_size(name, shapes=data.count(b"{") // 10, corners=corners)
    document = _parse(name, data)
    kind = document.get("type") if isinstance(document, dict) else None
    if kind == "FeatureCollection" and isinstance(document.get("features"), list):
        features = document["features"]
    elif kind == "Feature":
        features = [document]
    elif kind in GEOMETRY_TYPES:
        features = [{"geometry": document}]
    else:
        raise Refusal(name, NOT_A_MAP)
    return Layer(name, [_feature(feature) for feature in features], _system(document), degrees_by_default=True)


def _parse(name: str, data: bytes) -> Any:
    wide = json.detect_encoding(data)
    encoding = wide if wide.startswith(("utf-16", "utf-32")) else guess_encoding(data)
    if encoding is None:
        raise unknown_encoding(name) if data.lstrip().startswith(b"{") else Refusal(name, NOT_A_MAP)
    source = data.decode(encoding, errors="replace").strip("\x1a\x00")
    if not source.lstrip().startswith("{"):
        raise Refusal(name, NOT_A_MAP)
    try:
        return json.loads(source)
    except json.JSONDecodeError as error:
        raise Refusal(
            name,
            text(
                f"{error.lineno} 行目 {error.colno} 文字目で GeoJSON が壊れています。GIS から書き出し直してください。",
                f"The GeoJSON is broken at line {error.lineno}, column {error.colno}. Export it again from your GIS.",
            ),
        ) from error
    except (RecursionError, ValueError) as error:
        raise Refusal(name, NOT_A_MAP) from error


def _feature(feature: Any) -> tuple[Any, dict[str, Any]]:
    if not isinstance(feature, dict):
        return None, {}
    properties = feature.get("properties")
    attributes = properties if isinstance(properties, dict) else {}
    return feature.get("geometry"), {storable(key): storable(value) for key, value in attributes.items()}


def storable(value: Any) -> Any:
    """An attribute as plain JSON that every database takes: no NUL, no half of a surrogate pair, no NaN."""
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if value is None or isinstance(value, int):
        return value
    written = json.dumps(value, ensure_ascii=False) if isinstance(value, dict | list) else str(value)
    return written.replace("\x00", "").encode(errors="replace").decode().strip()


def _system(document: dict[str, Any]) -> str | None:
    """The `crs` member of 2008's GeoJSON, which GIS programs still write for anything but degrees."""
    stated = document.get("crs")
    if not stated:
        return None
    properties = stated.get("properties") if isinstance(stated, dict) else None
    if not isinstance(properties, dict):
        return storable(str(stated))
    return storable(f"EPSG:{properties['code']}" if "code" in properties else str(properties.get("name", properties)))
