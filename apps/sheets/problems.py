from dataclasses import dataclass
from typing import Any

from apps.sheets.words import shorten
from odorcalc.refusal import Refusal
from odorcalc.text import Text, say, text


def column_letters(column: int) -> str:
    """A, B, … Z, AA, as a spreadsheet names the column with this index from 0."""
    before, last = divmod(column, 26)
    return (column_letters(before - 1) if before else "") + chr(ord("A") + last)


@dataclass(frozen=True, slots=True)
class Problem:
    """Something to tell the user about a place in a file: the cause and the cure. Rows count from 1."""

    message: Text
    sheet: str = ""
    row: int | None = None
    cell: str = ""
    field: str = ""
    # The attribute of `Answers` that would settle it, if one would.
    question: str = ""

    @property
    def place(self) -> str:
        within = self.cell or (f"A{self.row}" if self.row else "")
        return "!".join(part for part in (self.sheet, within) if part)

    def as_json(self, language: str | None = None) -> dict[str, Any]:
        message = say(self.message, language) if language else self.message
        return {"sheet": self.sheet, "row": self.row, "cell": self.cell, "field": self.field, "message": message}

    def as_refusal(self) -> Refusal:
        return Refusal(self.place, self.message)


class Ambiguity(Refusal):
    """The text has two readings, and the person who made the file can say which."""

    def __init__(self, question: str, message: Text) -> None:
        super().__init__("", message)
        self.question = question


def unreadable(typed: str, ja: str, en: str, question: str = "") -> Refusal:
    """What a parser raises. The sentences go on from the quoted text, and the row adds the cell."""
    message = text(f"「{shorten(typed)}」{ja}", f"“{shorten(typed)}” {en}")
    return Ambiguity(question, message) if question else Refusal("", message)
