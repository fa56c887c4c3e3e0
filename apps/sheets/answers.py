from collections.abc import Mapping
from dataclasses import dataclass, field

from apps.sheets.dates import DateOrder, ShortYears


@dataclass(frozen=True)
class Answers:
    """What a person has said about a file, where the file itself does not."""

    # A column's `name`, and the key of its field. An empty key keeps the column as an extra.
    columns: Mapping[str, str] = field(default_factory=dict)
    dates: DateOrder = None
    years: ShortYears = None
    # For each coded field: the file's own words, and the code that they stand for.
    values: Mapping[str, Mapping[str, str]] = field(default_factory=dict)


NO_ANSWERS = Answers()
