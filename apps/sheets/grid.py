from dataclasses import dataclass, field

from odorcalc.text import Text


@dataclass(slots=True)
class Grid:
    """One sheet as text, with `rows[0][0]` at A1. Every cell of a merged range holds the range's text."""

    name: str
    rows: list[list[str]]
    delimited: bool = False
    # See `numbers.decimal_mark_of`.
    decimal_mark: str | None = "."
    hidden: bool = False
    notes: list[Text] = field(default_factory=list)
