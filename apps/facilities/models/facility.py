from collections.abc import Iterable
from typing import Self

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.core.models import Located, OwnedQuerySet, Searchable, Tracked
from apps.facilities.industries import industry_choices, jsic_choices
from apps.facilities.models.dated import Dated


class Operator(Tracked, Searchable):
    """The company or person to whom letters about a facility are addressed."""

    INDEXED_KEYS = ("search_text",)

    name = models.CharField(_("Operator's name"), max_length=200)
    representative = models.CharField(_("Representative"), max_length=200, blank=True)
    address = models.CharField(_("Operator's address"), max_length=300, blank=True)
    phone = models.CharField(_("Telephone"), max_length=40, blank=True)
    is_small = models.BooleanField(_("Small operator"), default=False)

    class Meta:
        ordering = ["name", "pk"]
        verbose_name = _("Operator")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("facilities:operator", args=[self.pk])

    def searched_texts(self) -> Iterable[object]:
        return self.name, self.representative, self.address, self.phone


class FacilityQuerySet(OwnedQuerySet["Facility"]):
    def unmerged(self) -> Self:
        return self.filter(merged_into=None)


class Facility(Tracked, Searchable, Located):
    INDEXED_KEYS = ("search_text",)

    name = models.CharField(_("Facility's name"), max_length=200)
    address = models.CharField(_("Facility's address"), max_length=300, blank=True)
    industry = models.CharField(_("Industry"), max_length=30, choices=industry_choices, blank=True)
    jsic = models.CharField(_("Standard industrial classification"), max_length=2, choices=jsic_choices, blank=True)
    outline = models.JSONField(_("Site outline"), null=True, blank=True)
    notes = models.TextField(_("Notes"), max_length=5000, blank=True)
    merged_into = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="duplicates", verbose_name=_("Merged into")
    )
    distinct_from = models.ManyToManyField("self", blank=True, editable=False)

    objects = FacilityQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        ordering = ["name", "pk"]
        verbose_name = _("Facility")
        indexes = [
            models.Index(fields=["organisation", "name"]),
            models.Index(fields=["organisation", "merged_into", "name"]),
        ]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("facilities:detail", args=[self.pk])

    @property
    def name_in_log(self) -> str:
        return self.name

    def searched_texts(self) -> Iterable[object]:
        return self.name, self.address

    @property
    def current(self) -> "Facility":
        """Itself, or the record that it was merged into."""
        return self.merged_into.current if self.merged_into else self


class Operation(Dated):
    """One operator's time at a facility. No start means since before the records."""

    facility = models.ForeignKey(Facility, models.PROTECT, related_name="operations", verbose_name=_("Facility"))
    operator = models.ForeignKey(Operator, models.PROTECT, related_name="operations", verbose_name=_("Operator"))
    started_on = models.DateField(_("First day"), null=True, blank=True)
    ended_on = models.DateField(_("Last day"), null=True, blank=True)
    note = models.CharField(_("Note"), max_length=300, blank=True)

    class Meta:
        ordering = [models.F("started_on").asc(nulls_first=True), "pk"]
        verbose_name = _("Period of operation")

    def __str__(self) -> str:
        return self.operator.name
