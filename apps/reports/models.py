from typing import Self

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.core.forms import not_in_future
from apps.core.models import Organisation, Owned, OwnedQuerySet, Tracked, User
from apps.reports.years import year_name


class ClosedYearQuerySet(OwnedQuerySet["ClosedYear"]):
    def standing(self) -> Self:
        return self.filter(reopened_at=None)


class ClosedYear(Owned):
    """A year's figures as they were sent. They never change: a correction reopens the year and closes it again."""

    fiscal_year = models.PositiveSmallIntegerField()
    sent_on = models.DateField(_("Day it was sent"), validators=[not_in_future])
    note = models.TextField(_("Note"), max_length=2000, blank=True)
    closed_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    figures = models.JSONField(blank=True)
    # The records behind each figure, by id, so that erasure has nothing to find here.
    records = models.JSONField(blank=True)
    reopened_at = models.DateTimeField(null=True, blank=True)
    reopened_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    reason = models.TextField(_("Why it is reopened"), max_length=2000, blank=True)

    objects = ClosedYearQuerySet.as_manager()  # type: ignore[misc]

    class Meta:
        ordering = ["-fiscal_year", "-pk"]
        verbose_name = _("Closed year")
        constraints = [
            models.UniqueConstraint(
                fields=["organisation", "fiscal_year"], condition=models.Q(reopened_at=None), name="one_closing_a_year"
            )
        ]

    def __str__(self) -> str:
        return year_name(self.fiscal_year)

    def get_absolute_url(self) -> str:
        return f"{reverse('reports:returns')}?year={self.fiscal_year}"


class Sharing(Tracked):
    """A city's grant of its totals to a prefecture. A town's go to the prefecture that designates its areas."""

    prefecture = models.ForeignKey(
        Organisation,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        limit_choices_to={"kind": Organisation.Kind.PREFECTURE},
        verbose_name=_("Prefecture that sees your totals"),
    )

    class Meta:
        verbose_name = _("Sharing of totals")
        constraints = [models.UniqueConstraint(fields=["organisation"], name="one_sharing_of_totals")]

    def __str__(self) -> str:
        return str(self._meta.verbose_name)
