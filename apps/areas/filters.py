"""Shared by the list pages and the API."""

from typing import Any

import django_filters
from django.db.models import Q, QuerySet
from django.utils.translation import gettext_lazy as _

from apps.areas.address_keys import address_key
from apps.areas.models import Address, AreaRequest, Designation, LocalRule, Opinion, Zone
from apps.core.lists import Filters


class DesignationFilters(Filters):
    class Meta:
        model = Designation
        fields = ["q", "state", "kind"]


class ZoneFilters(Filters):
    search_fields = ("name",)

    class Meta:
        model = Zone
        fields = ["q", "designation"]


class OpinionFilters(Filters):
    search_fields = ("mayor",)

    class Meta:
        model = Opinion
        fields = ["q", "designation"]


class RequestFilters(Filters):
    waiting = django_filters.BooleanFilter("answered_on", "isnull", label=_("Awaiting an answer"))

    class Meta:
        model = AreaRequest
        fields = ["q", "asks", "waiting"]


class AddressFilters(Filters):
    class Meta:
        model = Address
        fields = ["q"]

    def search(self, rows: QuerySet[Any], name: str, query: str) -> QuerySet[Any]:
        for word in query.split()[:5]:
            rows = rows.filter(Q(city__contains=word) | Q(town_key__contains=address_key(word)) | Q(block=word))
        return rows


class LocalRuleFilters(Filters):
    class Meta:
        model = LocalRule
        fields = ["q", "kind"]
