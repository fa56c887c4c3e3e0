"""Checking who someone is. Call these outside a transaction that a refusal would undo: wrong tries must count."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta

from django.contrib.auth import authenticate
from django.core.exceptions import ValidationError
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.core import audit, rates
from apps.core.models import Organisation, ProviderAccount, User
from apps.core.providers import Provider
from apps.core.services import second_factors
from apps.core.text import both

PASSWORDS = rates.Lockout("password")
# Longer, as a code has only six digits.
CODES = rates.Lockout("code", timedelta(hours=1))
CODES_LOCKED = _("There have been too many wrong codes. Wait an hour, or ask your administrator to unlock you.")


@dataclass(frozen=True)
class Identity:
    """What an OpenID Connect provider vouches for."""

    subject: str
    # Empty unless the provider has verified it.
    email: str


def note_refusal(user: User, why: StrOrPromise, *, is_locked: bool = False) -> None:
    summary = audit.joined(user.name, why, _("Locked out") if is_locked else "")
    audit.record(audit.Action.REFUSED, user, summary, by=None)


def passes(
    request: HttpRequest, lockout: rates.Lockout, email: str, check: Callable[[], bool], locked: StrOrPromise
) -> bool:
    try:
        return lockout.attempt(request, email, check)
    except rates.TooManyError:
        raise ValidationError(locked, code="locked") from None


def user_with_password(request: HttpRequest, email: str, password: str) -> User:
    user = User.objects.filter(email__iexact=email).first()
    # Counted under the stored address, so that no other spelling of it has tries of its own.
    name = user.email if user else email
    if passes(request, PASSWORDS, name, lambda: bool(authenticate(username=email, password=password)), rates.LOCKED):
        # Read again, as a right password may just have been hashed anew.
        return User.objects.get(email=name)
    if user:
        note_refusal(
            user, _("Wrong password") if user.is_active else _("Has left"), is_locked=PASSWORDS.is_locked(name)
        )
    raise ValidationError(_("The email address or the password is wrong. Check both and try again."))


def confirm_password(request: HttpRequest, user: User, password: str) -> None:
    if not passes(request, PASSWORDS, user.email, lambda: user.check_password(password), rates.LOCKED):
        raise ValidationError(_("This is not your current password. Type it again."))


def confirm_code(request: HttpRequest, user: User, code: str) -> None:
    if not passes(request, CODES, user.email, lambda: second_factors.spend_code(user, code), CODES_LOCKED):
        note_refusal(user, _("Wrong code"), is_locked=CODES.is_locked(user.email))
        raise ValidationError(second_factors.WRONG_CODE)


def is_locked(user: User) -> bool:
    return PASSWORDS.is_locked(user.email) or CODES.is_locked(user.email)


def serves(provider: Provider, organisation: Organisation) -> bool:
    codes = provider.organisation_codes
    return organisation.code in codes if codes else organisation.runs_installation


def user_with_identity(identity: Identity, provider: Provider) -> User | None:
    """A provider signs in only invited staff of its own organisations. The address counts the first time alone."""
    known = ProviderAccount.objects.filter(issuer=provider.issuer, subject=identity.subject).first()
    # Beyond ASCII, another address may have the same lower case.
    by_address = User.objects.filter(email=identity.email.lower() if identity.email.isascii() else "")
    user = known.user if known else by_address.first()
    if user is None or not user.is_active or not serves(provider, user.organisation):
        return None
    account, is_new = user.provider_accounts.get_or_create(
        issuer=provider.issuer, defaults={"subject": identity.subject}
    )
    if account.subject != identity.subject:
        note_refusal(user, _("Another account at the provider has this address"))
        return None
    if is_new:
        audit.record(audit.Action.CHANGED, user, both(_("Linked to %(issuer)s"), issuer=provider.issuer), by=user)
    return user
