"""How the API signs callers in, checks their rights and pages its lists. DRF loads this before its own views."""

from typing import Any

from django.utils.translation import gettext_lazy as _
from rest_framework import authentication, exceptions, pagination, permissions
from rest_framework.request import Request

from apps.core.models import ApiToken, User
from apps.core.roles import Permission
from apps.core.services import tokens


class TokenAuthentication(authentication.BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[User, ApiToken] | None:
        scheme, _space, secret = request.headers.get("Authorization", "").partition(" ")
        if scheme.lower() not in {"bearer", "token"}:
            return None
        token = tokens.use_token(secret.strip())
        if token is None:
            raise exceptions.AuthenticationFailed(
                _("This token is unknown, revoked or expired. Make one on your account page.")
            )
        return token.user, token

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class HasPermission(permissions.BasePermission):
    """A view that stores nothing, such as a calculation, names no permissions and needs no scope."""

    def has_permission(self, request: Request, view: Any) -> bool:
        reads = request.method in permissions.SAFE_METHODS
        needed = getattr(view, "read_permission" if reads else "write_permission", None)
        scope = ApiToken.Scope.READ if reads else ApiToken.Scope.WRITE
        if needed and isinstance(request.auth, ApiToken) and scope not in request.auth.scopes:
            told = _("This token lacks the scope “%(scope)s”. Make one that has it on your account page.")
            raise exceptions.PermissionDenied(told % {"scope": scope.label})
        return isinstance(request.user, User) and request.user.can(needed or Permission.SIGNED_IN)


class Pagination(pagination.PageNumberPagination):
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 1000
