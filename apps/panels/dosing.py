"""Which dilutions a test may use, and how to make each."""

import secrets
from dataclasses import dataclass

from apps.panels.models import PanelTest, Trial
from odorcalc.olfactory.ambient import LOWEST_DILUTION
from odorcalc.olfactory.method import injection_ml
from odorcalc.olfactory.threshold import DILUTION_SERIES
from odorcalc.trace import show

HIGHEST_FIRST_DILUTION = 10**6
HIGHEST_DILUTION = 10**8
# Less than this is hard to measure with a syringe or a pipette.
SMALLEST_DOSE_ML = 0.1


@dataclass(frozen=True)
class Dose:
    """`ml` of the sample, after it has itself been diluted `stock` times."""

    ml: str
    stock: int


def dose_for(method: str, dilution: int) -> Dose:
    water = method == PanelTest.Method.WATER
    stock = 1
    while injection_ml(dilution / stock, water=water) < SMALLEST_DOSE_ML:
        stock *= 100 if water else 1000
    return Dose(show(injection_ml(dilution / stock, water=water), 3), stock)


def first_dilutions(method: str) -> list[int]:
    lowest = LOWEST_DILUTION if method == PanelTest.Method.AMBIENT else 1
    return [dilution for dilution in DILUTION_SERIES if lowest <= dilution <= HIGHEST_FIRST_DILUTION]


def dilution_after(method: str, dilution: int) -> int:
    if method == PanelTest.Method.AMBIENT:
        return 10 * dilution
    return next(each for each in DILUTION_SERIES if each > dilution)


def draw_bag() -> int:
    return secrets.choice(Trial.BAGS)
