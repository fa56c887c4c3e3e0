"""Keeping complainants out of what an operator or the public may read."""

import re
from bisect import bisect_left
from collections.abc import Iterable

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from apps.cases.models import Case
from apps.cases.services.retention import MASK
from apps.complaints.selectors import identifying_words
from apps.core.search import search_key
from apps.facilities.models import Operator
from apps.facilities.selectors import family_ids

# A family name alone is an everyday word too, so it counts only before one of these.
AFTER_A_NAME = ("様", "さま", "さん", "氏", "宅", "邸", "家", "殿")
SEPARATORS = re.compile(r"[-ー()・,.]")
SHORTEST_WORD = 3


def folded(words: str) -> str:
    """So that a telephone number or an address is found however it is punctuated."""
    in_digits = re.sub(r"(?<=\d)(丁目|番地|番|号|の)", "-", search_key(words))
    return SEPARATORS.sub("", in_digits)


class Complainants:
    """Recognises the names, numbers and addresses of a case's complainants. It cannot recognise a description."""

    def __init__(self, case: Case) -> None:
        self.words = {spelling for word in identifying_words(case.current) for spelling in _spellings(word)}
        # A resident may share the site's street, and then the street gives nobody away.
        public = folded(" ".join(_public_words(case.current))) if self.words else ""
        self.keys = {key for word in self.words if (key := folded(word)) and key not in public}

    def appear_in(self, words: str) -> bool:
        key = folded(words)
        return any(each in key for each in self.keys)

    def masked(self, words: str) -> str:
        """Each stretch of the text that spells one of them is replaced, the longest first."""
        for key in sorted(self.keys, key=len, reverse=True):
            words = _without(key, words)
        return words

    def refuse_in(self, **fields: object) -> None:
        message = _(
            "This holds a complainant's name, telephone number or address, and the operator may read it. "
            "Write “nearby residents” instead."
        )
        if found := {
            name: message for name, value in fields.items() if isinstance(value, str) and self.appear_in(value)
        }:
            raise ValidationError(found)


def _without(key: str, words: str) -> str:
    if key not in folded(words):
        return words
    places = range(len(words) + 1)
    end = bisect_left(places, True, key=lambda end: key in folded(words[:end]))
    start = bisect_left(places, True, key=lambda start: key not in folded(words[start:end])) - 1
    return words[:start] + MASK + _without(key, words[end:])


def _spellings(word: str) -> Iterable[str]:
    parts = word.split()
    if len(folded(word)) >= SHORTEST_WORD or len(parts) > 1:
        yield word
    if parts and not any(character.isdigit() or character == "@" for character in word):
        # Without a space, the family name is taken to be the first two characters.
        family_name = parts[0] if len(parts) > 1 else word[:2]
        yield from (family_name + suffix for suffix in AFTER_A_NAME)


def _public_words(case: Case) -> Iterable[str]:
    yield from (case.organisation.name, case.organisation.address)
    if case.facility:
        yield from (case.facility.current.name, case.facility.current.address)
        for operator in Operator.objects.filter(operations__facility__in=family_ids(case.facility)):
            yield from (operator.name, operator.address, operator.representative)
