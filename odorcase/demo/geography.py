"""The fictional land of Kasumi City: its use districts, its boundary and its addresses."""

import json
import math
from itertools import pairwise

from shapely.geometry import Polygon

from apps.areas import geometry
from apps.areas.reader.addresses import AddressPoint

# North is up. A letter is a use district, a dot is land with none, and a space is another municipality.
PLAN = (
    "  ..FFF..   ",
    " ..FFFFF... ",
    "...FFFLL....",
    "..LLLRRRQQ..",
    ".LLRRCCRQII.",
    ".LLRRCCQQIXX",
    "..RRRRQQIIXX",
    " ..LRRRQII..",
    "  ..LL..... ",
    "    ....    ",
)
USES = {
    "L": "第一種低層住居専用地域",
    "R": "第一種住居地域",
    "C": "商業地域",
    "Q": "準工業地域",
    "I": "工業地域",
    "X": "工業専用地域",
    "F": "農業集落地区",
}
# Each town's cells as (column, row). One with several cells has a 丁目 for each.
TOWNS = {
    "本町": [(5, 4), (6, 4), (5, 5)],
    "駅前": [(6, 5)],
    "桜台": [(2, 3), (3, 3), (4, 3)],
    "緑ケ丘": [(1, 4), (2, 4), (1, 5), (2, 5)],
    "若葉町": [(3, 4), (4, 4), (3, 5), (4, 5)],
    "旭町": [(5, 3), (6, 3), (7, 3), (7, 4)],
    "泉町": [(2, 6), (3, 6), (4, 6), (5, 6)],
    "南台": [(3, 7), (4, 7), (5, 7), (6, 7)],
    "栄町": [(7, 5), (8, 5), (6, 6), (7, 6)],
    "東町": [(8, 3), (9, 3), (8, 4)],
    "新港": [(9, 4), (10, 4), (9, 5)],
    "川端": [(8, 6), (9, 6), (8, 7)],
    "工業団地": [(10, 5), (11, 5), (10, 6), (11, 6)],
    "北原": [(5, 1)],
    "牧野": [(4, 1)],
    "上郷": [(4, 2)],
    "大谷": [(6, 1)],
    "山田": [(1, 2)],
    "下新田": [(8, 8)],
}
CENTRE_LAT, CENTRE_LON = 36.10, 140.00
CELL_LAT, CELL_LON = 0.005, 0.006  # about 550 m each way
BLOCKS_A_SIDE = 3
STEPS_A_SIDE = 4


def point(column: float, row: float) -> tuple[float, float]:
    """Latitude and longitude. The plan is bent, as streets follow a river and hills."""
    x = column - 6 + 0.3 * math.sin(row * 0.8 + 1) + 0.16 * math.sin(row * 2.3 + column * 1.7) + 0.12 * (row - 5)
    y = 5 - row + 0.3 * math.sin(column * 0.7) + 0.16 * math.cos(column * 2.1 - row * 1.3) + 0.1 * (column - 6)
    return round(CENTRE_LAT + y * CELL_LAT, 6), round(CENTRE_LON + x * CELL_LON, 6)


def addresses() -> list[AddressPoint]:
    """The middle of each town district, and nine blocks in it. Block 5 is the middle one."""
    found = []
    for town, cells in TOWNS.items():
        for chome, (column, row) in zip("一二三四", cells, strict=False):
            name = f"{town}{chome}丁目" if len(cells) > 1 else town
            found.append(AddressPoint("架空県", "香澄市", name, "", *point(column + 0.5, row + 0.5)))
            for block in range(BLOCKS_A_SIDE**2):
                down, across = ((step + 0.5) / BLOCKS_A_SIDE for step in divmod(block, BLOCKS_A_SIDE))
                found.append(
                    AddressPoint("架空県", "香澄市", name, str(block + 1), *point(column + across, row + down))
                )
    return found


def districts_file() -> bytes:
    shapes = [(use, polygon) for letter, use in USES.items() for polygon in _land(letter)]
    return _geojson([({"用途地域": use}, polygon) for use, polygon in shapes])


def boundary_file() -> bytes:
    return _geojson([({"名称": "香澄市（架空）"}, polygon) for polygon in _land("." + "".join(USES))])


def cell(column: int, row: int) -> Polygon:
    corners = [(column, row), (column + 1, row), (column + 1, row + 1), (column, row + 1), (column, row)]
    steps = [step / STEPS_A_SIDE for step in range(STEPS_A_SIDE)]
    ring = [
        (x + (to_x - x) * step, y + (to_y - y) * step) for (x, y), (to_x, to_y) in pairwise(corners) for step in steps
    ]
    return Polygon([point(*corner)[::-1] for corner in ring])


def _land(letters: str) -> list[Polygon]:
    cells = [cell(column, row) for row, line in enumerate(PLAN) for column, use in enumerate(line) if use in letters]
    return geometry.polygons_of(geometry.union(cells))


def _geojson(shapes: list[tuple[dict[str, str], Polygon]]) -> bytes:
    features = [
        {"type": "Feature", "properties": properties, "geometry": geometry.to_geojson(polygon)}
        for properties, polygon in shapes
    ]
    return json.dumps({"type": "FeatureCollection", "features": features}, ensure_ascii=False).encode()
