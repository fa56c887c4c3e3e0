"""Every write takes its office's one lock. An office is small, so no finer order of locks is worth its risks."""

from typing import Any, TypeVar

from django.core.exceptions import PermissionDenied

from apps.core.models import Organisation, Owned, User
from apps.core.roles import Permission
from apps.licensing.models import Account, Person

Record = TypeVar("Record", bound=Owned)
Actor = User | Account


def lock_office(organisation_id: int) -> None:
    Organisation.objects.select_for_update(no_key=True).values_list("pk").get(pk=organisation_id)


def begin(by: User, permission: Permission = Permission.RUN_LICENSING) -> None:
    by.require(permission)
    lock_office(by.organisation_id)


def locked(record: Record, by: User, permission: Permission = Permission.RUN_LICENSING) -> Record:
    """The record as it now stands, if it is the user's office's."""
    begin(by, permission)
    model: Any = type(record)
    if not (fresh := model.objects.visible_to(by).filter(pk=record.pk).first()):
        raise PermissionDenied
    return fresh


def acting_for(person: Person, by: Actor) -> User | None:
    """A clerk, or None for the person themselves in the portal."""
    is_allowed = by.person_id == person.pk if isinstance(by, Account) else by.can(Permission.RUN_LICENSING)
    if not is_allowed or by.organisation_id != person.organisation_id:
        raise PermissionDenied
    lock_office(person.organisation_id)
    return by if isinstance(by, User) else None
