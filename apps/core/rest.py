"""What every app's API is built from."""

from typing import Any, TypeVar, cast

from django.core.exceptions import NON_FIELD_ERRORS, ValidationError
from django.db import transaction
from django.db.models import Model, QuerySet
from django.http import HttpRequest, HttpResponseBase
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.types import OpenApiTypes
from rest_framework import exceptions, permissions, serializers, views, viewsets
from rest_framework.response import Response

from apps.core import audit
from apps.core.models import User
from apps.core.models.base import IMPOSSIBLE_YEAR
from apps.core.roles import Permission
from apps.core.text import local
from odorcalc.refusal import Refusal

Row = TypeVar("Row", bound=Model)
PDF = {(200, "application/pdf"): OpenApiTypes.BINARY}


class VisibleRelatedField(serializers.PrimaryKeyRelatedField[Any]):
    """Accepts only the id of a record that the caller may see."""

    def get_queryset(self) -> QuerySet[Any]:
        rows: Any = super().get_queryset()
        return rows.visible_to(self.context["request"].user)


class RecordSerializer(serializers.ModelSerializer[Row]):
    serializer_related_field = VisibleRelatedField


class RecordViewSet(viewsets.ReadOnlyModelViewSet[Row]):
    """Lists and shows what the caller may see. Writes are added with DRF's mixins and actions, and call services."""

    read_permission = Permission.VIEW_RECORDS
    write_permission = Permission.HANDLE_CASES
    lookup_value_regex = r"\d{1,18}"

    @property
    def user(self) -> User:
        return cast(User, self.request.user)

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if request.method in permissions.SAFE_METHODS:
            return super().dispatch(request, *args, **kwargs)
        with transaction.atomic():
            response = super().dispatch(request, *args, **kwargs)
            transaction.set_rollback(response.status_code >= 400)
            return response

    def get_queryset(self) -> QuerySet[Row]:
        rows: Any = super().get_queryset()
        return rows.none() if getattr(self, "swagger_fake_view", False) else rows.visible_to(self.user)

    def get_object(self) -> Row:
        found = super().get_object()
        audit.note_opening(found)
        return found

    def paginate_queryset(self, queryset: Any) -> Any:
        audit.note_opening(self.user.organisation)
        return super().paginate_queryset(queryset)

    def validated(self, serializer_class: type[serializers.BaseSerializer[Any]]) -> dict[str, Any]:
        """The body of an action's request."""
        serializer = serializer_class(data=self.request.data, context=self.get_serializer_context())
        serializer.is_valid(raise_exception=True)
        return serializer.validated_data

    def answer(self, record: Row, status: int = 200) -> Response:
        fresh = self.get_queryset().get(pk=record.pk)
        return Response(self.get_serializer(fresh).data, status=status)


def answer_exception(error: Exception, context: dict[str, Any]) -> Response | None:
    """A service's refusal is a 400, with its messages by field."""
    # DRF's own field overflows on a moment in the year 1 or 9999, before any of ours can refuse it.
    if isinstance(error, OverflowError) and str(error) == "date value out of range":
        error = ValidationError(IMPOSSIBLE_YEAR)
    if isinstance(error, Refusal):
        error = exceptions.ValidationError({error.field or "non_field_errors": [local(error.message)]})
    elif isinstance(error, ValidationError):
        by_field = error.message_dict if hasattr(error, "error_dict") else {NON_FIELD_ERRORS: error.messages}
        error = exceptions.ValidationError(
            {"non_field_errors" if name == NON_FIELD_ERRORS else name: told for name, told in by_field.items()}
        )
    return views.exception_handler(error, context)


class TokenScheme(OpenApiAuthenticationExtension):
    target_class = "apps.core.rest_policy.TokenAuthentication"
    name = "token"

    def get_security_definition(self, auto_schema: object) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}
