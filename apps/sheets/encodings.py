"""Bytes to text. A legacy encoding is taken only when the result reads as Japanese."""

import codecs
import re
from collections import Counter

from odorcalc.refusal import Refusal
from odorcalc.text import text

BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
LEGACY = {"cp932": "Shift_JIS", "euc_jis_2004": "EUC-JP"}
_SAMPLE = 200_000
_HALF_WIDTH_KANA = re.compile("[\uff61-\uff9f]")
# Chinese and Korean decode as EUC-JP without an error, but into kanji at random.
_SURELY_JAPANESE = re.compile(
    "[ぁ-ヶ]|事業|工場|日時|日付|年月|住所|所在|名称|測定|臭気|風[向速]|[緯経]度|苦情|項目|取引|入金|振込|金額|氏名"
)


def decode(data: bytes) -> tuple[str, str]:
    """The text, and the codec that read it."""
    stated = next((codec for mark, codec in BYTE_ORDER_MARKS if data.startswith(mark)), None) or _unmarked_utf16(data)
    try:
        return data.decode(stated or "utf-8"), stated or "utf-8"
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
    readings = [] if stated else [reading for codec in LEGACY if (reading := _as_japanese(data, codec))]
    if not readings:
        raise Refusal(
            "",
            text(
                f"{line} 行目付近の文字コードを判別できません。UTF-8、UTF-16、Shift_JIS、EUC-JP のいずれでもないか、"
                "文字が壊れています。Excel ブック（.xlsx）か「CSV UTF-8」で保存し直してください。",
                f"The encoding near line {line} is not UTF-8, UTF-16, Shift_JIS or EUC-JP, or a character is damaged. "
                "Save the file again as an Excel workbook (.xlsx) or as “CSV UTF-8”.",
            ),
        )
    _, content, codec = max(readings, key=lambda reading: reading[0])
    return content, codec


def _unmarked_utf16(data: bytes) -> str | None:
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) < max(4, min(len(data), 2000) // 20) or min(even, odd) * 4 > max(even, odd):
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _as_japanese(data: bytes, codec: str) -> tuple[float, str, str] | None:
    try:
        content = data.decode(codec)
    except UnicodeDecodeError:
        return None
    sample = content[:_SAMPLE]
    counts = Counter(letter for letter in sample if not letter.isascii())
    sure = bool(_SURELY_JAPANESE.search(sample))
    if sure:
        counts = Counter({letter: n for letter, n in counts.items() if not _HALF_WIDTH_KANA.match(letter)})
    share = sum(n for letter, n in counts.items() if _is_everyday(letter)) / counts.total() if counts else 1.0
    enough = share >= 0.7 if sure else share >= 0.9 and codec == "cp932" and not _lone_kanji_in_a_word(sample)
    return (share, content, codec) if enough else None


def _is_everyday(letter: str) -> bool:
    """Punctuation, kana, unit signs and the first level of JIS kanji."""
    return b"\x81\x40" <= letter.encode("cp932", "ignore") <= b"\x98\x72" and not _HALF_WIDTH_KANA.match(letter)


def _lone_kanji_in_a_word(sample: str) -> bool:
    """Windows-1252's curly quotes swallow the next letter and become a kanji."""
    return bool(re.search("[a-z][一-龠][a-z ]", sample))
