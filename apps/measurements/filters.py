"""For the lists and the API alike."""

from typing import Any

import django_filters as filters
from django import forms
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema_field

from apps.cases.models import Case
from apps.core.lists import Filters
from apps.facilities.models import Facility
from apps.measurements.models import Measurement, Sample, Verdict
from apps.measurements.selectors import samples_of
from apps.measurements.wording import item_choices, kind_choices, result_choices

YES_OR_NO = [("", _("All")), ("true", _("Yes")), ("false", _("No"))]


class BySample(Filters):
    """For rows that reach their sample by `path`. A case or a facility includes those merged into it."""

    path = ""

    kind = filters.ChoiceFilter(label=_("Kind of sample"), choices=kind_choices, method="by_sample")
    since = filters.DateFilter(label=_("Sampled from"), method="by_sample")
    until = filters.DateFilter(label=_("Sampled until"), method="by_sample")
    case = filters.ModelChoiceFilter(queryset=Case.objects.all(), method="by_owner", widget=forms.HiddenInput)
    facility = filters.ModelChoiceFilter(queryset=Facility.objects.all(), method="by_owner", widget=forms.HiddenInput)

    @property
    def search_fields(self) -> list[str]:  # type: ignore[override]
        return [f"{self.path}search_text", f"{self.path}facility__search_text"]

    def by_sample(self, rows: QuerySet[Any], name: str, value: object) -> QuerySet[Any]:
        lookup = {"since": "sampled_at__date__gte", "until": "sampled_at__date__lte"}.get(name, name)
        return rows.filter(**{self.path + lookup: value})

    @extend_schema_field(int)
    def by_owner(self, rows: QuerySet[Any], name: str, owner: Any) -> QuerySet[Any]:
        return rows.filter(**{f"{self.path}pk__in": samples_of(**{name: owner})})


class SampleFilters(BySample):
    class Meta:
        model = Sample
        fields = ["q"]


class ResultFilters(BySample):
    path = "sample__"

    result = filters.ChoiceFilter(label=_("Verdict"), choices=result_choices, method="by_verdict")
    item = filters.ChoiceFilter(label=_("Item"), choices=item_choices)
    state = filters.ChoiceFilter(label=_("State"), choices=Measurement.State.choices)
    sample = filters.NumberFilter(widget=forms.HiddenInput)

    class Meta:
        model = Measurement
        fields = ["q", "result", "item"]

    @extend_schema_field(str)
    def by_verdict(self, rows: QuerySet[Any], name: str, result: str) -> QuerySet[Any]:
        return rows.filter(pk__in=Verdict.objects.current().statutory().filter(result=result).values("measurement"))


class ListedResultFilters(ResultFilters):
    """The list shows the current results unless another state is chosen."""

    state = filters.ChoiceFilter(
        label=_("State"), choices=Measurement.State.choices[1:], empty_label=Measurement.State.CURRENT.label
    )


class ChangeFilters(BySample):
    path = "measurement__sample__"

    unseen = filters.BooleanFilter("seen_at", "isnull", label=_("Not yet seen"), widget=forms.Select(choices=YES_OR_NO))

    class Meta:
        model = Verdict
        fields = ["q", "unseen"]


class VerdictFilters(ChangeFilters):
    measurement = filters.NumberFilter()
    sample = filters.NumberFilter("measurement__sample")
    is_current = filters.BooleanFilter("ended_at", "isnull")

    class Meta:
        model = Verdict
        fields = ["result", "mark", "is_valid", "is_qualified", "is_changed"]
