from typing import Any

from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import parsers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.core import attachments
from apps.core.rest import PDF, RecordViewSet
from apps.measurements import filters, report, selectors, services
from apps.measurements.api import serializers
from apps.measurements.models import Measurement, Sample, Verdict


class SampleViewSet(RecordViewSet[Sample]):
    queryset = Sample.objects.select_related("source_file").prefetch_related("handovers", "files__attachment")
    serializer_class = serializers.SampleSerializer
    filterset_class = filters.SampleFilters

    def create(self, request: Request) -> Response:
        return self.answer(services.record_sample(by=self.user, **self.validated(self.serializer_class)), 201)

    def partial_update(self, request: Request, pk: str) -> Response:
        sample = self.get_object()
        serializer = self.get_serializer(data=request.data, partial=True)
        serializer.is_valid(raise_exception=True)
        return self.answer(services.update_sample(sample, by=self.user, **serializer.validated_data))

    @extend_schema(request=serializers.HandoverSerializer)
    @action(detail=True, methods=["post"])
    def handovers(self, request: Request, pk: str) -> Response:
        """Records who received the sample."""
        sample = self.get_object()
        services.record_handover(sample, by=self.user, **self.validated(serializers.HandoverSerializer))
        return self.answer(sample, 201)

    @extend_schema(request=serializers.SampleFileSerializer)
    @action(detail=True, methods=["post"], parser_classes=[parsers.MultiPartParser])
    def files(self, request: Request, pk: str) -> Response:
        """Adds a photo or a paper."""
        sample, given = self.get_object(), self.validated(serializers.SampleFileSerializer)
        services.add_file(sample, given["file"], by=self.user, caption=given.get("caption", ""))
        return self.answer(sample, 201)

    @extend_schema(responses={(200, "application/octet-stream"): OpenApiTypes.BINARY})
    @action(detail=True, url_path=r"files/(?P<sample_file_id>\d{1,18})")
    def file(self, request: Request, pk: str, sample_file_id: int) -> FileResponse:
        return attachments.serve(get_object_or_404(self.get_object().files, pk=sample_file_id).attachment)

    @extend_schema(responses=PDF)
    @action(detail=True)
    def report(self, request: Request, pk: str) -> HttpResponse:
        """The measurement report, in Japanese unless `?language=en`."""
        return report.response_for([self.get_object()], request.query_params.get("language"))


class MeasurementViewSet(RecordViewSet[Measurement]):
    queryset = Measurement.objects.prefetch_related("verdicts")
    serializer_class = serializers.MeasurementSerializer
    filterset_class = filters.ResultFilters

    def create(self, request: Request) -> Response:
        """A worker judges it. Its `verdicts` are empty until then."""
        return self.answer(services.record_measurement(by=self.user, **self.validated(self.serializer_class)), 201)

    @extend_schema(request=serializers.CorrectionSerializer)
    @action(detail=True, methods=["post"])
    def correct(self, request: Request, pk: str) -> Response:
        """Answers with the new version."""
        old = self.get_object()
        changes: dict[str, Any] = self.validated(serializers.CorrectionSerializer)
        return self.answer(services.correct_measurement(old, by=self.user, **changes), 201)

    @extend_schema(request=serializers.ReasonSerializer)
    @action(detail=True, methods=["post"])
    def void(self, request: Request, pk: str) -> Response:
        measurement = self.get_object()
        reason = self.validated(serializers.ReasonSerializer)["reason"]
        return self.answer(services.void_measurement(measurement, by=self.user, reason=reason))


class VerdictViewSet(RecordViewSet[Verdict]):
    queryset = Verdict.objects.all()
    serializer_class = serializers.VerdictSerializer
    filterset_class = filters.VerdictFilters

    @extend_schema(responses=serializers.GroundsSerializer)
    @action(detail=True)
    def grounds(self, request: Request, pk: str) -> Response:
        """Whether it may ground a recommendation at this moment, line by line."""
        conditions = selectors.grounding_conditions(self.get_object())
        answer = {"can_ground_recommendation": all(each.met for each in conditions), "conditions": conditions}
        return Response(serializers.GroundsSerializer(answer).data)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def acknowledge(self, request: Request, pk: str) -> Response:
        """Marks a changed verdict as seen."""
        verdict = self.get_object()
        services.acknowledge(verdict, by=self.user)
        return self.answer(verdict)
