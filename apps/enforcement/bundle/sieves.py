"""Every typed text and every file passes a sieve on its way into a bundle."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass

from apps.cases.models import Case
from apps.cases.services.retention import MASK
from apps.complaints.identity import PHONE_OR_EMAIL
from apps.complaints.privacy import Complainants
from apps.core.models import Attachment
from odorcalc.text import Text

WITHHELD = "（不開示）"


def key_of(part: str | Attachment) -> str:
    """It follows from the content, so a text that was changed after it was confirmed is no longer confirmed."""
    if isinstance(part, Attachment):
        return f"file-{part.pk}"
    return f"text-{hashlib.sha256(part.encode()).hexdigest()[:20]}"


class Sieve:
    """Lets everything through."""

    keeps_complainants = True

    def text(self, label: Text, words: str) -> str:
        return words

    def file(self, label: Text, attachment: Attachment) -> bool:
        return True


@dataclass(frozen=True)
class Part:
    """A text, with what is known of complainants masked, or else a file."""

    key: str
    label: Text
    text: str = ""
    attachment: Attachment | None = None


class Review(Sieve):
    """Collects what an officer has to decide on."""

    keeps_complainants = False

    def __init__(self, case: Case) -> None:
        self.complainants = Complainants(case)
        self.parts: dict[str, Part] = {}

    def text(self, label: Text, words: str) -> str:
        masked = self.complainants.masked(PHONE_OR_EMAIL.sub(MASK, words))
        self.parts.setdefault(key_of(words), Part(key_of(words), label, text=masked))
        return WITHHELD

    def file(self, label: Text, attachment: Attachment) -> bool:
        self.parts.setdefault(key_of(attachment), Part(key_of(attachment), label, attachment=attachment))
        return False


class Confirmed(Sieve):
    """Withholds whatever the officer did not confirm, including anything added since."""

    keeps_complainants = False

    def __init__(self, confirmed: Mapping[str, str]) -> None:
        self.confirmed = confirmed

    def text(self, label: Text, words: str) -> str:
        return self.confirmed.get(key_of(words)) or WITHHELD

    def file(self, label: Text, attachment: Attachment) -> bool:
        return key_of(attachment) in self.confirmed
