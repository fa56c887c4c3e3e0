import django_filters
from django import forms
from django.apps import apps
from django.conf import settings
from django.utils.choices import CallableChoiceIterator
from django.utils.translation import gettext_lazy as _

from apps.core import audit
from apps.core.lists import Filters
from apps.core.models import AuditEntry, Organisation, Owned, User


def record_kinds() -> list[tuple[str, str]]:
    models = [model for model in apps.get_models() if issubclass(model, Owned | User | Organisation)]
    kinds = sorted(
        ((model._meta.label_lower, str(audit.kind_of(model))) for model in models if audit.kind_of(model)),
        key=lambda kind: kind[1],
    )
    return [("", str(settings.FILTERS_EMPTY_CHOICE_LABEL)), *kinds]


class KindFilter(django_filters.CharFilter):
    """Offers the kinds that have a name, and takes any."""

    def __init__(self) -> None:
        select = forms.Select(choices=CallableChoiceIterator(record_kinds))
        super().__init__("subject_type", label=_("Kind of record"), widget=select)


class IdFilter(django_filters.Filter):
    field_class = forms.IntegerField


class AuditFilters(Filters):
    actor = django_filters.ModelChoiceFilter(label=_("Who"), queryset=User.objects.all())
    action = django_filters.ChoiceFilter(label=_("Action"), choices=AuditEntry.Action.choices)
    record_kind = KindFilter()
    record = IdFilter("subject_id", label=_("Record #"))
    since = django_filters.DateFilter("created_at", "date__gte", label=_("First day"))
    until = django_filters.DateFilter("created_at", "date__lte", label=_("Last day"))
