import hashlib
import secrets
from collections.abc import Collection
from datetime import timedelta

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.core import audit
from apps.core.models import ApiToken, User
from apps.core.roles import Permission
from apps.core.text import both

USUAL_DAYS = 90


def digest(secret: str) -> str:
    return hashlib.sha256(secret.encode()).hexdigest()


@transaction.atomic
def create_token(
    name: str, *, by: User, scopes: Collection[str] = (ApiToken.Scope.READ,), days: int = USUAL_DAYS
) -> str:
    """Returns the secret, which cannot be shown again."""
    secret = secrets.token_urlsafe(32)
    expires_at = timezone.now() + timedelta(days=days)
    ApiToken.objects.create(user=by, name=name, sha256=digest(secret), scopes=list(scopes), expires_at=expires_at)
    audit.record(audit.Action.CHANGED, by, both(_("Made the API token “%(name)s”"), name=name), by=by)
    return secret


@transaction.atomic
def revoke_token(token: ApiToken, *, by: User) -> None:
    """One's own, or as an administrator a colleague's."""
    if token.user != by:
        by.require(Permission.ADMINISTER)
    tokens = ApiToken.objects.filter(pk=token.pk, user__in=User.objects.visible_to(by), revoked_at=None)
    if tokens.update(revoked_at=timezone.now()):
        summary = both(_("Revoked the API token “%(name)s”"), name=token.name)
        audit.record(audit.Action.CHANGED, token.user, summary, by=by)


def use_token(secret: str) -> ApiToken | None:
    """The token, if it works today. Its `user` can do no more than its scopes allow."""
    working = ApiToken.objects.filter(revoked_at=None, expires_at__gt=timezone.now(), user__is_active=True)
    token = working.filter(sha256=digest(secret)).select_related("user__organisation").first()
    if token is None:
        return None
    if token.last_used_on != timezone.localdate():
        ApiToken.objects.filter(pk=token.pk).update(last_used_on=timezone.localdate())
    token.user.token_name = token.name
    if ApiToken.Scope.COMPLAINANTS not in token.scopes:
        token.user.withheld = frozenset([Permission.SEE_COMPLAINANTS])
    return token
