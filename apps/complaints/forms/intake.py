from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from apps.complaints.forms.filing import ANSWERED, FilingFields, Option, filing_options, lenient
from apps.complaints.forms.shared import ReportFields, SentOnce
from apps.complaints.grid import Point
from apps.complaints.models import Complainant, Complaint, Reply
from apps.complaints.models.complaint import LONGEST_TEXT
from apps.complaints.selectors import contact_of
from apps.core.forms import FilesField, Form, ModelForm
from apps.core.models import Tracked

SELF_SERVICE = {Complaint.Channel.WEB, Complaint.Channel.OPEN311}


class ComplaintForm(ReportFields, ModelForm[Complaint]):
    kana = forms.CharField(label=_("Name in kana"), max_length=100, required=False)
    home_address = forms.CharField(label=_("Complainant's address"), max_length=200, required=False)

    class Meta:
        model = Complaint
        fields = [
            *("address", "lat", "lon", "smell", "intensity", "frequency", "health_effects", "description"),
            *("noticed_at", "received_at", "channel", "referrer", "source_kind", "suspected_source"),
        ]
        help_texts = {"suspected_source": _("In the complainant's words.")}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["description"].widget.attrs["rows"] = 3
        self.fields["email"].help_text = _("They get mail on receipt and at the end, with a link to follow progress.")
        self.fields["channel"].choices = [  # type: ignore[attr-defined]
            (value, label)
            for value, label in Complaint.Channel.choices
            if value not in SELF_SERVICE or value == self.instance.channel
        ]
        for name in ("channel", "source_kind"):
            self.fields[name].required = False

    def clean_channel(self) -> str:
        return self.cleaned_data["channel"] or self.instance.channel

    def clean_source_kind(self) -> str:
        return self.cleaned_data["source_kind"] or self.instance.source_kind


class IntakeForm(ComplaintForm, FilingFields, SentOnce):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["received_at"].required = False
        self.fields["received_at"].help_text = _("Empty means now.")
        self.fields["address"].widget.attrs["autofocus"] = not self.is_bound

    def point(self) -> Point | None:
        lat, lon = lenient(self, "lat"), lenient(self, "lon")
        return None if lat is None or lon is None else (lat, lon)

    def options(self) -> list[Option]:
        found = filing_options(self.user, self.point(), lenient(self, "facility"), self.chosen_case())  # type: ignore[arg-type]
        return [*found, Option(ANSWERED, _("No case: advice on the spot was enough"))]

    def destination(self) -> dict[str, Any]:
        if self.cleaned_data["filing"] == ANSWERED:
            return {"settlement": Complaint.Settlement.ANSWERED}
        return super().destination()


class EditForm(ComplaintForm):
    papers = FilesField(label=_("Add files"), required=False, help_text=_("Such as the letter itself, scanned."))

    def __init__(self, *args: Any, instance: Complaint, **kwargs: Any) -> None:
        contact = contact_of(instance)
        initial = {name: getattr(contact, name, "") for name in Complainant.DETAILS}
        super().__init__(*args, instance=instance, initial=initial, **kwargs)

    def report(self) -> dict[str, Any]:
        # The boxes show no seconds, so a time that was not touched must not be saved from them.
        values = super().report() | {"files": self.cleaned_data["papers"]}
        return {name: value for name, value in values.items() if not self.is_untouched_time(name)}

    def is_untouched_time(self, name: str) -> bool:
        stored = self.initial.get(name) if name in {"noticed_at", "received_at"} else None
        return stored is not None and stored.replace(second=0, microsecond=0) == self.cleaned_data.get(name)

    def tell_of_other_version(self, stored: Tracked) -> None:
        super().tell_of_other_version(stored)
        for name in Complainant.DETAILS:
            if name in self.changed_data:
                self.tell_saved(name, self.initial[name])


class MessageForm(Form):
    body = forms.CharField(
        label=_("Message to the complainant"),
        max_length=LONGEST_TEXT,
        widget=forms.Textarea,
        help_text=_("They read it on their private page. Leave out anything that the operator told in confidence."),
    )


class ReplyForm(ModelForm[Reply]):
    class Meta:
        model = Reply
        fields = ["findings", "outlook"]
        widgets = {"findings": forms.Textarea(attrs={"rows": 9})}
        help_texts = {"findings": _("Leave out anything that the operator told in confidence.")}


class PersonForm(Form):
    person = forms.CharField(
        label=_("Name, telephone number or email address"),
        max_length=254,
        widget=forms.TextInput({"autocomplete": "off"}),
    )
