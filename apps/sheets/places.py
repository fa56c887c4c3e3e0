"""The columns that say where something is, which several kinds of file share."""

from apps.sheets.headers import Field
from apps.sheets.numbers import parse_latitude, parse_longitude
from apps.sheets.tables import Row
from apps.sheets.words import is_nothing
from odorcalc.text import text

POSITION_FIELDS = (
    Field("lat", text("緯度", "latitude"), ("lat", "北緯", "skewed latitude")),
    Field("lon", text("経度", "longitude"), ("lon", "lng", "long", "東経", "skewed longitude")),
)


def read_position(row: Row) -> tuple[float, float] | tuple[None, None]:
    """Latitude and longitude, or neither."""
    stated = not (is_nothing(row.text("lat")) and is_nothing(row.text("lon")))
    if not stated:
        return None, None
    lat = row.read_number("lat", parse_latitude, required=True)
    lon = row.read_number("lon", parse_longitude, required=True)
    if lat == 0 and lon == 0:
        row.fail(
            "lat",
            text(
                "緯度・経度がともに 0 です。位置が不明なら空欄にしてください。",
                "Latitude and longitude are both 0. Leave them empty if the place is not known.",
            ),
        )
    return (None, None) if lat is None or lon is None else (lat, lon)
