"""Shared by the list pages and the API."""

import django_filters
from django.utils.translation import gettext_lazy as _

from apps.areas.models import AreaRequest, Designation, LocalRule, Opinion, Zone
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


class LocalRuleFilters(Filters):
    class Meta:
        model = LocalRule
        fields = ["q", "kind"]
