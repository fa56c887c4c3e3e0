from collections.abc import Iterable
from datetime import date
from typing import Any

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.cases.models import Case
from apps.core.models import Attachment, Located, Searchable, Tracked
from apps.core.text import display
from apps.facilities.models import Drain, Facility, Outlet
from apps.facilities.models.parts import between
from apps.measurements.models.base import ExactField
from apps.measurements.wording import choices_of, kind_choices
from odorcalc.text import text

COMPASS = {
    point: text(point.translate(str.maketrans("NESW", "北東南西")), point)
    for point in ("N", "NNE", "NE", "ENE", "E", "ESE", "SE", "SSE", "S", "SSW", "SW", "WSW", "W", "WNW", "NW", "NNW")
}


def wind_choices() -> list[Any]:
    return choices_of(COMPASS | {"calm": text("静穏", "calm")})


class Sample(Tracked, Searchable, Located):
    """Air or water taken at one place and time. Editing it gives the verdicts that depend on it new versions."""

    class Weather(models.TextChoices):
        FINE = "fine", pgettext_lazy("weather", "Fine")
        CLOUDY = "cloudy", pgettext_lazy("weather", "Cloudy")
        RAIN = "rain", pgettext_lazy("weather", "Rain")
        SNOW = "snow", pgettext_lazy("weather", "Snow")
        FOG = "fog", pgettext_lazy("weather", "Fog")

    facility = models.ForeignKey(Facility, models.PROTECT, related_name="samples", verbose_name=_("Facility"))
    case = models.ForeignKey(
        Case, models.PROTECT, null=True, blank=True, related_name="samples", verbose_name=_("Case")
    )
    kind = models.CharField(_("Kind of sample"), max_length=10, choices=kind_choices)
    point_name = models.CharField(_("Sampling point"), max_length=200, blank=True)
    sampled_at = models.DateTimeField(_("Sampled at"))
    has_time = models.BooleanField(_("The time of day is known"), default=True)

    outlet = models.ForeignKey(
        Outlet, models.PROTECT, null=True, blank=True, related_name="samples", verbose_name=_("Outlet")
    )
    # Fields of odorcalc's Outlet as they were found on the day. They override the register's.
    outlet_conditions = models.JSONField(_("The outlet's gas on the day"), default=dict, blank=True)
    drain = models.ForeignKey(
        Drain, models.PROTECT, null=True, blank=True, related_name="samples", verbose_name=_("Drain")
    )
    effluent_flow_m3_s = ExactField(_("Effluent flow on the day (m³/s)"), null=True, blank=True)

    taken_by = models.CharField(_("Taken by"), max_length=200, blank=True)
    witness = models.CharField(_("Witness for the operator"), max_length=200, blank=True)
    duration_s = models.FloatField(_("Sampling time (seconds)"), null=True, blank=True, validators=between(1, 86_400))
    operating_state = models.CharField(_("What the facility was doing"), max_length=300, blank=True)
    weather = models.CharField(_("Weather"), max_length=10, choices=Weather, blank=True)
    air_temperature_c = models.FloatField(_("Air temperature (°C)"), null=True, blank=True, validators=between(-45, 50))
    humidity_pct = models.FloatField(_("Humidity (%)"), null=True, blank=True, validators=between(0, 100))
    wind_from = models.CharField(_("Wind from"), max_length=4, choices=wind_choices, blank=True)
    wind_speed_m_s = models.FloatField(_("Wind speed (m/s)"), null=True, blank=True, validators=between(0, 75))
    notes = models.TextField(_("Notes"), max_length=4000, blank=True)

    source_file = models.ForeignKey(
        Attachment, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("Original file")
    )
    checked_at = models.DateTimeField(
        null=True, blank=True, editable=False, help_text="When its verdicts were last compared with their inputs."
    )

    class Meta:
        ordering = ["-sampled_at", "-pk"]
        verbose_name = _("Sample")
        indexes = [models.Index(fields=["organisation", "sampled_at"])]

    def __str__(self) -> str:
        return f"{self.where} {self.when}"

    def get_absolute_url(self) -> str:
        return reverse("measurements:sample", args=[self.pk])

    def searched_texts(self) -> Iterable[object]:
        return self.point_name, self.taken_by, self.notes

    @property
    def sampled_on(self) -> date:
        return timezone.localdate(self.sampled_at)

    @property
    def outlet_then(self) -> Outlet | None:
        """As it was on the day, where it has been rebuilt."""
        return self.outlet.as_on(self.sampled_on) if self.outlet else None

    @property
    def drain_then(self) -> Drain | None:
        return self.drain.as_on(self.sampled_on) if self.drain else None

    @property
    def moment(self) -> date:
        """The time of sampling, or only its day where no more is known."""
        return self.sampled_at if self.has_time else self.sampled_on

    @property
    def when(self) -> str:
        return display(self.moment)

    @property
    def where(self) -> str:
        kind = self.get_kind_display()
        return _("%(kind)s (%(point)s)") % {"kind": kind, "point": self.point_name} if self.point_name else kind


class Handover(Tracked):
    """From this moment, this person held the sample."""

    sample = models.ForeignKey(Sample, models.PROTECT, related_name="handovers", editable=False)
    received_at = models.DateTimeField(pgettext_lazy("a sample", "Received at"))
    holder = models.CharField(pgettext_lazy("a sample", "Received by"), max_length=200)
    storage = models.CharField(_("How it was kept"), max_length=300, blank=True)
    is_struck_out = models.BooleanField(_("Struck out"), default=False)

    class Meta:
        ordering = ["received_at", "pk"]
        verbose_name = _("Handover")

    def __str__(self) -> str:
        return self.holder


class SampleFile(Tracked):
    """A photo of the sampling, or a paper such as the laboratory's certificate."""

    sample = models.ForeignKey(Sample, models.PROTECT, related_name="files", editable=False)
    attachment = models.ForeignKey(Attachment, models.PROTECT, related_name="+", editable=False)
    caption = models.CharField(_("What it shows"), max_length=200, blank=True)
    is_struck_out = models.BooleanField(_("Struck out"), default=False)

    class Meta:
        ordering = ["pk"]
        verbose_name = _("Photo or paper")

    def __str__(self) -> str:
        return self.caption or self.attachment.name

    def get_absolute_url(self) -> str:
        return reverse("measurements:file", args=[self.pk])
