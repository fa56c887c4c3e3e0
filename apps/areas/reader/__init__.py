"""Reads map files (GeoJSON and Shapefiles) into polygons in degrees. No Django, and nothing is stored."""

from apps.areas.reader.coordinates import COORDINATE_SYSTEMS, UnstatedCoordinates
from apps.areas.reader.files import MAX_FILE_BYTES
from apps.areas.reader.maps import MapFile, read_geometry, read_map, read_map_path
from apps.areas.reader.shapes import Problem, Shape

__all__ = [
    "COORDINATE_SYSTEMS",
    "MAX_FILE_BYTES",
    "MapFile",
    "Problem",
    "Shape",
    "UnstatedCoordinates",
    "read_geometry",
    "read_map",
    "read_map_path",
]
