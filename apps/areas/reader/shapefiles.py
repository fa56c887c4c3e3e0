import io
import struct
import warnings
from collections.abc import Mapping
from pathlib import PurePosixPath
from typing import Any

import shapefile

from apps.areas.reader.files import guess_encoding, unknown_encoding
from apps.areas.reader.geojson import storable
from apps.areas.reader.limits import check_map_size
from apps.areas.reader.shapes import Layer
from odorcalc.refusal import Refusal
from odorcalc.text import text

REQUIRED_PARTS = (".shp", ".shx", ".dbf")
PARTS = (*REQUIRED_PARTS, ".prj", ".cpg")
# Windows' Shift_JIS is code page 932, which also has ① and 髙.
CODE_PAGES = {"shiftjis": "cp932", "sjis": "cp932", "932": "cp932", "cp932": "cp932", "eucjp": "euc_jp"}
BYTE_FOR_BYTE = "latin-1"
HEADER_BYTES = 100
# Lines and polygons, plain or with Z or M.
WITH_PARTS = {3, 5, 13, 15, 23, 25}


def shapefile_layer(stem: str, parts: Mapping[str, bytes]) -> Layer:
    """`parts` are the files that share the stem, by suffix."""
    name = f"{PurePosixPath(stem).name}.shp"
    if missing := [part for part in REQUIRED_PARTS if not parts.get(part)]:
        raise Refusal(
            name,
            text(
                f"シェープファイルの {'、'.join(missing)} がありません。"
                "同じ名前の .shp、.shx、.dbf、.prj をそろえてください。",
                f"The Shapefile lacks its {', '.join(missing)}. "
                "Give the .shp, .shx, .dbf and .prj of the same name together.",
            ),
        )
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            features = _features(name, parts)
    except Refusal:
        raise
    except (shapefile.ShapefileException, struct.error, ValueError, LookupError, OverflowError, TypeError) as error:
        raise _damaged(name) from error
    system = parts.get(".prj", b"").decode("utf-8-sig", errors="replace").strip()
    return Layer(name, features, storable(system) or None)


def _features(name: str, parts: Mapping[str, bytes]) -> list[tuple[Any, dict[str, Any]]]:
    declared_bytes = 2 * struct.unpack_from(">i", parts[".shp"], 24)[0]
    if declared_bytes > len(parts[".shp"]):
        raise _damaged(name)
    _check_size(name, parts[".shp"], parts[".shx"])
    streams = {part.removeprefix("."): io.BytesIO(parts[part]) for part in REQUIRED_PARTS}
    with shapefile.Reader(**streams, encoding=_encoding(name, parts), encodingErrors="replace") as reader:
        if reader.numShapes not in (None, reader.numRecords):
            raise _damaged(name)
        features = []
        for index in range(reader.numRecords):
            record = reader.record(index)
            if record is not None:  # None marks a deleted one
                shape = reader.shape(index)
                outline = None if shape.shapeType == shapefile.NULL else dict(shape.__geo_interface__)
                features.append((outline, {storable(key): storable(value) for key, value in record.as_dict().items()}))
        return features


def _check_size(name: str, shapes: bytes, index: bytes) -> None:
    """From the records' headers alone."""
    entries = range(HEADER_BYTES, len(index) - 7, 8)
    check_map_size(name, shapes=len(entries))
    starts = [2 * struct.unpack_from(">I", index, entry)[0] + 8 for entry in entries]
    polygons = [start for start in starts if struct.unpack_from("<i", shapes, start)[0] in WITH_PARTS]
    check_map_size(name, corners=sum(struct.unpack_from("<I", shapes, start + 40)[0] for start in polygons))


def _encoding(name: str, parts: Mapping[str, bytes]) -> str:
    """The bytes are asked first, as a .cpg is often missing, or left over from before a conversion."""
    table = parts[".dbf"]
    header_bytes = struct.unpack_from("<H", table, 8)[0]
    field_names = [table[start : start + 11].split(b"\0")[0] for start in range(32, header_bytes - 1, 32)]
    declared = "".join(filter(str.isalnum, parts.get(".cpg", b"").decode(BYTE_FOR_BYTE))).lower()
    guessed = guess_encoding(b" ".join([*field_names, table[header_bytes:]])) or guess_encoding(table[header_bytes:])
    if guessed == "utf-8" or (guessed is None and declared in ("utf8", "65001")):
        return "utf-8"
    if encoding := CODE_PAGES.get(declared) or guessed:
        return encoding
    raise unknown_encoding(name)


def _damaged(name: str) -> Refusal:
    return Refusal(
        name,
        text(
            "シェープファイルが壊れているか、別のデータのファイルが混ざっています。GIS から書き出し直してください。",
            "The Shapefile is damaged, or its parts do not belong together. Export it again from your GIS.",
        ),
    )
