from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from odorcalc.text import Text

# The days on which the Cabinet Order, and each amendment that added substances, took force.
FROM_1972 = date(1972, 5, 31)
FROM_1976 = date(1976, 10, 1)
FROM_1990 = date(1990, 4, 1)
FROM_1994 = date(1994, 4, 1)


def decimals(numbers: str) -> tuple[Decimal, ...]:
    return tuple(Decimal(number) for number in numbers.split())


@dataclass(frozen=True)
class Substance:
    key: str
    name: Text
    formula: str
    molar_mass_g_mol: float
    presets_ppm: tuple[Decimal, ...]  # at odor intensity 2.5, 3.0 and 3.5
    regulated_from: date
    intensity_curve: tuple[float, float]  # b and a of Y = b·log10(ppm) + a
    smell: Text
    aliases: tuple[str, ...] = ()
    has_outlet_standard: bool = True  # Ordinance 3(1)
    effluent_k: tuple[Decimal, ...] = ()  # Ordinance Table 2, from the smallest flow to the largest

    @property
    def range_ppm(self) -> tuple[Decimal, Decimal]:
        """Ordinance Table 1."""
        return self.presets_ppm[0], self.presets_ppm[-1]

    @property
    def has_effluent_standard(self) -> bool:
        return bool(self.effluent_k)
