"""Applying, in the portal or on paper, and deciding."""

from datetime import date
from itertools import islice
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import F, Max
from django.utils import timezone
from django.utils.functional import lazy
from django.utils.translation import gettext_lazy as _

from apps.core import numbering
from apps.core.conditions import Condition, require, unmet
from apps.core.models import User
from apps.core.text import both
from apps.licensing.models import Application, Kind, Person, Sitting, Venue
from apps.licensing.selectors import completion
from apps.licensing.selectors.authority import authority
from apps.licensing.selectors.eligibility import eligibility
from apps.licensing.selectors.people import latest_licence
from apps.licensing.services import ledger, licences
from apps.licensing.services.access import Actor, acting_for, locked
from apps.licensing.services.papers import require_open
from apps.licensing.services.telling import tell
from apps.licensing.workflow import APPLICATION
from odorcalc.text import Text, text

HARDSHIP = ("hardship", "hardship_began_on", "hardship_ended_on")
DETAILS: dict[str, tuple[str, ...]] = {
    Kind.RENEWAL: HARDSHIP,
    Kind.REISSUE: ("loss",),
    Kind.REWRITING: ("new_name", "new_kana", "new_domicile"),
}
# So that one request holds the office's lock for seconds, and no longer.
MOST_ADMITTED_AT_ONCE = 200
ENTRIES = ("name", "kana", "domicile", "postal_code", "address", "phone")


def _proposed(person: Person, kind: str, applied_on: date, venue: Venue | None = None) -> Application:
    return Application(
        organisation=person.organisation,
        person=person,
        kind=kind,
        applied_on=applied_on,
        venue=venue,
        sitting=venue.sitting if venue else None,
        licence=latest_licence(person) if kind in DETAILS else None,
        entries={name: getattr(person, name) for name in ENTRIES} | {"born_on": person.born_on.isoformat()},
    )


def prospects(person: Person, kind: str, on: date) -> list[Condition]:
    """How an application about a licence would stand, before it is made."""
    application = _proposed(person, kind, on)
    return [] if application.is_for_test else [*eligibility(application), *completion.tests_passed(application)]


@transaction.atomic
def apply(
    person: Person,
    kind: str,
    *,
    by: Actor,
    venue: Venue | None = None,
    applied_on: date | None = None,
    record_refusal: bool = False,
    **details: Any,
) -> Application:
    """Takes a seat and raises the bill. Only a clerk can date it, or record one that has to be refused."""
    clerk = acting_for(person, by)
    person = Person.objects.select_related("organisation").get(pk=person.pk)
    if person.merged_into_id:
        raise ValidationError(_("This record has been joined to another. Use that one."))
    venue = venue and Venue.objects.select_related("sitting").get(pk=venue.pk)
    application = _proposed(person, kind, (applied_on if clerk else None) or timezone.localdate(), venue)
    application.is_on_paper = clerk is not None
    _set_details(application, details)
    _check_choice(application)
    is_barred = bool(unmet(conditions := eligibility(application)))
    if not (clerk and record_refusal):
        require(conditions)
    application.number = numbering.next_number(person.organisation, "licensing-application", application.applied_on)
    if is_barred:
        reason = both(lazy(_reasons, str)(application))
        return application.save_by(clerk, state=Application.State.REFUSED, reason=reason, **_decision(application))
    if venue:
        _take_seat(venue)
    application.save_by(clerk)
    bill = ledger.raise_bill(application, clerk)
    tell(
        person,
        _("Your application has been received"),
        _(
            "Application %(number)s (%(kind)s) has been received. Please pay %(yen)s yen, "
            "and put the reference %(reference)s before your name on the transfer.\n%(pay_to)s"
        ),
        number=application.number,
        kind=Kind(kind).label,
        yen=f"{bill.yen:,}",
        reference=bill.reference,
        pay_to=bill.pay_to,
    )
    return application


def _decision(application: Application) -> dict[str, Any]:
    today = timezone.localdate()
    return {"decided_on": today, "decided_by": authority(application.organisation, application.kind, today).signature}


def _reasons(application: Application) -> str:
    return "\n".join(
        " ".join(map(str, [_("Not met:"), each.label, f"({each.article})" if each.article else "", each.detail]))
        for each in eligibility(application)
        if not each.met
    )


def _set_details(application: Application, details: dict[str, Any]) -> None:
    own = DETAILS.get(application.kind, ())
    for name, value in details.items():
        if name in own:
            setattr(application, name, value)
        elif value:
            raise ValidationError({name: _("This kind of application has no such entry.")})
    given = {name: getattr(application, name) for name in own}
    if application.kind == Kind.REISSUE and not application.loss:
        raise ValidationError({"loss": _("Say whether the licence is torn, soiled or lost.")})
    if application.kind == Kind.REWRITING and not any(given.values()):
        raise ValidationError({"new_name": _("Enter what has changed.")})
    if application.kind == Kind.RENEWAL and any(given.values()):
        if empty := [name for name, value in given.items() if not value]:
            raise ValidationError(dict.fromkeys(empty, _("A hardship needs its description and both of its days.")))
        if given["hardship_ended_on"] < given["hardship_began_on"]:
            raise ValidationError({"hardship_ended_on": _("The last day cannot be before the first day.")})


