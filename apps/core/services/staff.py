from typing import Any

from django.contrib.auth.tokens import default_token_generator
from django.core.exceptions import ValidationError
from django.db import transaction
from django.template.loader import render_to_string
from django.utils import translation
from django.utils.translation import gettext_lazy as _

from apps.core import audit, mail
from apps.core.access import staff_url
from apps.core.models import Organisation, SecondFactor, User
from apps.core.roles import Permission, Role
from apps.core.services import recovery
from apps.core.text import both


def password_link(user: User) -> str:
    """Works once, within a week: setting the password changes what the link was signed with."""
    return staff_url("core:choose_password", user.pk, default_token_generator.make_token(user))


def save(user: User, changes: dict[str, Any], *, by: User) -> User:
    for name, value in {**changes, "_history_user": by}.items():
        setattr(user, name, value)
    user.email = user.email.lower()
    user.full_clean(exclude=["password"])
    user.save()
    return user


def enrol(organisation: Organisation, *, by: User, **details: Any) -> User:
    user = User(organisation=organisation, language=by.language)
    user.set_unusable_password()
    save(user, details, by=by)
    audit.record(audit.Action.CHANGED, user, both(_("Invited %(name)s"), name=user.name), by=by)
    with translation.override(user.language):
        body = render_to_string("core/invitation.txt", {"invited": user, "by": by, "link": password_link(user)})
        mail.send(organisation, user.email, str(_("Your odorcase account")), body)
    return user


@transaction.atomic
def invite(*, by: User, **details: Any) -> User:
    by.require(Permission.ADMINISTER)
    return enrol(by.organisation, by=by, **details)


@transaction.atomic
def change_member(user: User, *, by: User, **changes: Any) -> User:
    by.require(Permission.ADMINISTER)
    colleagues = list(User.objects.visible_to(by).select_for_update())
    user = User.objects.visible_to(by).get(pk=user.pk)
    is_leaving = user.is_active and not changes.get("is_active", True)
    if is_leaving:
        # Nothing of this comes back if they return one day.
        user.set_unusable_password()
        recovery.end_access(user)
        SecondFactor.objects.filter(user=user).delete()
    if is_leaving or changes.get("email", user.email).lower() != user.email:
        user.provider_accounts.all().delete()
    save(user, changes, by=by)
    everyone = [user, *(other for other in colleagues if other != user)]
    if not any(each.is_active and Role.ADMINISTRATOR in each.roles for each in everyone):
        raise ValidationError({"roles": _("This is the only administrator. Give the role to someone else first.")})
    state = _("May sign in") if user.is_active else _("Has left")
    roles = [role.label for role in Role if role in user.roles]
    audit.record(audit.Action.CHANGED, user, audit.joined(audit.name_of(user), *roles, state), by=by)
    return user


@transaction.atomic
def set_password(user: User, password: str) -> None:
    user.set_password(password)
    save(user, {}, by=user)
    audit.record(audit.Action.CHANGED, user, both(_("Chose a new password")), by=user)


def set_language(user: User, language: str) -> None:
    User.objects.filter(pk=user.pk).update(language=language)
