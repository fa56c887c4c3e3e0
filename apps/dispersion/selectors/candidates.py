"""A search's ranking for the page, with what the kind of smell says about each facility. The smell moves no rank."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from apps.complaints.smells import SUBSTANCE_KEYS, Smell
from apps.core.text import local
from apps.dispersion.models import Search
from apps.facilities.models import Estimate, Facility
from apps.measurements.models import Measurement
from odorcalc import SUBSTANCES

# odorcase's own rule of thumb, from no official table.
USUAL_TRADES: dict[str, str] = {
    Smell.MANURE: "pig-farm cattle-farm poultry-farm other-farm fertilizer manure-drying sewage",
    Smell.ROTTEN_EGGS: "sewage rendering pulp rayon refinery starch leather waste-disposal steel",
    Smell.ROTTEN_VEGETABLES: "pulp sewage rendering waste-disposal",
    Smell.ROTTEN_FISH: "fishmeal seafood rendering",
    Smell.SMOKE: "waste-disposal foundry coffee",
    Smell.SCORCHED: "coffee painting foundry seafood",
    Smell.THINNER: "painting printing printing-ink frp",
    Smell.GASOLINE: "painting printing printing-ink refinery petrochemical",
    Smell.GAS: "frp petrochemical",
    Smell.SOUR: "fertilizer starch other-feed waste-disposal",
    Smell.SWEAT: "pig-farm cattle-farm poultry-farm rendering starch",
    Smell.COOKING: "restaurant meat other-food",
}


@dataclass(frozen=True)
class Candidate:
    entry: dict[str, Any]
    facility: Facility
    smell_hints: list[str]


def smells_of(search: Search) -> list[tuple[Smell, int]]:
    return sorted(((Smell(key), count) for key, count in search.tallies.get("smells", {}).items()), key=lambda s: -s[1])


def candidates_of(search: Search, most: int) -> list[Candidate]:
    entries = search.ranking[:most]
    facilities = Facility.objects.select_related("merged_into").in_bulk([entry["facility"] for entry in entries])
    known, smells = _known_substances(facilities), [smell for smell, _count in smells_of(search)]
    return [
        Candidate(entry, facility.current, _hints(facility.current, known[facility.pk], smells))
        for entry in entries
        if (facility := facilities.get(entry["facility"]))
    ]


def _known_substances(ids: Iterable[int]) -> dict[int, set[str]]:
    measured = Measurement.objects.current().filter(sample__facility__in=ids, less_than=False)
    estimated = Estimate.objects.filter(facility__in=ids).values_list("facility", "substance")
    known = defaultdict(set)
    for facility, key in (*measured.values_list("sample__facility", "item").order_by().distinct(), *estimated):
        known[facility].add(key)
    return known


def _hints(facility: Facility, substances: set[str], smells: list[Smell]) -> list[str]:
    hints = []
    for smell in smells:
        if found := [local(SUBSTANCES[key].name) for key in SUBSTANCE_KEYS.get(smell, ()) if key in substances]:
            hints.append(
                _("%(smell)s: %(substances)s on record") % {"smell": smell.label, "substances": ", ".join(found)}
            )
        elif facility.industry in USUAL_TRADES.get(smell, "").split():
            hints.append(_("%(smell)s: usual for this industry") % {"smell": smell.label})
    return hints


def places_of(search: Search) -> dict[str, Any] | None:
    """None as soon as a complainant's details are erased, without waiting for the morning's sweep."""
    return None if search.complaints.filter(anonymised_at__gte=search.created_at).exists() else search.places
