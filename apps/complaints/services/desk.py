"""An administrator's settings, and the keys of apps."""

import secrets
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.complaints.models import Desk, Open311Key
from apps.complaints.services.locks import lock_desk
from apps.core import audit
from apps.core.models import Organisation, User
from apps.core.roles import Permission
from apps.core.services.tokens import digest
from apps.core.text import both

# It is printed on the demo's pages, and exists in no other database.
DEMO_KEY = "demo-key"


@transaction.atomic
def change_desk(*, by: User, **changes: Any) -> Desk:
    by.require(Permission.SET_UP_CASEWORK)
    desk = lock_desk(by.organisation).save_by(by, **changes)
    audit.record(audit.Action.CHANGED, desk, both(_("The settings of the complaints desk")), by=by)
    return desk


@transaction.atomic
def name_default_jurisdiction(organisation: Organisation | None, *, by: User) -> None:
    """Where Open311 sends a call that names no jurisdiction."""
    by.require(Permission.ADD_ORGANISATIONS)
    if organisation and not lock_desk(organisation).serves_open311:
        raise ValidationError({"jurisdiction": _("This organisation has not turned Open311 on.")})
    Desk.objects.filter(is_default_jurisdiction=True).update(is_default_jurisdiction=False)
    Desk.objects.filter(organisation=organisation).update(is_default_jurisdiction=True)
    summary = both(_("The default jurisdiction of Open311 is now: %(name)s"), name=organisation or "—")
    audit.record(audit.Action.CHANGED, by.organisation, summary, by=by)


@transaction.atomic
def create_key(name: str, *, by: User, secret: str = "") -> str:
    """Returns the secret, which cannot be shown again."""
    by.require(Permission.SET_UP_CASEWORK)
    secret = secret or secrets.token_urlsafe(32)
    key = Open311Key.objects.create(organisation=by.organisation, name=name, sha256=digest(secret))
    audit.record(audit.Action.CHANGED, key, both(_("Made the Open311 key “%(name)s”"), name=name), by=by)
    return secret


@transaction.atomic
def revoke_key(key: Open311Key, *, by: User) -> None:
    by.require(Permission.SET_UP_CASEWORK)
    if Open311Key.objects.visible_to(by).filter(pk=key.pk, revoked_at=None).update(revoked_at=timezone.now()):
        audit.record(audit.Action.CHANGED, key, both(_("Revoked the Open311 key “%(name)s”"), name=key.name), by=by)
