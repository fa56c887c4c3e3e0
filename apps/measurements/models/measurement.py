from datetime import date
from typing import Self

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.core.models import OwnedQuerySet, User
from apps.measurements.measurers import Measurer, Qualification
from apps.measurements.models.base import Evidence, ExactField
from apps.measurements.models.sample import Sample
from apps.measurements.wording import amount, item_choices
from odorcalc import ODOR_INDEX
from odorcalc.text import Text


class MeasurementQuerySet(OwnedQuerySet["Measurement"]):
    def current(self) -> Self:
        return self.filter(state=Measurement.State.CURRENT)


class Measurement(Evidence):
    """One item's result for a sample. A correction is another row, which names the one that it replaces."""

    class State(models.TextChoices):
        CURRENT = "current", pgettext_lazy("measurement", "Current")
        CORRECTED = "corrected", pgettext_lazy("measurement", "Corrected")
        VOID = "void", pgettext_lazy("measurement", "Voided")

    class Calculation(models.TextChoices):
        AMBIENT = "ambient-odor-index", _("Triangle bag method")
        THRESHOLD = "threshold-odor-index", _("Triangle bag or flask method, by thresholds")
        GAS = "gas-concentration", _("Instrumental analysis of gas")
        WATER = "water-concentration", _("Headspace analysis of water")

    SET_LATER = frozenset({"state", "voided_at", "voided_by", "void_reason"})

    sample = models.ForeignKey(Sample, models.PROTECT, related_name="measurements", verbose_name=_("Sample"))
    item = models.CharField(_("Item"), max_length=30, choices=item_choices)
    value = ExactField(_("Measured value"))
    less_than = models.BooleanField(_("Less than this value"), default=False)
    unit = models.CharField(_("Unit"), max_length=10, blank=True)
    is_reported = models.BooleanField(default=True, help_text="False where the value was worked out from `raw`.")

    # The input and the result of one of odorcalc's calculations.
    calculation = models.CharField(_("Method"), max_length=30, choices=Calculation, blank=True)
    raw = models.JSONField(null=True, blank=True)
    worked = models.JSONField(null=True, blank=True)
    discrepancy = models.JSONField(null=True, blank=True, help_text="How the reported value differs from `worked`.")

    tested_on = models.DateField(_("Day of the test"), null=True, blank=True)
    panel = models.JSONField(default=list, blank=True)
    panel_size = models.PositiveSmallIntegerField(_("Number of panelists"), null=True, blank=True)
    blank_clear = models.BooleanField(_("The blank test showed no peak"), null=True, blank=True)
    within_calibration = models.BooleanField(_("Within the calibrated range"), null=True, blank=True)
    hours_to_analysis = models.FloatField(_("Hours from sampling to analysis"), null=True, blank=True)
    kept_dark_and_cold = models.BooleanField(_("Kept dark at 0–5 °C"), null=True, blank=True)
    ph = models.FloatField(_("pH after the test"), null=True, blank=True)

    measured_by = models.CharField(_("Measured by"), max_length=200)
    qualification = models.CharField(_("Qualified as"), max_length=30, choices=Qualification)
    qualification_number = models.CharField(_("Registration or licence number"), max_length=100, blank=True)
    judge = models.CharField(_("Odor judge's name"), max_length=100, blank=True)
    qualified_from = models.DateField(_("Registered or licensed from"), null=True, blank=True)
    qualified_until = models.DateField(_("Registered or licensed until"), null=True, blank=True)

    source_place = models.CharField(_("Place in the original file"), max_length=300, blank=True)
    recorded_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    version = models.PositiveSmallIntegerField(default=1)
    replaces = models.OneToOneField("self", models.PROTECT, null=True, blank=True, related_name="correction")
    correction_reason = models.TextField(_("Why it is corrected"), max_length=1000, blank=True)
    state = models.CharField(_("State"), max_length=10, choices=State, default=State.CURRENT)
    voided_at = models.DateTimeField(null=True, blank=True)
    voided_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    void_reason = models.TextField(_("Why it is void"), max_length=1000, blank=True)

    objects = MeasurementQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        ordering = ["pk"]
        verbose_name = _("Measurement")
        constraints = [
            models.UniqueConstraint(
                fields=["sample", "item"], condition=models.Q(state="current"), name="one_result_for_each_item"
            )
        ]

    def __str__(self) -> str:
        return f"{self.get_item_display()} {self.value_display}"

    def get_absolute_url(self) -> str:
        return reverse("measurements:measurement", args=[self.pk])

    @property
    def is_current(self) -> bool:
        return self.state == self.State.CURRENT

    @property
    def is_olfactory(self) -> bool:
        return self.item == ODOR_INDEX

    @property
    def latest(self) -> "Measurement":
        return self.correction.latest if self.state == self.State.CORRECTED else self

    @property
    def value_display(self) -> str:
        return amount(self.value, self.unit, less_than=self.less_than)

    @property
    def value_in_words(self) -> str:
        """An index has no unit to say what it is, so it is named."""
        return self.value_display if self.unit else str(self)

    @property
    def measurer(self) -> Measurer:
        return Measurer(
            self.measured_by,
            self.qualification,
            self.qualification_number,
            self.judge,
            self.qualified_from,
            self.qualified_until,
        )

    @property
    def days_of_work(self) -> tuple[date, date]:
        return self.sample.sampled_on, self.tested_on or self.sample.sampled_on

    @property
    def why_qualified(self) -> Text | None:
        return self.measurer.why_qualified(self.item, *self.days_of_work)

    @property
    def why_unqualified(self) -> Text | None:
        return self.measurer.why_unqualified(self.item, *self.days_of_work)
