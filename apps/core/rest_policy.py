"""How the API signs callers in, checks rights, reads JSON and pages its lists. DRF loads this before its views."""

import json
from typing import IO, Any

from django.conf import settings
from django.utils.translation import gettext_lazy as _
from rest_framework import authentication, exceptions, pagination, parsers, permissions
from rest_framework.request import Request

from apps.core.models import ApiToken, User
from apps.core.roles import Permission
from apps.core.services import tokens
from odorcalc.json_limits import check_shape

UNSTORABLE = _("Send JSON in UTF-8, with finite numbers, and no NUL or half a surrogate pair in its text.")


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


class JsonParser(parsers.JSONParser):
    """Takes only what is within the limits, and what both databases can store."""

    def parse(self, stream: IO[Any], media_type: str | None = None, parser_context: Any = None) -> Any:
        raw = stream.read(settings.DATA_UPLOAD_MAX_MEMORY_SIZE)
        check_shape(raw)
        try:
            data = json.loads(raw)
            written = json.dumps(data, allow_nan=False, ensure_ascii=False).encode()
        except json.JSONDecodeError as error:
            told = _("This is not JSON, at line %(line)s, column %(column)s.")
            raise exceptions.ParseError(told % {"line": error.lineno, "column": error.colno}) from None
        except ValueError:
            raise exceptions.ParseError(UNSTORABLE) from None
        if b"\\u0000" in written.replace(b"\\\\", b""):
            raise exceptions.ParseError(UNSTORABLE)
        return data


class Pagination(pagination.PageNumberPagination):
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 1000
