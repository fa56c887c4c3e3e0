"""Buildings, outlets, drains and treatment equipment."""

from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.core.models import Attachment, User
from apps.core.search import search_key
from apps.facilities.models import Equipment, Outlet, Part
from apps.facilities.models.parts import AnyPart
from apps.facilities.selectors import family_ids, simulator_inputs
from apps.facilities.services.checks import authorise, check_point, checked_polygon, delete, lock
from odorcalc.limits.outlet_odor import RATE_FROM_M
from odorcalc.periods import ONE_DAY


@transaction.atomic
def save_part(part: AnyPart, *, by: User, **changes: Any) -> AnyPart:
    """Adds or corrects. A correction holds for the past too."""
    authorise(by, part, part.facility)
    lock(part.facility)
    check_point(*(changes.get(name, getattr(part, name, None)) for name in ("lat", "lon")))
    if "footprint" in changes:
        changes["footprint"] = checked_polygon(changes["footprint"], "footprint")
    part.save_by(by, **changes)
    _keep_alterations_in_step(part, by)
    _check_name(part)
    if isinstance(part, Equipment):
        for field, served in (("outlet", part.outlet), ("drain", part.drain)):
            if served and served.facility_id not in family_ids(part.facility):
                raise ValidationError({field: _("Choose one of this facility's own.")})
    return part


def _keep_alterations_in_step(part: Part, by: User) -> None:
    """The day of an alteration is kept by the later row, and the earlier one ends on its eve."""
    if (later := getattr(part, "replaced_by", None)) and part.ended_on != later.first_day - ONE_DAY:
        raise ValidationError({"ended_on": _("It ends with an alteration. Correct the first day of the altered one.")})
    if earlier := part.replaces:
        if part.first_day <= earlier.first_day:
            raise ValidationError(
                {"started_on": _("Enter the day of the alteration, after the earlier one came into use.")}
            )
        if earlier.ended_on != part.first_day - ONE_DAY:
            earlier.save_by(by, ended_on=part.first_day - ONE_DAY)


def _check_name(part: Part) -> None:
    """A laboratory's sheet finds an outlet or a drain by its name."""
    for other in type(part)._default_manager.filter(facility=part.facility).exclude(pk=part.pk):
        if part.overlaps(other) and search_key(other.name) == search_key(part.name):
            raise ValidationError({"name": _("Another on this site has that name. Choose a different one.")})


@transaction.atomic
def alter_part(part: AnyPart, *, on: date, by: User, **changes: Any) -> AnyPart:
    """It was rebuilt: the old one ends the day before `on`, and a new one starts with the changes."""
    authorise(by, part)
    lock(part.facility)
    part.refresh_from_db()
    if hasattr(part, "replaced_by"):
        raise ValidationError(_("A later alteration is on record. Alter the latest one instead."))
    if not part.first_day < on <= part.last_day:
        raise ValidationError({"started_on": _("Enter a day after it came into use, and no later than its last day.")})
    successor: Any = type(part)._default_manager.get(pk=part.pk)
    successor.pk, successor._state.adding, successor.created_at = None, True, timezone.now()
    successor.replaces = part
    part.save_by(by, ended_on=on - ONE_DAY)
    if isinstance(successor, Outlet):
        successor.f_max = successor.f_max_printout = successor.f_max_basis = None
    return save_part(successor, by=by, **changes | {"started_on": on})


def enter_f_max(outlet: Outlet, f_max: float, printout: Attachment, *, by: User) -> Outlet:
    """The value holds only while the outlet and its surroundings stay as they are now."""
    authorise(by, outlet, printout)
    if outlet.height_m < RATE_FROM_M:
        raise ValidationError(_("Fmax is used only for an outlet of 15 m or more."))
    return outlet.save_by(by, f_max=f_max, f_max_printout=printout, f_max_basis=simulator_inputs(outlet))


def clear_f_max(outlet: Outlet, *, by: User) -> Outlet:
    authorise(by, outlet)
    return outlet.save_by(by, f_max=None, f_max_printout=None, f_max_basis=None)


@transaction.atomic
def delete_part(part: Part, *, by: User) -> None:
    """Deleting an alteration brings back what it replaced."""
    if hasattr(part, "replaced_by"):
        raise ValidationError(_("A later alteration is on record. Delete that first."))
    delete(part, by=by)
    if part.replaces:
        part.replaces.save_by(by, ended_on=part.ended_on)
