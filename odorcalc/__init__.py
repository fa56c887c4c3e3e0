"""The arithmetic of Japan's Offensive Odor Control Law."""

from odorcalc.readings import Outlet, Reading
from odorcalc.refusal import Refusal
from odorcalc.standards import OutletRule, Standards
from odorcalc.substances import ODOR_INDEX, SUBSTANCES, find_item
from odorcalc.verdicts import Judgement, judge

__all__ = [
    "ODOR_INDEX",
    "SUBSTANCES",
    "Judgement",
    "Outlet",
    "OutletRule",
    "Reading",
    "Refusal",
    "Standards",
    "find_item",
    "judge",
]
