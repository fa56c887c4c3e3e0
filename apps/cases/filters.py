import django_filters
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.cases.models import Case, Deadline
from apps.core.lists import Filters
from apps.core.models import User


class CaseFilters(Filters):
    search_fields = ("search_text", "facility__search_text")

    state = django_filters.ChoiceFilter(label=_("State"), choices=Case.State.choices)
    source_kind = django_filters.ChoiceFilter(label=_("Kind of source"), choices=Case.Source.choices)
    assignee = django_filters.ModelChoiceFilter(
        label=_("Officer in charge"), queryset=User.objects.all(), null_label=_("No one")
    )
    due = django_filters.ChoiceFilter(label=_("Deadline"), choices=[("overdue", _("Overdue"))], method="overdue")

    def overdue(self, cases: QuerySet[Case], name: str, value: str) -> QuerySet[Case]:
        missed = Deadline.objects.filter(met_on=None, due_on__lt=timezone.localdate())
        return cases.filter(state=Case.State.OPEN, pk__in=missed.values("case"))
