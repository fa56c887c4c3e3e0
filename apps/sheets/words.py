"""Text as people type it: cleaned for keeping, and folded for comparing."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import TypeVar

import jaconv

T = TypeVar("T")

_INVISIBLE = re.compile(r"\x1b\[[0-9;]*m|[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u200b\u2060\ufeff]|_x000D_")
_DECOMPOSED = re.compile(r".[\u0300-\u036f\u3099\u309a]+|[\u1100-\u11ff]+")
_UNCLEAN = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\xa0\u0300-\u036f\u1100-\u11ff\u200b\u2060\u3099\u309a\ufeff_]")
_NOT_A_LETTER = re.compile(r"[\W_]+")
# NFKC would also turn 10³ into 103, so only the width is changed.
_NARROW = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | {0x3000: 0x20}
_NARROW |= dict.fromkeys(map(ord, "−‐‑‒–—―"), ord("-"))
_NOTHING = frozenset({"", "-", "--", "---", "ー", "/", "//", "///", "n/a", "na", "null", "欠測"})


def clean(raw: str) -> str:
    """A cell's text without padding or invisible characters. Its wording and its width are kept."""
    if not _UNCLEAN.search(raw):
        return raw.strip()
    visible = _INVISIBLE.sub("", raw).replace("\xa0", " ").replace("\r\n", "\n").replace("\r", "\n")
    # NFC of the whole text would replace the old forms of kanji that names are written with.
    return _DECOMPOSED.sub(lambda letter: unicodedata.normalize("NFC", letter[0]), visible).strip()


def narrow(words: str) -> str:
    return words.translate(_NARROW)


@lru_cache(maxsize=8192)
def key(words: str) -> str:
    """The same for every spelling that differs only in width, case, kana type, spaces or punctuation."""
    return jaconv.hira2kata(_NOT_A_LETTER.sub("", unicodedata.normalize("NFKC", words).casefold()))


def by_key(spellings: Mapping[T, Iterable[str]]) -> dict[str, T]:
    return {key(spelling): meaning for meaning, each in spellings.items() for spelling in each}


def is_nothing(words: str) -> bool:
    """An empty cell, or a mark that stands for one."""
    return not words or (len(words) < 5 and _is_mark(words))


@lru_cache(maxsize=1024)
def _is_mark(words: str) -> bool:
    return narrow(words).lower() in _NOTHING


def shorten(words: str, length: int = 40) -> str:
    line = " ".join(words.split())
    return line if len(line) <= length else line[: length - 1] + "…"
