from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.core.models import Owned, User
from apps.dispersion import sensor_reader
from apps.dispersion.models.files import DataFile, Instrument
from apps.dispersion.sensor_reader import LARGEST_VALUE
from apps.facilities.models import Facility
from apps.facilities.models.parts import between


class Sensor(Instrument):
    """Its readings are never a statutory measurement, and no verdict reads them."""

    facility = models.ForeignKey(
        Facility, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("Facility that it watches")
    )
    unit = models.CharField(
        _("Unit"), max_length=20, blank=True, help_text=_("Such as ppm. Leave it empty for a sensor's own scale.")
    )
    alert_level = models.FloatField(
        _("Alert at or above"),
        null=True,
        blank=True,
        validators=between(-LARGEST_VALUE, LARGEST_VALUE),
        help_text=_("Leave it empty for no alerts."),
    )
    sustained_minutes = models.PositiveSmallIntegerField(
        _("For at least (minutes)"), default=30, validators=between(1, 1440)
    )
    officer = models.ForeignKey(
        User,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name=_("Who is alerted"),
        help_text=_("If nobody is chosen, the officer of the facility's open case is, or else every officer."),
    )

    class Meta(Instrument.Meta):
        verbose_name = _("Sensor")

    def get_absolute_url(self) -> str:
        return reverse("dispersion:sensor", args=[self.pk])


class SensorToken(Owned):
    """It can send one sensor's readings, and do nothing else."""

    sensor = models.OneToOneField(Sensor, models.PROTECT, related_name="token")
    sha256 = models.CharField(max_length=64, unique=True)

    def __str__(self) -> str:
        return f"token of sensor {self.sensor_id}"


class SensorFile(DataFile):
    FIELDS = sensor_reader.FIELDS

    instrument = models.ForeignKey(Sensor, models.PROTECT, related_name="files", editable=False)

    class Meta(DataFile.Meta):
        verbose_name = _("Sensor file")

    def get_absolute_url(self) -> str:
        return reverse("dispersion:sensor_file", args=[self.pk])


class Reading(models.Model):
    sensor = models.ForeignKey(Sensor, models.PROTECT, related_name="readings", db_index=False)
    at = models.DateTimeField()
    value = models.FloatField()
    file = models.ForeignKey(SensorFile, models.PROTECT, null=True, blank=True, related_name="readings")
    # Under its file's `extra_headings`.
    extra_cells = models.JSONField(default=list, blank=True)

    class Meta:
        ordering = ["at"]
        constraints = [models.UniqueConstraint(fields=["sensor", "at"], name="one_reading_at_a_time")]

    def __str__(self) -> str:
        return f"{self.at} {self.value}"


class Alert(Owned):
    """One spell of high readings. It grows as more arrive, and is told once."""

    sensor = models.ForeignKey(Sensor, models.PROTECT, related_name="alerts")
    first_at = models.DateTimeField()
    last_at = models.DateTimeField()
    level = models.FloatField()
    peak = models.FloatField()
    is_told = models.BooleanField(default=False, help_text="False where it was long over when its readings came.")
    seen_at = models.DateTimeField(null=True, blank=True)
    seen_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")

    class Meta:
        ordering = ["-first_at", "-pk"]
        verbose_name = _("Sensor alert")

    def __str__(self) -> str:
        return f"{self.sensor} {self.first_at}"