def _check_choice(application: Application) -> None:
    sitting, earlier = application.sitting, application.person.applications.filter(kind=application.kind)
    is_right = sitting and (sitting.kind, sitting.organisation_id) == (application.kind, application.organisation_id)
    if not is_right if application.is_for_test else sitting:
        raise ValidationError({"venue": _("Choose a venue of a sitting of this kind.")})
    states = Application.LIVE if sitting else [Application.State.RECEIVED]
    # Among the person's few. Asked by sitting, SQLite would read all of the sitting's.
    if same := next(
        (each for each in earlier if each.sitting_id == application.sitting_id and each.state in states), None
    ):
        raise ValidationError(_("Application %(number)s for the same thing stands.") % {"number": same.number})


def _take_seat(venue: Venue) -> None:
    if not Venue.objects.filter(pk=venue.pk, taken__lt=F("seats")).update(taken=F("taken") + 1):
        raise ValidationError({"venue": _("This venue is full. Choose another.")})


def _free_seat(application: Application) -> None:
    Venue.objects.filter(pk=application.venue_id or 0).update(taken=F("taken") - 1)


@transaction.atomic
def amend(application: Application, *, by: User, venue: Venue | None = None, **details: Any) -> Application:
    """A candidate can move to another venue of the sitting, and keeps the seat number."""
    application = locked(application, by)
    if not can_be_ended(application):
        require_open(application)
    _set_details(application, details)
    if venue and venue != application.venue:
        if venue.sitting_id != application.sitting_id:
            raise ValidationError({"venue": _("Choose a venue of a sitting of this kind.")})
        _take_seat(venue)
        _free_seat(application)
        application.venue = venue
    return application.save_by(by)


@transaction.atomic
def complete(application: Application, *, by: User) -> Application:
    """Admits a candidate, or issues the licence that was asked for."""
    application = locked(application, by)
    require_open(application)
    require(completion.conditions(application))
    return _complete(application, by)


def _complete(application: Application, by: User) -> Application:
    if sitting := application.sitting:
        application.seat = sitting.applications.aggregate(last=Max("seat", default=0))["last"] + 1
        subject = _("Your admission ticket is ready")
        message = _("You are admitted to %(sitting)s on %(day)s. Your seat number is %(seat)s.")
        tell(application.person, subject, message, sitting=sitting, day=sitting.held_on, seat=application.seat_number)
    else:
        licence = application.licence = licences.grant(application, by)
        message = _("Licence %(number)s has been issued to you. It is valid until %(day)s.")
        tell(licence.person, _("Your licence has been issued"), message, number=licence.number, day=licence.expires_on)
    APPLICATION.move(application, Application.State.COMPLETED, by=by, decided_on=timezone.localdate())
    return application


@transaction.atomic
def admit_ready(sitting: Sitting, *, by: User) -> int:
    """Up to `MOST_ADMITTED_AT_ONCE`. Seat numbers run through each venue in turn, in the order of applying."""
    waiting = locked(sitting, by).applications.filter(state=Application.State.RECEIVED, bill__balance_yen__lte=0)
    waiting = waiting.select_related("bill", "person__account", "person__organisation").order_by("venue", "pk")
    loaded = waiting.prefetch_related("papers", "person__licences").iterator(chunk_size=MOST_ADMITTED_AT_ONCE)
    ready = list(islice((each for each in loaded if not unmet(completion.conditions(each))), MOST_ADMITTED_AT_ONCE))
    for application in ready:
        _complete(application, by)
    return len(ready)


def can_be_ended(application: Application) -> bool:
    sitting = application.sitting
    return application.is_open or (
        application.is_admitted and sitting is not None and sitting.state == Sitting.State.ANNOUNCED
    )


def applicant_may_withdraw(application: Application) -> bool:
    is_held = application.sitting is not None and application.sitting.held_on <= timezone.localdate()
    return application.is_open or (can_be_ended(application) and not is_held)


def end(application: Application, state: str, reason: Text | None, by: User | None, *, keeps_fee: bool) -> None:
    """The caller holds the lock."""
    if not can_be_ended(application):
        require_open(application)
    APPLICATION.move(application, state, by=by, reason=reason, **_decision(application))
    _free_seat(application)
    if not keeps_fee:
        ledger.cancel_charge(application, by)


@transaction.atomic
def withdraw(application: Application, *, by: Actor) -> Application:
    """An admitted candidate's fee stays due."""
    clerk = acting_for(application.person, by)
    application = Application.objects.get(pk=application.pk)
    if not clerk and not applicant_may_withdraw(application):
        raise ValidationError(_("This application has been decided, and cannot be changed."))
    end(application, Application.State.WITHDRAWN, None, clerk, keeps_fee=application.is_admitted)
    return application


@transaction.atomic
def refuse(application: Application, *, by: User, reason: str) -> Application:
    application = locked(application, by)
    if not reason.strip():
        raise ValidationError({"reason": _("The decision must give its reasons.")})
    end(application, Application.State.REFUSED, text(reason, reason), by, keeps_fee=False)
    message = _("Application %(number)s has been refused, for this reason:\n%(reason)s")
    tell(application.person, _("Your application has been refused"), message, number=application.number, reason=reason)
    return application
