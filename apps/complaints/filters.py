"""The filters that the list, the map and the API share."""

from datetime import date, datetime, time
from typing import Any

import django_filters
from django import forms
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.cases.models import Case, Intensity
from apps.cases.selectors import family_ids
from apps.complaints.models import Complaint, ComplaintQuerySet
from apps.complaints.smells import Smell
from apps.core.lists import Filters
from apps.core.roles import Permission


class ComplaintFilters(Filters):
    standing = django_filters.ChoiceFilter(label=_("State"), choices=Complaint.Standing.choices, method="standing_at")
    smell = django_filters.ChoiceFilter(label=_("Smell"), choices=Smell.choices)
    intensity = django_filters.ChoiceFilter(
        label=_("At least this strong"), choices=Intensity.choices, lookup_expr="gte"
    )
    channel = django_filters.ChoiceFilter(label=_("How it came"), choices=Complaint.Channel.choices)
    received_from = django_filters.DateFilter(label=_("Received from"), method="since")
    received_to = django_filters.DateFilter(label=_("Received up to"), method="until")
    case = django_filters.ModelChoiceFilter(queryset=Case.objects.all(), method="in_case", widget=forms.HiddenInput)

    def search(self, rows: QuerySet[Any], name: str, query: str) -> QuerySet[Any]:
        """A role that cannot read the private fields cannot test them with a search either."""
        private = ["private_search_text"] if self.request.user.can(Permission.SEE_COMPLAINANTS) else []
        return rows.filter(self.holding(Complaint, query, "search_text", "case__search_text", *private))

    def standing_at(self, rows: ComplaintQuerySet, name: str, standing: str) -> ComplaintQuerySet:
        return rows.with_standing(standing)

    def since(self, rows: ComplaintQuerySet, name: str, day: date) -> ComplaintQuerySet:
        first = datetime.combine(max(day, date(1900, 1, 1)), time.min, timezone.get_current_timezone())
        return rows.filter(received_at__gte=first)

    def until(self, rows: ComplaintQuerySet, name: str, day: date) -> ComplaintQuerySet:
        last = datetime.combine(max(day, date(1900, 1, 1)), time.max, timezone.get_current_timezone())
        return rows.filter(received_at__lte=last)

    def in_case(self, rows: ComplaintQuerySet, name: str, case: Case) -> ComplaintQuerySet:
        return rows.filter(case__in=family_ids(case))
