from collections.abc import Sequence
from typing import Any

import numpy as np
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from apps.cases import services as cases
from apps.core import jobs
from apps.core.models import User
from apps.core.roles import Permission
from apps.core.text import both
from apps.dispersion.models import Run, RunData, RunSource
from apps.dispersion.run_weather import HOUR_FIELDS, NOSE_HEIGHT_M, weather_for
from apps.dispersion.services import progress
from apps.facilities.models import Facility
from odorcalc import SUBSTANCES
from odorcalc.dispersion.plume import MOST_SOURCES, PlumeInput, check_size, plume
from odorcalc.dispersion.sources import Source

TASK = "apps.dispersion.tasks.compute_run"
USUAL_INDEX, HIGHEST_INDEX = 10, 99
GRIDS = ("mean", "max", "share_over", "percentile")
WEATHER_FIELDS: dict[str, tuple[str, ...]] = {
    Run.Span.PERIOD: ("first_day", "last_day"),
    Run.Span.HOUR: ("at",),
    Run.Span.SUPPOSED: ("from_deg", "speed_m_s"),
}
SETTINGS = (
    "item", "station", "span", "first_day", "last_day", "at", "from_deg", "speed_m_s", "sky",
    "reach_m", "side", "threshold", "percentile", "short_peaks",
)  # fmt: skip


@transaction.atomic
def start_run(facility: Facility, sources: Sequence[RunSource], *, by: User, **settings: Any) -> Run:
    """The weather is copied in now, so that a later import changes no map."""
    by.require(Permission.HANDLE_CASES)
    facility = facility.current
    if not facility.point:
        raise ValidationError({"facility": _("This facility has no place on the map. Give it one first.")})
    lat, lon = facility.point
    run = Run(organisation=by.organisation, facility=facility, lat=lat, lon=lon, **settings)
    for span, names in WEATHER_FIELDS.items():
        for name in names if span != run.span else ():
            setattr(run, name, None)
    run.name = run.name or facility.name
    run.threshold = run.threshold or (USUAL_INDEX if run.is_odor else float(SUBSTANCES[run.item].presets_ppm[0]))
    run.full_clean(exclude=["started_by"])
    if run.is_odor and run.threshold > HIGHEST_INDEX:
        raise ValidationError({"threshold": _("Give an odor index of at most 99, not an odor concentration.")})
    weather = weather_for(run)
    run.station, run.counts = weather.station, weather.counts
    return _start(run, sources, RunData(hours=weather.hours, anemometer_height_m=weather.anemometer_height_m), by)


@transaction.atomic
def start_what_if(base: Run, sources: Sequence[RunSource], *, by: User, name: str) -> Run:
    """Only the sources differ."""
    by.require(Permission.HANDLE_CASES)
    same = ("organisation", "facility", "case", "lat", "lon", "counts", *SETTINGS)
    run = Run(base=base, name=name, **{field: getattr(base, field) for field in same})
    return _start(run, sources, RunData(hours=base.data.hours, anemometer_height_m=base.data.anemometer_height_m), by)


def _start(run: Run, sources: Sequence[RunSource], data: RunData, by: User) -> Run:
    if not 1 <= len(sources) <= MOST_SOURCES:
        raise ValidationError(_("Give from 1 to 50 sources, each with its emission rate."))
    for source in sources:
        source.full_clean(exclude=["run"])
    points = sum(Source.parse(source.for_plume(run.item)).parts_a_side ** 2 for source in sources)
    check_size(len(data.hours), run.side**2, points)
    run.started_by = by
    run.save()
    data.run = run
    data.save()
    for source in sources:
        source.pk, source.run = None, run
        source.save()
    run.job = jobs.start(TASK, run, by=by)
    run.save(update_fields=["job"])
    return run


def plume_input(run: Run) -> dict[str, Any]:
    """As `odorcase calc plume` takes it. In a wind that was chosen, every source runs."""
    always = {"hours_of_week": None} if run.span == Run.Span.SUPPOSED else {}
    given = {
        "sources": [source.for_plume(run.item) | always for source in run.sources.all()],
        "hours": [dict(zip(HOUR_FIELDS, hour, strict=True)) for hour in run.data.hours],
        "receptors": np.insert(run.square.spots().round(2), 2, NOSE_HEIGHT_M, axis=1).tolist(),
        "anemometer_height_m": run.data.anemometer_height_m,
        "short_peaks": run.short_peaks,
    }
    if run.is_period and run.threshold:
        given |= {"threshold": 10 ** (run.threshold / 10) if run.is_odor else run.threshold}
        given |= {"percentile": run.percentile}
    return given


def compute(run: Run) -> None:
    with progress.reporting(run) as report:
        report(0)
        found: Any = plume(PlumeInput.parse(plume_input(run)), report)
        grids = {name: [float(f"{value:.4g}") for value in found[name]] for name in GRIDS if name in found}
        with transaction.atomic():
            progress.finish(run, trace=found["trace"], counts=run.counts | {"weak": found["hours"]["weak"]})
            RunData.objects.filter(run=run).update(grids=grids)
            if run.case:
                summary = both(_("Drew the odor map “%(name)s”"), name=run.name)
                cases.write(run.case.current, summary, by=run.started_by, url=run.get_absolute_url())
