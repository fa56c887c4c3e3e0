from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from apps.core.conditions import require
from apps.core.models import User
from apps.core.text import both
from apps.licensing.models import Application, Result, Sitting, Venue
from apps.licensing.selectors.sittings import announcing_conditions
from apps.licensing.services import applications
from apps.licensing.services.access import begin, locked
from apps.licensing.services.telling import tell
from apps.licensing.workflow import SITTING


def require_unmarked(sitting: Sitting) -> None:
    if not sitting.is_editable:
        raise ValidationError(
            _("This sitting is now “%(state)s”, and cannot be changed.") % {"state": sitting.get_state_display()}
        )


@transaction.atomic
def add_sitting(*, by: User, **fields: Any) -> Sitting:
    begin(by)
    return Sitting(organisation=by.organisation).save_by(by, **fields)


@transaction.atomic
def change_sitting(sitting: Sitting, *, by: User, **fields: Any) -> Sitting:
    """Candidates are told of a new day. Their eligibility is asked about it again before results go out."""
    sitting = locked(sitting, by)
    require_unmarked(sitting)
    if sitting.state != Sitting.State.DRAFT and fields.get("kind", sitting.kind) != sitting.kind:
        raise ValidationError({"kind": _("The kind cannot change once the sitting is announced.")})
    is_moved = fields.get("held_on", sitting.held_on) != sitting.held_on
    if is_moved and Result.objects.filter(application__sitting=sitting).exists():
        raise ValidationError({"held_on": _("The day cannot change once results are entered.")})
    sitting.save_by(by, **fields)
    live = sitting.applications.filter(state__in=Application.LIVE)
    if live.filter(applied_on__gt=sitting.closes_on).exists():
        raise ValidationError({"closes_on": _("Applications were made after that day. Choose a later one.")})
    for application in live.select_related("person") if is_moved else ():
        message = _("%(sitting)s will now be held on %(day)s.")
        tell(application.person, _("Your sitting has a new day"), message, sitting=sitting, day=sitting.held_on)
    return sitting


@transaction.atomic
def add_venue(sitting: Sitting, *, by: User, **fields: Any) -> Venue:
    sitting = locked(sitting, by)
    require_unmarked(sitting)
    return Venue(organisation=by.organisation, sitting=sitting).save_by(by, **fields)


@transaction.atomic
def change_venue(venue: Venue, *, by: User, **fields: Any) -> Venue:
    venue = locked(venue, by)
    require_unmarked(venue.sitting)
    if fields.get("seats", venue.seats) < venue.taken:
        raise ValidationError({"seats": _("%(count)s seats are already taken.") % {"count": venue.taken}})
    return venue.save_by(by, **fields)


@transaction.atomic
def remove_venue(venue: Venue, *, by: User) -> Sitting:
    venue = locked(venue, by)
    if venue.sitting.state != Sitting.State.DRAFT:
        raise ValidationError(_("A venue cannot be removed once the sitting is announced."))
    venue.delete()
    return venue.sitting


@transaction.atomic
def announce(sitting: Sitting, *, by: User, announced_on: date, gazette: str = "") -> Sitting:
    """Ordinance 18(1). Applications are taken from that day."""
    sitting = locked(sitting, by)
    if sitting.state != Sitting.State.DRAFT:
        raise ValidationError(_("This sitting has already been announced."))
    require(announcing_conditions(sitting))
    if announced_on > sitting.closes_on or announced_on >= sitting.held_on:
        raise ValidationError(
            {"announced_on": _("The notice must appear before the sitting, and by the closing date.")}
        )
    SITTING.move(sitting, Sitting.State.ANNOUNCED, by=by, announced_on=announced_on, gazette=gazette)
    return sitting


@transaction.atomic
def cancel(sitting: Sitting, *, by: User, reason: str) -> Sitting:
    """Every fee is then due back."""
    sitting = locked(sitting, by)
    require_unmarked(sitting)
    message = _("%(sitting)s has been cancelled: %(reason)s")
    for application in sitting.applications.filter(state__in=Application.LIVE).select_related("person"):
        why = both(message, sitting=sitting, reason=reason)
        applications.end(application, Application.State.WITHDRAWN, why, by, keeps_fee=False)
        tell(application.person, _("Your sitting has been cancelled"), message, sitting=sitting, reason=reason)
    SITTING.move(sitting, Sitting.State.CANCELLED, by=by, remark=reason)
    return sitting
