"""The arithmetic of Japan's Offensive Odor Control Law."""

from odorcalc.calculations import CALCULATIONS, calculate
from odorcalc.readings import Outlet, Reading
from odorcalc.refusal import Refusal
from odorcalc.standards import OutletRule, Standards
from odorcalc.substances import ODOR_INDEX, SUBSTANCES, find_item
from odorcalc.verdicts import Judgement, judge

__all__ = [
    "CALCULATIONS",
    "ODOR_INDEX",
    "SUBSTANCES",
    "Judgement",
    "Outlet",
    "OutletRule",
    "Reading",
    "Refusal",
    "Standards",
    "calculate",
    "find_item",
    "judge",
]
