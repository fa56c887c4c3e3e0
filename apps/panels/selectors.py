from django.utils import timezone

from apps.core.models import User
from apps.measurements.models import Measurement, Sample
from apps.panels.models import Panelist
from odorcalc import ODOR_INDEX


def has_index(sample: Sample) -> bool:
    return Measurement.objects.current().filter(sample=sample, item=ODOR_INDEX).exists()


def screened_count(user: User) -> int:
    return Panelist.objects.visible_to(user).filter(is_active=True, valid_until__gte=timezone.localdate()).count()
