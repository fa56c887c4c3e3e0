from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.core.forms import Form, ModelForm, WholeNumberField
from apps.core.text import local
from apps.licensing.forms.common import field_of
from apps.licensing.marking import SUBJECTS
from apps.licensing.models import Result, Sitting, Venue
from apps.licensing.models.kinds import TEST_CHOICES
from odorcalc.olfactory.screening import STANDARD_ODORS

ANSWERS = [("right", _("Told rightly")), ("wrong", _("Missed"))]
RETESTS = {"first_retest": _("First retest"), "second_retest": _("Second retest")}


class SittingForm(ModelForm[Sitting]):
    kind = forms.ChoiceField(label=_("Examination or smell test"), choices=TEST_CHOICES, widget=forms.RadioSelect)

    class Meta:
        model = Sitting
        fields = ["kind", "title", "held_on", "closes_on", "apply_to", "guidance"]


class VenueForm(ModelForm[Venue]):
    class Meta:
        model = Venue
        fields = ["name", "address", "starts_at", "seats"]


class PassMarksForm(Form):
    overall_percent = field_of(Sitting, "overall_percent")
    subject_percent = field_of(Sitting, "subject_percent")
    sections = [(_("Full marks"), list(SUBJECTS))]

    def __init__(self, *args: Any, sitting: Sitting, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial = {"overall_percent": sitting.overall_percent, "subject_percent": sitting.subject_percent}
        for (name, label), most in zip(SUBJECTS.items(), sitting.maxima, strict=True):
            self.fields[name] = WholeNumberField(label=local(label), min_value=1, max_value=9999, initial=most)

    @property
    def changes(self) -> dict[str, Any]:
        given = dict(self.cleaned_data)
        return {"maxima": [given.pop(name) for name in SUBJECTS]} | given


class ResultForm(Form):
    """Marks for the examination, and each odor for the smell test."""

    is_absent = forms.BooleanField(label=_("Absent"), required=False)

    def __init__(self, *args: Any, sitting: Sitting, result: Result, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.is_examination = sitting.is_examination
        self.initial = {"is_absent": result.is_absent}
        if self.is_examination:
            self.initial |= dict(zip(SUBJECTS, result.marks, strict=False))
            for (name, label), most in zip(SUBJECTS.items(), sitting.maxima, strict=True):
                self.fields[name] = WholeNumberField(label=f"{local(label)} (0–{most})", required=False)
            return
        labels = {name: local(label) for name, (label, _share) in STANDARD_ODORS.items()} | RETESTS
        for name, is_right in zip(labels, [*result.odors, *result.retests], strict=False):
            self.initial[name] = "right" if is_right else "wrong"
        for name, words in labels.items():
            choices = [*ANSWERS, ("", _("Not tested"))]
            self.fields[name] = forms.ChoiceField(
                label=words, choices=choices, widget=forms.RadioSelect, required=False
            )
        self.sections = [(_("Retests, after a single miss"), list(RETESTS))]

    def clean(self) -> None:
        if not self.cleaned_data.get("is_absent"):
            for name in SUBJECTS if self.is_examination else STANDARD_ODORS:
                if self.cleaned_data.get(name, 0) in (None, ""):
                    self.add_error(name, _("Enter this, or mark the candidate absent."))

    @property
    def changes(self) -> dict[str, Any]:
        given = {name: value for name, value in self.cleaned_data.items() if value not in (None, "")}
        return {
            "is_absent": given["is_absent"],
            "marks": [given[name] for name in SUBJECTS if name in given],
            "odors": [given[name] == "right" for name in STANDARD_ODORS if name in given],
            "retests": [given[name] == "right" for name in RETESTS if name in given],
        }
