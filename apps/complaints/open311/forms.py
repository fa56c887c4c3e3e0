"""GeoReport's arguments. An empty one is the same as one that was not sent."""

import hashlib
import re
from datetime import datetime, timedelta
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import QueryDict
from django.utils import timezone
from django.utils.dateparse import parse_datetime
from django.utils.translation import gettext_lazy as _

from apps.complaints.forms.shared import ReportFields
from apps.complaints.models.complaint import LONGEST_TEXT
from apps.complaints.open311.catalogue import ATTRIBUTES, SERVICES

LONGEST_SPAN = timedelta(days=90)
# Our field, and its name in a request.
ARGUMENTS = {"address": "address_string", "lon": "long"} | {code: f"attribute[{code}]" for code in ATTRIBUTES}


class W3TimeField(forms.CharField):
    def clean(self, value: Any) -> datetime | None:
        if not (written := super().clean(value)):
            return None
        try:
            # A plus that the client did not escape arrives as a space.
            moment = parse_datetime(re.sub(r"(T\S+) (\d\d:\d\d)$", r"\1+\2", written))
        except ValueError:
            moment = None
        if moment is None or timezone.is_naive(moment) or not 1900 < moment.year < 9000:
            raise ValidationError(_("Write the time with its offset, as in 2026-06-10T21:30:00+09:00."))
        return moment


class RequestForm(ReportFields):
    address = forms.CharField(max_length=200, required=False)
    description = forms.CharField(max_length=LONGEST_TEXT, required=False)
    noticed_at = W3TimeField(required=False)
    suspected_source = forms.CharField(max_length=200, required=False)
    media_url = forms.CharField(max_length=2000, required=False)

    @classmethod
    def from_arguments(cls, sent: QueryDict) -> "RequestForm":
        data = sent.copy()
        for field, argument in ARGUMENTS.items():
            data.setlist(field, [value for value in sent.getlist(argument) + sent.getlist(f"{argument}[]") if value])
        data["name"] = f"{sent.get('last_name', '')} {sent.get('first_name', '')}"
        # The service itself says that it is an odor, and the specification requires no description.
        if not data.get("smell") and not str(data.get("description", "")).strip():
            data["smell"] = "other"
        return cls(data)

    def report(self) -> dict[str, Any]:
        """The address of a picture is kept as text, and never fetched."""
        media_url = self.cleaned_data["media_url"]
        return super().report() | {"extras": {"media_url": media_url} if media_url else {}}


def submission_key(key_id: int, idempotency_key: str) -> str:
    return hashlib.sha256(f"open311 {key_id} {idempotency_key}".encode()).hexdigest() if idempotency_key else ""


class ListField(forms.CharField):
    def __init__(self, allowed: Any = None) -> None:
        super().__init__(required=False)
        self.allowed = allowed

    def clean(self, value: Any) -> list[str]:
        items = [item.strip() for item in super().clean(value).split(",") if item.strip()]
        if self.allowed and set(items) - set(self.allowed):
            raise ValidationError(_("Give a list of these: %(choices)s.") % {"choices": ", ".join(self.allowed)})
        return items


class QueryForm(forms.Form):
    service_code = ListField(SERVICES)
    status = ListField(["open", "closed"])
    start_date = W3TimeField(required=False)
    end_date = W3TimeField(required=False)

    def clean(self) -> dict[str, Any]:
        values = self.cleaned_data
        start, end = values.get("start_date"), values.get("end_date")
        end = end or (start + LONGEST_SPAN if start else timezone.now())
        start = start or end - LONGEST_SPAN
        if not timedelta() <= end - start <= LONGEST_SPAN:
            self.add_error("end_date", _("It must follow start_date, by 90 days at most."))
        return values | {"start_date": start, "end_date": end}
