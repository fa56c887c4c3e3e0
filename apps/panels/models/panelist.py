from collections.abc import Iterable
from datetime import date

from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.core.models import Searchable, Tracked
from odorcalc.olfactory.screening import passes_screening, screening_valid_until, why_unfit
from odorcalc.text import Text


class Panelist(Tracked, Searchable):
    name = models.CharField(_("Full name"), max_length=100)
    born_on = models.DateField(_("Date of birth"))
    affiliation = models.CharField(_("Section or employer"), max_length=200, blank=True)
    is_active = models.BooleanField(_("Available for panel tests"), default=True)
    # Follows from the screenings. It is stored so that the register can be sorted and filtered by it.
    valid_until = models.DateField(_("Screening valid until"), null=True, blank=True, editable=False)

    class Meta:
        ordering = ["name", "pk"]
        verbose_name = _("Panelist")

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("panels:panelist", args=[self.pk])

    def searched_texts(self) -> Iterable[object]:
        return self.name, self.affiliation

    def screened_on(self, by_day: date) -> date | None:
        """The day of the last screening up to `by_day`, if it was passed. A later failure cancels an earlier pass."""
        held = (each for each in self.screenings.all() if each.screened_on <= by_day and not each.is_struck_out)
        last = next(held, None)
        return last.screened_on if last and last.passed else None

    def why_unfit(self, on: date) -> Text | None:
        return why_unfit(self.born_on, self.screened_on(on), on)

    @property
    def is_screened(self) -> bool:
        return self.valid_until is not None and timezone.localdate() <= self.valid_until


class Screening(Tracked):
    panelist = models.ForeignKey(Panelist, models.PROTECT, related_name="screenings", editable=False)
    screened_on = models.DateField(_("Day of the screening"))
    missed = models.JSONField(default=list, blank=True, help_text="Keys of the standard odors that were missed.")
    retests = models.JSONField(default=list, blank=True, help_text="Whether each retest of the one miss was right.")
    examiner = models.CharField(_("Examiner"), max_length=100, blank=True)
    is_struck_out = models.BooleanField(_("Struck out"), default=False)

    class Meta:
        ordering = ["-screened_on", "-pk"]
        verbose_name = _("Screening")

    def __str__(self) -> str:
        return f"{self.panelist} {self.screened_on}"

    @property
    def passed(self) -> bool:
        return passes_screening(len(self.missed), self.retests, self.screened_on)

    @property
    def valid_until(self) -> date | None:
        return screening_valid_until(self.panelist.born_on, self.screened_on) if self.passed else None
