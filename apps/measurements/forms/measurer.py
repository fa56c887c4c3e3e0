from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from apps.core.models import User
from apps.measurements.measurers import MEASURER_FIELDS, Measurer, Qualification
from apps.measurements.models import Measurement

MEASURER_SECTION = (_("Who measured"), MEASURER_FIELDS)


class MeasurerFields(forms.Form):
    """Who measured and why they qualified, for every form that records a result."""

    measured_by = forms.CharField(
        label=_("Measured by"), max_length=200, help_text=_("The laboratory, the office or the person.")
    )
    qualification = forms.ChoiceField(
        label=_("Qualified as"),
        choices=Qualification.choices,
        widget=forms.RadioSelect,
        help_text=_(
            "Under Act 12, an odor index needs a public body or an odor judge, and a substance needs a public body "
            "or a registered business. Anyone else's result grounds no recommendation."
        ),
    )
    qualification_number = forms.CharField(label=_("Registration or licence number"), max_length=100, required=False)
    judge = forms.CharField(label=_("Odor judge's name"), max_length=100, required=False)
    qualified_from = forms.DateField(label=_("Registered or licensed from"), required=False)
    qualified_until = forms.DateField(label=_("Registered or licensed until"), required=False)

    def clean_qualified_until(self) -> Any:
        first, last = self.cleaned_data.get("qualified_from"), self.cleaned_data["qualified_until"]
        try:
            Measurer("", "", valid_from=first, valid_until=last).check()
        except ValidationError as error:
            raise ValidationError(error.messages) from None
        return last

    def measurer(self) -> Measurer:
        return Measurer(*(self.cleaned_data[name] for name in MEASURER_FIELDS))


def measurer_of(measurement: Measurement | None) -> dict[str, Any]:
    """As a form's initial values."""
    return {name: getattr(measurement, name) for name in MEASURER_FIELDS} if measurement else {}


def last_measurer(user: User, *, olfactory: bool) -> dict[str, Any]:
    """An office uses one laboratory for years, so the last one is offered again."""
    earlier = Measurement.objects.visible_to(user).current()
    alike = earlier.filter(item="odor-index") if olfactory else earlier.exclude(item="odor-index")
    return measurer_of(alike.last())
