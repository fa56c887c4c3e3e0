"""An office's own words for a channel, a smell or an ending, and the codes that they stand for."""

import contextlib
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from django_stubs_ext import StrOrPromise

from apps.core.text import both
from apps.sheets.dates import parse_moment
from apps.sheets.words import is_nothing, key, narrow
from odorcalc.refusal import Refusal

MOST_VALUES_OF_A_FIELD = 60
LONGEST_VALUE = 60


@dataclass(frozen=True)
class Codes:
    """A choice is known by its code, by its label in either language, and by its `synonyms`, separated by spaces."""

    choices: Sequence[tuple[Any, StrOrPromise]]
    synonyms: Mapping[Any, str] = field(default_factory=dict)
    # For words that no list could hold, such as a number of times.
    parse: Callable[[str], str | None] | None = None

    @cached_property
    def labels(self) -> dict[str, StrOrPromise]:
        return {str(code): label for code, label in self.choices}

    @cached_property
    def own_words(self) -> dict[str, str]:
        return {_key(str(name)): code for code, label in self.labels.items() for name in (code, *both(label).values())}

    @cached_property
    def _all_words(self) -> dict[str, str]:
        return {
            _key(name): str(code) for code, names in self.synonyms.items() for name in names.split()
        } | self.own_words

    def find(self, words: str) -> str | None:
        return (self.parse and self.parse(words)) or self._all_words.get(_key(words))


def _key(words: str) -> str:
    # ○ and × have no letters, and 2.5 is not 25.
    return narrow(words) if not key(words) or re.fullmatch(r"[\d\W]+", words) else key(words)


def number_of_times(words: str) -> str | None:
    """2, 2回, or the day on which it was done once."""
    if times := re.fullmatch(r"([0-9]{1,2}) ?[回件]?", narrow(words)):
        return str(int(times[1]))
    with contextlib.suppress(Refusal):
        parse_moment(words, "day-first", years="era")
        return "1"
    return None


class Decoder:
    """Decodes one file's words, and counts them so that a person can be asked about them."""

    def __init__(self, codes: Mapping[str, Codes], answers: Mapping[str, Mapping[str, str]]) -> None:
        self.codes = codes
        self.answers = {
            (name, _key(words)): code
            for name, meanings in answers.items()
            for words, code in meanings.items()
            if name in codes and (not code or code in codes[name].labels)
        }
        self.seen: dict[str, Counter[str]] = defaultdict(Counter)
        self._found: dict[tuple[str, str], tuple[str | None, bool]] = {}

    def decode(self, typed: Mapping[str, str]) -> tuple[dict[str, str], list[str]]:
        """The codes by field, and the fields whose words say something that their code does not."""
        found, unsaid = {}, []
        for name, words in typed.items():
            if is_nothing(words):
                continue
            self.seen[name][words] += 1
            code, is_all_said = self._found.get((name, words)) or self._look_up(name, words)
            if code:
                found[name] = code
            if not is_all_said:
                unsaid.append(name)
        return found, unsaid

    def _look_up(self, name: str, words: str) -> tuple[str | None, bool]:
        codes = self.codes[name]
        code = self.answers.get((name, _key(words)), codes.find(words))
        self._found[name, words] = found = code, code is not None and codes.own_words.get(_key(words)) == code
        return found

    def values(self) -> Iterable[tuple[str, str, int, str | None]]:
        """The commonest words of each field, unknown ones first. A sentence is no code, and is not asked about."""
        for name, codes in self.codes.items():
            seen = [(name, words, rows, self._found[name, words][0]) for words, rows in self.seen[name].most_common()]
            askable = [
                each for each in seen if len(each[1]) <= LONGEST_VALUE and (each[3] or "") in {"", *codes.labels}
            ]
            yield from sorted(askable, key=lambda each: each[3] is not None)[:MOST_VALUES_OF_A_FIELD]
