"""Units by their many spellings, and exact conversion between units of one kind."""

import re
import unicodedata
from decimal import Decimal
from fractions import Fraction

from apps.sheets.problems import unreadable

# unit: (what it measures, its size, its other spellings after folding)
_UNITS: dict[str, tuple[str, Fraction, str]] = {
    "ppm": ("gas", Fraction(1), "volppm ppmv ppmvol ppmv/v v/vppm μl/l ul/l ml/m3 cm3/m3 μmol/mol"),
    "ppb": ("gas", Fraction(1, 1000), "volppb ppbv ppbvol ppbv/v nl/l nmol/mol"),
    "mg/L": ("water", Fraction(1), "μg/ml ug/ml mg/リットル"),
    "µg/L": ("water", Fraction(1, 1000), "ug/l ng/ml"),
    "mg/m3": ("mass in air", Fraction(1), "mg/m3n mg/nm3"),
    "µg/m3": ("mass in air", Fraction(1, 1000), "ug/m3"),
    "m3/s": ("flow", Fraction(1), ""),
    "m3/min": ("flow", Fraction(1, 60), ""),
    "m3/h": ("flow", Fraction(1, 3600), ""),
    "m3/day": ("flow", Fraction(1, 86400), "m3/d"),
    "L/s": ("flow", Fraction(1, 1000), ""),
    "L/min": ("flow", Fraction(1, 60000), ""),
    "m3N/s": ("normal flow", Fraction(1), "nm3/s"),
    "m3N/min": ("normal flow", Fraction(1, 60), "nm3/min"),
    "m3N/h": ("normal flow", Fraction(1, 3600), "nm3/h"),
    "m/s": ("speed", Fraction(1), "ms mps ms-1"),
    "0.1m/s": ("speed", Fraction(1, 10), ""),
    "km/h": ("speed", Fraction(1000, 3600), "kmh kph"),
    "mph": ("speed", Fraction(44704, 100000), "mi/h"),
    "kt": ("speed", Fraction(1852, 3600), "kn kts knot knots ノット"),
    "m": ("length", Fraction(1), "メートル"),
    "cm": ("length", Fraction(1, 100), ""),
    "mm": ("length", Fraction(1, 1000), ""),
    "°C": ("celsius", Fraction(1), "degc c"),
    "°F": ("fahrenheit", Fraction(1), "degf"),
    "K": ("kelvin", Fraction(1), ""),
    "°": ("angle", Fraction(1), "deg degree degrees 度"),
    "16-point": ("compass", Fraction(1), "16dir 16方位"),
    "%": ("share", Fraction(1), ""),
    "h": ("duration", Fraction(3600), "時間"),
    "min": ("duration", Fraction(60), "分"),
    "s": ("duration", Fraction(1), "sec 秒"),
    "UTC": ("utc", Fraction(1), "gmt"),
    "JST": ("jst", Fraction(1), "日本時間"),
}
_PER = {"秒": "s", "sec": "s", "分": "min", "時間": "h", "時": "h", "hr": "h", "hour": "h", "日": "day"}


def _fold(typed: str) -> str:
    words = re.sub(r"[\s()\[\]^]", "", unicodedata.normalize("NFKC", typed).casefold()).replace("∕", "/").rstrip(".")
    amount, slash, per = words.rpartition("/")
    return amount + slash + _PER.get(per, per) if slash else words


_SPELLINGS = {_fold(each): unit for unit, (_, _, others) in _UNITS.items() for each in (unit, *others.split())}


def known_unit(typed: str) -> str | None:
    return _SPELLINGS.get(_fold(typed))


def same_kind(unit: str, other: str) -> bool:
    return _UNITS[unit][0] == _UNITS[other][0]


def convert(value: Decimal, unit: str, wanted: str) -> Decimal:
    if unit == wanted:
        return value
    if {unit, wanted} <= {"°C", "K", "°F"} and wanted != "°F":
        # 273, as the Ordinance counts it: its 288 K is 15 °C.
        celsius = {"°C": value, "K": value - 273, "°F": (value - 32) * 5 / 9}[unit]
        return celsius + 273 if wanted == "K" else celsius
    if not same_kind(unit, wanted):
        choices = [each for each in _UNITS if same_kind(each, wanted)]
        raise unreadable(
            unit,
            f"はこの値の単位には使えません。{'、'.join(choices)} の値を入力してください。",
            f"is the wrong unit for this value. Give it in {' or '.join(choices)}.",
        )
    ratio = _UNITS[unit][1] / _UNITS[wanted][1]
    return value * ratio.numerator / ratio.denominator
