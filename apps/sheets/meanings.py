"""A sender's own words in a coded column. The reader never guesses one: a person says what it means."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from apps.sheets.words import narrow
from odorcalc.text import Text

# A sentence is no code, and a column with hundreds of unknown words is the wrong column.
LONGEST_WORD = 60
MOST_ASKED = 100

# For each coded field: words, and the code that they stand for.
Meanings = Mapping[str, Mapping[str, str]]


@dataclass(frozen=True)
class Coded:
    key: str
    label: Text
    choices: Mapping[str, Text]


@dataclass
class Word:
    """One that the reader does not know by itself. Its code is None until a person has said."""

    coded: Coded
    typed: str
    code: str | None
    places: set[tuple[str, int]] = field(default_factory=set)

    @property
    def meaning(self) -> Text | None:
        return self.coded.choices[self.code] if self.code else None

    def as_json(self) -> dict[str, Any]:
        said = {"field": self.coded.key, "words": self.typed, "rows": len(self.places), "code": self.code}
        return said | {"choices": list(self.coded.choices)}


class Glossary:
    """Gives what has been said of each word, and notes the words that it was asked for."""

    def __init__(self, meanings: Meanings) -> None:
        self.meanings = merged(meanings)
        self.words: list[Word] = []
        self._met: dict[tuple[str, str], Word] = {}
        self._asked = 0

    def look_up(self, coded: Coded, typed: str, place: tuple[str, int]) -> str | None:
        identity = coded.key, word_key(typed)
        if identity not in self._met:
            code = self.meanings.get(coded.key, {}).get(word_key(typed))
            code = code if code in coded.choices else None
            if code is None and (len(typed) > LONGEST_WORD or self._asked >= MOST_ASKED):
                return None
            self._asked += code is None
            self._met[identity] = Word(coded, typed, code)
            self.words.append(self._met[identity])
        self._met[identity].places.add(place)
        return self._met[identity].code

    def was_answered(self, name: str, typed: str) -> bool:
        word = self._met.get((name, word_key(typed)))
        return bool(word and word.code)


def word_key(typed: str) -> str:
    """Punctuation counts, as ○ is not ×, and ppm/v is not ppmv."""
    return "".join(narrow(typed).casefold().split())


def merged(*several: Meanings) -> dict[str, dict[str, str]]:
    """The later wins, however each spells the word."""
    found: dict[str, dict[str, str]] = {}
    for meanings in several:
        for name, codes in meanings.items():
            found.setdefault(name, {}).update({word_key(typed): code for typed, code in codes.items()})
    return found


def meanings_in(words: Iterable[Word]) -> dict[str, dict[str, str]]:
    """The answers that a file relies on, in its own spelling."""
    found: dict[str, dict[str, str]] = {}
    for word in words:
        if word.code:
            found.setdefault(word.coded.key, {})[word.typed] = word.code
    return found
