"""Coordinate systems, and the way from each to degrees."""

from collections.abc import Callable
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError

from odorcalc.refusal import Refusal
from odorcalc.text import Text, text

Points = NDArray[np.float64]
ToDegrees = Callable[[Points], Points]

DEGREES = "EPSG:4326"
JGD2011_PLANE_1, TOKYO_PLANE_1 = 6669, 30161
JAPAN_LON, JAPAN_LAT = (122, 154.1), (20, 46)

# Where each of the 19 plane rectangular systems (平面直角座標系) is used.
PLANE_REGIONS = (
    text("長崎、鹿児島の島しょ", "Nagasaki, Kagoshima's islands"),
    text("福岡、佐賀、熊本、大分、宮崎、鹿児島", "Fukuoka, Saga, Kumamoto, Oita, Miyazaki, Kagoshima"),
    text("山口、島根、広島", "Yamaguchi, Shimane, Hiroshima"),
    text("香川、愛媛、徳島、高知", "Kagawa, Ehime, Tokushima, Kochi"),
    text("兵庫、鳥取、岡山", "Hyogo, Tottori, Okayama"),
    text("京都、大阪、福井、滋賀、三重、奈良、和歌山", "Kyoto, Osaka, Fukui, Shiga, Mie, Nara, Wakayama"),
    text("石川、富山、岐阜、愛知", "Ishikawa, Toyama, Gifu, Aichi"),
    text("新潟、長野、山梨、静岡", "Niigata, Nagano, Yamanashi, Shizuoka"),
    text("関東、福島", "Kanto, Fukushima"),
    text("青森、秋田、山形、岩手、宮城", "Aomori, Akita, Yamagata, Iwate, Miyagi"),
    text("北海道西部", "western Hokkaido"),
    text("北海道中部", "central Hokkaido"),
    text("北海道東部", "eastern Hokkaido"),
    text("小笠原諸島", "Ogasawara Islands"),
    text("沖縄本島周辺", "around Okinawa Island"),
    text("先島諸島", "Sakishima Islands"),
    text("大東諸島", "Daito Islands"),
    text("沖ノ鳥島", "Okinotorishima"),
    text("南鳥島", "Minamitorishima"),
)


def _planes(first_code: int, datum: Text) -> dict[str, Text]:
    return {
        f"EPSG:{first_code + index}": text(
            f"平面直角座標 第{index + 1}系・{datum['ja']}（{region['ja']}）",
            f"Plane system {index + 1}, {datum['en']} ({region['en']})",
        )
        for index, region in enumerate(PLANE_REGIONS)
    }


COORDINATE_SYSTEMS: dict[str, Text] = {
    "EPSG:6668": text("緯度・経度・世界測地系", "Degrees, world datum (JGD2011, JGD2000, WGS 84)"),
    **_planes(JGD2011_PLANE_1, text("世界測地系", "world datum")),
    "EPSG:4301": text("緯度・経度・旧日本測地系", "Degrees, old Tokyo datum"),
    **_planes(TOKYO_PLANE_1, text("旧日本測地系", "old Tokyo datum")),
}


class UnstatedCoordinates(Refusal):
    """The file does not say what its numbers mean. A wrong guess would move every zone, so the user is asked."""

    def __init__(self, name: str) -> None:
        super().__init__(
            name,
            text(
                "座標系がファイルに書かれていません。.prj ファイルを添えるか、座標系を指定してください"
                "（例: 平面直角座標 第9系は EPSG:6677、緯度・経度は EPSG:6668）。",
                "The file does not state its coordinate system. Add its .prj file, or name the system "
                "(for example EPSG:6677 for plane system 9, or EPSG:6668 for degrees).",
            ),
        )


def to_degrees(name: str, system: str) -> ToDegrees:
    """`system` is an EPSG code, a URN, WKT, or the number of a plane system."""
    system = system.strip()
    if system.isascii() and system.isdigit() and len(system) <= 2 and 1 <= int(system) <= len(PLANE_REGIONS):
        system = f"EPSG:{JGD2011_PLANE_1 + int(system) - 1}"
    try:
        transformer = _transformer(system)
    except (ProjError, UnicodeError) as error:
        raise Refusal(
            name,
            text(
                f"座標系「{system[:60]}」を解釈できません。緯度・経度か平面直角座標で書き出し直してください。",
                f"The coordinate system “{system[:60]}” is not understood. Export again in degrees or a plane system.",
            ),
        ) from error
    return lambda points: np.column_stack(transformer.transform(points[:, 0], points[:, 1]))


def is_in_degrees(system: str) -> bool:
    try:
        return CRS.from_user_input(system).is_geographic
    except ProjError:
        return False


@lru_cache(maxsize=16)
def _transformer(system: str) -> Transformer:
    # PROJ's own strings may name files to open, and no GIS writes one into a map file.
    if "=" in system:
        raise ProjError(system)
    source = CRS.from_user_input(system)
    if not (source.is_geographic or source.is_projected):
        raise ProjError(system)
    return Transformer.from_crs(source, DEGREES, always_xy=True)


def in_japan(lon: float, lat: float) -> bool:
    return JAPAN_LON[0] <= lon <= JAPAN_LON[1] and JAPAN_LAT[0] <= lat <= JAPAN_LAT[1]


def on_earth(points: Points) -> bool:
    return bool((np.abs(points) <= (180, 90)).all())
