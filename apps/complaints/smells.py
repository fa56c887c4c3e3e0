"""Smells in everyday words, and the specified substances that each one suggests."""

from django.db import models
from django.utils.translation import pgettext_lazy

from odorcalc import SUBSTANCES
from odorcalc.substances import Substance


class Smell(models.TextChoices):
    MANURE = "manure", pgettext_lazy("smell", "Manure or urine")
    ROTTEN_EGGS = "rotten_eggs", pgettext_lazy("smell", "Rotten eggs or drains")
    ROTTEN_VEGETABLES = "rotten_vegetables", pgettext_lazy("smell", "Rotten vegetables")
    ROTTEN_FISH = "rotten_fish", pgettext_lazy("smell", "Rotten fish")
    SMOKE = "smoke", pgettext_lazy("smell", "Smoke")
    SCORCHED = "scorched", pgettext_lazy("smell", "Sweet and scorched")
    THINNER = "thinner", pgettext_lazy("smell", "Paint thinner")
    GASOLINE = "gasoline", pgettext_lazy("smell", "Gasoline")
    GAS = "gas", pgettext_lazy("smell", "Town gas")
    SOUR = "sour", pgettext_lazy("smell", "Sour or fermented")
    SWEAT = "sweat", pgettext_lazy("smell", "Sweat or socks")
    GRASSY = "grassy", pgettext_lazy("smell", "Sharp and grassy")
    COOKING = "cooking", pgettext_lazy("smell", "Cooking or frying")
    OTHER = "other", pgettext_lazy("smell", "Other, or hard to say")


# Table 3.1 of JICA's textbook on odor control. Smoke and cooking are mixtures, and match no row of it.
SUBSTANCE_KEYS: dict[str, tuple[str, ...]] = {
    Smell.MANURE: ("ammonia",),
    Smell.ROTTEN_EGGS: ("hydrogen-sulfide",),
    Smell.ROTTEN_VEGETABLES: ("methyl-mercaptan", "dimethyl-sulfide", "dimethyl-disulfide"),
    Smell.ROTTEN_FISH: ("trimethylamine",),
    Smell.SCORCHED: ("propionaldehyde", "n-butyraldehyde", "isobutyraldehyde", "n-valeraldehyde", "isovaleraldehyde"),
    Smell.THINNER: ("ethyl-acetate", "methyl-isobutyl-ketone"),
    Smell.GASOLINE: ("toluene", "xylene"),
    Smell.GAS: ("styrene",),
    Smell.SOUR: ("isobutanol", "propionic-acid"),
    Smell.SWEAT: ("n-butyric-acid", "n-valeric-acid", "isovaleric-acid"),
    Smell.GRASSY: ("acetaldehyde",),
}


def suggested_substances(smell: str) -> list[Substance]:
    return [SUBSTANCES[key] for key in SUBSTANCE_KEYS.get(smell, ())]
