from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.areas.models.zone import Outlined, digest
from apps.areas.wording import in_full, summary_of
from apps.core.models import Searchable, Tracked
from odorcalc import Standards
from odorcalc.text import Text


class LocalRule(Outlined, Searchable, Tracked):
    """A local ordinance's own limits or guideline values (Act 23). They ground guidance only.

    They have their own days and land, as an ordinance may reach where no notice does. With no geometry they cover
    the whole municipality.
    """

    class Kind(models.TextChoices):
        LIMIT = "limit", _("An ordinance's limits")
        GUIDELINE = "guideline", _("Guideline values")

    name = models.CharField(_("Name of the ordinance or guideline"), max_length=200)
    kind = models.CharField(_("Kind of values"), max_length=10, choices=Kind, default=Kind.LIMIT)
    standards_data = models.JSONField(_("Standards"))
    first_day = models.DateField(_("In force from"))
    last_day = models.DateField(_("Last day in force"), null=True, blank=True)
    land_name = models.CharField(_("Where it applies"), max_length=300, blank=True)

    class Meta:
        ordering = ["-first_day", "-pk"]
        verbose_name = _("Local rule")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("areas:local_rule", args=[self.pk])

    def clean(self) -> None:
        if self.first_day and self.last_day and self.last_day < self.first_day:
            raise ValidationError({"last_day": _("The last day cannot be before the first day.")})

    def searched_texts(self) -> list[str]:
        return [self.name, self.land_name]

    def holds_on(self, day: date) -> bool:
        return self.first_day <= day <= (self.last_day or date.max)

    @property
    def standards(self) -> Standards:
        """Always marked as local, so that no verdict under them can ground a recommendation."""
        return Standards.parse(self.standards_data | {"local_ordinance": self.name})

    @staticmethod
    def describe_standards_data(stored: dict[str, Any]) -> Text:
        return in_full(Standards.parse(stored | {"local_ordinance": "local"}))

    @property
    def summary(self) -> Text:
        return summary_of(self.standards)

    @property
    def version(self) -> str:
        return digest([self.pk, self.name, self.kind, self.standards_data])
