"""What a person has said about a station's or a sensor's files, where the files do not say it. No Django."""

import re
from dataclasses import dataclass, field, replace
from functools import cached_property

from apps.sheets.answers import Answers
from apps.sheets.dates import DateOrder
from apps.sheets.tables import Table
from apps.sheets.words import narrow

SPEED_UNITS = ("m/s", "0.1m/s", "km/h", "mph", "kt")
MOST_MARKS, LONGEST_MARK = 20, 30


@dataclass(frozen=True)
class Layout:
    columns: dict[str, str] = field(default_factory=dict)
    # By field. The unit of a time is "UTC".
    units: dict[str, str] = field(default_factory=dict)
    dates: DateOrder = None
    stamps_start: bool = False
    # What the files write in a value's place, such as -9999 or 風弱く.
    missing_marks: list[str] = field(default_factory=list)
    calm_marks: list[str] = field(default_factory=list)

    @property
    def answers(self) -> Answers:
        return Answers(self.columns, self.dates)

    def means_missing(self, typed: str) -> bool:
        return bool(self.missing_marks) and _spelling(typed) in self._missing

    def means_calm(self, typed: str) -> bool:
        return bool(self.calm_marks) and _spelling(typed) in self._calm

    @cached_property
    def _missing(self) -> set[str]:
        return set(map(_spelling, self.missing_marks))

    @cached_property
    def _calm(self) -> set[str]:
        return set(map(_spelling, self.calm_marks))

    def supply_units(self, table: Table) -> None:
        """A unit that a heading states always wins."""
        for name, unit in self.units.items():
            if (column := table.column(name)) and column.unit is None:
                table.header.columns[name] = [replace(each, remark=unit) for each in table.header.columns[name]]


def _spelling(typed: str) -> str:
    """A spreadsheet saves -9999.0 as -9999."""
    words = " ".join(narrow(typed).casefold().split())
    return words.rstrip("0").rstrip(".") if re.fullmatch(r"-?\d+\.\d+", words) else words


NO_LAYOUT = Layout()
