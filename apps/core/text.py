"""Sentences that are stored now and read later, in either language."""

from datetime import date, datetime
from functools import lru_cache

from django.utils import formats, timezone, translation
from django_stubs_ext import StrOrPromise

from odorcalc.text import Text, say, text


def local(sentence: Text) -> str:
    return say(sentence, translation.get_language() or "ja")


@lru_cache(maxsize=4096)
def shown_day(day: date, language: str) -> str:
    return formats.date_format(day)


def display(value: object) -> str:
    if isinstance(value, datetime):
        return formats.date_format(timezone.localtime(value), "DATETIME_FORMAT")
    if isinstance(value, date):
        return shown_day(value, translation.get_language())
    if isinstance(value, dict) and value.keys() == {"ja", "en"}:
        return local(text(value["ja"], value["en"]))
    return "" if value is None else str(value)


def both(message: StrOrPromise, **values: object) -> Text:
    """Renders a lazy message in both languages. Values may be dates, `Text` or lazy strings too."""

    def render(language: str) -> str:
        with translation.override(language):
            return str(message) % {name: display(value) for name, value in values.items()} if values else str(message)

    return text(render("ja"), render("en"))


def yen(amount: int) -> str:
    return translation.gettext("¥%(amount)s") % {"amount": f"{amount:,}"}
