"""Small map files, made in memory."""

import io
import json
import zipfile

import shapefile
from pyproj import CRS


def square(lon=140.0, lat=36.1, size=0.01):
    ring = [[lon, lat], [lon + size, lat], [lon + size, lat + size], [lon, lat + size], [lon, lat]]
    return {"type": "Polygon", "coordinates": [ring]}


def geojson(*geometries, properties=None, encoding="utf-8", **members):
    attributes = properties or [{}] * len(geometries)
    features = [
        {"type": "Feature", "geometry": geometry, "properties": values}
        for geometry, values in zip(geometries, attributes, strict=True)
    ]
    document = {"type": "FeatureCollection", "features": features, **members}
    return json.dumps(document, ensure_ascii=False).encode(encoding)


def shapefile_parts(stem="用途", *, epsg=6677, encoding="cp932", name="工業地域①", side=1000, origin=(0, 0)):
    """One square. At the origin of a plane system the scale is 0.9999, so 1 km square is 100.02 ha."""
    streams = {part: io.BytesIO() for part in ("shp", "shx", "dbf")}
    x, y = origin
    with shapefile.Writer(**streams, encoding=encoding) as writer:
        writer.field("名称", "C", 40)
        writer.poly([[(x, y), (x, y + side), (x + side, y + side), (x + side, y), (x, y)]])
        writer.record(name)
    parts = {f"{stem}.{part}": stream.getvalue() for part, stream in streams.items()}
    if epsg:
        parts[f"{stem}.prj"] = CRS(epsg).to_wkt("WKT1_ESRI").encode()
    return parts


def zipped(members):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as writer:
        for name, content in members.items():
            writer.writestr(name, content)
    return archive.getvalue()
