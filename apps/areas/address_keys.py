"""One spelling for all the ways in which an address is typed. No Django."""

import re
import unicodedata
from functools import lru_cache

import jaconv

CHOME, BANCHI = "-", "#"  # a typed hyphen may mean either, but 3番地 never means 三丁目
KANJI_DIGITS = str.maketrans("〇一二三四五六七八九", "0123456789")
KANJI_UNITS = {"千": 1000, "百": 100, "十": 10}
SAME_LETTERS = str.maketrans("ヶヵガ之澤髙﨑嶋邊邉濱櫻", "ケケケノ沢高崎島辺辺浜桜")
REWRITES = [
    (re.compile(r"^〒?\d{3}[-ー‐−]?\d{4}"), ""),
    (re.compile("大字|(?<!十)字"), ""),
    (re.compile(r"(?<=\d)(丁目?-?|[-ー‐‑‒–—―−─]|ノ(?=\d))"), CHOME),
    (re.compile(r"(?<=\d)(番地?ノ?|号)"), BANCHI),
]


def address_key(typed: str) -> str:
    """朝日町二丁目3番4号 gives 朝日町2-3#4#, and 朝日町２－３ gives 朝日町2-3."""
    key = "".join(jaconv.hira2kata(unicodedata.normalize("NFKC", typed).casefold()).split()).translate(SAME_LETTERS)
    key = re.sub("[〇一二三四五六七八九十百千]+", lambda number: _in_digits(number[0]), key)
    for pattern, replacement in REWRITES:
        key = pattern.sub(replacement, key)
    return key


def _in_digits(kanji: str) -> str:
    digits = kanji.translate(KANJI_DIGITS)
    if digits.isascii():
        return digits
    return str(
        sum(
            int(n or 1) * KANJI_UNITS.get(unit, 1)
            for n, unit in re.findall(r"(\d*)([千百十]|(?<=\d)$)", digits)
            if n or unit
        )
    )


def city_spellings(city: str) -> list[str]:
    """西多摩郡瑞穂町 is also typed without its county, and 横浜市鶴見区 without its city."""
    short = re.sub(r"^.+?郡(?=.+[町村]$)|^.+?市(?=.+区$)", "", city)
    return [address_key(name) for name in dict.fromkeys([city, short])]


@lru_cache(maxsize=4096)
def without_county(city: str) -> str:
    return re.sub(r"^.+?郡(?=.+[町村]$)", "", city)


@lru_cache(maxsize=4096)
def is_in(city: str, municipality: str) -> bool:
    """Whether a file's municipality is this one, or one of its wards."""
    name = address_key(municipality)
    return name in city_spellings(city) or (name.endswith("市") and address_key(city).startswith(name))
