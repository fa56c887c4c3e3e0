"""A record's versions, as changes that a person can read."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.db import models
from django.utils.translation import gettext as _

from apps.core.models import User
from apps.core.text import display


@dataclass(frozen=True)
class Change:
    label: str
    before: str
    after: str


@dataclass(frozen=True)
class Version:
    at: datetime
    by: User | None
    is_first: bool
    changes: list[Change]


def shown_value(field: "models.Field[Any, Any]", value: Any) -> str:
    if value is None or value == "":
        return ""
    if isinstance(field, models.ForeignKey):
        return display(field.related_model._base_manager.filter(pk=value).first())
    if describe := getattr(field.model, f"describe_{field.name}", None):
        return display(describe(value))
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    labels = dict(field.flatchoices) | dict(getattr(field.model, f"{field.name.upper()}_LABELS", ()))
    if isinstance(value, list) and all(isinstance(each, str | int) for each in value):
        return ", ".join(str(labels.get(each, each)) for each in value)
    if isinstance(value, list | dict):
        return display(value) if set(map(str, value)) == {"ja", "en"} else _("(details)")
    return display(labels.get(value, value))


def versions(record: Any, hidden: Collection[str] = ()) -> list[Version]:
    """Newest first. A field shows only if it has a translated label, which bookkeeping fields lack."""
    rows = list(record.history.select_related("history_user"))
    labelled = [
        field
        for field in record._meta.concrete_fields
        if not isinstance(field.verbose_name, str) and field.name not in hidden
    ]
    found = []
    for row, earlier in zip(rows, [*rows[1:], None], strict=False):
        pairs = ((f, getattr(earlier, f.attname, None), getattr(row, f.attname, None)) for f in labelled if earlier)
        changes = [
            Change(str(field.verbose_name), shown_value(field, before), shown_value(field, after))
            for field, before, after in pairs
            if before != after
        ]
        if changes or earlier is None:
            found.append(Version(row.history_date, row.history_user, earlier is None, changes))
    return found
