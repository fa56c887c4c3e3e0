"""What a person has said about a station's or a sensor's files, where the files do not say it. No Django."""

from dataclasses import dataclass, field, replace

from apps.sheets.answers import Answers
from apps.sheets.dates import DateOrder
from apps.sheets.tables import Table


@dataclass(frozen=True)
class Layout:
    columns: dict[str, str] = field(default_factory=dict)
    # By field. The unit of a time is "UTC".
    units: dict[str, str] = field(default_factory=dict)
    dates: DateOrder = None
    stamps_start: bool = False

    @property
    def answers(self) -> Answers:
        return Answers(self.columns, self.dates)

    def supply_units(self, table: Table) -> None:
        """A unit that a heading states always wins."""
        for name, unit in self.units.items():
            if (column := table.column(name)) and column.unit is None:
                table.header.columns[name] = [replace(each, remark=unit) for each in table.header.columns[name]]


NO_LAYOUT = Layout()
