"""Grid cells, which stand in for a place that may be someone's home."""

import math
from dataclasses import dataclass
from typing import Any

Point = tuple[float, float]
Cell = tuple[int, int]


@dataclass(frozen=True)
class Grid:
    rows_per_degree: int
    columns_per_degree: int

    def cell_of(self, point: Point) -> Cell:
        return math.floor(point[0] * self.rows_per_degree), math.floor(point[1] * self.columns_per_degree)

    def position(self, row: float, column: float) -> Point:
        return round(row / self.rows_per_degree, 6), round(column / self.columns_per_degree, 6)

    def blur(self, point: Point) -> Point:
        """The middle of the point's cell."""
        row, column = self.cell_of(point)
        return self.position(row + 0.5, column + 0.5)

    def polygon(self, cell: Cell) -> dict[str, Any]:
        corners = [self.position(cell[0] + up, cell[1] + right) for up, right in ((0, 0), (0, 1), (1, 1), (1, 0))]
        return {"type": "Polygon", "coordinates": [[[lon, lat] for lat, lon in [*corners, corners[0]]]]}


# The half and the quarter of the national statistical mesh (地域メッシュ), whose cell is 30″ by 45″.
GRID_500_M = Grid(240, 160)
GRID_250_M = Grid(480, 320)
