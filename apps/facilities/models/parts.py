"""What stands on a site."""

from datetime import date
from decimal import Decimal
from typing import Any, Self, TypeVar

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse
from django.utils.functional import lazy
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.core.models import Attachment, Located
from apps.core.text import local
from apps.facilities.models.dated import Dated
from apps.facilities.models.facility import Facility
from odorcalc.emissions.deodorizing import METHODS
from odorcalc.emissions.manual.devices import GAS_DEVICES, WATER_DEVICES

AnyPart = TypeVar("AnyPart", bound="Part")


def between(least: float | Decimal, most: float | Decimal) -> list[Any]:
    return [MinValueValidator(least), MaxValueValidator(most)]


class Part(Dated):
    """Editing one corrects the past. A real alteration ends it and starts another, so old verdicts stand."""

    facility = models.ForeignKey(Facility, models.PROTECT, related_name="%(class)ss", verbose_name=_("Facility"))
    name = models.CharField(_("Name"), max_length=100)
    started_on = models.DateField(_("In use from"), null=True, blank=True)
    ended_on = models.DateField(_("Last day in use"), null=True, blank=True)
    replaces = models.OneToOneField(
        "self", models.SET_NULL, null=True, blank=True, editable=False, related_name="replaced_by"
    )

    class Meta:
        abstract = True
        ordering = ["name", "pk"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("facilities:site", args=[self.facility_id])

    def as_on(self, day: date) -> Self:
        """Itself as it was on that day, before or after an alteration, which may have been recorded late."""
        part: Any = self
        while day < part.first_day and part.replaces:
            part = part.replaces
        while day > part.last_day and (later := getattr(part, "replaced_by", None)):
            part = later
        return part


class Building(Part):
    height_m = models.FloatField(_("Height (m)"), validators=between(0.1, 700))
    footprint = models.JSONField(_("Footprint"), null=True, blank=True)

    class Meta(Part.Meta):
        verbose_name = _("Building")


class Outlet(Part, Located):
    height_m = models.FloatField(_("Height above the ground (m)"), validators=between(0.1, 500))
    diameter_m = models.FloatField(_("Diameter (m)"), null=True, blank=True, validators=between(0.01, 50))
    area_m2 = models.FloatField(_("Cross-section (m²)"), null=True, blank=True, validators=between(0.0001, 2000))
    capped = models.BooleanField(_("Capped or pointing sideways"), default=False)
    velocity_m_s = models.FloatField(_("Gas velocity (m/s)"), null=True, blank=True, validators=between(0.01, 340))
    temperature_c = models.FloatField(_("Gas temperature (°C)"), null=True, blank=True, validators=between(-50, 1700))
    flow_m3n_h = models.FloatField(
        _("Wet gas flow (m³N/h)"), null=True, blank=True, validators=between(0.1, 30_000_000)
    )
    dry_flow_m3n_h = models.FloatField(
        _("Dry gas flow (m³N/h)"), null=True, blank=True, validators=between(0.1, 30_000_000)
    )

    # The officer's corrections. Left empty, each is worked out from the map.
    building_height_m = models.FloatField(
        _("Height of the largest surrounding building (m)"), null=True, blank=True, validators=between(0, 700)
    )
    outlet_to_boundary_m = models.FloatField(
        _("From the outlet to the site boundary (m)"), null=True, blank=True, validators=between(0, 20_000)
    )
    building_to_boundary_m = models.FloatField(
        _("From that building to the site boundary (m)"), null=True, blank=True, validators=between(0, 20_000)
    )

    f_max = models.FloatField(
        _("Fmax from the simulator (s/m³N)"), null=True, blank=True, validators=between(1e-12, 1000)
    )
    f_max_printout = models.ForeignKey(
        Attachment, models.PROTECT, null=True, blank=True, related_name="+", verbose_name=_("Simulator's printout")
    )
    # The outlet's data when Fmax was entered. Once they differ, the simulator's value no longer holds.
    f_max_basis = models.JSONField(null=True, blank=True, editable=False)

    class Meta(Part.Meta):
        verbose_name = _("Outlet")

    def get_absolute_url(self) -> str:
        return reverse("facilities:outlet", args=[self.pk])

    def clean(self) -> None:
        super().clean()
        if self.diameter_m and self.area_m2:
            raise ValidationError({"area_m2": _("Give the diameter or the cross-section, not both.")})
        if self.flow_m3n_h and (self.dry_flow_m3n_h or 0) > self.flow_m3n_h:
            raise ValidationError({"dry_flow_m3n_h": _("The dry flow cannot be more than the wet flow. Check both.")})


class Drain(Part, Located):
    flow_m3_s = models.DecimalField(
        _("Effluent flow (m³/s)"),
        max_digits=14,
        decimal_places=10,
        null=True,
        blank=True,
        validators=between(Decimal("0.0000000001"), Decimal(1000)),
    )
    discharges_to = models.CharField(_("Discharges into"), max_length=200, blank=True)

    class Meta(Part.Meta):
        verbose_name = _("Drain")


def equipment_choices() -> list[tuple[StrOrPromise, list[tuple[str, StrOrPromise]]]]:
    named = lazy(local, str)
    deodorizing = {method.key: method.name for method in METHODS}
    dust = {row.key: row.label for row in GAS_DEVICES.rows if row.key in ("cyclone", "bag-filter", "precipitator")}
    return [
        (_("Exhaust gas"), [(key, named(name)) for key, name in (deodorizing | dust).items()]),
        (_("Effluent"), [(row.key, named(row.label)) for row in WATER_DEVICES.rows]),
        (_("Other"), [("other", _("Other"))]),
    ]


class Equipment(Part, Located):
    kind = models.CharField(_("Kind of treatment"), max_length=30, choices=equipment_choices)
    outlet = models.ForeignKey(
        Outlet, models.PROTECT, null=True, blank=True, related_name="equipment", verbose_name=_("Outlet")
    )
    drain = models.ForeignKey(
        Drain, models.PROTECT, null=True, blank=True, related_name="equipment", verbose_name=_("Drain")
    )
    removal_pct = models.FloatField(_("Removal (%)"), null=True, blank=True, validators=between(0, 100))
    note = models.CharField(_("Note"), max_length=300, blank=True)

    class Meta(Part.Meta):
        verbose_name = _("Treatment equipment")
