"""The residents' forms, in a resident's words."""

from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.cases.models import Intensity
from apps.complaints.forms.shared import ReportFields, SentOnce, intensity_field
from apps.complaints.models.complaint import LONGEST_TEXT
from apps.complaints.smells import Smell
from apps.core.forms import Form, PhotosField, not_in_future

MOST_PHOTOS = 3
LARGEST_PHOTO_MB = 10


class PublicPhotosField(PhotosField):
    def __init__(self) -> None:
        about = _("Up to 3, of 10 MB each. We remove the position and other hidden data from them.")
        super().__init__(label=_("Photos"), required=False, help_text=about)

    def clean(self, data: Any, initial: Any = None) -> list[UploadedFile]:
        if len(data or ()) > MOST_PHOTOS:
            raise ValidationError(_("Choose at most %(limit)s files at a time."), params={"limit": MOST_PHOTOS})
        return super().clean(data, initial)

    def check(self, upload: UploadedFile) -> None:
        if (upload.size or 0) > LARGEST_PHOTO_MB * 2**20:
            message = _("%(name)s is larger than %(limit)s MB. Choose a smaller file.")
            raise ValidationError(message, params={"name": upload.name, "limit": LARGEST_PHOTO_MB})
        super().check(upload)


def words_field(label: Any, **options: Any) -> forms.CharField:
    return forms.CharField(label=label, max_length=LONGEST_TEXT, required=False, widget=forms.Textarea, **options)


class ReportForm(Form, ReportFields, SentOnce):
    address = forms.CharField(label=_("Address or landmark"), max_length=200, required=False)
    intensity = intensity_field(Intensity.choices[1:])
    noticed_at = forms.DateTimeField(label=_("When you noticed it"), required=False, validators=[not_in_future])
    suspected_source = forms.CharField(label=_("Where it seems to come from"), max_length=200, required=False)
    description = words_field(_("Anything else that we should know"))
    photos = PublicPhotosField()
    # People never see this box. Programs that fill in every box do.
    homepage = forms.CharField(label=_("Leave this box empty"), required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["name"].label = _("Your name")
        self.fields["email"].help_text = _("We mail you the link to your page, and tell you when we have finished.")
        for name, purpose in {"name": "name", "phone": "tel", "email": "email", "homepage": "off"}.items():
            self.fields[name].widget.attrs["autocomplete"] = purpose

    def clean_homepage(self) -> str:
        if self.cleaned_data["homepage"]:
            raise ValidationError(_("Empty this box, and send the form again."))
        return ""


class NoteForm(Form, SentOnce):
    body = words_field(_("What you want to add"))
    photos = PublicPhotosField()

    def clean(self) -> dict[str, Any]:
        if not self.errors and not (self.cleaned_data["body"] or self.cleaned_data["photos"]):
            self.add_error("body", _("Write something, or choose a photo."))
        return self.cleaned_data


class DiaryForm(Form, SentOnce):
    at = forms.DateTimeField(label=_("When"), initial=timezone.localtime, validators=[not_in_future])
    intensity = intensity_field(required=True)
    smell = forms.ChoiceField(label=_("What it smells like"), choices=[("", "—"), *Smell.choices], required=False)
    body = forms.CharField(label=_("A short note"), max_length=500, required=False)
