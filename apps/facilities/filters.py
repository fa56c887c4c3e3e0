"""For the list pages and the API alike."""

import django_filters
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _

from apps.core.lists import Filters
from apps.facilities.industries import industry_choices
from apps.facilities.models import Facility, Operation, Operator


class FacilityFilters(Filters):
    industry = django_filters.ChoiceFilter(label=_("Industry"), choices=industry_choices)
    lacks = django_filters.ChoiceFilter(
        label=_("Still to enter"),
        choices=[("place", _("Place on the map")), ("operator", _("Operator"))],
        method="lacking",
    )

    def search(self, rows: QuerySet[Facility], name: str, query: str) -> QuerySet[Facility]:
        """An operator's name, or that of a duplicate merged into it, finds the facility too."""
        named = Facility.objects.filter(self.holding(Facility, query)).order_by()
        operators = Operator.objects.filter(self.holding(Operator, query))
        operated = Operation.objects.filter(operator__in=operators).order_by().values("facility")
        merged = named.exclude(merged_into=None).values("merged_into")
        return rows.filter(pk__in=named.values("pk").union(operated, merged, all=True))

    def lacking(self, rows: QuerySet[Facility], name: str, what: str) -> QuerySet[Facility]:
        return rows.filter(lat=None) if what == "place" else rows.filter(operations=None)


class OperatorFilters(Filters):
    is_small = django_filters.BooleanFilter(label=_("Small operator"))
