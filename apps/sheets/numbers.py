"""Numbers as they are typed, read in decimal so that 0.02 is exactly 0.02."""

import re
from dataclasses import dataclass
from decimal import Decimal

from apps.sheets.problems import unreadable
from apps.sheets.units import known_unit
from apps.sheets.words import key, narrow

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+")
_NUMBER = re.compile(
    r"(?P<sign>[-+▲△]?)\s*(?P<digits>[0-9][0-9.,]*|\.[0-9]+)"
    r"(?:\s*(?:[eE]|[×xX*✕]\s*10\s*(?:\^|(?=-)))(?P<power>[-+]?[0-9]{1,2})(?![0-9])"
    r"|\s*[×xX*✕]\s*10(?P<raised>[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]{1,2}))?"
)
_GROUPED = re.compile(r"[1-9]\d{0,2}(,\d{3})+(\.\d+)?")
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_BELOW_BEFORE = re.compile(r"(?:<|〈|less than|under|below)\s*", re.IGNORECASE)
_BELOW_AFTER = re.compile(r"\s{0,9}(?:未満|>)$")
_NOT_DETECTED = re.compile(
    r"(?:n\.?\s*d\.?|not detected|不検出|未検出|検出せず|検出されず|(?:定量|検出)(?:下限|限界)値?未満|<\s*lo[dq])\s*",
    re.IGNORECASE,
)
_SCIENTIFIC_CODE = re.compile(r"\d(?:\.(?P<fraction>\d+))?e\+(?P<power>\d+)", re.IGNORECASE)
_DEGREES = re.compile(r"(\d{1,3})\s*[°度]\s*(\d{1,2})\s*['′分]\s*(?:(\d{1,2}(?:\.\d+)?)\s*(?:\"|″|''|秒))?")
_DECIMAL = re.compile(r"[<-]?(?!([1-9]\d{0,2})[.,]\d{3}$)\d+(?P<mark>[.,])\d+(?:[eE][-+]?\d+)?")
POINT_ONLY = "point only"
_SMALLEST, _LARGEST = Decimal("1e-12"), Decimal("1e15")


@dataclass(frozen=True, slots=True)
class Amount:
    """A result. `below` makes it "less than `value`"; `value` is None for N.D. with no limit beside it."""

    value: Decimal | None
    below: bool = False
    unit: str | None = None


def decimal_mark_of(rows: list[list[str]], delimiter: str = "") -> str | None:
    """What a file's own numbers show: whether 1,200 is more than a thousand or less than two.

    Semicolons come from countries that write 0,02, so with no sign either way the answer is None. A workbook or a
    comma-separated file that has a 0,02 in it is POINT_ONLY: none of its numbers with a comma is trusted.
    """
    numbers = (_DECIMAL.fullmatch(narrow(cell).strip()) for row in rows[:2000] for cell in row)
    marks = {number["mark"] for number in numbers if number}
    if delimiter not in {";", "\t"}:
        return POINT_ONLY if "," in marks else "."
    if len(marks) == 1:
        return marks.pop()
    return None if marks or delimiter == ";" else "."


def parse_number(typed: str, decimal_mark: str | None = ".") -> Decimal:
    value, rest = _leading_number(typed, narrow(typed).strip(), decimal_mark)
    if rest:
        raise _not_a_number(typed)
    return value


def parse_amount(typed: str, decimal_mark: str | None = ".") -> Amount:
    """A number that may carry a unit, a less-than sign, or be N.D. with or without its limit."""
    words, below = narrow(typed).strip(), False
    if found := _NOT_DETECTED.match(words):
        words, below = words[found.end() :].strip("() "), True
        if not words:
            return Amount(None, below=True)
    if found := _BELOW_BEFORE.match(words):
        words, below = words[found.end() :], True
    elif found := _BELOW_AFTER.search(words):
        words, below = words[: found.start()], True
    if re.search("^[>≦≤≧≥=]|以[上下]$|超$", words):
        raise unreadable(
            typed,
            "のような範囲は判定できません。測定した値か、「<0.002」（未満）の形で入力してください。",
            "is a range that cannot be judged. Give the measured value, or a less-than value such as <0.002.",
        )
    value, rest = _leading_number(typed, words, decimal_mark)
    unit = known_unit(rest) if rest else None
    if rest and not unit:
        raise _not_a_number(typed)
    return Amount(value, below, unit)


def parse_whole_number(typed: str, decimal_mark: str | None = ".") -> int:
    value = parse_number(typed, decimal_mark)
    if value != value.to_integral_value():
        raise unreadable(typed, "は整数ではありません。整数で入力してください。", "is not a whole number. Type one.")
    return int(value)


