from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.core.forms import Form, ModelForm
from apps.core.text import local
from apps.panels.models import Panelist
from odorcalc.olfactory.screening import STANDARD_ODORS, retest_allowed

RETESTS = {"both": [True, True], "second-missed": [True, False], "first-missed": [False], "none": []}


class PanelistForm(ModelForm[Panelist]):
    class Meta:
        model = Panelist
        fields = ["name", "born_on", "affiliation", "is_active"]
        help_texts = {"born_on": _("A panelist is 18 or older. From age 40, a screening lasts three years, not five.")}


class ScreeningForm(Form):
    sections = (
        (_("Did the examinee pick both scented papers of the five?"), tuple(STANDARD_ODORS)),
        (_("After exactly one miss"), ("retests",)),
    )

    screened_on = forms.DateField(label=_("Day of the screening"), initial=timezone.localdate)
    examiner = forms.CharField(label=_("Examiner"), max_length=100, required=False)
    retests = forms.ChoiceField(
        label=_("Retests of that odor"),
        choices=[
            ("", ""),
            ("both", _("Right both times")),
            ("first-missed", _("Missed the first")),
            ("second-missed", _("Missed the second")),
            ("none", _("Not retested")),
        ],
        required=False,
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for key, (name, _power) in STANDARD_ODORS.items():
            self.fields[key] = forms.ChoiceField(
                label=local(name),
                choices=[("right", _("Picked both")), ("missed", _("Missed"))],
                widget=forms.RadioSelect(attrs={"class": "inline"}),
            )

    @property
    def missed(self) -> list[str]:
        return [key for key in STANDARD_ODORS if self.cleaned_data[key] == "missed"]

    def clean(self) -> None:
        if self.errors or self.cleaned_data["retests"]:
            return
        if retest_allowed(len(self.missed), self.cleaned_data["screened_on"]):
            self.add_error("retests", _("One miss can still pass after two retests. Say how they went."))

    @property
    def changes(self) -> dict[str, Any]:
        given = {name: self.cleaned_data[name] for name in ("screened_on", "examiner")}
        return given | {"missed": self.missed, "retests": RETESTS.get(self.cleaned_data["retests"], [])}
