"""What a run or a search was made from, and what to bear in mind, for its page and its PDF alike."""

from typing import Any

from django.utils.dates import WEEKDAYS_ABBR
from django.utils.translation import gettext as _

from apps.core.text import display
from apps.dispersion.hours import Wind
from apps.dispersion.models import Computation, Run, RunSource, Search
from apps.dispersion.selectors.weather import FAR_M, km_away
from apps.dispersion.wording import wind_in_words
from odorcalc.dispersion.sources import WEAK_FROM_M_S
from odorcalc.trace import show

MUCH_MISSING = 0.1


def weather_in_words(run: Run) -> str:
    if run.span == Run.Span.SUPPOSED:
        wind = Wind(run.from_deg if (run.speed_m_s or 0) >= WEAK_FROM_M_S else None, run.speed_m_s or 0)
        return f"{wind_in_words(wind)} / {run.get_sky_display()}"
    return f"{display(run.first_day)} – {display(run.last_day)}" if run.is_period else display(run.at)


def station_in_words(computation: Computation) -> str:
    if not (station := computation.station):
        return ""
    away = _("%(name)s, %(km)s km away") % {"name": station, "km": km_away(station, (computation.lat, computation.lon))}
    return f"{away} ({station.credit})" if station.credit else away


def _far_station(computation: Computation) -> list[str]:
    station = computation.station
    is_far = station and km_away(station, (computation.lat, computation.lon)) * 1000 > FAR_M
    return [_("The weather station is over 10 km away. The wind here may well have been different.")] if is_far else []


def about_run(run: Run) -> dict[str, Any]:
    counts, cautions = run.counts, _far_station(run)
    facts = [
        (_("Facility"), run.facility.current.name),
        (_("Item"), run.get_item_display()),
        (_("Weather to use"), weather_in_words(run)),
        (_("Weather station"), station_in_words(run)),
    ]
    if run.is_period:
        told = _("%(hours)s in all: %(with_wind)s with wind, %(calm)s calm, %(missing)s missing")
        facts += [(_("Hours of weather"), told % counts), (_("Stability of the air"), _stability_basis(counts))]
        if counts["spread"]:
            facts.append((_("Wind directions"), _("Given as 16 points, and spread evenly within each.")))
        if counts["missing"] > MUCH_MISSING * counts["hours"]:
            cautions.append(_("%(missing)s of the %(hours)s hours have no weather. The map is of the others.") % counts)
    else:
        from_deg, speed, stability, _hour = run.data.hours[0]
        facts += [(_("Wind"), wind_in_words(Wind(from_deg, speed)))] if run.station else []
        facts.append((_("Stability of the air"), f"{stability} {_stability_basis(counts)}".strip()))
    grid = _("%(side)s × %(side)s, every %(spacing)s m, at 1.5 m above flat ground")
    facts.append((_("Points worked out"), grid % {"side": run.side, "spacing": show(run.square.spacing_m, 3)}))
    facts.append((_("Averaging time"), _("30 seconds") if run.short_peaks else _("3 minutes")))
    before = {source.name: dict(_figures(source, run)) for source in run.base.sources.all()} if run.base else {}
    sources = [(source, _changed(_figures(source, run), before.pop(source.name, None))) for source in run.sources.all()]
    filled = [fact for fact in facts if fact[1]]
    return {"run": run, "facts": filled, "cautions": cautions, "sources": sources, "removed_sources": list(before)}


def _stability_basis(counts: dict[str, int]) -> str:
    bases = {
        "radiation": _("from measured radiation: %(count)s h"),
        "sunshine": _("estimated from sunshine: %(count)s h"),
        "elevation": _("estimated from the sun's height alone: %(count)s h"),
        "night": _("night, from the wind alone: %(count)s h"),
    }
    return " / ".join(told % {"count": counts[basis]} for basis, told in bases.items() if counts.get(basis))


def _figures(source: RunSource, run: Run) -> list[tuple[str, str]]:
    def field(name: str) -> tuple[str, str]:
        value, model_field = getattr(source, name), RunSource._meta.get_field(name)
        return str(getattr(model_field, "verbose_name", name)), show(value) if value else ""

    days = " ".join(str(WEEKDAYS_ABBR[day]) for day in sorted(source.weekdays))
    hours = f"{days} {source.from_hour}:00–{source.to_hour}:00" if source.hours_of_week else _("All the time")
    names = ("removal_pct", "height_m", "diameter_m", "velocity_m_s", "temperature_c", "building_height_m", "width_m")
    return [
        (_("Emission rate"), f"{show(source.rate, 4)} {run.rate_unit}"),
        *map(field, (*names, "east_m", "north_m")),
        (_("Capped or pointing sideways"), _("Yes") if source.capped else ""),
        (_("When it runs"), hours),
    ]


def _changed(figures: list[tuple[str, str]], before: dict[str, str] | None) -> list[tuple[str, str, str]]:
    """Each figure that says something, with what it was where a what-if changed it."""
    was = before or dict(figures)
    return [
        (label, value or "—", "" if was[label] == value else was[label] or "—")
        for label, value in figures
        if value or was[label]
    ]


def about_search(search: Search) -> dict[str, Any]:
    counts = search.counts
    labels = {
        "used": _("Reports used"),
        "episodes": _("Days on which they fell"),
        "calm": _("Left out: calm"),
        "no_weather": _("Left out: no weather"),
        "no_comparison": _("Left out: no days to compare"),
        "no_time": _("Left out: time not known"),
        "no_place": _("Left out: no pin"),
        "diary": _("Reports from smell diaries"),
        "unplaced_facilities": _("Facilities with no pin, not ranked"),
    }
    facts = [(label, counts[name]) for name, label in labels.items() if counts.get(name)]
    facts += [
        (_("Weather station"), station_in_words(search)),
        (_("Look this far from the complaints (m)"), search.radius_m),
    ]
    return {"search": search, "facts": facts, "cautions": _far_station(search)}
