from django.http import FileResponse, HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from apps.cases.models import Case
from apps.core import attachments, exports
from apps.core.rest import RecordSerializer, RecordViewSet, VisibleRelatedField
from apps.core.rest_policy import JsonParser
from apps.facilities.models import Facility
from apps.measurements.api.serializers import MeasurerSerializer
from apps.sheets.mapping import remembered
from apps.sheets.serializers import FileAnswersSerializer, FileQuestionsSerializer, questions
from apps.uploads import services
from apps.uploads.forms import UploadFilters
from apps.uploads.models import Upload
from apps.uploads.planning import plan_of
from apps.uploads.reader.fields import FIELDS
from apps.uploads.selectors import report_rows


class UploadSerializer(RecordSerializer[Upload]):
    file_name = serializers.CharField(source="file.name", read_only=True)
    sha256 = serializers.CharField(source="file.sha256", read_only=True)
    measurer = MeasurerSerializer(read_only=True)
    error = serializers.SerializerMethodField(help_text="Why the worker stored nothing, in both languages.")

    class Meta:
        model = Upload
        fields = (
            *("id", "facility", "case", "file_name", "sha256", "measurer", "state", "error", "names", "good_rows_only"),
            *("correction_reason", "measurements", "counts", "problems", "values", "created_at"),
        )
        read_only_fields = fields

    @extend_schema_field(serializers.DictField(child=serializers.CharField(), allow_null=True))
    def get_error(self, upload: Upload) -> object:
        return upload.job.error if upload.job else None


class NewUploadSerializer(serializers.Serializer[Upload]):
    file = serializers.FileField()
    facility = VisibleRelatedField(queryset=Facility.objects.all(), required=False)
    case = VisibleRelatedField(queryset=Case.objects.all(), required=False)
    measurer = MeasurerSerializer(help_text="As form fields: measurer.name, measurer.qualification and so on.")
    keeps_unknown_headings = serializers.BooleanField(
        required=False, help_text="Keep a file whose headings are not known, so that `answers` can name them."
    )


class UploadChoicesSerializer(serializers.Serializer[Upload]):
    names = serializers.DictField(
        child=serializers.BooleanField(), required=False, help_text="For each of `other_names`: is it this facility?"
    )
    good_rows_only = serializers.BooleanField(required=False)
    correction_reason = serializers.CharField(required=False, allow_blank=True, max_length=1000)


class UploadUndoSerializer(serializers.Serializer[Upload]):
    reason = serializers.CharField(max_length=1000)


class UploadPreviewSerializer(FileQuestionsSerializer):
    rows = serializers.ListField(
        child=serializers.DictField(), help_text="As `odorcase read`, with `cell` and `status`."
    )
    problems = serializers.ListField(child=serializers.DictField())
    warnings = serializers.ListField(child=serializers.DictField())
    notes = serializers.ListField(child=serializers.DictField())
    other_names = serializers.ListField(child=serializers.CharField())


class UploadViewSet(RecordViewSet[Upload]):
    """A laboratory's sheets. Send one, read its preview, confirm it, and wait until its state is `stored`."""

    queryset = Upload.objects.select_related("file", "job").prefetch_related("measurements")
    serializer_class = UploadSerializer
    filterset_class = UploadFilters
    parser_classes = [JsonParser, MultiPartParser]

    @extend_schema(request={"multipart/form-data": NewUploadSerializer}, responses={201: UploadSerializer})
    def create(self, request: Request) -> Response:
        given = self.validated(NewUploadSerializer)
        file = given.pop("file")
        given["answers"] = remembered(self.user.organisation_id, services.KIND)
        return self.answer(services.receive(attachments.content_of(file), file.name, by=self.user, **given), status=201)

    @extend_schema(responses=UploadPreviewSerializer)
    @action(detail=True)
    def preview(self, request: Request, pk: str) -> Response:
        upload = self.get_object()
        plan = plan_of(upload)
        lines = (line for sample in plan.samples for line in sample.lines)
        rows = [line.result.as_json() | {"cell": line.place, "status": line.status} for line in lines]
        told = {name: [each.as_json() for each in getattr(plan, name)] for name in ("problems", "warnings", "notes")}
        asked = questions(b"" if upload.file.removed_at else upload.file.read(), FIELDS, upload.answers, plan.words)
        return Response({"rows": rows, **told, **asked, "other_names": list(plan.other_names)})

    @extend_schema(request=FileAnswersSerializer)
    @action(detail=True, methods=["post"])
    def answers(self, request: Request, pk: str) -> Response:
        """They are remembered for the next sheet."""
        return self.answer(services.answer(self.get_object(), by=self.user, **self.validated(FileAnswersSerializer)))

    @extend_schema(responses={(200, "text/csv"): OpenApiTypes.STR})
    @action(detail=True)
    def report(self, request: Request, pk: str) -> HttpResponse:
        return exports.table_download(report_rows(self.get_object()), f"report-{pk}", "csv")

    @extend_schema(request=UploadChoicesSerializer, responses={202: UploadSerializer})
    @action(detail=True, methods=["post"])
    def confirm(self, request: Request, pk: str) -> Response:
        upload = services.confirm(self.get_object(), by=self.user, **self.validated(UploadChoicesSerializer))
        return self.answer(upload, status=202)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def discard(self, request: Request, pk: str) -> Response:
        return self.answer(services.discard(self.get_object(), by=self.user))

    @extend_schema(request=UploadUndoSerializer)
    @action(detail=True, methods=["post"])
    def undo(self, request: Request, pk: str) -> Response:
        return self.answer(services.undo(self.get_object(), by=self.user, **self.validated(UploadUndoSerializer)))

    @extend_schema(responses={(200, attachments.UNKNOWN_TYPE): OpenApiTypes.BINARY})
    @action(detail=True)
    def original(self, request: Request, pk: str) -> FileResponse:
        return attachments.serve(self.get_object().file)


router = SimpleRouter()
router.register("uploads", UploadViewSet)
