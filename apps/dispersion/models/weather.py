from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.dispersion import reader
from apps.dispersion.models.files import DataFile, Instrument
from apps.facilities.models.parts import between


class Station(Instrument):
    anemometer_height_m = models.FloatField(
        _("Height of the anemometer (m)"),
        default=10,
        validators=between(1, 300),
        help_text=_("Above the ground. JMA's list of stations gives it."),
    )
    credit = models.CharField(
        _("Who publishes the data"), max_length=200, blank=True, help_text=_("Named on every map that uses it.")
    )

    class Meta(Instrument.Meta):
        verbose_name = _("Weather station")

    def get_absolute_url(self) -> str:
        return reverse("dispersion:station", args=[self.pk])


class WeatherFile(DataFile):
    FIELDS = reader.FIELDS

    instrument = models.ForeignKey(Station, models.PROTECT, related_name="files", editable=False)

    class Meta(DataFile.Meta):
        verbose_name = _("Weather file")

    def get_absolute_url(self) -> str:
        return reverse("dispersion:weather_file", args=[self.pk])


class WeatherDay(models.Model):
    """One file's hours of one day. Files may overlap: the newest that knows an hour is believed."""

    station = models.ForeignKey(Station, models.PROTECT, related_name="days")
    file = models.ForeignKey(WeatherFile, models.PROTECT, related_name="days")
    day = models.DateField()
    # For 01:00 to 24:00, a `Wind` or null.
    winds = models.JSONField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["station", "day", "file"], name="one_day_of_a_weather_file")]

    def __str__(self) -> str:
        return str(self.day)


class WeatherExtras(models.Model):
    """One file's other columns on one day. They lie apart from the winds, as an hour with no wind may have them too."""

    file = models.ForeignKey(WeatherFile, models.PROTECT, related_name="extras", db_index=False)
    day = models.DateField()
    # For 01:00 to 24:00, the cells under the file's `extra_headings`.
    packed = models.BinaryField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["file", "day"], name="one_day_of_a_files_extras")]

    def __str__(self) -> str:
        return str(self.day)
