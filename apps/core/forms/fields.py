import re
from datetime import date, datetime
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.core import attachments
from odorcalc.inputs import YEARS

# Not NFKC, which would turn 10³ into 103.
TO_HALF_WIDTH = str.maketrans("０１２３４５６７８９．－−＋", "0123456789.--+")
YEN = re.compile(r"[¥￥]?\s*([0-9]+|[0-9]{1,3}(?:[,，][0-9]{3})+)\s*円?")
MOST_FILES = 10


def in_western_calendar(moment: date) -> None:
    """A year of the era typed into a date box, such as 0008, would otherwise be stored as it stands."""
    if moment.year < YEARS.start:
        raise ValidationError(_("Write the year in the Western calendar, with four digits."), code="era_year")


def not_in_future(moment: date | datetime) -> None:
    now = timezone.now() if isinstance(moment, datetime) else timezone.localdate()
    if moment > now:
        raise ValidationError(_("This is in the future. Check the date and the time."), code="future")


class DateInput(forms.DateInput):
    input_type = "date"

    def __init__(self) -> None:
        super().__init__({"max": "9999-12-31"}, "%Y-%m-%d")


class DateTimeInput(forms.DateTimeInput):
    input_type = "datetime-local"

    def __init__(self) -> None:
        super().__init__({"max": "9999-12-31T23:59"}, "%Y-%m-%dT%H:%M")


class TimeInput(forms.TimeInput):
    input_type = "time"

    def __init__(self) -> None:
        super().__init__(None, "%H:%M")


class NumberInput(forms.TextInput):
    """Takes digits typed through a Japanese input method, which a browser's number box would drop."""

    def __init__(self, attrs: dict[str, Any] | None = None) -> None:
        super().__init__({"inputmode": "decimal", "class": "number", "autocomplete": "off", **(attrs or {})})

    def value_from_datadict(self, data: Any, files: Any, name: str) -> Any:
        typed = data.get(name)
        return typed.translate(TO_HALF_WIDTH) if isinstance(typed, str) else typed


class NumberField(forms.DecimalField):
    widget = NumberInput


class WholeNumberField(forms.IntegerField):
    widget = NumberInput


class YenField(WholeNumberField):
    """Takes 120,000円, and refuses 120.000, which a plain integer field would read as 120."""

    def to_python(self, value: Any) -> int | None:
        if value in self.empty_values:
            return None
        if not (match := YEN.fullmatch(str(value).strip()[:40])):
            raise ValidationError(_("Enter whole yen, such as 120,000."), code="invalid")
        return int(re.sub("[,，]", "", match[1]))


class FilesInput(forms.FileInput):
    allow_multiple_selected = True


class FilesField(forms.FileField):
    """Cleans to a list of uploads."""

    widget = FilesInput

    def clean(self, data: Any, initial: Any = None) -> list[UploadedFile]:
        if not data:
            super().clean(None)
            return []
        if len(data) > MOST_FILES:
            raise ValidationError(_("Choose at most %(limit)s files at a time."), params={"limit": MOST_FILES})
        uploads = [forms.FileField.clean(self, upload) for upload in data]
        for upload in uploads:
            self.check(upload)
        return uploads

    def check(self, upload: UploadedFile) -> None:
        attachments.check_size(upload)


class PhotosField(FilesField):
    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        return {"accept": "image/jpeg,image/png,image/webp"}

    def check(self, upload: UploadedFile) -> None:
        attachments.open_photo(upload)
