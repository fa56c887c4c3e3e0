from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.core.forms import Form, ModelForm
from apps.reports.models import Sharing
from apps.reports.years import FIRST_YEAR, this_year, year_name

LONGEST_QUERY = 200


class YearForm(Form):
    year = forms.TypedChoiceField(label=_("Fiscal year"), coerce=int)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        years = range(this_year(), FIRST_YEAR - 1, -1)
        self.fields["year"].choices = [(year, year_name(year)) for year in years]  # type: ignore[attr-defined]


class CloseForm(Form):
    sent_on = forms.DateField(label=_("Day it was sent"), initial=timezone.localdate)
    note = forms.CharField(label=_("Note"), widget=forms.Textarea, max_length=2000, required=False)
    seen = forms.CharField(widget=forms.HiddenInput, required=False)


class ReopenForm(Form):
    reason = forms.CharField(label=_("Why it is reopened"), widget=forms.Textarea, max_length=2000)


class SharingForm(ModelForm[Sharing]):
    class Meta:
        model = Sharing
        fields = ["prefecture"]


class SearchForm(Form):
    q = forms.CharField(max_length=LONGEST_QUERY, required=False)
