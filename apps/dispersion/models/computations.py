"""What a worker works out: a map of where an odor goes, and a search for where one came from."""

from collections.abc import Iterable
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse
from django.utils.dates import WEEKDAYS_ABBR
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.cases.models import Case
from apps.complaints.models import Complaint
from apps.core.models import Job, Owned, Searchable, User
from apps.dispersion.models.weather import Station
from apps.dispersion.plane import Plane, Square
from apps.facilities.models import Facility
from apps.facilities.models.parts import between
from apps.facilities.selectors import ZERO_CELSIUS_K
from apps.measurements.wording import item_choices
from odorcalc import ODOR_INDEX

MOST_POINTS_A_SIDE = 201


class Computation(Owned, Searchable):
    class State(models.TextChoices):
        WORKING = "working", pgettext_lazy("computation", "Being worked out")
        DONE = "done", pgettext_lazy("computation", "Ready")
        CANCELLED = "cancelled", pgettext_lazy("computation", "Cancelled")
        FAILED = "failed", pgettext_lazy("computation", "Failed")

    name = models.CharField(
        _("Name"), max_length=200, blank=True, help_text=_("For the list. Never put a complainant's name here.")
    )
    case = models.ForeignKey(Case, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("Case"))
    station = models.ForeignKey(
        Station, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("Weather station")
    )
    started_by = models.ForeignKey(User, models.PROTECT, related_name="+", editable=False)
    job = models.ForeignKey(Job, models.SET_NULL, null=True, blank=True, related_name="+", editable=False)
    progress_pct = models.PositiveSmallIntegerField(default=0, editable=False)
    cancelled_at = models.DateTimeField(null=True, blank=True, editable=False)
    finished_at = models.DateTimeField(null=True, blank=True, editable=False)
    # The middle of its map.
    lat = models.FloatField(editable=False)
    lon = models.FloatField(editable=False)
    counts = models.JSONField(default=dict, blank=True, editable=False)
    trace = models.JSONField(null=True, blank=True, editable=False)

    class Meta:
        abstract = True
        ordering = ["-pk"]

    def __str__(self) -> str:
        # A case's title is not copied, as an erasure may change it.
        return self.name or str(self.case)

    def searched_texts(self) -> Iterable[object]:
        return self.name, self.case and self.case.number

    @property
    def plane(self) -> Plane:
        return Plane(self.lat, self.lon)

    @property
    def state(self) -> "Computation.State":
        if self.finished_at or self.cancelled_at:
            return self.State.DONE if self.finished_at else self.State.CANCELLED
        return self.State.FAILED if self.job and self.job.state == Job.State.FAILED else self.State.WORKING

    @property
    def tone(self) -> str:
        return {"working": "info", "done": "good", "failed": "bad"}.get(self.state, "plain")


class Run(Computation):
    """Its inputs never change. A what-if is another run, in the same weather."""

    class Span(models.TextChoices):
        PERIOD = "period", _("Every hour of a period")
        HOUR = "hour", _("One recorded hour")
        SUPPOSED = "supposed", _("A wind that you choose")

    class Sky(models.TextChoices):
        SUNNY = "sunny", _("A sunny day")
        DULL = "dull", _("A cloudy day")
        NIGHT = "night", _("Night")

    facility = models.ForeignKey(Facility, models.PROTECT, related_name="+", verbose_name=_("Facility"))
    base = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="what_ifs", editable=False)
    item = models.CharField(_("Item"), max_length=30, choices=item_choices, default=ODOR_INDEX)

    span = models.CharField(_("Weather to use"), max_length=10, choices=Span, default=Span.PERIOD)
    first_day = models.DateField(_("First day"), null=True, blank=True)
    last_day = models.DateField(_("Last day"), null=True, blank=True)
    at = models.DateTimeField(_("Date and time"), null=True, blank=True)
    from_deg = models.FloatField(_("Wind from"), null=True, blank=True, validators=between(0, 360))
    speed_m_s = models.FloatField(_("Wind speed (m/s)"), null=True, blank=True, validators=between(0, 50))
    sky = models.CharField(_("Sky"), max_length=10, choices=Sky, default=Sky.DULL)

    reach_m = models.PositiveIntegerField(
        _("From the middle to the map's edge (m)"), default=1000, validators=between(50, 20_000)
    )
    side = models.PositiveIntegerField(
        _("Points along each side"),
        default=101,
        validators=between(11, MOST_POINTS_A_SIDE),
        help_text=_("At most 201. More points draw finer contours, and take longer."),
    )
    threshold = models.FloatField(
        _("Count the hours over"),
        null=True,
        blank=True,
        validators=between(0.000001, 1000),
        help_text=_("An odor index, or ppm. Left empty: index 10, or the substance at odor intensity 2.5."),
    )
    percentile = models.FloatField(
        _("Percentile"),
        default=98,
        validators=between(1, 100),
        help_text=_("98 gives the level that is passed in 2% of the hours."),
    )
    short_peaks = models.BooleanField(
        _("Peaks of 30 seconds"), default=False, help_text=_("Otherwise values are means of 3 minutes.")
    )

    class Meta(Computation.Meta):
        verbose_name = _("Odor map")

    def get_absolute_url(self) -> str:
        return reverse("dispersion:run", args=[self.pk])

    def searched_texts(self) -> Iterable[object]:
        return *super().searched_texts(), self.facility

    @property
    def square(self) -> Square:
        return Square(self.reach_m, self.side)

    @property
    def is_odor(self) -> bool:
        return self.item == ODOR_INDEX

    @property
    def is_period(self) -> bool:
        return self.span == self.Span.PERIOD

    @property
    def rate_unit(self) -> str:
        return "m³N/min" if self.is_odor else "m³N/h"


