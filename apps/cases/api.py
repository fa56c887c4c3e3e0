from typing import Any

from drf_spectacular.utils import extend_schema, inline_serializer
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter
from rest_framework.serializers import BaseSerializer, IntegerField

from apps.cases import selectors, serializers, services
from apps.cases.filters import CaseFilters
from apps.cases.models import Case, Deadline, Visit
from apps.core.rest import RecordViewSet
from apps.core.roles import Permission


class CaseViewSet(mixins.CreateModelMixin, mixins.UpdateModelMixin, RecordViewSet[Case]):
    queryset = selectors.with_next_deadline(Case.objects.all()).order_by("-opened_on", "-pk")
    serializer_class = serializers.CaseSerializer
    filterset_class = CaseFilters
    write_permission = Permission.LOG_COMPLAINTS

    def perform_create(self, serializer: BaseSerializer[Case]) -> None:
        serializer.instance = services.open_case(by=self.user, **serializer.validated_data)

    def perform_update(self, serializer: BaseSerializer[Case]) -> None:
        serializer.instance = services.change_case(self.get_object(), by=self.user, **serializer.validated_data)

    def step(self, service: Any, body: type[serializers.Body]) -> Response:
        return self.answer(service(self.get_object(), by=self.user, **self.validated(body)))

    @extend_schema(request=serializers.AssignSerializer)
    @action(detail=True, methods=["post"], write_permission=Permission.ASSIGN_CASES)
    def assign(self, request: Request, pk: str) -> Response:
        return self.step(services.assign, serializers.AssignSerializer)

    @extend_schema(request=serializers.CloseSerializer)
    @action(detail=True, methods=["post"], write_permission=Permission.HANDLE_CASES)
    def close(self, request: Request, pk: str) -> Response:
        return self.step(services.close, serializers.CloseSerializer)

    @extend_schema(request=serializers.TransferSerializer)
    @action(detail=True, methods=["post"], write_permission=Permission.HANDLE_CASES)
    def transfer(self, request: Request, pk: str) -> Response:
        return self.step(services.transfer, serializers.TransferSerializer)

    @extend_schema(request=serializers.ReopenSerializer)
    @action(detail=True, methods=["post"])
    def reopen(self, request: Request, pk: str) -> Response:
        return self.step(services.reopen, serializers.ReopenSerializer)

    @extend_schema(request=serializers.MergeSerializer)
    @action(detail=True, methods=["post"], write_permission=Permission.HANDLE_CASES)
    def merge(self, request: Request, pk: str) -> Response:
        """Answers with the case that goes on."""
        return self.step(services.merge, serializers.MergeSerializer)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"], url_path="undo-merge", write_permission=Permission.HANDLE_CASES)
    def undo_merge(self, request: Request, pk: str) -> Response:
        return self.answer(services.undo_merge(self.get_object(), by=self.user))

    @extend_schema(
        request=serializers.HandOverSerializer, responses=inline_serializer("HandedOver", {"count": IntegerField()})
    )
    @action(detail=False, methods=["post"], url_path="hand-over", write_permission=Permission.ASSIGN_CASES)
    def hand_over(self, request: Request) -> Response:
        return Response({"count": services.hand_over(by=self.user, **self.validated(serializers.HandOverSerializer))})

    @extend_schema(responses=serializers.EntrySerializer(many=True), filters=False)
    @action(detail=True, pagination_class=None)
    def timeline(self, request: Request, pk: str) -> Response:
        return Response(serializers.EntrySerializer(selectors.timeline(self.get_object()), many=True).data)

    @extend_schema(request=serializers.NoteSerializer, responses={201: serializers.EntrySerializer})
    @action(detail=True, methods=["post"])
    def notes(self, request: Request, pk: str) -> Response:
        entry = services.add_note(self.get_object(), by=self.user, **self.validated(serializers.NoteSerializer))
        return Response(serializers.EntrySerializer(entry).data, status=201)


class VisitViewSet(mixins.CreateModelMixin, mixins.UpdateModelMixin, RecordViewSet[Visit]):
    queryset = Visit.objects.all()
    serializer_class = serializers.VisitSerializer
    filterset_fields = ["case"]

    def perform_create(self, serializer: BaseSerializer[Visit]) -> None:
        serializer.instance = services.record_visit(by=self.user, **serializer.validated_data)

    def perform_update(self, serializer: BaseSerializer[Visit]) -> None:
        serializer.instance = services.correct_visit(self.get_object(), by=self.user, **serializer.validated_data)


class DeadlineViewSet(RecordViewSet[Deadline]):
    queryset = Deadline.objects.all()
    serializer_class = serializers.DeadlineSerializer
    filterset_fields = {"case": ["exact"], "met_on": ["isnull"], "due_on": ["lte"]}

    @extend_schema(request=serializers.ReminderSerializer, responses={201: serializers.DeadlineSerializer})
    def create(self, request: Request) -> Response:
        """Sets a reminder."""
        return self.answer(services.add_reminder(by=self.user, **self.validated(serializers.ReminderSerializer)), 201)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def done(self, request: Request, pk: str) -> Response:
        deadline = self.get_object()
        services.finish_reminder(deadline, by=self.user)
        return self.answer(deadline)


router = SimpleRouter()
router.register("cases", CaseViewSet, "case")
router.register("visits", VisitViewSet, "visit")
router.register("deadlines", DeadlineViewSet, "deadline")
