"""The fonts that every PDF embeds."""

import struct
import unicodedata
from functools import cache
from pathlib import Path

import pylopdf_fonts_jp
from fontTools.ttLib import TTFont

FONTS = {"Odorcase Serif": pylopdf_fonts_jp.serif_path(), "Odorcase Sans": pylopdf_fonts_jp.sans_path()}
# The fonts have no subscripts and few superscripts, so these are set as small ordinary characters.
SUBSCRIPTS = "₀₁₂₃₄₅₆₇₈₉₊₋ₐₑₒₓₕₖₗₘₙₚₛₜ"
SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻"
CHARSET_OF_RANGES = 2


def embeddable(path: Path) -> bytes:
    """The font, with each glyph's CID made equal to its index.

    WeasyPrint writes indexes where a PDF takes CIDs, and in these fonts the two differ. A viewer that keeps to the
    standard would then draw the wrong kanji, or none. One range is written over the longer list of CIDs, as
    compiling the font again would take seconds.
    """
    with TTFont(path, lazy=True) as font:
        charset_at = font.reader.tables["CFF "].offset + font["CFF "].cff.topDictIndex[0].rawDict["charset"]
        last_glyph = font["maxp"].numGlyphs - 1
    content = bytearray(path.read_bytes())
    struct.pack_into(">BHH", content, charset_at, CHARSET_OF_RANGES, 1, last_glyph - 1)
    return bytes(content)


def unprintable_characters(words: str) -> list[str]:
    """Those that the embedded fonts lack, and that would be left to whatever fonts the server has."""
    visible = (each for each in words if not each.isspace() and unicodedata.category(each) not in ("Mn", "Cf"))
    return sorted({each for each in visible if ord(each) not in _printable()})


@cache
def _printable() -> frozenset[int]:
    with TTFont(pylopdf_fonts_jp.sans_path(), lazy=True) as font:
        return frozenset([*font.getBestCmap(), *map(ord, SUBSCRIPTS + SUPERSCRIPTS)])