class RunData(models.Model):
    """A run's bulk, apart so that lists stay light."""

    run = models.OneToOneField(Run, models.CASCADE, related_name="data")
    # Each is a direction, a speed, a stability class and an hour of the week.
    hours = models.JSONField()
    anemometer_height_m = models.FloatField()
    # The mean, max, share_over and percentile at each of the square's points.
    grids = models.JSONField(default=dict)

    def __str__(self) -> str:
        return f"data of run {self.run_id}"


def every_day() -> list[int]:
    return list(WEEKDAYS_ABBR)


def validate_weekdays(days: object) -> None:
    if not isinstance(days, list) or not days or any(type(day) is not int or not 0 <= day <= 6 for day in days):
        raise ValidationError(_("Give at least one day of the week, from 0 for Monday to 6 for Sunday."))


class RunSource(models.Model):
    run = models.ForeignKey(Run, models.CASCADE, related_name="sources", editable=False)
    name = models.CharField(_("Name"), max_length=100)
    rate = models.FloatField(_("Emission rate"), validators=between(0, 1e12))
    # A `Text`: the measurement or the estimate that the rate is from. Null where it was typed in.
    basis = models.JSONField(null=True, blank=True, editable=False)
    removal_pct = models.FloatField(_("Removed by added treatment (%)"), default=0, validators=between(0, 100))
    height_m = models.FloatField(_("Height above the ground (m)"), validators=between(0, 500))
    diameter_m = models.FloatField(_("Diameter (m)"), null=True, blank=True, validators=between(0.01, 50))
    velocity_m_s = models.FloatField(_("Gas velocity (m/s)"), null=True, blank=True, validators=between(0.01, 340))
    temperature_c = models.FloatField(_("Gas temperature (°C)"), null=True, blank=True, validators=between(-50, 1700))
    capped = models.BooleanField(_("Capped or pointing sideways"), default=False)
    building_height_m = models.FloatField(
        _("Height of the largest surrounding building (m)"), null=True, blank=True, validators=between(0, 700)
    )
    width_m = models.FloatField(
        _("Width, for a yard or a pond (m)"), null=True, blank=True, validators=between(1, 1000)
    )
    east_m = models.FloatField(_("East of the facility's pin (m)"), default=0, validators=between(-5000, 5000))
    north_m = models.FloatField(_("North of the facility's pin (m)"), default=0, validators=between(-5000, 5000))
    weekdays = models.JSONField(_("Days on which it runs"), default=every_day, validators=[validate_weekdays])
    from_hour = models.PositiveSmallIntegerField(_("Starts at (hour)"), default=0, validators=between(0, 23))
    to_hour = models.PositiveSmallIntegerField(_("Stops at (hour)"), default=24, validators=between(1, 24))

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name

    @property
    def hours_of_week(self) -> list[int] | None:
        """None where it never stops. A shift past midnight belongs to the day on which it starts."""
        length = (self.to_hour - self.from_hour) % 24 or 24
        hours = {(24 * day + self.from_hour + hour) % 168 for day in self.weekdays for hour in range(length)}
        return None if len(hours) == 168 else sorted(hours)

    def for_plume(self, item: str) -> dict[str, Any]:
        """Concentrations then come out as odor concentrations, or in ppm."""
        per_second = 1 / 60 if item == ODOR_INDEX else 1e6 / 3600
        names = ("east_m", "north_m", "height_m", "diameter_m", "velocity_m_s", "capped", "width_m", "hours_of_week")
        return {name: getattr(self, name) for name in names} | {
            "rate": self.rate * (1 - self.removal_pct / 100) * per_second,
            "temperature_k": None if self.temperature_c is None else self.temperature_c + ZERO_CELSIUS_K,
            "building_height_m": self.building_height_m or 0,
        }


class Search(Computation):
    """It names its complaints, and keeps no copy of their places."""

    complaints = models.ManyToManyField(Complaint, related_name="+", editable=False)
    radius_m = models.PositiveIntegerField(
        _("Look this far from the complaints (m)"), default=2000, validators=between(100, 30_000)
    )
    finding = models.CharField(max_length=20, blank=True, editable=False)
    ranking = models.JSONField(default=list, blank=True, editable=False)
    # Counts of hours for the two wind roses, and of complaints by smell.
    tallies = models.JSONField(default=dict, blank=True, editable=False)
    # The bands of the map of likely places. They narrow towards the complainants' homes, so they are as private.
    places = models.JSONField(null=True, blank=True, editable=False)

    class Meta(Computation.Meta):
        verbose_name = _("Search for likely sources")

    def get_absolute_url(self) -> str:
        return reverse("dispersion:search", args=[self.pk])

    @property
    def outcome(self) -> str:
        supported = " / ".join(entry["name"] for entry in self.ranking if entry["supported"])
        told = {"too-thin": _("Too little evidence"), "none-supported": _("No facility is supported")}
        return supported or str(told.get(self.finding, ""))
