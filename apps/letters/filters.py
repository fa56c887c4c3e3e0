import django_filters
from django.utils.translation import pgettext_lazy

from apps.core.lists import Filters
from apps.letters.models import Letter


class LetterFilters(Filters):
    fiscal_year = django_filters.NumberFilter(
        label=pgettext_lazy("letter", "Fiscal year"), min_value=1900, max_value=9999, decimal_places=0
    )

    class Meta:
        model = Letter
        fields = ["q", "kind", "state", "fiscal_year"]
