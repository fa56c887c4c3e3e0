"""How a person is recognised again, and how their details are found in what someone typed."""

import re
import unicodedata

HONORIFICS = ("さん", "様", "さま", "氏", "宅")
SHORTEST_PHONE = 6
PHONE_OR_EMAIL = re.compile(r"[0０](?:[-－ー‐−()（） ]?\d){9,10}(?!\d)|[\w.+-]{1,64}@[\w-]+(?:\.[\w-]+)+", re.ASCII)


def phone_key(phone: str) -> str:
    """The digits as they are dialled within Japan. Too few of them identify no one."""
    plain = unicodedata.normalize("NFKC", phone).strip()
    digits = re.sub(r"[^0-9]", "", re.sub(r"^\+81[-\s(]*0?", "0", plain))
    return digits if len(digits) >= SHORTEST_PHONE else ""


def name_spellings(name: str) -> set[str]:
    """The whole name, and the family name with an honorific. Alone, a family name may be a town's or a firm's."""
    parts = name.split()
    if not parts:
        return set()
    whole = {name, unicodedata.normalize("NFKC", name)} if len(name) > 1 else set()
    return whole | {parts[0] + honorific for honorific in HONORIFICS}


def phone_spellings(phone: str) -> set[str]:
    key = phone_key(phone)
    if not key:
        return set()
    hyphenated = {f"{key[:area]}-{key[area:-4]}-{key[-4:]}" for area in range(2, 6)}
    return {phone, unicodedata.normalize("NFKC", phone), key, *hyphenated}
