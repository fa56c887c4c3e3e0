"""Numbers and names, folded so that the ways of writing one compare equal. No Django."""

import re
import unicodedata

from apps.sheets.words import key

# Bank transfers carry no small kana and no ヲ, and write the long vowel as a hyphen.
_AS_BANKS_WRITE = str.maketrans("ァィゥェォッャュョヮヵヶヲヰヱヂヅ", "アイウエオツヤユヨワカケオイエジズ", "ー")
_TRANSFER_WORDS = re.compile(r"^(?:振込|振替|送金|入金|フリコミ|テレ(?=\s)|\d|\s)+")
_REFERENCE = re.compile(r"(?<!\d)0*([1-9]\d{7})(?!\d)")


def licence_key(number: str) -> str:
    """第０１２３号 and 123 are one number."""
    plain = "".join(unicodedata.normalize("NFKC", number).upper().split())
    return re.sub(r"^(?:第|NO\.?)?0*(?=.)|号$", "", plain)


def bank_name_key(kana: str) -> str:
    """ｷﾖｳｺ ｻﾄ- as a bank writes it, and きょうこ さとー."""
    return key(kana).translate(_AS_BANKS_WRITE)


def payer_key(payer: str) -> str:
    """The name alone, without the bank's word for a transfer or any number."""
    name = _TRANSFER_WORDS.sub("", unicodedata.normalize("NFKC", payer))
    return bank_name_key(re.sub(r"\d", "", name))


def check_digit(digits: str) -> str:
    """Luhn's, so that one mistyped digit never names another bill."""
    doubled = (int(digit) * (2 - place % 2) for place, digit in enumerate(reversed(digits)))
    return str(-sum(value // 10 + value % 10 for value in doubled) % 10)


def payment_reference(fiscal_year: int, serial: int) -> str:
    digits = f"{fiscal_year % 100:02d}{serial:05d}"
    return digits + check_digit(digits)


def references_in(words: str) -> set[str]:
    found = _REFERENCE.findall(unicodedata.normalize("NFKC", words))
    return {digits for digits in found if check_digit(digits[:-1]) == digits[-1]}