def parse_code(typed: str) -> str:
    """An identifier, with its leading zeros."""
    if found := _SCIENTIFIC_CODE.fullmatch(narrow(typed)):
        # 1.201E+03 has all its digits. Excel itself keeps only fifteen.
        digits = len(found["fraction"] or "")
        if 0 < digits < 15 and found["power"].lstrip("0") == str(digits):
            return f"{Decimal(found[0]):f}"
        raise unreadable(
            typed,
            "は Excel が指数表示に変え、下の桁が失われています。列の書式を「文字列」にして入力し直してください。",
            "is a code that Excel has shortened, losing its last digits. Format the column as text and retype it.",
        )
    return narrow(typed)


def parse_latitude(typed: str, decimal_mark: str | None = ".") -> float:
    return _degrees(typed, decimal_mark, 90, "北緯|N", "南緯|S")


def parse_longitude(typed: str, decimal_mark: str | None = ".") -> float:
    return _degrees(typed, decimal_mark, 180, "東経|E", "西経|W")


def _degrees(typed: str, decimal_mark: str | None, most: int, positive: str, negative: str) -> float:
    side = f"{positive}|{negative}"
    words = re.sub(f"^(?:{side})|(?:{side})$", "", narrow(typed)).strip()
    if (parts := _DEGREES.fullmatch(words)) and int(parts[2]) < 60 and float(parts[3] or 0) < 60:
        degrees = round(int(parts[1]) + int(parts[2]) / 60 + float(parts[3] or 0) / 3600, 7)
    else:
        # No angle reaches a thousand, so a lone mark is the decimal one.
        degrees = float(parse_number(words.rstrip("°度"), "," if "," in words and decimal_mark != "." else "."))
    if abs(degrees) > most:
        raise unreadable(
            typed,
            f"は ±{most} 度の範囲外です。緯度と経度が逆でないか、度の単位かを確かめてください。",
            f"is outside ±{most}°. Check that latitude and longitude are not swapped, and are in degrees.",
        )
    return -degrees if re.search(f"^(?:{negative})|(?:{negative})$", narrow(typed)) else degrees


def _leading_number(typed: str, words: str, decimal_mark: str | None) -> tuple[Decimal, str]:
    found = _NUMBER.match(words)
    if not found:
        raise _not_a_number(typed)
    power = found["power"] or (found["raised"] or "0").translate(_SUPERSCRIPTS)
    value = Decimal(f"{_plain_digits(typed, found['digits'], decimal_mark)}e{power}")
    if value and not _SMALLEST <= value < _LARGEST:
        raise unreadable(
            typed, "は桁が大きすぎるか小さすぎます。値を確かめてください。", "is out of all range. Check it."
        )
    value = Decimal(f"{value:f}")
    return (-value if found["sign"] in {"-", "▲", "△"} else value), words[found.end() :].strip()


def _plain_digits(typed: str, digits: str, decimal_mark: str | None) -> str:
    doubted = {None: ".,", ",": ".", POINT_ONLY: ","}.get(decimal_mark, "")
    if _EITHER_WAY.fullmatch(digits) and digits[-4] in doubted:
        whole, rest = re.split("[.,]", digits)
        raise unreadable(
            typed,
            f"は {whole}{rest} とも {whole}.{rest} とも読めます。桁区切りを外し、小数点は「.」にそろえてください。",
            f"could be {whole}{rest} or {whole}.{rest}. Use no thousands mark, and “.” for all decimals.",
        )
    if re.fullmatch(r"\d*\.?\d*", digits):
        return digits
    if decimal_mark != "," and _GROUPED.fullmatch(digits):
        return digits.replace(",", "")
    if decimal_mark in {None, ","} and re.fullmatch(r"(\d+|[1-9]\d{0,2}(\.\d{3})+),\d+", digits):
        return digits.replace(".", "").replace(",", ".")
    raise _not_a_number(typed)


def _not_a_number(typed: str) -> Exception:
    if typed.startswith("#") and key(typed) in {"div0", "na", "value", "ref", "name", "num", "null", ""}:
        return unreadable(
            typed,
            "は Excel のエラー表示です。数式を直すか、値を入力してください。",
            "is an Excel error. Mend the formula, or type the value.",
        )
    return unreadable(
        typed,
        "は数値として読めません。0.02 のように、数値だけを入力してください。",
        "is not a number. Type the number alone, such as 0.02.",
    )
