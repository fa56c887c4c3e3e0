from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.core.forms import Form, ModelForm
from apps.core.models import User
from apps.core.roles import Permission
from apps.enforcement.models import InspectorCard
from odorcalc.periods import last_day

SUGGESTED_YEARS = 3


class CardForm(ModelForm[InspectorCard]):
    class Meta:
        model = InspectorCard
        fields = ["holder", "issued_on", "valid_until"]

    def __init__(self, *args: Any, user: User, **kwargs: Any) -> None:
        super().__init__(*args, user=user, **kwargs)
        today = timezone.localdate()
        self.fields["holder"].queryset = User.objects.visible_to(user).who_can(Permission.HANDLE_CASES)  # type: ignore[attr-defined]
        self.initial.update(
            issued_on=today, valid_until=last_day(today, SUGGESTED_YEARS, "years", count_first_day=True)
        )


class HandInForm(Form):
    returned_on = forms.DateField(label=_("Day it was handed in"), initial=timezone.localdate)
