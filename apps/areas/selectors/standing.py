"""Where a designation stands today, which its state alone does not say."""

from dataclasses import dataclass
from datetime import date

from django.utils import timezone
from django.utils.translation import pgettext

from apps.areas.models import Designation
from apps.areas.selectors.atlas import Atlas


@dataclass(frozen=True)
class Standing:
    key: str
    label: str
    tone: str = "plain"
    last_day: date | None = None


def standing_of(designation: Designation, atlas: Atlas) -> Standing:
    if designation.state != Designation.State.ANNOUNCED or not designation.in_force_on:
        return Standing(designation.state, designation.get_state_display(), "warn" if designation.is_open else "plain")
    today, last_day = timezone.localdate(), atlas.last_day_of(designation)
    if designation.in_force_on > today:
        return Standing("announced", pgettext("designation", "Announced, not yet in force"), "info", last_day)
    if designation not in atlas.timeline:
        return Standing("elsewhere", pgettext("designation", "For other municipalities"))
    if last_day is None or today <= last_day:
        return Standing("in-force", pgettext("designation", "In force"), "good", last_day)
    if atlas.timeline[atlas.timeline.index(designation) + 1].kind == Designation.Kind.LIFTING:
        return Standing("lifted", pgettext("designation", "Lifted"), last_day=last_day)
    return Standing("changed", pgettext("designation", "Since changed"), last_day=last_day)
