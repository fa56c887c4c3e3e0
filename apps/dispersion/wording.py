"""Winds and levels in words."""

from django.utils.translation import gettext as _

from apps.core.text import local
from apps.dispersion.hours import POINT_DEG, Wind, point_of
from apps.measurements.models.sample import COMPASS
from apps.measurements.wording import Choices, choices_of
from odorcalc.trace import show

POINT_NAMES = list(COMPASS.values())


def point_name(bearing_deg: float) -> str:
    return local(POINT_NAMES[point_of(bearing_deg)])


def bearing_choices() -> Choices:
    return choices_of({show(POINT_DEG * index): name for index, name in enumerate(POINT_NAMES)})


def wind_in_words(wind: Wind) -> str:
    if wind.from_deg is None:
        return _("Calm (under 0.5 m/s)")
    return _("From %(point)s, %(speed)s m/s") % {"point": point_name(wind.from_deg), "speed": f"{wind.speed_m_s:.1f}"}
