import django_filters
from django import forms
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from apps.cases.models import Case
from apps.core.lists import Filters
from apps.dispersion.models import Run
from apps.facilities.models import Facility


class InstrumentFilters(Filters):
    is_active = django_filters.BooleanFilter(
        label=pgettext_lazy("instrument", "In use"),
        widget=forms.Select(choices=[("", pgettext_lazy("filter", "All")), ("true", _("Yes")), ("false", _("No"))]),
    )


class SearchFilters(Filters):
    case = django_filters.ModelChoiceFilter(queryset=Case.objects.all(), widget=forms.HiddenInput)


class RunFilters(SearchFilters):
    facility = django_filters.ModelChoiceFilter(queryset=Facility.objects.all(), widget=forms.HiddenInput)
    span = django_filters.ChoiceFilter(label=_("Weather to use"), choices=Run.Span.choices)
