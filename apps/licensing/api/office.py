from django.http import Http404, HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.core import attachments, exports
from apps.core.models import User
from apps.core.rest import RecordSerializer
from apps.core.roles import Permission
from apps.licensing import printing
from apps.licensing.api.base import FILE, RUN, OfficeViewSet, fields_of, step
from apps.licensing.filters import SheetFilters
from apps.licensing.models import Batch, BatchPart, Office, Sheet
from apps.licensing.services import batches, office, sheets
from apps.sheets.serializers import FileAnswersSerializer, FileQuestionsSerializer, questions

MOST_IN_A_BATCH = 10_000
Confirmation = fields_of("Confirmation", takes_good_rows=serializers.BooleanField(default=False))


class LicensingPreviewSerializer(FileQuestionsSerializer):
    rows = serializers.ListField(child=serializers.DictField())
    known = serializers.ListField(child=serializers.DictField(), help_text="Rows that are on record already.")
    problems = serializers.ListField(child=serializers.DictField())
    notes = serializers.ListField(child=serializers.DictField())


class LicensingSettingsSerializer(RecordSerializer[Office]):
    class Meta:
        model = Office
        fields = ["id", "minister", "pay_to", "portal_is_open", "last_reminder_days"]


class LicensingSheetSerializer(RecordSerializer[Sheet]):
    file = serializers.FileField(write_only=True)

    class Meta:
        model = Sheet
        read_only_fields = ["job", "stored_rows", "problems", "values", "undo_job", "undone_on"]
        fields = ["id", "kind", "file", "sitting", *read_only_fields]


class LicensingBatchSerializer(RecordSerializer[Batch]):
    document = serializers.ChoiceField(
        [key for key, each in printing.DOCUMENTS.items() if each.reader != printing.MINISTER]
    )
    record_ids = serializers.ListField(
        child=serializers.IntegerField(min_value=1, max_value=2**62), max_length=MOST_IN_A_BATCH, write_only=True
    )

    class Meta:
        model = Batch
        read_only_fields = ["count", "job", "parts"]
        fields = ["id", "document", "record_ids", *read_only_fields]


class LicensingBatchPartSerializer(RecordSerializer[BatchPart]):
    is_made = serializers.SerializerMethodField()

    class Meta:
        model = BatchPart
        fields = ["id", "batch", "record_ids", "is_made"]

    def get_is_made(self, part: BatchPart) -> bool:
        return part.pdf_id is not None


def start_batch(*, by: User, document: str, record_ids: list[int]) -> Batch:
    return batches.start(
        document, printing.DOCUMENTS[document].records().filter(pk__in=record_ids).order_by("pk"), by=by
    )


class SettingsViewSet(OfficeViewSet[Office], mixins.CreateModelMixin):
    """An office has one set of settings. Posting changes the fields that are given."""

    queryset = Office.objects.order_by("pk")
    serializer_class = LicensingSettingsSerializer
    write_permission = Permission.SET_UP_LICENSING
    adds = office.change_settings


class SheetViewSet(OfficeViewSet[Sheet], mixins.CreateModelMixin):
    """A register, marks or a bank statement. Nothing is stored until it is confirmed."""

    queryset = Sheet.objects.defer("made", "report")
    serializer_class = LicensingSheetSerializer
    filterset_class = SheetFilters
    read_permission = RUN
    adds = sheets.upload

    answers = step("answers", sheets.answer, FileAnswersSerializer)
    confirm = step("confirm", sheets.confirm, Confirmation)
    undo = step("undo", sheets.ask_to_undo)

    @extend_schema(responses=LicensingPreviewSerializer)
    @action(detail=True)
    def preview(self, request: Request, pk: str) -> Response:
        sheet = self.get_object()
        reading, (_read, fields) = sheets.examine(sheet), sheets.READERS[sheet.kind]
        listed = ("rows", "known", "problems", "notes")
        found = {name: [each.as_json() for each in getattr(reading, name)] for name in listed}
        return Response(found | questions(sheet.file.read(), fields, sheet.answers, reading.words))

    @extend_schema(responses={(200, "text/csv"): OpenApiTypes.STR})
    @action(detail=True)
    def report(self, request: Request, pk: str) -> HttpResponseBase:
        return exports.table_download(sheets.report_of(self.get_object()), f"report-{pk}", "csv")


class BatchViewSet(OfficeViewSet[Batch], mixins.CreateModelMixin):
    queryset = Batch.objects.prefetch_related("parts")
    serializer_class = LicensingBatchSerializer
    adds = start_batch


class BatchPartViewSet(OfficeViewSet[BatchPart]):
    queryset = BatchPart.objects.all()
    serializer_class = LicensingBatchPartSerializer
    filterset_fields = ["batch"]

    @extend_schema(responses=FILE)
    @action(detail=True)
    def file(self, request: Request, pk: str) -> HttpResponseBase:
        """404 until the worker has made it."""
        if not (pdf := self.get_object().pdf):
            raise Http404
        return attachments.serve(pdf, is_ours=True)
