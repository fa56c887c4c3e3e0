"""What a designation changes."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta
from decimal import Decimal

from django.db.models import Max
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.areas.models import Designation, LocalRule
from apps.areas.selectors.atlas import Applied, Atlas, applied_under, with_zones
from apps.areas.selectors.shapes import Points, as_array
from apps.core.models import Organisation
from odorcalc import Standards

EFFECTS = {
    "none": _("No change"),
    "regulated": _("Newly regulated"),
    "lifted": _("No longer regulated"),
    "regime": _("Another regime"),
    "tightened": _("Tightened"),
    "loosened": _("Loosened"),
    "changed": _("Some limits differ"),
}


@dataclass(frozen=True)
class Change:
    before: Applied
    after: Applied

    @property
    def touches(self) -> bool:
        return self.before.standards != self.after.standards

    @property
    def effect(self) -> str:
        """A key of EFFECTS."""
        return effect_of(self.before.standards, self.after.standards)

    @property
    def label(self) -> StrOrPromise:
        return EFFECTS[self.effect]


def effect_of(before: Standards | None, after: Standards | None) -> str:
    if before == after:
        return "none"
    if before is None or after is None:
        return "lifted" if before else "regulated"
    if before.regime != after.regime:
        return "regime"
    old, new = (each.boundary_ppm or {"index": Decimal(each.boundary_index or 0)} for each in (before, after))
    tighter = any(key not in old or new[key] < old[key] for key in new)
    looser = any(key not in new or new[key] > old[key] for key in old)
    return "changed" if tighter == looser else "tightened" if tighter else "loosened"


def predecessor(designation: Designation, organisation: Organisation) -> Designation | None:
    """What it replaces: the record that an open correction mends, or else the notice in force on its eve."""
    if designation.is_open and designation.corrects_id:
        return with_zones(Designation.objects.all()).get(pk=designation.corrects_id)
    eve = designation.in_force_on - timedelta(days=1) if designation.in_force_on else date.max
    return Atlas(organisation).designation_on(eve)


def changes_under(designation: Designation, organisation: Organisation, points: Points) -> list[Change]:
    """For each of an organisation's points, what applies without this designation and with it, draft or not."""
    array = as_array(points)
    before = applied_under(predecessor(designation, organisation), array)
    after = applied_under(with_zones(Designation.objects.all()).get(pk=designation.pk), array)
    return [Change(*pair) for pair in zip(before, after, strict=True)]


def last_changed_at(organisation: Organisation) -> datetime | None:
    """When what applies here, on any day, last changed. No verdict made since can be out of date for that reason."""
    settled = [Designation.State.ANNOUNCED, Designation.State.CORRECTED, Designation.State.WITHDRAWN]
    owners = [organisation.pk, organisation.prefecture_id or organisation.pk]
    records = (
        Designation.objects.filter(organisation__in=owners, state__in=settled),
        LocalRule.objects.filter(organisation=organisation),
    )
    return max(filter(None, (rows.aggregate(last=Max("updated_at"))["last"] for rows in records)), default=None)
