from collections.abc import Iterable
from dataclasses import asdict, dataclass
from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from odorcalc import ODOR_INDEX


class Work(models.TextChoices):
    """The two kinds of measurement that Act 12 entrusts to different people."""

    ODOR_INDEX = "odor-index", _("Odor index and emission rate")
    SUBSTANCES = "substances", _("Specified substances")


def work_of(item: str) -> Work:
    return Work.ODOR_INDEX if item == ODOR_INDEX else Work.SUBSTANCES


@dataclass(frozen=True)
class Line:
    """A line of a contract, or so much of it as one order takes."""

    number: int
    description: str
    # Empty for a cost that is no measurement, such as travel.
    work: str
    quantity: int
    # Before tax. None under a lump sum.
    unit_yen: int | None = None

    @property
    def net_yen(self) -> int | None:
        return None if self.unit_yen is None else self.unit_yen * self.quantity


def net_of(lines: Iterable[Line]) -> int:
    return sum(line.net_yen or 0 for line in lines)


def lines_from(stored: list[dict[str, Any]]) -> list[Line]:
    return [Line(**each) for each in stored]


def as_json(lines: Iterable[Line]) -> list[dict[str, Any]]:
    return [asdict(line) for line in lines]
