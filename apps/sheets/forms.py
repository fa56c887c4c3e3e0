from typing import Any

from django import forms

from apps.core import attachments


class TableFileField(forms.FileField):
    """A file for the reader of tables. Cleans to its bytes and its name."""

    widget = forms.FileInput({"accept": ".xlsx,.xlsm,.xls,.ods,.csv,.tsv,.txt,.zip"})

    def clean(self, data: Any, initial: Any = None) -> tuple[bytes, str]:
        upload = super().clean(data, initial)
        return attachments.content_of(upload), upload.name
