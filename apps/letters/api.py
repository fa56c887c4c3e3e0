from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from apps.core.rest import PDF, RecordSerializer, RecordViewSet
from apps.core.roles import Permission
from apps.letters import reading, selectors, services, word
from apps.letters.filters import LetterFilters
from apps.letters.models import Approval, Event, Letter


class LetterApprovalSerializer(RecordSerializer[Approval]):
    class Meta:
        model = Approval
        fields = read_only_fields = ["position", "title", "approver", "deputy", "given_by", "given_at", "digest"]


class LetterEventSerializer(RecordSerializer[Event]):
    class Meta:
        model = Event
        fields = read_only_fields = ["created_at", "action", "by", "comment", "digest"]


class LetterSerializer(RecordSerializer[Letter]):
    """A letter that names a complainant comes without its text: ask for its PDF, which is logged."""

    approvals = LetterApprovalSerializer(many=True, read_only=True)
    events = LetterEventSerializer(many=True, read_only=True)
    content = serializers.JSONField(read_only=True, allow_null=True)
    pdf_sha256 = serializers.CharField(source="pdf.sha256", read_only=True, allow_null=True)
    pdf_job = serializers.CharField(source="job.state", read_only=True, allow_null=True)

    class Meta:
        model = Letter
        fields = read_only_fields = [
            *("id", "kind", "state", "subject", "content", "digest", "is_confidential", "drafted_by", "created_at"),
            *("page_url", "number", "fiscal_year", "serial", "issued_on", "pdf_sha256", "pdf_job", "served_on"),
            *("service_method", "service_recipient", "service_reference", "withdrawn_on", "withdrawal_reason"),
            *("approvals", "events"),
        ]

    def to_representation(self, instance: Letter) -> dict[str, Any]:
        fields = super().to_representation(instance)
        if instance.is_confidential:
            fields |= {"content": None, "service_recipient": "", "service_reference": "", "withdrawal_reason": ""}
            fields["events"] = [event | {"comment": ""} for event in fields["events"]]
        return fields


class ApproveLetterSerializer(serializers.Serializer[Any]):
    digest = serializers.CharField(help_text="The letter's `digest` when you read it.")
    comment = serializers.CharField(required=False, allow_blank=True, max_length=2000)


class ReturnLetterSerializer(serializers.Serializer[Any]):
    comment = serializers.CharField(max_length=2000)


class LetterViewSet(RecordViewSet[Letter]):
    """The register. A letter is drafted, submitted, issued, served and withdrawn through the record it belongs to."""

    queryset = Letter.objects.all()
    serializer_class = LetterSerializer
    filterset_class = LetterFilters

    def get_queryset(self) -> QuerySet[Letter]:
        return selectors.with_history(super().get_queryset())

    @extend_schema(responses=LetterSerializer(many=True), filters=False)
    @action(detail=False, read_permission=Permission.APPROVE, pagination_class=None)
    def inbox(self, request: Request) -> Response:
        """What waits for the caller's approval."""
        return Response(self.get_serializer(selectors.waiting_for(self.user), many=True).data)

    @extend_schema(request=ApproveLetterSerializer)
    @action(detail=True, methods=["post"], write_permission=Permission.APPROVE)
    def approve(self, request: Request, pk: str) -> Response:
        return self.answer(services.approve(self.get_object(), by=self.user, **self.validated(ApproveLetterSerializer)))

    @extend_schema(request=ReturnLetterSerializer)
    @action(detail=True, methods=["post"], url_path="return", url_name="return", write_permission=Permission.APPROVE)
    def send_back(self, request: Request, pk: str) -> Response:
        letter = self.get_object()
        return self.answer(services.send_back(letter, by=self.user, **self.validated(ReturnLetterSerializer)))

    @extend_schema(request=None)
    @action(detail=True, methods=["post"], write_permission=Permission.VIEW_RECORDS)
    def recall(self, request: Request, pk: str) -> Response:
        """For an officer or one of its drafters."""
        return self.answer(services.recall(self.get_object(), by=self.user))

    @extend_schema(request=None)
    @action(detail=True, methods=["post"], url_path="render-again", write_permission=Permission.VIEW_RECORDS)
    def render_again(self, request: Request, pk: str) -> Response:
        """For an officer or one of its drafters, after the PDF's job failed."""
        return self.answer(services.render_again(self.get_object(), by=self.user))

    @extend_schema(responses=PDF)
    @action(detail=True)
    def pdf(self, request: Request, pk: str) -> HttpResponseBase:
        """The issued file, or a watermarked draft. 404 while an issued letter's PDF is being made."""
        return reading.japanese_pdf(self.get_object(), by=self.user)

    @extend_schema(responses=PDF)
    @action(detail=True)
    def english(self, request: Request, pk: str) -> HttpResponseBase:
        return reading.english_pdf(self.get_object(), by=self.user)

    @extend_schema(responses={(200, word.CONTENT_TYPE): OpenApiTypes.BINARY})
    @action(detail=True, url_path="word", url_name="word")
    def word_copy(self, request: Request, pk: str) -> HttpResponseBase:
        """Of a draft only."""
        return reading.word_file(self.get_object(), by=self.user)


router = SimpleRouter()
router.register("letters", LetterViewSet)
