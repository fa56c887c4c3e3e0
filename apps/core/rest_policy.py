"""How the API signs callers in, checks their rights and pages its lists. DRF loads this before its own views."""

from typing import Any

from django.utils.translation import gettext_lazy as _
from rest_framework import authentication, exceptions, pagination, permissions
from rest_framework.request import Request

from apps.core.models import User
from apps.core.roles import Permission
from apps.core.services import tokens


class TokenAuthentication(authentication.BaseAuthentication):
    def authenticate(self, request: Request) -> tuple[User, None] | None:
        scheme, _space, secret = request.headers.get("Authorization", "").partition(" ")
        if scheme.lower() not in {"bearer", "token"}:
            return None
        user = tokens.user_of(secret.strip())
        if user is None:
            raise exceptions.AuthenticationFailed(_("This token is unknown or revoked. Make one on your account page."))
        return user, None

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class HasPermission(permissions.BasePermission):
    def has_permission(self, request: Request, view: Any) -> bool:
        name = "read_permission" if request.method in permissions.SAFE_METHODS else "write_permission"
        return isinstance(request.user, User) and request.user.can(getattr(view, name, Permission.SIGNED_IN))


class Pagination(pagination.PageNumberPagination):
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 1000
