from datetime import timedelta

import django_filters
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.core.lists import Filters
from apps.panels.models import Panelist, PanelTest

EXPIRING_WITHIN = timedelta(days=90)


class PanelistFilters(Filters):
    screening = django_filters.ChoiceFilter(
        label=_("Screening"),
        choices=[
            ("valid", _("Screening is valid")),
            ("expiring", _("Runs out within 90 days")),
            ("due", _("Screening is needed")),
        ],
        method="by_screening",
    )
    is_active = django_filters.TypedChoiceFilter(
        label=_("Available for panel tests"),
        choices=[("", _("All")), ("true", _("Yes")), ("false", _("No"))],
        coerce=lambda word: word == "true",
    )

    class Meta:
        model = Panelist
        fields = ["q", "screening", "is_active"]

    def by_screening(self, rows: QuerySet[Panelist], name: str, choice: str) -> QuerySet[Panelist]:
        today = timezone.localdate()
        valid = Q(valid_until__gte=today)
        wanted = {"valid": valid, "expiring": valid & Q(valid_until__lte=today + EXPIRING_WITHIN), "due": ~valid}
        return rows.filter(wanted[choice])


class PanelTestFilters(Filters):
    search_fields = ("sample__search_text", "sample__facility__search_text", "outside_sample")

    class Meta:
        model = PanelTest
        fields = ["q", "method", "state"]
