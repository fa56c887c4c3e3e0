import django_filters
from django.utils.translation import gettext_lazy as _

from apps.core.lists import Filters
from apps.enforcement.models import InspectorCard, Measure


class MeasureFilters(Filters):
    standing = django_filters.ChoiceFilter(label=_("State"), choices=Measure.Standing.choices)

    class Meta:
        model = Measure
        fields = ["kind", "standing"]


class CardFilters(Filters):
    search_fields = ("holder__search_text", "number")

    class Meta:
        model = InspectorCard
        fields = ["holder"]
