"""odorcalc's names, as Django's choices and as words for people."""

from collections.abc import Mapping
from decimal import Decimal
from functools import cache
from typing import Any

from django.utils.functional import lazy
from django.utils.text import capfirst
from django_stubs_ext import StrOrPromise

from apps.core.text import local
from odorcalc.readings import KIND_NAMES, UNIT_SYMBOLS
from odorcalc.substances import ITEM_NAMES, ODOR_INDEX
from odorcalc.text import Text
from odorcalc.trace import MARK_NAMES
from odorcalc.verdicts import VERDICT_NAMES

Choices = list[tuple[str, StrOrPromise]]


def heading(name: Text) -> str:
    """With a capital, except in a name such as n-butyric acid."""
    words = local(name)
    return words if words.startswith("n-") else str(capfirst(words))


lazy_heading = lazy(heading, str)


def choices_of(names: Mapping[Any, Text]) -> Choices:
    return [(key, lazy_heading(name)) for key, name in names.items()]


@cache
def kind_choices() -> Choices:
    return choices_of(KIND_NAMES)


@cache
def item_choices() -> Choices:
    return choices_of({ODOR_INDEX: ITEM_NAMES[ODOR_INDEX], **ITEM_NAMES})


@cache
def result_choices() -> Choices:
    return choices_of(VERDICT_NAMES)


@cache
def mark_choices() -> Choices:
    return choices_of(MARK_NAMES)


def amount(value: Decimal | None, unit: str, *, less_than: bool = False) -> str:
    """Such as “< 0.0020 ppm”, in either language. Trailing zeros stay, as a laboratory means them."""
    if value is None:
        return "—"
    digits = f"{value:,f}" if value >= 10_000 else f"{value:f}"
    return f"{'< ' if less_than else ''}{digits} {UNIT_SYMBOLS.get(unit, unit)}".strip()
