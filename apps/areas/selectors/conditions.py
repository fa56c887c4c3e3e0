"""What a designation needs before it is announced. The checklist, the API and the service all ask here."""

from datetime import date

from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.areas.models import Designation
from apps.areas.models.zone import digest
from apps.areas.selectors.atlas import Atlas
from apps.areas.selectors.changes import predecessor
from apps.core.conditions import Condition
from apps.core.text import display, local
from odorcalc.articles import act
from odorcalc.standards import STANDARD_EXISTS_FROM


def draft_digest(designation: Designation) -> str:
    return digest(list(designation.zones.values_list("standards_data", "geometry_digest", "covers_rest")))


def announcement_conditions(designation: Designation) -> list[Condition]:
    zones_url, notice_url = (reverse(f"areas:{name}", args=[designation.pk]) for name in ("edit_zones", "announce"))
    conditions = []
    if designation.kind != Designation.Kind.LIFTING:
        label = _("Every zone has its land and its standards")
        conditions.append(_condition("zones", label, _zones_fault(designation), local(act(4)), zones_url))
    if not designation.is_transcript:
        conditions += [
            _condition("authority", _("This organisation may designate"), _authority_fault(designation), local(act(3))),
            _condition(
                "opinions",
                _("The mayors who must be heard, and any others who were asked, have answered"),
                _opinions_fault(designation),
                local(act(5)),
                f"{designation.get_absolute_url()}#opinions",
            ),
            _condition(
                "gazette", _("The notice is in the gazette"), _gazette_fault(designation), local(act(6)), notice_url
            ),
        ]
    return [*conditions, _condition("day", _("The day it takes force is set"), _day_fault(designation), url=notice_url)]


def announcement_warnings(designation: Designation) -> list[str]:
    """What does not stop a notice, but should be known before it is announced."""
    warnings = []
    if designation.opinions.exclude(answered_on=None).exclude(draft_digest=draft_digest(designation)).exists():
        warnings.append(_("The zones or standards have changed since an opinion was given. Consider asking again."))
    if designation.zones.filter(covers_rest=True).exists() and not designation.boundary:
        warnings.append(
            _("No municipal boundary is loaded, so places in other municipalities will count as regulated.")
        )
    day = designation.in_force_on
    if day and not designation.corrects_id:
        before = predecessor(designation, designation.organisation)
        if before and designation.based_on_id and before.pk != designation.based_on_id:
            message = _(
                "This draft was copied from another notice than %(notice)s, which it will replace. Compare them."
            )
            warnings.append(message % {"notice": before})
        if last_day := Atlas(designation.organisation).last_day_of(designation):
            message = _("A later notice is on record, so this one will apply only until %(day)s.")
            warnings.append(message % {"day": display(last_day)})
    return warnings


def _condition(key: str, label: str, fault: str, article: str = "", url: str = "") -> Condition:
    return Condition(key, label, not fault, article, fault, url)


def _zones_fault(designation: Designation) -> str:
    zones = list(designation.zones.defer("geometry"))
    if not zones:
        return _("There is no zone yet.")
    for zone in zones:
        if zone.covers_rest and not designation.boundary:
            if designation.organisation.is_prefecture:
                return _("%(zone)s needs the towns' boundary. Load it as a map file.") % {"zone": zone}
        elif not zone.area_ha:
            return _("%(zone)s has no land. Put districts into it, or remove it.") % {"zone": zone}
    return ""


def _authority_fault(designation: Designation) -> str:
    if designation.organisation.prefecture_id:
        return _("The governor designates a town's or village's areas. Make a request under Act 9.")
    return ""


def _opinions_fault(designation: Designation) -> str:
    opinions = list(designation.opinions.all())
    heard = {opinion.town_id for opinion in opinions}
    waiting = [town.head_title for town in designation.towns.all() if town.pk not in heard]
    if waiting := waiting + [opinion.mayor for opinion in opinions if not opinion.answered_on]:
        return _("No answer is recorded from: %(mayors)s") % {"mayors": "、".join(waiting)}
    if designation.organisation.is_prefecture and not any(opinion.has_jurisdiction for opinion in opinions):
        return _("A governor must hear the mayor of each town or village in which the area lies.")
    notice_on = designation.notice_on or date.max
    if late := [opinion.mayor for opinion in opinions if opinion.answered_on and opinion.answered_on > notice_on]:
        return _("These answered only after the date of the gazette: %(mayors)s") % {"mayors": "、".join(late)}
    return ""


def _gazette_fault(designation: Designation) -> str:
    if not designation.notice_number or not designation.notice_on:
        return _("Enter the notice's number and the date of the gazette.")
    return ""


def _day_fault(designation: Designation) -> str:
    day, notice_on = designation.in_force_on, designation.notice_on
    if day is None:
        return _("Enter the day from which the notice is in force.")
    if notice_on and notice_on > timezone.localdate():
        return _("The date of the gazette has not come yet. Record the notice once it is published.")
    if notice_on and day < notice_on:
        return _("A notice cannot take force before the date of its gazette.")
    for zone in designation.zones.defer("geometry"):
        if day < (earliest := STANDARD_EXISTS_FROM[zone.standards.regime, "boundary"]):
            message = _("The Act has had the regime of %(zone)s only since %(day)s. Check the year.")
            return message % {"zone": zone, "day": display(earliest)}
    same_day = Designation.objects.filter(
        organisation=designation.organisation, state=Designation.State.ANNOUNCED, in_force_on=day
    )
    if other := same_day.exclude(pk__in=[designation.pk, designation.corrects_id or designation.pk]).first():
        return _("%(notice)s takes force on the same day. To mend that one, correct its entry.") % {"notice": other}
    return ""
