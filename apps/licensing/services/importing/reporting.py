"""The report by row: what becomes, or became, of each row of a table."""

from collections.abc import Iterator
from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.core.text import local
from apps.licensing.services.importing.sifting import Sifted
from odorcalc.text import Text

# The sheet, the row, its `Fate`, what it is known by, a cell, and a message.
Line = tuple[str, int | None, str, str, str, Text | None]


class Fate(models.TextChoices):
    NEW = "new", pgettext_lazy("import row", "New")
    STORED = "stored", pgettext_lazy("import row", "Imported")
    KNOWN = "known", pgettext_lazy("import row", "Already on record")
    PROBLEM = "problem", pgettext_lazy("import row", "Has a problem")
    NOTE = "note", _("Notes")


def lines_of(sifted: Sifted[Any], good: Fate) -> list[Line]:
    """They hold no holder's name, as they outlast an undo."""
    lines: list[Line] = []
    for fate, rows in ((good, sifted.rows), (Fate.KNOWN, sifted.known)):
        lines += [(row.sheet, row.row, fate.value, row.identity, "", None) for row in rows]
    for fate, told in ((Fate.PROBLEM, sifted.problems), (Fate.NOTE, sifted.notes)):
        lines += [(each.sheet, each.row, fate.value, "", each.cell, each.message) for each in told]
    return sorted(lines, key=lambda line: (line[0], line[1] or 0))


def as_table(lines: list[Line]) -> Iterator[list[object]]:
    yield [_("Sheet"), _("Row in the file"), _("What becomes of it"), _("Its record"), _("Cell"), _("Cause or note")]
    labels = {fate: str(label) for fate, label in Fate.choices}
    for sheet, row, fate, identity, cell, message in lines:
        yield [sheet, row, labels[fate], identity, cell, local(message) if message else ""]
