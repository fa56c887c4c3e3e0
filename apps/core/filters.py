from functools import partial
from typing import Any

import django_filters
from django import forms
from django.apps import apps
from django.conf import settings
from django.utils.translation import gettext_lazy as _

from apps.core import audit
from apps.core.lists import Filters, QuickSelect
from apps.core.models import AuditEntry, Organisation, Owned, User


def record_kinds(organisation: Organisation) -> list[tuple[str, str]]:
    """Those that have a name, and that such an organisation keeps."""
    is_licensing_office, kinds = organisation.kind == Organisation.Kind.LICENSING_OFFICE, []
    for model in apps.get_models():
        is_kept = (app := model._meta.app_label) == "core" or (app == "licensing") == is_licensing_office
        if is_kept and issubclass(model, Owned | User | Organisation) and (name := str(audit.kind_of(model))):
            kinds.append((model._meta.label_lower, name))
    return [("", str(settings.FILTERS_EMPTY_CHOICE_LABEL)), *sorted(kinds, key=lambda kind: kind[1])]


class IdFilter(django_filters.Filter):
    field_class = forms.IntegerField


class AuditFilters(Filters):
    actor = django_filters.ModelChoiceFilter(label=_("Who"), queryset=User.objects.all())
    action = django_filters.ChoiceFilter(label=_("Action"), choices=AuditEntry.Action.choices)
    # It takes any kind, as a link may ask for one that is not offered.
    record_kind = django_filters.CharFilter("subject_type", label=_("Kind of record"), widget=QuickSelect)
    record = IdFilter("subject_id", label=_("Record #"))
    since = django_filters.DateFilter("created_at", "date__gte", label=_("First day"))
    until = django_filters.DateFilter("created_at", "date__lte", label=_("Last day"))

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if isinstance(user := getattr(self.request, "user", None), User):
            self.form.fields["record_kind"].widget.choices = partial(record_kinds, user.organisation)
