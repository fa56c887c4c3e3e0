"""Most of this API is steps: a POST whose body goes to a service, after the record."""

from collections.abc import Callable
from typing import Any, TypeVar

from django.db.models import Model
from django.http import Http404, HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import BaseSerializer

from apps.core.rest import PDF, RecordViewSet
from apps.core.roles import Permission
from apps.licensing import printing
from apps.licensing.views.documents import staff_pdf

Row = TypeVar("Row", bound=Model)
Serializer = type[serializers.Serializer[Any]]
RUN, MINISTER = Permission.RUN_LICENSING, Permission.ACT_FOR_MINISTER
FILE = {(200, "application/octet-stream"): OpenApiTypes.BINARY}


class OfficeViewSet(RecordViewSet[Row]):
    """`adds` and `changes` are the services behind DRF's create and update mixins."""

    read_permission = Permission.VIEW_LICENSING
    write_permission = RUN
    adds: Any = None
    changes: Any = None

    def perform_create(self, serializer: BaseSerializer[Row]) -> None:
        serializer.instance = type(self).adds(by=self.user, **serializer.validated_data)

    def perform_update(self, serializer: BaseSerializer[Row]) -> None:
        serializer.instance = type(self).changes(self.get_object(), by=self.user, **serializer.validated_data)

    def asked(self, query: Serializer) -> dict[str, Any]:
        serializer = query(data=self.request.query_params)
        serializer.is_valid(raise_exception=True)
        return serializer.validated_data


def fields_of(name: str, /, **fields: Any) -> Serializer:
    return type(f"Licensing{name}Serializer", (serializers.Serializer,), fields)


def step(
    path: str,
    service: Callable[..., Any],
    body: Serializer | None = None,
    *,
    makes: Serializer | None = None,
    permission: Permission | None = None,
) -> Any:
    """Answers with the record, or with what the step `makes`. Assign it to the name of its path."""

    def run(view: OfficeViewSet[Any], request: Request, pk: str) -> Response:
        record = view.get_object()
        made = service(record, by=view.user, **(view.validated(body) if body else {}))
        return Response(makes(made, context=view.get_serializer_context()).data, 201) if makes else view.answer(record)

    run.__name__ = path.replace("-", "_")
    needs: dict[str, Any] = {"write_permission": permission} if permission else {}
    described = extend_schema(request=body, responses={201: makes}) if makes else extend_schema(request=body)
    return described(action(detail=True, methods=["post"], url_path=path, **needs)(run))


def documents(*keys: str) -> Any:
    """Assign it to `pdf`."""

    @extend_schema(
        parameters=[OpenApiParameter("document", enum=keys, default=keys[0])],
        responses=PDF,
    )
    @action(detail=True, filter_backends=[])
    def pdf(view: OfficeViewSet[Any], request: Request, pk: str) -> HttpResponse:
        """404 where the record has no such paper."""
        record, key = view.get_object(), request.query_params.get("document", keys[0])
        if key not in keys or not printing.DOCUMENTS[key].records().filter(pk=record.pk).exists():
            raise Http404
        return staff_pdf(key, record, view.user)

    return pdf


def words(most: int = 4000, **options: Any) -> serializers.CharField:
    return serializers.CharField(max_length=most, **options)


Reason = fields_of("Reason", reason=words())
Reasons = fields_of("Reasons", reasons=words())
Day = fields_of("Day", on=serializers.DateField())
Gazette = fields_of("Gazette", announced_on=serializers.DateField(), gazette=words(100, required=False))
