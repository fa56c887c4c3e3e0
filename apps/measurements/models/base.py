from decimal import Decimal, InvalidOperation
from typing import Any, NoReturn

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.core.models import Owned


class ExactField(models.Field):
    """A Decimal kept digit for digit. SQLite would store a DecimalField as a float."""

    def get_internal_type(self) -> str:
        return "TextField"

    def from_db_value(self, value: str | None, *_source: object) -> Decimal | None:
        return self.to_python(value)

    def to_python(self, value: object) -> Decimal | None:
        if value is None or value == "":
            return None
        try:
            number = Decimal(str(value))
        except InvalidOperation:
            number = Decimal("NaN")
        if not number.is_finite():
            raise ValidationError(_("Enter a number."))
        return number

    def get_prep_value(self, value: object) -> str | None:
        number = self.to_python(value)
        return None if number is None else f"{number:f}"


class Evidence(Owned):
    """Written once. Only the fields that say what became of it may be set later."""

    SET_LATER: frozenset[str] = frozenset()

    class Meta:
        abstract = True

    def save(self, *args: Any, **kwargs: Any) -> None:
        fields = kwargs.get("update_fields")
        if not self._state.adding and not (fields and self.SET_LATER.issuperset(fields)):
            raise TypeError(f"A {self._meta.model_name} does not change. Make a new version of it.")
        super().save(*args, **kwargs)

    def delete(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise TypeError(f"A {self._meta.model_name} is never deleted.")

    def note(self, **changes: Any) -> None:
        for name, value in changes.items():
            setattr(self, name, value)
        self.save(update_fields=changes)
