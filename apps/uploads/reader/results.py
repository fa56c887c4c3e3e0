from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from apps.sheets.problems import Problem
from apps.sheets.tables import Cell
from odorcalc import Reading
from odorcalc.standards import Kind
from odorcalc.text import Text


@dataclass(frozen=True)
class LabSample:
    """What a row says of its sample. `cells` has the place of each field, for problems that are found later."""

    facility: str
    sampled_at: datetime | None
    has_time: bool
    kind: Kind
    point: str
    tested_on: date | None
    taken_by: str
    duration_s: Decimal | None
    effluent_flow_m3_s: Decimal | None
    outlet: dict[str, Any]
    extras: dict[str, str]
    cells: dict[str, Cell] = field(compare=False)


@dataclass(frozen=True)
class PanelAnswers:
    """`given` is the input of odorcalc's calculation `method`; `reported` is the laboratory's own index, if stated."""

    method: str
    given: dict[str, Any]
    # Each has a `name`, and an `age` and `screened_on` where the sheet gives them.
    panelists: list[dict[str, Any]]
    reported: Reading | None


@dataclass(frozen=True)
class LabResult:
    sample: LabSample
    reading: Reading
    cell: Cell = field(compare=False)
    panel: PanelAnswers | None = None
    panel_size: int | None = None
    # The laboratory's words that were read as a person said.
    own_words: tuple[str, ...] = ()

    def problem(self, name: str, message: Text) -> Problem:
        address = self.sample.cells.get(name, self.cell).address or self.cell.address
        return Problem(message, self.cell.sheet, self.cell.row, address, name)

    def as_json(self) -> dict[str, Any]:
        sample, reading = self.sample, self.reading
        return {
            "facility": sample.facility,
            "sampled_at": sample.sampled_at
            and (sample.sampled_at if sample.has_time else sample.sampled_at.date()).isoformat(),
            "kind": reading.kind,
            "point": sample.point,
            "item": reading.item,
            "value": json_number(reading.value),
            "less_than": reading.less_than,
            "unit": reading.unit,
            "effluent_flow_m3_s": json_number(sample.effluent_flow_m3_s),
            "outlet": sample.outlet or None,
            "panel": self.panel
            and {"method": self.panel.method, "panelists": self.panel.panelists, **self.panel.given},
        }


def json_number(value: Decimal | None) -> int | float | None:
    if value is None:
        return None
    return int(value) if value == value.to_integral_value() else float(value)
