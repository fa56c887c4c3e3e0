from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.core.models.base import Owned, Tracked


class Mayor(Tracked):
    """Who signs for the organisation between two days: its mayor or governor, or someone acting (職務代理者)."""

    name = models.CharField(_("Full name"), max_length=100)
    acting_title = models.CharField(
        _("Own post, if acting for the mayor"),
        max_length=100,
        blank=True,
        help_text=_("Such as the deputy mayor's. Leave it empty for the mayor."),
    )
    first_day = models.DateField(
        _("First day"), null=True, blank=True, help_text=_("Leave it empty if it was before your records begin.")
    )
    last_day = models.DateField(_("Last day"), null=True, blank=True, help_text=_("Leave it empty while in office."))

    class Meta:
        ordering = [models.F("first_day").desc(nulls_last=True), "-pk"]
        verbose_name = _("Mayor")

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        if self.first_day and self.last_day and self.last_day < self.first_day:
            raise ValidationError({"last_day": _("The last day cannot be before the first day.")})
        if self.acting_title and not self.first_day:
            raise ValidationError({"first_day": _("Enter the day from which this person acts for the mayor.")})

    @property
    def title_lines(self) -> list[str]:
        """What stands before the name on a letter."""
        head = self.organisation.head_title
        return [f"{head}職務代理者", self.acting_title] if self.acting_title else [head]


class ClosedDay(Tracked):
    """A holiday that the organisation's own ordinance adds: Local Autonomy Act 4-2."""

    day = models.DateField(_("Date"))
    name = models.CharField(_("Name of the day"), max_length=100)

    class Meta:
        ordering = ["-day"]
        verbose_name = _("Closed day")

    def __str__(self) -> str:
        return self.name


class Counter(Owned):
    series = models.CharField(max_length=40)
    fiscal_year = models.PositiveSmallIntegerField()
    last = models.PositiveIntegerField(default=0)

    IS_LOGGED = False

    class Meta:
        constraints = [models.UniqueConstraint(fields=["organisation", "series", "fiscal_year"], name="one_counter")]

    def __str__(self) -> str:
        return f"{self.series} {self.fiscal_year}"
