"""The first run, and further organisations."""

from typing import Any

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.crypto import constant_time_compare, salted_hmac
from django.utils.translation import gettext_lazy as _

from apps.core import audit
from apps.core.access import staff_url
from apps.core.models import Mayor, Organisation, User
from apps.core.roles import Permission, Role
from apps.core.services import staff
from apps.core.text import both


def first_run_key() -> str | None:
    """There is a key only until the first organisation exists."""
    return None if Organisation.objects.exists() else salted_hmac("first run", "", algorithm="sha256").hexdigest()[:40]


def first_run_link() -> str | None:
    key = first_run_key()
    return key and staff_url("core:first_run", key)


def opens_first_run(key: str) -> bool:
    expected = first_run_key()
    return expected is not None and constant_time_compare(key, expected)


def create_organisation(mayor: str, by: User | None, **details: Any) -> Organisation:
    organisation = Organisation(is_demo=settings.DEMO, **details)
    organisation.full_clean()
    organisation._history_user = by  # type: ignore[attr-defined]
    organisation.save()
    if organisation.is_local_government:
        if not mayor:
            raise ValidationError({"mayor": _("Enter the name of the mayor or governor who signs your letters.")})
        Mayor(organisation=organisation).save_by(by, name=mayor)
    return organisation


@transaction.atomic
def set_up_installation(
    *, mayor: str, admin_name: str, admin_email: str, password: str, also_officer: bool, language: str, **details: Any
) -> User:
    organisation = create_organisation(mayor, None, runs_installation=True, **details)
    roles = [Role.ADMINISTRATOR, *([Role.OFFICER] if also_officer else [])]
    user = User(organisation=organisation, name=admin_name, email=admin_email.lower(), roles=roles, language=language)
    user.set_password(password)
    user.save()
    return user


@transaction.atomic
def add_organisation(*, by: User, mayor: str, admin_name: str, admin_email: str, **details: Any) -> User:
    """Returns its administrator, who is invited. Whoever adds an organisation sees none of its records."""
    by.require(Permission.ADD_ORGANISATIONS)
    organisation = create_organisation(mayor, by, **details)
    audit.record(audit.Action.CHANGED, by.organisation, both(_("Added %(name)s"), name=organisation.name), by=by)
    return staff.enrol(organisation, by=by, name=admin_name, email=admin_email, roles=[Role.ADMINISTRATOR])


@transaction.atomic
def change_organisation(*, by: User, **changes: Any) -> None:
    by.require(Permission.ADMINISTER)
    organisation = Organisation.objects.select_for_update().get(pk=by.organisation_id)
    fields = Organisation._meta.concrete_fields
    labels = [f.verbose_name for f in fields if f.name in changes and changes[f.name] != getattr(organisation, f.name)]
    for name, value in {**changes, "_history_user": by}.items():
        setattr(organisation, name, value)
    organisation.full_clean()
    organisation.save()
    audit.record(audit.Action.CHANGED, organisation, audit.joined(_("The organisation's details"), *labels), by=by)
