"""The register: issuing what a completed application asked for, and taking licences back."""

from datetime import date

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Max
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.core import audit
from apps.core.dates import era_date
from apps.core.models import User
from apps.core.roles import Permission
from apps.core.text import both
from apps.licensing import rules
from apps.licensing.models import Application, Kind, Licence, LicenceCopy, Revocation, Term
from apps.licensing.models.licences import Status
from apps.licensing.selectors.authority import authority
from apps.licensing.selectors.completion import certificate_within
from apps.licensing.selectors.register import latest_expiry
from apps.licensing.services.access import locked
from apps.licensing.wording import dated
from apps.licensing.workflow import REVOCATION
from odorcalc.periods import ONE_DAY


def grant(application: Application, by: User) -> Licence:
    """The caller holds the lock, and has checked the conditions."""
    today, person = timezone.localdate(), application.person
    licence = application.licence or _first_licence(application, today, by)
    if application.kind == Kind.RENEWAL:
        _renew(application, licence, today, by)
    elif application.kind == Kind.REWRITING:
        new = {"name": application.new_name, "kana": application.new_kana, "domicile": application.new_domicile}
        person.save_by(by, **{field: value for field, value in new.items() if value})
    is_lost = application.loss == Application.Loss.LOST
    for old in licence.copies.filter(replaced_on=None):
        old.save_by(by, replaced_on=today, is_lost=is_lost, returned_on=None if is_lost else today)
    LicenceCopy(organisation_id=licence.organisation_id, licence=licence, application=application).save_by(
        by,
        issued_on=today,
        expires_on=licence.expires_on,
        name=person.name,
        born_on=person.born_on,
        domicile=person.domicile,
        issuer=authority(application.organisation, application.kind, today).signature,
    )
    return licence


def _first_licence(application: Application, today: date, by: User) -> Licence:
    serial = Licence.objects.visible_to(by).aggregate(last=Max("serial", default=0))["last"] + 1
    licence = Licence(organisation=by.organisation, person=application.person, serial=serial, number_key=str(serial))
    licence.save_by(by, number=str(serial), issued_on=today, expires_on=rules.term_ends(today))
    _add_term(licence, today, by)
    return licence


def _renew(application: Application, licence: Licence, today: date, by: User) -> None:
    """The new term ends five years after the old. A late renewal does not license the days that it missed."""
    expired_on = licence.expires_on
    tested_in_time = certificate_within(application, Kind.SMELL_TEST, licence.renewal_opens_on, expired_on)
    is_in_time = tested_in_time and application.applied_on <= expired_on
    licence.save_by(by, expires_on=rules.term_ends(expired_on))
    _add_term(licence, expired_on + ONE_DAY if is_in_time else today, by)


def _add_term(licence: Licence, first_day: date, by: User) -> None:
    term = Term(organisation_id=licence.organisation_id, licence=licence)
    term.save_by(by, first_day=first_day, last_day=licence.expires_on)


def end(licence: Licence, ending: str, on: date, by: User, *, return_due_on: date | None) -> None:
    """The caller holds the lock. With no day to return it by, the licence was handed in."""
    licence.save_by(by, ending=ending, ended_on=on)
    for copy in licence.copies.filter(replaced_on=None):
        copy.save_by(by, return_due_on=return_due_on, returned_on=None if return_due_on else on)


def _check_day(field: str, day: date, earliest: date) -> None:
    if not earliest <= day <= timezone.localdate():
        raise ValidationError({field: dated(str(_("Enter a day from %(first)s to today.")), first=earliest)})


@transaction.atomic
def give_up(licence: Licence, *, by: User, on: date) -> Licence:
    licence = locked(licence, by)
    if not licence.is_current:
        raise ValidationError(_("This licence has already ended."))
    if licence.faces_revocation:
        raise ValidationError(_("A revocation is pending. It must be decided first."))
    _check_day("on", on, licence.issued_on)
    end(licence, Status.GIVEN_UP, on, by, return_due_on=None)
    return licence


@transaction.atomic
def record_found(copy: LicenceCopy, *, by: User, on: date) -> LicenceCopy:
    copy = locked(copy, by)
    if not (copy.is_lost and copy.replaced_on) or copy.return_due_on or copy.returned_on:
        raise ValidationError(_("This licence is not recorded as lost."))
    _check_day("on", on, copy.replaced_on)
    return copy.save_by(by, return_due_on=rules.return_due(on))


@transaction.atomic
def record_return(copy: LicenceCopy, *, by: User, on: date) -> LicenceCopy:
    copy = locked(copy, by)
    if not copy.can_be_returned:
        raise ValidationError(_("This licence is not due to be returned."))
    _check_day("on", on, copy.issued_on)
    return copy.save_by(by, returned_on=on)


@transaction.atomic
def reinstate(licence: Licence, *, by: User, reason: str) -> Licence:
    """For an ending entered by mistake, or a revocation that was set aside. It then never ended."""
    licence = locked(licence, by, Permission.VIEW_LICENSING)
    by.require(Permission.ACT_FOR_MINISTER if licence.ending == Status.REVOKED else Permission.RUN_LICENSING)
    if not licence.can_be_reinstated:
        raise ValidationError(_("Only a person's newest licence, and one that was ended, can be reinstated."))
    if licence.ending == Status.DEATH:
        licence.person.save_by(by, died_on=None)
    told = both(_("Licence reinstated: %(reason)s"), reason=reason)
    for revocation in licence.revocations.filter(state=Revocation.State.REVOKED):
        reasons = f"{revocation.reasons}\n\n{era_date(timezone.localdate())} {told['ja']}"
        REVOCATION.move(revocation, Revocation.State.DROPPED, by=by, reasons=reasons)
    for copy in licence.copies.filter(replaced_on=None):
        copy.save_by(by, return_due_on=None, returned_on=None)
    audit.record(audit.Action.CHANGED, licence, told, by=by)
    return licence.save_by(by, ending="", ended_on=None)


def is_as_imported(licence: Licence) -> bool:
    return licence.is_imported and not licence.copies.exclude(application=None).exists()


@transaction.atomic
def correct_import(licence: Licence, *, by: User, issued_on: date, expires_on: date) -> Licence:
    """The dates printed on an imported licence govern, so a slip in the file can be put right."""
    licence = locked(licence, by)
    if not is_as_imported(licence):
        raise ValidationError(_("Only a licence that is still as it was imported can be corrected."))
    _check_day("issued_on", issued_on, rules.of_age_from(licence.person.born_on))
    if expires_on > latest_expiry(timezone.localdate()):
        raise ValidationError({"expires_on": _("A date lies too far in the future. Check its era and its year.")})
    if expires_on < issued_on:
        raise ValidationError({"expires_on": _("The last day cannot be before the first day.")})
    licence.terms.get().save_by(by, first_day=issued_on, last_day=expires_on)
    licence.copies.get().save_by(by, expires_on=expires_on)
    return licence.save_by(by, issued_on=issued_on, expires_on=expires_on)
