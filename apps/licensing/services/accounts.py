"""Signing up and in to the portal. An account is made, and its password reset, only through a mailed link."""

from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

from django.contrib.auth.hashers import check_password, make_password
from django.core import signing
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q
from django.utils import translation
from django.utils.crypto import constant_time_compare, salted_hmac
from django.utils.translation import gettext_lazy as _

from apps.core import audit
from apps.core.access import public_url
from apps.core.models import Organisation, User
from apps.core.search import search_key
from apps.core.text import both
from apps.licensing.models import Account, Person
from apps.licensing.selectors.authority import office_of
from apps.licensing.services.access import lock_office, locked
from apps.licensing.services.telling import write_to

SALT = "licensing.portal"
LINK_LIFE = timedelta(days=1)
INVITATION_LIFE = timedelta(days=14)


@dataclass(frozen=True)
class Link:
    organisation: Organisation
    email: str
    # The record that a clerk invited its owner to.
    invited: Person | None

    @property
    def account(self) -> Account | None:
        return Account.objects.filter(organisation=self.organisation, email=self.email).first()

    def stamp(self) -> str:
        """Changes when the link is used, which is what makes it work once."""
        accounts = Account.objects.filter(Q(email=self.email) | Q(person=self.invited), organisation=self.organisation)
        return _digest(*accounts.order_by("pk").values_list("password", flat=True))[:16]

    def url(self) -> str:
        claims = [self.organisation.pk, self.email, self.invited and self.invited.pk, self.stamp()]
        return public_url("licensing:portal_link", self.organisation.code, signing.dumps(claims, salt=SALT))


def _digest(*parts: object) -> str:
    return salted_hmac(SALT, "\n".join(map(str, parts)), algorithm="sha256").hexdigest()


def session_stamp(account: Account) -> str:
    """A new password ends every other session."""
    return _digest("session", account.pk, account.person_id, account.password)


def authenticate(organisation: Organisation, email: str, password: str) -> Account | None:
    account = Account.objects.filter(organisation=organisation, email=email.lower(), person__died_on=None).first()
    # With no account, it still hashes, and takes as long.
    return account if check_password(password, account.password if account else make_password(None)) else None


@transaction.atomic
def send_link(organisation: Organisation, email: str) -> str:
    """The page's answer is the same whether or not the address is known."""
    url = Link(organisation, email.lower(), None).url()
    message = _("Open this link within a day to choose your password. If you did not ask for it, ignore this mail.")
    write_to(organisation, email, _("Your link to the odor judges' portal"), message, url)
    return url


@transaction.atomic
def invite(person: Person, *, by: User) -> None:
    """For someone whom the office already knows, or whose address has changed."""
    person = locked(person, by)
    if not office_of(by.organisation).portal_is_open:
        raise ValidationError(_("The portal is closed. The administrator opens it in the licensing settings."))
    if not person.email:
        raise ValidationError(_("Enter this person's email address first."))
    link = Link(by.organisation, person.email.lower(), person)
    if link.account and link.account.person_id != person.pk:
        raise ValidationError(_("Another record signs in with this address. Join the two, or use another address."))
    audit.record(audit.Action.CHANGED, person, both(_("Invited to the portal")), by=by)
    with translation.override(person.language):
        message = _("Open this link within 14 days to see your record and apply online.")
        write_to(by.organisation, person.email, _("Your link to the odor judges' portal"), message, link.url())


def open_link(organisation: Organisation, key: str) -> Link | None:
    try:
        organisation_id, email, person_id, stamp = signing.loads(key, salt=SALT, max_age=INVITATION_LIFE)
        if not person_id:
            signing.loads(key, salt=SALT, max_age=LINK_LIFE)
    except signing.BadSignature:
        return None
    # Correcting the address on a record withdraws an invitation that went astray.
    invited = Person.objects.filter(pk=person_id or 0, email__iexact=email, merged_into=None).first()
    link = Link(organisation, email, invited)
    is_good = organisation_id == organisation.pk and bool(person_id) == bool(invited)
    return link if is_good and constant_time_compare(stamp, link.stamp()) else None


def use_link(organisation: Organisation, key: str, *, password: str, **profile: Any) -> Account:
    hashed = make_password(password)
    with transaction.atomic():
        lock_office(organisation.pk)
        if not (link := open_link(organisation, key)):
            raise ValidationError(_("This link has been used, or is too old. Ask for a new one."))
        if link.invited and link.invited.born_on != profile.get("born_on"):
            raise ValidationError({"born_on": _("This is not the date of birth that the office has on record.")})
        person = link.invited or (link.account.person if link.account else _person_for(link, **profile))
        values = {"organisation": organisation, "email": link.email, "password": hashed}
        return Account.objects.update_or_create(person=person, defaults=values)[0]


def _person_for(link: Link, *, name: str, born_on: date, **profile: Any) -> Person:
    """Colleagues share addresses, so an existing record opens only to its address, name and birthday together."""
    same = Person.objects.filter(organisation=link.organisation, born_on=born_on, name_key=search_key(name))
    if known := same.filter(email__iexact=link.email, merged_into=None, account=None).first():
        return known.save_by(None, **{field: value for field, value in profile.items() if not getattr(known, field)})
    return Person(organisation=link.organisation).save_by(None, name=name, born_on=born_on, email=link.email, **profile)
