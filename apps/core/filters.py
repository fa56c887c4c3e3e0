from collections import defaultdict
from typing import Any

import django_filters
from django import forms
from django.apps import apps
from django.conf import settings
from django.db.models import QuerySet
from django.utils.safestring import SafeString
from django.utils.translation import gettext_lazy as _

from apps.core import audit
from apps.core.lists import Filters, QuickSelect
from apps.core.models import AuditEntry, Organisation, Owned, User


def record_kinds(chosen: str) -> list[tuple[str, str]]:
    """Kinds that share a name are offered once, together, unless a link has chosen one of them."""
    by_name = defaultdict(list)
    for model in apps.get_models():
        if issubclass(model, Owned | User | Organisation) and (name := str(audit.kind_of(model))):
            by_name[name].append(model._meta.label_lower)
    kinds = [(chosen if chosen in labels else ",".join(labels), name) for name, labels in sorted(by_name.items())]
    return [("", str(settings.FILTERS_EMPTY_CHOICE_LABEL)), *kinds]


class KindSelect(QuickSelect):
    def render(self, name: str, value: Any, attrs: dict[str, Any] | None = None, renderer: Any = None) -> SafeString:
        self.choices = record_kinds(value or "")
        return super().render(name, value, attrs, renderer)


class KindFilter(django_filters.CharFilter):
    """Offers the kinds that have a name, and takes any."""

    def __init__(self) -> None:
        super().__init__("subject_type", label=_("Kind of record"), widget=KindSelect)

    def filter(self, entries: QuerySet[AuditEntry], value: str) -> QuerySet[AuditEntry]:
        return entries.filter(subject_type__in=value.split(",")) if value else entries


class IdFilter(django_filters.Filter):
    field_class = forms.IntegerField


class AuditFilters(Filters):
    actor = django_filters.ModelChoiceFilter(label=_("Who"), queryset=User.objects.all())
    action = django_filters.ChoiceFilter(label=_("Action"), choices=AuditEntry.Action.choices)
    record_kind = KindFilter()
    record = IdFilter("subject_id", label=_("Record #"))
    since = django_filters.DateFilter("created_at", "date__gte", label=_("First day"))
    until = django_filters.DateFilter("created_at", "date__lte", label=_("Last day"))
