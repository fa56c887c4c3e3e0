from typing import Any

from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils import timezone
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import BaseSerializer

from apps.core import attachments
from apps.core.conditions import ConditionSerializer
from apps.core.rest import RecordViewSet
from apps.core.text import local
from apps.enforcement import guards, kinds, services
from apps.enforcement.api import serializers as s
from apps.enforcement.docket import Docket
from apps.enforcement.filters import MeasureFilters
from apps.enforcement.kinds import Kind
from apps.enforcement.models import Finding, Measure, Submission
from apps.enforcement.next_step import next_step
from apps.enforcement.selectors import appeal_periods


def asked(request: Request, serializer_class: type[BaseSerializer[Any]]) -> dict[str, Any]:
    serializer = serializer_class(data=request.query_params, context={"request": request})
    serializer.is_valid(raise_exception=True)
    return serializer.validated_data


class MeasureApiFilters(MeasureFilters):
    class Meta(MeasureFilters.Meta):
        fields = ["case", "kind", "standing", "basis"]


class MeasureViewSet(mixins.UpdateModelMixin, RecordViewSet[Measure]):
    """A refused step answers 400, with a message under the key of each unmet condition. Letters approve."""

    queryset = Measure.objects.select_related("letter").prefetch_related("verdicts")
    serializer_class = s.MeasureSerializer
    filterset_class = MeasureApiFilters
    http_method_names = ["get", "head", "options", "post", "patch"]

    @extend_schema(request=s.NewMeasureSerializer, responses={201: s.MeasureSerializer})
    def create(self, request: Request) -> Response:
        """Each kind takes only its own fields."""
        return self.answer(services.draft(by=self.user, **self.validated(s.NewMeasureSerializer)), 201)

    def perform_update(self, serializer: BaseSerializer[Measure]) -> None:
        measure = services.revise(self.get_object(), by=self.user, **serializer.validated_data)
        serializer.instance = self.get_queryset().get(pk=measure.pk)

    @extend_schema(parameters=[s.MeasureDaySerializer], responses=ConditionSerializer(many=True), filters=False)
    @action(detail=True, pagination_class=None)
    def conditions(self, request: Request, pk: str) -> Response:
        """What it needs in order to be issued on a day. Empty once it is issued or withdrawn."""
        measure, day = self.get_object(), asked(request, s.MeasureDaySerializer).get("on")
        found = guards.conditions(measure, day) if measure.is_editable else []
        return Response(ConditionSerializer(found, many=True).data)  # type: ignore[arg-type]

    @extend_schema(responses=s.MeasurePeriodsSerializer)
    @action(detail=True)
    def periods(self, request: Request, pk: str) -> Response:
        measure = self.get_object()
        docket, leads_to_order = (
            Docket(measure.case),
            measure.kind in {Kind.RECOMMENDATION, Kind.EXPLANATION_NOTICE, *kinds.ORDERS},
        )
        grace = guards.grace_for(docket, measure, timezone.localdate()) if leads_to_order else None
        appeal = appeal_periods(docket, measure)
        found = {
            "deadline": docket.deadline(measure),
            "orders_from": grace.orders_from if grace else None,
            "grace_reason": local(grace.reason) if grace else None,
            "review_until": appeal.review if appeal else None,
            "suit_until": appeal.suit if appeal else None,
        }
        return Response(s.MeasurePeriodsSerializer(found).data)

    @extend_schema(parameters=[s.MeasureCaseSerializer], responses=s.NextStepSerializer)
    @action(detail=False, url_path="next-step")
    def next_step(self, request: Request) -> Response:
        """The one thing to do next in a case. 204 where the case is not open."""
        docket = Docket(asked(request, s.MeasureCaseSerializer)["case"])
        return (
            Response(s.NextStepSerializer(next_step(docket, self.user)).data)
            if docket.case.is_open
            else Response(status=204)
        )

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def submit(self, request: Request, pk: str) -> Response:
        return self.answer(services.submit(self.get_object(), by=self.user))

    @extend_schema(request=s.MeasureDaySerializer)
    @action(detail=True, methods=["post"])
    def issue(self, request: Request, pk: str) -> Response:
        return self.answer(services.issue(self.get_object(), by=self.user, **self.validated(s.MeasureDaySerializer)))

    @extend_schema(request=s.ServeMeasureSerializer)
    @action(detail=True, methods=["post"])
    def serve(self, request: Request, pk: str) -> Response:
        return self.answer(services.serve(self.get_object(), by=self.user, **self.validated(s.ServeMeasureSerializer)))

    @extend_schema(request=s.WithdrawMeasureSerializer)
    @action(detail=True, methods=["post"])
    def withdraw(self, request: Request, pk: str) -> Response:
        """Before service. After it, create a measure of the kind `withdrawal`."""
        measure = self.get_object()
        return self.answer(services.withdraw(measure, by=self.user, **self.validated(s.WithdrawMeasureSerializer)))


class SubmissionViewSet(mixins.CreateModelMixin, RecordViewSet[Submission]):
    """What operators sent: plans, reports, explanations, accidents and requests."""

    queryset = Submission.objects.select_related("case").prefetch_related("attachments")
    serializer_class = s.SubmissionSerializer
    filterset_fields = ["case", "kind", "measure"]

    def perform_create(self, serializer: BaseSerializer[Submission]) -> None:
        serializer.instance = services.receive(by=self.user, **serializer.validated_data)

    @extend_schema(
        parameters=[OpenApiParameter("attachment_id", int, "path")],
        responses={(200, "application/octet-stream"): OpenApiTypes.BINARY},
    )
    @action(detail=True, url_path=r"files/(?P<attachment_id>\d{1,18})")
    def file(self, request: Request, pk: str, attachment_id: str) -> HttpResponseBase:
        return attachments.serve(get_object_or_404(self.get_object().attachments.all(), pk=attachment_id))


class FindingViewSet(mixins.CreateModelMixin, RecordViewSet[Finding]):
    """The newest finding on a question governs."""

    queryset = Finding.objects.prefetch_related("verdicts")
    serializer_class = s.FindingSerializer
    filterset_fields = ["case", "kind", "measure", "submission"]

    def perform_create(self, serializer: BaseSerializer[Finding]) -> None:
        serializer.instance = services.find(by=self.user, **serializer.validated_data)
