"""Who measured, and whether the Act let them (Act 12, Ordinance 8)."""

from dataclasses import asdict, dataclass
from datetime import date
from typing import Any, Self

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _

from apps.core.text import both
from odorcalc import ODOR_INDEX
from odorcalc.text import Text


class Qualification(models.TextChoices):
    OWN_STAFF = "own-staff", _("This municipality's own staff")
    PUBLIC_BODY = "public-body", _("The State or another public body")
    REGISTERED_BUSINESS = "registered-business", _("A business registered under Measurement Act 107")
    JUDGE = "judge", _("A licensed odor judge")
    COMPANY_WITH_JUDGE = "company-with-judge", _("A company that had an odor judge do the work")
    REGISTERED_WITH_JUDGE = "registered-with-judge", _("A registered business that also had an odor judge do the work")
    NONE = "none", _("None of these, or not yet known")


# A measurement's fields, in the order of Measurer's own fields.
MEASURER_FIELDS = ("measured_by", "qualification", "qualification_number", "judge", "qualified_from", "qualified_until")
PUBLIC = {Qualification.OWN_STAFF, Qualification.PUBLIC_BODY}
WITH_JUDGE = {Qualification.COMPANY_WITH_JUDGE, Qualification.REGISTERED_WITH_JUDGE}
FOR_ODOR_INDEX = PUBLIC | WITH_JUDGE | {Qualification.JUDGE}
FOR_SUBSTANCES = PUBLIC | {Qualification.REGISTERED_BUSINESS, Qualification.REGISTERED_WITH_JUDGE}


@dataclass(frozen=True)
class Measurer:
    """`number` is that of the registration or the licence, and the two days are its term."""

    name: str
    qualification: str
    number: str = ""
    judge: str = ""
    valid_from: date | None = None
    valid_until: date | None = None

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Self:
        days: dict[str, Any] = {
            name: date.fromisoformat(data[name]) for name in ("valid_from", "valid_until") if data.get(name)
        }
        return cls(**data | days)

    def to_json(self) -> dict[str, Any]:
        return {name: value.isoformat() if isinstance(value, date) else value for name, value in asdict(self).items()}

    def check(self) -> None:
        """Raises ValidationError, by the names of a measurement's fields."""
        if self.valid_from and self.valid_until and self.valid_until < self.valid_from:
            raise ValidationError({"qualified_until": _("The term ends before it begins. Check both dates.")})

    def why_qualified(self, item: str, first_day: date, last_day: date) -> Text | None:
        if self.why_unqualified(item, first_day, last_day):
            return None
        if self.qualification == Qualification.OWN_STAFF:
            return both(_("A municipality's own staff may always measure."))
        if self.qualification == Qualification.PUBLIC_BODY:
            return both(_("Act 12 lets a public body measure."))
        if item == ODOR_INDEX:
            allowed = _("Act 12 lets a licensed odor judge measure an odor index.")
        else:
            allowed = _("Act 12 and Ordinance 8 let a registered business measure a substance.")
        if self.valid_from or self.valid_until:
            return both(_("%(allowed)s The recorded term covers the sampling and the test."), allowed=allowed)
        return both(_("%(allowed)s No term is recorded, so it was not checked."), allowed=allowed)

    def why_unqualified(self, item: str, first_day: date, last_day: date) -> Text | None:
        """The work runs from the sampling to the test, and the qualification has to last through both."""
        if self.qualification == Qualification.NONE:
            return both(_("No qualification is recorded for %(name)s."), name=self.name)
        if item == ODOR_INDEX and self.qualification not in FOR_ODOR_INDEX:
            return both(_("An odor index must be measured by a public body or by a licensed odor judge."))
        if item != ODOR_INDEX and self.qualification not in FOR_SUBSTANCES:
            return both(
                _("A substance must be measured by a public body or a business registered under Measurement Act 107.")
            )
        if self.qualification in PUBLIC:
            return None
        if self.valid_from and first_day < self.valid_from:
            return both(_("The qualification began on %(day)s, after the sampling."), day=self.valid_from)
        if self.valid_until and self.valid_until < last_day:
            return both(_("The qualification ended on %(day)s, before the measurement was done."), day=self.valid_until)
        return None
