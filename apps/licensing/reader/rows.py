from abc import ABC, abstractmethod
from dataclasses import asdict, dataclass
from datetime import date
from typing import Any

from apps.sheets.problems import Problem
from apps.sheets.tables import Row
from odorcalc.text import Text, text


@dataclass(frozen=True, slots=True)
class Placed(ABC):
    """A row that knows where it stood, so that a later check can name it."""

    sheet: str
    row: int

    @property
    @abstractmethod
    def identity(self) -> str:
        """What a report knows it by."""

    def problem(self, message: Text, field: str = "") -> Problem:
        return Problem(message, self.sheet, self.row, field=field)

    def as_json(self) -> dict[str, Any]:
        values = {name: value for name, value in asdict(self).items() if name not in {"sheet", "row"}}
        return {name: value.isoformat() if isinstance(value, date) else value for name, value in values.items()}


def read_day(row: Row, name: str, *, required: bool = False) -> date | None:
    moment = row.moment(name, required=required)
    return moment.at.date() if moment else None


def typed_under(row: Row, *names: str) -> dict[str, str]:
    """For columns that are read, but that the record has no field for."""
    return {column.name: row.text(name) for name in names if (column := row.table.column(name)) and row.text(name)}


def refuse_repeat(row: Row, name: str, identity: object, seen: dict[object, int]) -> None:
    if identity in seen:
        label, first = row.table.label(name), seen[identity]
        row.fail(
            name,
            text(
                f"{first} 行目と{label['ja']}が同じです。どちらかを直すか削除してください。",
                f"Row {first} has the same {label['en']}. Correct or delete one.",
            ),
        )
    seen.setdefault(identity, row.number)
