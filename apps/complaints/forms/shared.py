"""What the staff's forms and the residents' forms have in common."""

import hashlib
import secrets
from collections.abc import Iterable
from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext_lazy as _

from apps.areas.forms.place import PlaceFields
from apps.cases.models import Intensity
from apps.complaints.models import Complainant, Complaint, HealthEffect
from apps.complaints.services.intake import missing_essentials
from apps.complaints.smells import Smell
from apps.core.forms.fields import TO_HALF_WIDTH


def chips(widget: type[forms.RadioSelect | forms.CheckboxSelectMultiple] = forms.RadioSelect) -> forms.Widget:
    return widget(attrs={"class": "chips"})


def smell_field(**options: Any) -> forms.ChoiceField:
    return forms.ChoiceField(**{"label": _("What it smells like"), "choices": Smell, "widget": chips(), **options})


def intensity_field(choices: Iterable[Any] = Intensity.choices, **options: Any) -> forms.TypedChoiceField:
    defaults: dict[str, Any] = {"label": _("How strong it is"), "required": False, "widget": chips()}
    return forms.TypedChoiceField(choices=list(choices), coerce=int, empty_value=None, **defaults | options)


class SentOnce(forms.Form):
    """A page sent twice with the same words has the same key. After going back and typing anew, it has another."""

    nonce = forms.CharField(widget=forms.HiddenInput, required=False, max_length=64, initial=secrets.token_hex)

    @property
    def submission_key(self) -> str:
        def plain(value: object) -> object:
            if isinstance(value, list):
                return [each.size if isinstance(each, UploadedFile) else each for each in value]
            return getattr(value, "pk", value)

        sent = repr([(name, plain(value)) for name, value in self.cleaned_data.items()])
        return hashlib.sha256(sent.encode()).hexdigest() if self.cleaned_data["nonce"] else ""


class PhoneField(forms.CharField):
    widget = forms.TelInput

    def to_python(self, value: Any) -> str:
        return (super().to_python(value) or "").translate(TO_HALF_WIDTH)


class ReportFields(PlaceFields):
    """The smell, its place and its reporter."""

    # The mark says what the two together need: `clean` accepts a description in place of a choice.
    smell = smell_field(required=False)
    intensity = intensity_field()
    frequency = forms.ChoiceField(label=_("How often"), choices=Complaint.Frequency, required=False, widget=chips())
    health_effects = forms.MultipleChoiceField(
        label=_("Effects on health and daily life"),
        choices=HealthEffect,
        required=False,
        widget=chips(forms.CheckboxSelectMultiple),
    )
    name = forms.CharField(label=_("Complainant's name"), max_length=100, required=False)
    phone = PhoneField(label=_("Telephone"), max_length=30, required=False)
    email = forms.EmailField(label=_("Email address"), max_length=254, required=False)

    def clean(self) -> dict[str, Any]:
        super().clean()
        for name, message in missing_essentials(self.cleaned_data).items():
            is_told = (
                name == "lat" or self.has_error(name) or self.has_error("lat" if name == "address" else "description")
            )
            if not is_told:
                self.add_error(name, message)
        return self.cleaned_data

    def report(self) -> dict[str, Any]:
        """The complaint's own fields, and `contact`, for a service."""
        own = {field.name for field in Complaint._meta.concrete_fields}
        contact = {name: value for name, value in self.cleaned_data.items() if name in Complainant.DETAILS}
        return {name: value for name, value in self.cleaned_data.items() if name in own} | {"contact": contact}
