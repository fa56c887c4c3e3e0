"""From a file's raw features to valid polygons, saying what was repaired and what was left out."""

from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
import shapely
from shapely.geometry import MultiPolygon, Polygon
from shapely.geometry.base import BaseGeometry

from apps.areas import geometry
from apps.areas.reader.coordinates import Points
from odorcalc.text import Text, text

UNCLOSED = text(
    "輪郭が閉じていなかったため、終点を始点につなぎました。", "A ring was open. Its end was joined to its start."
)
TOO_FEW_CORNERS = text("頂点が 3 つ未満の輪郭を取り除きました。", "A ring with fewer than three corners was removed.")
UNREADABLE = text(
    "座標を数値として読めないため、読み込みませんでした。GIS で図形を確認してください。",
    "Its coordinates are not pairs of numbers, so it was left out. Check the shape in your GIS.",
)
NO_AREA = text("面積がないため、読み込みませんでした。", "It covers no land, so it was left out.")


@dataclass(frozen=True)
class Layer:
    """One GeoJSON file or one Shapefile, as it was written."""

    name: str
    features: list[tuple[Any, dict[str, Any]]]  # geometry and attributes
    system: str | None  # None where the file does not state it
    degrees_by_default: bool = False


@dataclass(frozen=True)
class Shape:
    polygon: BaseGeometry
    properties: dict[str, Any]
    layer: str = ""

    @property
    def area_ha(self) -> float:
        return geometry.area_ha(self.polygon)

    def as_json(self) -> dict[str, Any]:
        return {
            "geometry": geometry.to_geojson(self.polygon),
            "area_ha": round(self.area_ha, 4),
            "properties": self.properties,
            "layer": self.layer,
        }


@dataclass(frozen=True)
class Problem:
    kind: Literal["repaired", "skipped", "doubtful"]
    file: str
    shape: int | None  # counted from 1; None where it concerns the whole file
    message: Text

    @property
    def place(self) -> Text:
        if self.shape is None:
            return text(self.file, self.file)
        return text(f"{self.file} の {self.shape} 番目の図形", f"{self.file}, shape {self.shape}")

    def as_json(self) -> dict[str, Any]:
        return {"kind": self.kind, "file": self.file, "shape": self.shape, "place": self.place, "message": self.message}


class Unusable(Exception):
    def __init__(self, message: Text) -> None:
        self.message = message


@dataclass
class Rings:
    """One feature's polygons, each an outer ring and its holes, in the file's own coordinates."""

    polygons: list[list[Points]] = field(default_factory=list)
    repairs: list[Text] = field(default_factory=list)

    def note(self, repair: Text) -> None:
        if repair not in self.repairs:
            self.repairs.append(repair)

    def as_geometry(self) -> BaseGeometry:
        return geometry.land(MultiPolygon([Polygon(rings[0], rings[1:]) for rings in self.polygons]))


def rings_of(raw: Any) -> Rings:
    found = Rings()
    try:
        for polygon in _raw_polygons(raw, found):
            rings = [_ring(ring, found) for ring in polygon]
            if rings and rings[0] is not None:
                found.polygons.append([ring for ring in rings if ring is not None])
    except (TypeError, ValueError, KeyError, IndexError, OverflowError) as error:
        raise Unusable(UNREADABLE) from error
    if not found.polygons:
        raise Unusable(NO_AREA)
    return found


def _raw_polygons(raw: Any, found: Rings) -> list[Any]:
    kind = raw.get("type") if isinstance(raw, dict) else None
    if kind == "Polygon":
        return [raw["coordinates"]]
    if kind == "MultiPolygon":
        return list(raw["coordinates"])
    if kind == "GeometryCollection":
        parts = [part for part in raw["geometries"] if part["type"] in ("Polygon", "MultiPolygon")]
        if len(parts) < len(raw["geometries"]):
            found.note(text("面でない部分を取り除きました。", "Its parts that are not polygons were removed."))
        return [polygon for part in parts for polygon in _raw_polygons(part, found)]
    if kind is None:
        raise Unusable(text("図形がないため、読み込みませんでした。", "It has no geometry, so it was left out."))
    kind = str(kind)[:30]
    raise Unusable(
        text(f"面ではなく {kind} のため、読み込みませんでした。", f"It is a {kind}, not a polygon, so it was left out.")
    )


def _ring(raw: Any, found: Rings) -> Points | None:
    if not isinstance(raw, list | tuple) or any(isinstance(point, str) for point in raw[:1]):
        raise Unusable(UNREADABLE)
    points = np.array([(point[0], point[1]) for point in raw], dtype=float).reshape(-1, 2)
    if not np.isfinite(points).all():
        raise Unusable(UNREADABLE)
    closed = len(points) > 1 and (points[0] == points[-1]).all()
    if len(points) - closed < 3:
        found.note(TOO_FEW_CORNERS)
        return None
    if not closed:
        found.note(UNCLOSED)
    return points


def repair(polygon: BaseGeometry) -> tuple[BaseGeometry, Text | None]:
    if polygon.is_valid:
        return polygon, None
    repaired = geometry.mended(polygon)
    if repaired.is_empty:
        raise Unusable(NO_AREA)
    spot = shapely.is_valid_reason(polygon).partition("[")[2].rstrip("]").split()
    near = f"{float(spot[1]):.5f}, {float(spot[0]):.5f}" if len(spot) >= 2 else "?"
    hectares = f"{geometry.area_ha(repaired):,.2f}"
    return repaired, text(
        f"輪郭が {near} 付近で交差または接触していたため、修復しました。修復後の面積は {hectares} ha です。",
        f"A ring crossed or touched itself or another near {near}, and was repaired. It now covers {hectares} ha.",
    )
