import django_filters
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.contracts.models import Contract, Contractor, Flag, WorkOrder
from apps.core.lists import Filters


class ContractorFilters(Filters):
    class Meta:
        model = Contractor
        fields = ["q", "kind"]


class ContractFilters(Filters):
    search_fields = ("search_text", "contractor__search_text")
    fiscal_year = django_filters.NumberFilter(label=_("Fiscal year"), max_value=9999, min_value=0)

    class Meta:
        model = Contract
        fields = ["q", "fiscal_year", "state", "contractor"]


class OwnOrderFilters(Filters):
    """A contractor's: none of its choices names a record of the municipality."""

    due = django_filters.ChoiceFilter(
        label=_("Results due by"), choices=[("overdue", _("Overdue"))], method="by_lateness"
    )

    class Meta:
        model = WorkOrder
        fields = ["q", "state", "work", "due"]

    def by_lateness(self, rows: QuerySet[WorkOrder], name: str, choice: str) -> QuerySet[WorkOrder]:
        return rows.filter(state__in=WorkOrder.WITH_CONTRACTOR, due_on__lt=timezone.localdate())


class OrderFilters(OwnOrderFilters):
    search_fields = ("search_text", "contract__contractor__search_text")

    class Meta:
        model = WorkOrder
        fields = ["q", "state", "work", "due", "contract"]


class FlagFilters(Filters):
    search_fields = ("contract__search_text", "contract__contractor__search_text", "order__search_text")
    state = django_filters.ChoiceFilter(
        label=_("State"), choices=[("open", _("Needs attention")), ("settled", _("Dealt with"))], method="by_state"
    )

    class Meta:
        model = Flag
        fields = ["q", "state"]

    def by_state(self, rows: QuerySet[Flag], name: str, choice: str) -> QuerySet[Flag]:
        return rows.filter(Q(settled_on__isnull=choice == "open"))
