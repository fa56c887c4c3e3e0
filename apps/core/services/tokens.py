import hashlib
import secrets

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.core import audit
from apps.core.models import ApiToken, User
from apps.core.text import both


def digest(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()


@transaction.atomic
def create_token(name: str, *, by: User) -> str:
    """Returns the secret, which cannot be shown again."""
    secret = secrets.token_urlsafe(32)
    ApiToken.objects.create(user=by, name=name, sha256=digest(secret))
    audit.record(audit.Action.CHANGED, by, both(_("Made the API token “%(name)s”"), name=name), by=by)
    return secret


@transaction.atomic
def revoke_token(token: ApiToken, *, by: User) -> None:
    if ApiToken.objects.filter(pk=token.pk, user=by, revoked_at=None).update(revoked_at=timezone.now()):
        audit.record(audit.Action.CHANGED, by, both(_("Revoked the API token “%(name)s”"), name=token.name), by=by)


def user_of(secret: str) -> User | None:
    users = User.objects.filter(is_active=True, tokens__sha256=digest(secret), tokens__revoked_at=None)
    return users.select_related("organisation").first()
