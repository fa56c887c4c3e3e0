"""Which outlets to measure first, from the estimates on record."""

from dataclasses import dataclass
from datetime import date

from apps.areas.selectors import Atlas
from apps.core.models import User
from apps.facilities.limits import applied_to
from apps.facilities.models import Estimate, Facility, Outlet
from apps.facilities.selectors import family_ids, outlet_data
from odorcalc import readings
from odorcalc.emissions.screening import PRIORITY_NAMES, Screening, screen
from odorcalc.text import Text


@dataclass(frozen=True)
class Screened:
    """One substance at one outlet, from all of a year's estimates that leave by it."""

    estimates: list[Estimate]
    screening: Screening

    @property
    def first(self) -> Estimate:
        return self.estimates[0]

    @property
    def priority(self) -> Text:
        return PRIORITY_NAMES[self.screening.priority]


def screen_together(estimates: list[Estimate], atlas: Atlas, on: date) -> Screened:
    """The processes are taken to run at the same time, so their hourly flows add."""
    first = estimates[0]
    outlet = first.outlet and first.outlet.as_on(on)
    hours = first.operating_hours or 0

    def air_kg(end: str) -> float:
        return sum(each.result["kg"]["air"][end] * hours / (each.operating_hours or hours) for each in estimates)

    applied = applied_to(outlet, atlas, on) if outlet else None
    screening = screen(
        first.substance,
        {"low": air_kg("low"), "typical": air_kg("typical"), "high": air_kg("high")},
        hours,
        readings.Outlet.parse(outlet_data(outlet, on)) if outlet else None,
        applied.standards if applied else None,
        on,
    )
    return Screened(estimates, screening)


def screening_for(user: User, on: date, facility: Facility | None = None) -> list[Screened]:
    """Each facility's latest year for each substance, the most pressing first."""
    estimates = Estimate.objects.visible_to(user).exclude(substance="").exclude(operating_hours=None)
    if facility:
        estimates = estimates.filter(facility__in=family_ids(facility))
    latest: dict[tuple[int, str], int] = {}
    groups: dict[tuple[int, str, Outlet | None], list[Estimate]] = {}
    for estimate in estimates.select_related("facility", "outlet__facility"):
        site = (estimate.facility.current.pk, estimate.substance)
        if latest.setdefault(site, estimate.fiscal_year) == estimate.fiscal_year:
            outlet = estimate.outlet and estimate.outlet.as_on(on)
            groups.setdefault((*site, outlet), []).append(estimate)
    atlas = Atlas(user.organisation)
    screened = [screen_together(group, atlas, on) for group in groups.values()]
    return sorted(screened, key=lambda each: _urgency(each.screening))


def _urgency(screening: Screening) -> tuple[int, float]:
    return list(PRIORITY_NAMES).index(screening.priority), -(screening.share or screening.flow_m3n_h)["high"]
