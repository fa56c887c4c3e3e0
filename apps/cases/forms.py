from typing import Any

from django import forms
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.areas.forms.place import PlaceFields
from apps.cases.models import Case, Intensity, Visit
from apps.cases.services.fieldwork import NOTE_SUMMARIES
from apps.core.forms import ChangeForm, FilesField, Form, ModelForm, PhotosField, not_in_future
from apps.core.models import Organisation, User
from apps.core.roles import Permission
from apps.facilities.models import Facility

KEEP_NAMES_OUT = _("Every role can read this. Write “the complainant”, not a name.")


class OfficerField(forms.ModelChoiceField[User]):
    def __init__(self, **options: Any) -> None:
        super().__init__(User.objects.all(), **{"label": _("Officer in charge"), **options})

    def offer_officers(self) -> None:
        self.queryset = self.queryset.who_can(Permission.HANDLE_CASES)  # type: ignore[union-attr]


class OffersOfficers(Form):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for field in self.fields.values():
            if isinstance(field, OfficerField):
                field.offer_officers()


class CaseForm(ModelForm[Case], PlaceFields):
    facility = forms.ModelChoiceField(
        Facility.objects.filter(merged_into=None),
        label=_("Facility"),
        required=False,
        help_text=_("For a business site. Only a registered facility can be measured or sent a recommendation."),
    )

    class Meta:
        model = Case
        fields = ["source_kind", "facility", "title", "address", "lat", "lon"]
        widgets = {"source_kind": forms.RadioSelect({"class": "inline"})}

    def clean(self) -> None:
        self.find_place(self.instance.organisation)


class AssignForm(OffersOfficers, ChangeForm):
    assignee = OfficerField(required=False, empty_label=_("No one"))
    note = forms.CharField(label=_("Handover note"), widget=forms.Textarea, required=False, max_length=4000)


class HandOverForm(OffersOfficers):
    leaving = forms.ModelChoiceField(
        User.objects.filter(cases__state=Case.State.OPEN).distinct(), label=_("Whose cases")
    )
    assignee = OfficerField(label=_("Who takes them over"))
    note = forms.CharField(label=_("Handover note"), widget=forms.Textarea, required=False, max_length=4000)


class EndingForm(Form):
    ended_on = forms.DateField(label=_("Ended on"), initial=timezone.localdate)
    resident_message = Case._meta.get_field("resident_message").formfield()


class CloseForm(EndingForm):
    outcome = forms.ChoiceField(label=_("Outcome"), choices=Case.Outcome.choices, widget=forms.RadioSelect)
    note = forms.CharField(
        label=_("Note for the file"), help_text=KEEP_NAMES_OUT, widget=forms.Textarea, required=False, max_length=4000
    )
    field_order = ["outcome", "ended_on", "note"]


class TransferForm(EndingForm):
    recipient = forms.ModelChoiceField(
        Organisation.objects.filter(kind__in=[Organisation.Kind.MUNICIPALITY, Organisation.Kind.PREFECTURE]),
        label=_("An organisation that uses this installation"),
        help_text=_("It gets a new case with the title, the place and your note. Nothing else is passed on."),
        required=False,
    )
    office = forms.CharField(
        label=_("Name of the receiving office"),
        help_text=_("For an office that does not use this installation. You tell it yourself."),
        required=False,
        max_length=200,
    )
    note = forms.CharField(
        label=_("Reason, and what the office needs to know"),
        help_text=KEEP_NAMES_OUT,
        widget=forms.Textarea,
        max_length=4000,
    )
    field_order = ["recipient", "office", "note"]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        recipient: Any = self.fields["recipient"]
        recipient.queryset = recipient.queryset.exclude(pk=self.user and self.user.organisation_id)
        if not recipient.queryset.exists():
            del self.fields["recipient"]
            self.fields["office"].required = True


class MergeForm(Form):
    into = forms.ModelChoiceField(Case.objects.open(), label=_("The case that goes on"))

    def __init__(self, *args: Any, case: Case, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        into: Any = self.fields["into"]
        into.queryset = into.queryset.exclude(pk=case.pk)


class ReopenForm(Form):
    reason = forms.CharField(
        label=_("Why it is reopened"), help_text=KEEP_NAMES_OUT, widget=forms.Textarea, max_length=4000
    )


class NoteForm(Form):
    about = forms.ChoiceField(
        label=_("What to record"), choices=list(NOTE_SUMMARIES.items()), initial="note", widget=forms.RadioSelect
    )
    body = forms.CharField(
        label=_("What was said or done"), help_text=KEEP_NAMES_OUT, widget=forms.Textarea, max_length=10_000
    )
    at = forms.DateTimeField(
        label=_("When"), help_text=_("Leave it empty for now."), required=False, validators=[not_in_future]
    )
    uploads = FilesField(label=_("Attachments"), required=False)


class ReminderForm(Form):
    title = forms.CharField(label=_("What is to be done"), help_text=KEEP_NAMES_OUT, max_length=200)
    due_on = forms.DateField(label=_("Due on"))


class VisitForm(ModelForm[Visit], PlaceFields):
    intensity = forms.TypedChoiceField(
        label=_("How strong it was"),
        choices=Intensity.choices,
        coerce=int,
        empty_value=None,
        required=False,
        widget=forms.RadioSelect,
    )
    photos = PhotosField(label=_("Photos"), required=False)

    sections = [
        (_("The smell and the wind"), ["visited_at", "intensity", "smell", "wind", "wind_from_deg", "photos"]),
        (_("What was said"), ["spoke_to", "advice", "findings"]),
    ]
    drawn_apart = ["lat", "lon"]

    class Meta:
        model = Visit
        fields = [
            *("visited_at", "intensity", "smell", "wind", "wind_from_deg"),
            *("spoke_to", "advice", "findings", "lat", "lon"),
        ]
        help_texts = {
            "advice": _(
                "If you asked for action, record it as spoken guidance on the case's page too. "
                "These words are carried over."
            )
        }
