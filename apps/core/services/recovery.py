"""Letting someone back in, with no mail. `by` is an administrator, or None for whoever runs the server."""

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.core import audit
from apps.core.models import SecondFactor, User
from apps.core.roles import Permission
from apps.core.services.signing_in import CODES, PASSWORDS
from apps.core.text import both


def end_access(user: User) -> None:
    """Ends sessions, API tokens and calendar feeds for good. The caller saves the user."""
    user.access_reset_at = timezone.now()
    user.tokens.filter(revoked_at=None).update(revoked_at=user.access_reset_at)


def colleague(user: User, by: User | None) -> User:
    if by is None:
        return User.objects.select_for_update().get(pk=user.pk)
    by.require(Permission.ADMINISTER)
    if user == by:
        # Or an unattended screen would be enough to take over an administrator's account.
        raise ValidationError(_("Change your own sign-in on your account page, or ask another administrator."))
    return User.objects.visible_to(by).select_for_update().get(pk=user.pk)


def log(message: StrOrPromise, user: User, by: User | None) -> None:
    summary = both(message, name=user.name)
    if by is None:
        summary = both(_("%(what)s, from the server's command line"), what=summary)
    audit.record(audit.Action.CHANGED, user, summary, by=by)


@transaction.atomic
def unlock(user: User, *, by: User | None) -> None:
    user = colleague(user, by)
    PASSWORDS.unlock(user.email)
    CODES.unlock(user.email)
    log(_("Unlocked %(name)s"), user, by)


@transaction.atomic
def reset_password(user: User, *, by: User | None) -> User:
    """Ends the old password and any earlier link. The second factor stays."""
    user = colleague(user, by)
    user.set_unusable_password()
    end_access(user)
    user.save(update_fields=["password", "access_reset_at"])
    user.provider_accounts.all().delete()
    PASSWORDS.unlock(user.email)
    log(_("Reset the password of %(name)s"), user, by)
    return user


@transaction.atomic
def reset_second_factor(user: User, *, by: User | None) -> None:
    user = colleague(user, by)
    SecondFactor.objects.filter(user=user).delete()
    end_access(user)
    user.save(update_fields=["access_reset_at"])
    CODES.unlock(user.email)
    log(_("Reset the second factor of %(name)s"), user, by)
