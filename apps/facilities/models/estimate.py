from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.core.models import Tracked
from apps.facilities.models.facility import Facility
from apps.facilities.models.parts import Outlet, between
from odorcalc import SUBSTANCES
from odorcalc.emissions.manual.table import Row
from odorcalc.emissions.processes import PROCESSES
from odorcalc.emissions.processes.base import Process
from odorcalc.text import Text

HOURS_IN_A_LEAP_YEAR = 8784


class Estimate(Tracked):
    """A year's release of one substance from one process. It keeps its input and its result as odorcalc gave them."""

    facility = models.ForeignKey(Facility, models.PROTECT, related_name="estimates", verbose_name=_("Facility"))
    name = models.CharField(_("Name of the process or material"), max_length=200)
    fiscal_year = models.PositiveSmallIntegerField(_("Fiscal year"), validators=between(1970, 2200))
    outlet = models.ForeignKey(
        Outlet, models.PROTECT, null=True, blank=True, related_name="estimates", verbose_name=_("Outlet")
    )
    operating_hours = models.FloatField(
        _("Operating hours in the year"), null=True, blank=True, validators=between(1, HOURS_IN_A_LEAP_YEAR)
    )
    basis = models.TextField(_("Where the figures came from"), max_length=2000, blank=True)
    activity = models.JSONField(_("What was handled"))
    substance = models.CharField(max_length=40, blank=True, editable=False)
    result = models.JSONField(editable=False)

    class Meta:
        ordering = ["-fiscal_year", "name", "pk"]
        verbose_name = _("Emission estimate")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("facilities:estimate", args=[self.pk])

    @property
    def process(self) -> Process:
        return PROCESSES[self.activity["process"]]

    @property
    def row(self) -> Row:
        return next(row for row in self.process.rows if row.key == self.activity["row"])

    @property
    def substance_name(self) -> Text | None:
        return SUBSTANCES[self.substance].name if self.substance else None
