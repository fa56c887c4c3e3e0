from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.complaints.models import Complainant, Complaint, Desk, Open311Key
from apps.complaints.services.privacy import expired_cases, expired_complaints
from apps.core.forms import ChangeForm, Form, ModelForm
from apps.core.models import Organisation
from apps.core.text import display


class DeskForm(ModelForm[Desk]):
    class Meta:
        model = Desk
        fields = ["takes_reports", "public_notice", "shows_map", "serves_open311"]


class RetentionForm(ModelForm[Desk]):
    confirmed = forms.BooleanField(label=_("Anonymise them. I know that this cannot be undone."), required=False)

    class Meta:
        model = Desk
        fields = ["retention_years"]

    def clean(self) -> dict[str, Any]:
        years, organisation = self.cleaned_data.get("retention_years"), self.instance.organisation
        if years and 0 < years <= 100 and not self.cleaned_data["confirmed"]:
            counts = {
                "cases": expired_cases(organisation, years).count(),
                "complaints": expired_complaints(organisation, years).count(),
            }
            if any(counts.values()):
                message = _(
                    "This period has already run out for %(cases)s cases and %(complaints)s complaints with no case. "
                    "Tick the box to go on, or choose a longer period."
                )
                self.add_error("confirmed", message % counts)
        return self.cleaned_data

    def grouped_fields(self) -> Any:
        """The box appears once there is something to confirm."""
        return [("", [field for field in self.visible_fields() if field.name != "confirmed" or field.errors])]


class KeyForm(ModelForm[Open311Key]):
    class Meta:
        model = Open311Key
        fields = ["name"]


class JurisdictionForm(ChangeForm):
    jurisdiction = forms.ModelChoiceField(
        Organisation.objects.filter(pk__in=Desk.objects.filter(serves_open311=True).values("organisation")),
        label=_("Default jurisdiction"),
        required=False,
        help_text=_("It answers a call that has no jurisdiction_id and no key."),
    )


class MatchesField(forms.ModelMultipleChoiceField[Complaint]):
    widget = forms.CheckboxSelectMultiple

    def label_from_instance(self, obj: Complaint) -> str:
        person = obj.complainant
        facts = (obj.number, display(obj.received_at), person.name, person.phone, person.email, obj.standing.label)
        return " · ".join(map(str, filter(None, facts)))


class ErasureForm(Form):
    person = forms.CharField(widget=forms.HiddenInput)
    complaints = MatchesField(
        Complaint.objects.none(),
        label=_("This person's complaints"),
        help_text=_("Two people can share a name or a telephone. Tick only those that are this person's."),
    )

    def __init__(self, *args: Any, people: list[Complainant], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        theirs = Complaint.objects.filter(complainant__in=people).select_related("complainant", "case")
        self.fields["complaints"].queryset = theirs  # type: ignore[attr-defined]
