from datetime import date

from django.db.models import Q

from apps.core.models import Mayor, Organisation


def signer_on(organisation: Organisation, day: date) -> Mayor | None:
    """Whoever acts for the mayor that day, or else the mayor who took office last."""
    in_office = Mayor.objects.filter(
        Q(first_day=None) | Q(first_day__lte=day), Q(last_day=None) | Q(last_day__gte=day), organisation=organisation
    ).select_related("organisation")
    return min(in_office, key=lambda mayor: not mayor.acting_title, default=None)
