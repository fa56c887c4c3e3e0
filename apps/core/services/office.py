from typing import Any

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from apps.core import audit
from apps.core.models import ClosedDay, Mayor, User
from apps.core.roles import Permission
from apps.core.text import both


@transaction.atomic
def save_mayor(mayor: Mayor | None, *, by: User, **changes: Any) -> Mayor:
    by.require(Permission.SET_UP_CASEWORK)
    mayor = (mayor or Mayor(organisation=by.organisation)).save_by(by, **changes)
    audit.record(audit.Action.CHANGED, mayor, both(_("The signer %(name)s"), name=mayor.name), by=by)
    return mayor


@transaction.atomic
def add_closed_day(*, by: User, **details: Any) -> None:
    by.require(Permission.ADMINISTER)
    closed = ClosedDay(organisation=by.organisation).save_by(by, **details)
    audit.record(audit.Action.CHANGED, closed, both(_("Added the closed day %(day)s"), day=closed.day), by=by)


@transaction.atomic
def remove_closed_day(closed: ClosedDay, *, by: User) -> None:
    by.require(Permission.ADMINISTER)
    audit.record(audit.Action.CHANGED, closed, both(_("Removed the closed day %(day)s"), day=closed.day), by=by)
    closed.delete()
