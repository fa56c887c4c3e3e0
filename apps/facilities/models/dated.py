from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from apps.core.models import Tracked


class Dated(Tracked):
    """Holds from `started_on` to `ended_on`, both included. An empty one leaves that end open."""

    # Each subclass declares the two fields, with its own labels.
    started_on: Any
    ended_on: Any

    class Meta:
        abstract = True

    def clean(self) -> None:
        if self.first_day > self.last_day:
            raise ValidationError({"ended_on": _("The last day is before the first. Check both dates.")})

    @property
    def first_day(self) -> date:
        return self.started_on or date.min

    @property
    def last_day(self) -> date:
        return self.ended_on or date.max

    def covers(self, day: date) -> bool:
        return self.first_day <= day <= self.last_day

    def overlaps(self, other: "Dated") -> bool:
        return other.first_day <= self.last_day and self.first_day <= other.last_day
