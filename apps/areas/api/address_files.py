from typing import Any

from django.http import HttpResponse, HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response

from apps.areas.models import AddressFile
from apps.areas.services import address_files
from apps.core import attachments
from apps.core.rest import RecordSerializer, RecordViewSet
from apps.core.rest_policy import JsonParser
from apps.core.roles import Permission


class AddressFileSerializer(RecordSerializer[AddressFile]):
    name = serializers.CharField(source="file.name", read_only=True)
    sha256 = serializers.CharField(source="file.sha256", read_only=True)
    state = serializers.ChoiceField(AddressFile.State.choices, read_only=True)
    error = serializers.JSONField(source="job.error", read_only=True, allow_null=True)

    class Meta:
        model = AddressFile
        fields = (
            *("id", "name", "sha256", "created_at", "state", "error", "rows_done", "rows_in_all", "row_counts"),
            *("keeps_neighbours", "good_rows_only", "columns", "preview", "problem_count", "problems", "notes"),
            *("count", "stored_at"),
        )
        read_only_fields = fields


class NewAddressFileSerializer(serializers.Serializer[Any]):
    file = serializers.FileField()
    keeps_neighbours = serializers.BooleanField(default=False, help_text="Also keep the file's other municipalities.")


class AddressFileAnswersSerializer(serializers.Serializer[Any]):
    columns = serializers.DictField(
        child=serializers.CharField(allow_blank=True), help_text="A heading, and its field."
    )


class AddressFileChoicesSerializer(serializers.Serializer[Any]):
    good_rows_only = serializers.BooleanField(default=False)


class AddressFileViewSet(RecordViewSet[AddressFile]):
    """Send a file, wait for `preview`, confirm, and wait for `stored`."""

    queryset = AddressFile.objects.select_related("file", "job").defer("report", "replaced")
    serializer_class = AddressFileSerializer
    parser_classes = [JsonParser, MultiPartParser]
    read_permission = write_permission = Permission.SET_UP_CASEWORK

    @extend_schema(request={"multipart/form-data": NewAddressFileSerializer}, responses={202: AddressFileSerializer})
    def create(self, request: Request) -> Response:
        given = self.validated(NewAddressFileSerializer)
        file = given.pop("file")
        content = attachments.content_of(file)
        upload = address_files.upload_addresses(content, file.name, by=self.user, wants_preview=True, **given)
        return self.answer(upload, status=202)

    @extend_schema(request=AddressFileAnswersSerializer, responses={202: AddressFileSerializer})
    @action(detail=True, methods=["post"])
    def answers(self, request: Request, pk: str) -> Response:
        upload = self.get_object()
        address_files.name_columns(upload, by=self.user, **self.validated(AddressFileAnswersSerializer))
        return self.answer(upload, status=202)

    @extend_schema(request=AddressFileChoicesSerializer, responses={202: AddressFileSerializer})
    @action(detail=True, methods=["post"])
    def confirm(self, request: Request, pk: str) -> Response:
        upload = self.get_object()
        address_files.confirm(upload, by=self.user, **self.validated(AddressFileChoicesSerializer))
        return self.answer(upload, status=202)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def discard(self, request: Request, pk: str) -> Response:
        upload = self.get_object()
        address_files.discard(upload, by=self.user)
        return self.answer(upload)

    @extend_schema(request=None, responses={202: AddressFileSerializer})
    @action(detail=True, methods=["post"])
    def undo(self, request: Request, pk: str) -> Response:
        """Removes its addresses, and brings back those that they replaced."""
        upload = self.get_object()
        address_files.undo(upload, by=self.user)
        return self.answer(upload, status=202)

    @extend_schema(responses={(200, "text/csv"): OpenApiTypes.STR})
    @action(detail=True)
    def report(self, request: Request, pk: str) -> HttpResponse:
        """What becomes of each row."""
        upload = self.get_object()
        return upload.download_report(upload.problem_count, "csv")

    @extend_schema(responses={(200, attachments.UNKNOWN_TYPE): OpenApiTypes.BINARY})
    @action(detail=True)
    def original(self, request: Request, pk: str) -> HttpResponseBase:
        return attachments.serve(self.get_object().file)
