from typing import Any

from django import forms
from django.core.validators import DecimalValidator, MaxLengthValidator
from django.db import models
from django.http import HttpRequest
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.core.forms import Form, not_in_future


def field_of(model: type[models.Model], name: str, **options: Any) -> Any:
    """The form field of a model's field, required unless told otherwise."""
    field: Any = model._meta.get_field(name)
    # A form field adds its own checks of length and digits, which would otherwise speak twice.
    own = [each for each in field.validators if not isinstance(each, MaxLengthValidator | DecimalValidator)]
    return field.formfield(**{"required": True, "validators": own} | options)


def past_day(label: StrOrPromise) -> forms.DateField:
    return forms.DateField(label=label, initial=timezone.localdate, validators=[not_in_future])


def asking(request: HttpRequest, **fields: forms.Field) -> Form:
    """A form of a field or two, or of none where a step is only confirmed."""
    form_class: Any = type("Asking", (Form,), fields)
    return form_class.of(request)


def lines(label: StrOrPromise, help_text: StrOrPromise = "") -> forms.CharField:
    return forms.CharField(label=label, help_text=help_text, widget=forms.Textarea, max_length=4000)


class GazetteForm(Form):
    announced_on = forms.DateField(label=_("Published in the Official Gazette on"))
    gazette = forms.CharField(label=_("Issue of the Official Gazette"), max_length=100, required=False)
