from collections.abc import Callable
from contextvars import ContextVar
from datetime import date
from typing import Any, ClassVar, Self, TypeVar

from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from apps.core.models.organisation import Organisation
from apps.core.models.user import User
from odorcalc.inputs import YEARS

Row = TypeVar("Row", bound=models.Model, covariant=True)
IMPOSSIBLE_YEAR = _("Check the year. It must lie between 1900 and 2200.")
# Set by `audit` for the length of a request.
ON_WRITE: ContextVar[Callable[["Owned", str], None] | None] = ContextVar("on_write", default=None)


class OwnedQuerySet(models.QuerySet[Row]):
    def visible_to(self, user: User) -> Self:
        """Where every read on behalf of a user starts."""
        return self.filter(organisation_id=user.organisation_id)


class Owned(models.Model):
    """A row that belongs to one organisation."""

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+", editable=False)
    created_at = models.DateTimeField(default=timezone.now, editable=False)

    # Whether the audit log tells who opened and wrote it.
    IS_LOGGED: ClassVar[bool] = True

    objects = OwnedQuerySet.as_manager()

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        self.refuse_impossible_years()
        action = "created" if self._state.adding else "changed"
        super().save(*args, **kwargs)
        self.log_write(action)

    def delete(self, *args: Any, **kwargs: Any) -> tuple[int, dict[str, int]]:
        self.log_write("removed")
        return super().delete(*args, **kwargs)

    def refuse_impossible_years(self) -> None:
        """Such a year is a slip. Once stored, it would break each page that counts days from it."""
        for field in self._meta.concrete_fields:
            if isinstance(value := vars(self).get(field.attname), date) and value.year not in YEARS:
                raise ValidationError({field.name: IMPOSSIBLE_YEAR})

    def log_write(self, action: str) -> None:
        if self.IS_LOGGED and (log := ON_WRITE.get()):
            log(self, action)

    @property
    def name_in_log(self) -> str:
        """What an auditor searches for. The log is never erased, so this is nothing personal."""
        return str(getattr(self, "number", None) or "")


class Tracked(Owned):
    """A row that people edit. Each version is kept, with who saved it."""

    updated_at = models.DateTimeField(auto_now=True)

    history = HistoricalRecords(inherit=True)

    class Meta:
        abstract = True

    def save_by(self, by: User | None, **changes: Any) -> Self:
        """Applies the changes, validates and saves, naming `by` in the history."""
        for name, value in changes.items():
            self._meta.get_field(name)
            setattr(self, name, value)
        in_hand = [field.name for field in self._meta.fields if self._holds_stored_record(field)]
        self.full_clean(exclude=["organisation", *in_hand], validate_unique=False, validate_constraints=False)
        self.validate_constraints(exclude=["organisation"])
        self._history_user = by
        self.save()
        return self

    def _holds_stored_record(self, field: "models.Field[Any, Any]") -> bool:
        """Validating such a field would only ask the database whether the record exists."""
        if not isinstance(field, models.ForeignKey) or field.get_limit_choices_to():
            return False
        record = field.get_cached_value(self, default=None)
        return record is not None and not record._state.adding


class Located(models.Model):
    """A point in degrees, where one is known."""

    lat = models.FloatField(
        _("Latitude"), null=True, blank=True, validators=[MinValueValidator(-90), MaxValueValidator(90)]
    )
    lon = models.FloatField(
        _("Longitude"), null=True, blank=True, validators=[MinValueValidator(-180), MaxValueValidator(180)]
    )

    class Meta:
        abstract = True

    @property
    def point(self) -> tuple[float, float] | None:
        return None if self.lat is None or self.lon is None else (self.lat, self.lon)
