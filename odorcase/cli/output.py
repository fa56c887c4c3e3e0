import os

from odorcalc.text import Text, say

DAMAGED = 1
REFUSED = 2


def user_language() -> str:
    names = ("ODORCASE_LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")
    locale = next((os.environ[name] for name in names if os.environ.get(name)), "en")
    return "ja" if locale.startswith("ja") else "en"


def in_user_language(sentence: Text) -> str:
    return say(sentence, user_language())
