from django.http import Http404, HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from apps.core import attachments, exports
from apps.core.rest import RecordSerializer, RecordViewSet
from apps.core.rest_policy import JsonParser
from apps.core.roles import Permission
from apps.imports import selectors, services
from apps.imports.forms import DATE_ORDERS, SHORT_YEARS, ImportedComplaintFilters, ImportFilters
from apps.imports.models import Findings, Import, ImportedComplaint
from apps.sheets.serializers import FileAnswersSerializer


class ImportSerializer(RecordSerializer[Import]):
    sha256 = serializers.CharField(source="file.sha256", read_only=True)
    counts = serializers.DictField(child=serializers.IntegerField(), read_only=True)
    rows_done = serializers.IntegerField(source="findings.rows_done", read_only=True, allow_null=True)
    rows_in_all = serializers.IntegerField(source="findings.rows_in_all", read_only=True, allow_null=True)
    error = serializers.SerializerMethodField(help_text="Why the worker stopped, in both languages.")

    class Meta:
        model = Import
        fields = (
            "id",
            "kind",
            "name",
            "sha256",
            "state",
            "rows_done",
            "rows_in_all",
            "error",
            "counts",
            "good_rows_only",
            "unended",
            "created_at",
        )
        read_only_fields = fields

    @extend_schema_field(serializers.DictField(child=serializers.CharField(), allow_null=True))
    def get_error(self, batch: Import) -> object:
        return batch.job.error if batch.job else None


class NewImportSerializer(serializers.Serializer[Import]):
    kind = serializers.ChoiceField(Import.Kind.choices)
    file = serializers.FileField()


class ImportAnswersSerializer(FileAnswersSerializer):
    dates = serializers.ChoiceField(DATE_ORDERS, required=False)
    years = serializers.ChoiceField(SHORT_YEARS, required=False)


class ImportChoicesSerializer(RecordSerializer[Import]):
    class Meta:
        model = Import
        fields = ("good_rows_only", "unended")


class ImportPreviewSerializer(RecordSerializer[Findings]):
    answers = serializers.DictField(source="answers_json")

    class Meta:
        model = Findings
        fields = ("refusal", "answers", "columns", "values", "questions", "sample", "problems", "notes")


class ImportViewSet(RecordViewSet[Import]):
    """Files of old complaints or facilities. Send one, wait for `preview`, answer, confirm, and wait for `stored`."""

    queryset = Import.objects.select_related("file", "job", "findings")
    serializer_class = ImportSerializer
    filterset_class = ImportFilters
    parser_classes = [JsonParser, MultiPartParser]
    read_permission = Permission.HANDLE_CASES

    def viewed(self) -> Import:
        batch = self.get_object()
        services.note_viewing(batch, by=self.user)
        return batch

    @extend_schema(request={"multipart/form-data": NewImportSerializer}, responses={202: ImportSerializer})
    def create(self, request: Request) -> Response:
        given = self.validated(NewImportSerializer)
        batch = services.receive(given["kind"], attachments.content_of(given["file"]), given["file"].name, by=self.user)
        return self.answer(batch, status=202)

    @extend_schema(responses=ImportPreviewSerializer)
    @action(detail=True)
    def preview(self, request: Request, pk: str) -> Response:
        if not (findings := selectors.findings_of(self.viewed())):
            raise Http404
        return Response(ImportPreviewSerializer(findings).data)

    @extend_schema(request=ImportAnswersSerializer, responses={202: ImportSerializer})
    @action(detail=True, methods=["post"])
    def answers(self, request: Request, pk: str) -> Response:
        return self.answer(
            services.answer(self.get_object(), by=self.user, **self.validated(ImportAnswersSerializer)), status=202
        )

    @extend_schema(request=ImportChoicesSerializer, responses={202: ImportSerializer})
    @action(detail=True, methods=["post"])
    def confirm(self, request: Request, pk: str) -> Response:
        return self.answer(
            services.confirm(self.get_object(), by=self.user, **self.validated(ImportChoicesSerializer)), status=202
        )

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def discard(self, request: Request, pk: str) -> Response:
        return self.answer(services.discard(self.get_object(), by=self.user))

    @extend_schema(request=None, responses={202: ImportSerializer})
    @action(detail=True, methods=["post"])
    def undo(self, request: Request, pk: str) -> Response:
        return self.answer(services.undo(self.get_object(), by=self.user), status=202)

    @extend_schema(responses={(200, "text/csv"): OpenApiTypes.STR})
    @action(detail=True)
    def report(self, request: Request, pk: str) -> HttpResponse:
        return exports.table_download(selectors.report_rows(self.viewed()), "report", "csv")


class ImportedComplaintSerializer(RecordSerializer[ImportedComplaint]):
    former_number = serializers.CharField(source="complaint.former_number", read_only=True)

    class Meta:
        model = ImportedComplaint
        fields = (
            "id",
            "complaint",
            "former_number",
            "batch",
            "sheet",
            "row",
            "facility",
            "industry",
            "is_repeat",
            "first_visit_on",
            "ended_on",
            "outcome",
            *ImportedComplaint.COUNTS,
        )


class ImportedComplaintViewSet(RecordViewSet[ImportedComplaint]):
    """How each imported complaint was handled, and the row that it came from."""

    queryset = ImportedComplaint.objects.select_related("complaint")
    serializer_class = ImportedComplaintSerializer
    filterset_class = ImportedComplaintFilters


router = SimpleRouter()
router.register("imports", ImportViewSet)
router.register("imported-complaints", ImportedComplaintViewSet)
