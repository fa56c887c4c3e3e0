"""Figures that remember the records behind them."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import date
from typing import NamedTuple, Self

Figures = Mapping[str, int]


class Counted(NamedTuple):
    # A key of `selectors.records.KINDS`.
    kind: str
    pk: int
    day: date
    # More than one where an imported complaint stands for several measures.
    times: int = 1


class Tally:
    """A figure's key is `table.row.column`. The row and the column `all` hold the totals."""

    def __init__(self) -> None:
        self.records: dict[str, list[Counted]] = defaultdict(list)

    def add(self, record: Counted, table: str, row: str, column: str = "all", *, totals: bool = False) -> None:
        for each_row in {row, "all"} if totals else {row}:
            for each_column in {column, "all"} if totals else {column}:
                self.records[f"{table}.{each_row}.{each_column}"].append(record)

    def behind(self, key: str) -> list[Counted]:
        return sorted(self.records.get(key, ()), key=lambda record: (record.day, record.kind, record.pk))

    def count(self, key: str) -> int:
        return sum(record.times for record in self.records.get(key, ()))

    @property
    def figures(self) -> dict[str, int]:
        return {key: self.count(key) for key in sorted(self.records)}

    def to_json(self) -> dict[str, list[list[object]]]:
        return {
            key: [[kind, pk, day.isoformat(), times] for kind, pk, day, times in self.behind(key)]
            for key in self.records
        }

    @classmethod
    def from_json(cls, stored: Mapping[str, list[tuple[str, int, str, int]]]) -> Self:
        tally = cls()
        for key, records in stored.items():
            tally.records[key] = [Counted(kind, pk, date.fromisoformat(day), times) for kind, pk, day, times in records]
        return tally
