from datetime import date
from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.core import audit
from apps.core.models import User
from apps.core.text import both
from apps.licensing import rules
from apps.licensing.models import Account, Application, Certificate, Person
from apps.licensing.models.licences import Status
from apps.licensing.selectors.people import namesakes
from apps.licensing.services import applications, licences
from apps.licensing.services.access import Actor, acting_for, begin, locked

CONTACT = ("postal_code", "address", "phone", "language")
IDENTITY = ("name", "kana", "born_on", "domicile")


@transaction.atomic
def add_person(*, by: User, **fields: Any) -> Person:
    begin(by)
    return Person(organisation=by.organisation).save_by(by, **fields)


def own_fields(person: Person) -> tuple[str, ...]:
    """Once the office has a record that rests on who they are, only it can change that."""
    is_relied_on = person.applications.exists() or person.licences.exists() or person.certificates.exists()
    return CONTACT if is_relied_on else (*IDENTITY, *CONTACT)


@transaction.atomic
def change_person(person: Person, *, by: Actor, **fields: Any) -> Person:
    clerk = acting_for(person, by)
    person = Person.objects.get(pk=person.pk)
    if not clerk and set(fields) - set(own_fields(person)):
        raise PermissionDenied
    return person.save_by(clerk, **fields)


@transaction.atomic
def record_death(person: Person, *, by: User, on: date) -> Person:
    """Ends the licence that held on that day, and any application."""
    person = locked(person, by)
    if person.died_on:
        raise ValidationError(_("A death is already recorded."))
    if on > timezone.localdate():
        raise ValidationError({"on": _("This is in the future. Check the date and the time.")})
    if on < max([person.born_on, *(licence.issued_on for licence in person.licences.all())]):
        raise ValidationError({"on": _("This is before the person's birth, or the issue of their licence.")})
    person.save_by(by, died_on=on)
    for licence in person.licences.filter(ending="", expires_on__gte=on):
        licences.end(licence, Status.DEATH, on, by, return_due_on=rules.return_due_after_death(on))
    for application in filter(applications.can_be_ended, person.applications.all()):
        applications.end(application, Application.State.WITHDRAWN, both(Status.DEATH.label), by, keeps_fee=False)
    return person


@transaction.atomic
def retract_death(person: Person, *, by: User, reason: str) -> Person:
    """For one entered by mistake, or a declaration of disappearance that was set aside."""
    person = locked(person, by)
    for licence in person.licences.filter(ending=Status.DEATH):
        licences.reinstate(licence, by=by, reason=reason)
    audit.record(audit.Action.CHANGED, person, both(_("Record of death taken back: %(reason)s"), reason=reason), by=by)
    return person.save_by(by, died_on=None)


def _namesake(person: Person, other: Person) -> Person:
    if person.merged_into_id or not (found := namesakes(person).filter(pk=other.pk).first()):
        raise ValidationError(_("These two records do not share a name and a birthday."))
    return found


@transaction.atomic
def keep_apart(person: Person, other: Person, *, by: User) -> Person:
    person = locked(person, by)
    person.distinct_from.add(_namesake(person, other))
    return person


@transaction.atomic
def join(person: Person, other: Person, *, by: User) -> Person:
    """The record with a licence, or else the older, takes everything, with the other's sign-in and contact details."""
    person = locked(person, by)
    pair = [person, _namesake(person, other)]
    kept, spare = sorted(pair, key=lambda each: (not each.licences.exists(), each.pk))
    live = Application.objects.filter(person__in=pair, state__in=Application.LIVE)
    wanted = [(each.kind, each.sitting_id) for each in live if each.is_open or each.is_for_test]
    if len(set(wanted)) < len(wanted) or all(any(held.is_current for held in each.licences.all()) for each in pair):
        raise ValidationError(_("Both records hold a licence, or the same application. End one of them first."))
    for record in [*spare.applications.all(), *spare.certificates.all(), *spare.licences.all()]:
        record.save_by(by, person=kept)
    if hasattr(spare, "account"):
        Account.objects.filter(person=kept).delete()
        Account.objects.filter(person=spare).update(person=kept)
    newer = {name: value for name in (*CONTACT, "email", "kana") if (value := getattr(spare, name))}
    sentences = [day for each in pair if (day := each.sentence_ended_on)]
    spare.save_by(by, merged_into=kept)
    died_on = kept.died_on or spare.died_on
    return kept.save_by(by, sentence_ended_on=max(sentences, default=None), died_on=died_on, **newer)


@transaction.atomic
def add_certificate(person: Person, *, by: User, kind: str, number: str, held_on: date) -> Certificate:
    """One that was issued before these records began, and that the clerk has seen."""
    person = locked(person, by)
    certificate = Certificate(organisation=by.organisation, person=person)
    return certificate.save_by(by, kind=kind, number=number, held_on=held_on)


@transaction.atomic
def strike_out_certificate(certificate: Certificate, *, by: User) -> Certificate:
    certificate = locked(certificate, by)
    if certificate.application_id:
        raise ValidationError(_("A certificate from published results cannot be struck out."))
    return certificate.save_by(by, is_struck_out=True)
