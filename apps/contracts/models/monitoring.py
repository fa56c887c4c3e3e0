from collections.abc import Iterable

from django.core.exceptions import ValidationError
from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from apps.contracts.models.work import Work
from apps.core.models import Searchable, Tracked
from apps.facilities.models import Facility


class MonitoringPoint(Tracked, Searchable):
    """A place whose air is measured regularly under Act 11."""

    class Frequency(models.IntegerChoices):
        YEARLY = 1, _("Once a year")
        HALF_YEARLY = 2, _("Every six months")
        QUARTERLY = 4, _("Every three months")
        TWO_MONTHLY = 6, _("Every two months")
        MONTHLY = 12, _("Every month")

    facility = models.ForeignKey(
        Facility,
        models.PROTECT,
        related_name="+",
        verbose_name=_("Facility"),
        help_text=_("The site at whose boundary the air is taken."),
    )
    name = models.CharField(
        _("Sampling point"),
        max_length=100,
        help_text=_("A boundary sample with this name counts for the plan, whoever measured it."),
    )
    work = models.CharField(_("What is measured"), max_length=20, choices=Work, default=Work.ODOR_INDEX)
    times_a_year = models.PositiveSmallIntegerField(_("How often"), choices=Frequency, default=Frequency.HALF_YEARLY)
    first_day = models.DateField(_("In the plan from"))
    last_day = models.DateField(_("In the plan until"), null=True, blank=True)

    class Meta:
        ordering = ["facility__name", "name", "pk"]
        verbose_name = _("Monitoring point")

    def __str__(self) -> str:
        return f"{self.facility} {self.name}"

    def get_absolute_url(self) -> str:
        return reverse("contracts:monitoring")

    def searched_texts(self) -> Iterable[object]:
        return (self.name,)

    def clean(self) -> None:
        if self.first_day and self.last_day and self.last_day < self.first_day:
            raise ValidationError({"last_day": _("The term ends before it begins. Check both dates.")})
