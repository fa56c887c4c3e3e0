from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse, HttpResponse
from django.utils import timezone
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.contracts import guards, selectors
from apps.contracts.api import order_serializers as s
from apps.contracts.api.contract_serializers import ContractorAnswerSerializer
from apps.contracts.api.contracts import WITH_FILES
from apps.contracts.checking import check
from apps.contracts.filters import FlagFilters, OrderFilters, OwnOrderFilters
from apps.contracts.models import Delivery, Flag, MonitoringPoint, Paper, WorkOrder
from apps.contracts.monitoring import plan_for
from apps.contracts.papers.documents import order_pdf
from apps.contracts.services import deliveries, orders, panel_tests, papers, review
from apps.contracts.services.monitoring import save_point
from apps.core import attachments
from apps.core.dates import fiscal_year
from apps.core.rest import PDF, RecordViewSet
from apps.core.roles import Permission
from apps.letters.pdf import pdf_response
from apps.panels.api import PanelTestSerializer
from apps.uploads.planning import Plan

RECEIVED = {201: s.DeliverySerializer}


class EitherSideViewSet(RecordViewSet[WorkOrder]):
    queryset = WorkOrder.objects.select_related("organisation", "contract__contractor", "facility").prefetch_related(
        "contract__contractor__credentials"
    )
    parser_classes = WITH_FILES

    @extend_schema(responses=PDF)
    @action(detail=True)
    def pdf(self, request: Request, pk: str) -> HttpResponse:
        order = self.get_object()
        return pdf_response(order_pdf(order), f"{order.number}.pdf")

    @extend_schema(request=s.WorkScheduleSerializer)
    @action(detail=True, methods=["post"])
    def schedule(self, request: Request, pk: str) -> Response:
        order, given = self.get_object(), self.validated(s.WorkScheduleSerializer)
        return self.answer(orders.schedule(order, by=self.user, **given))

    @extend_schema(request={"multipart/form-data": s.NewDeliverySerializer}, responses=RECEIVED)
    @action(detail=True, methods=["post"])
    def upload(self, request: Request, pk: str) -> Response:
        """Keeps a sheet of results. Read its check under `deliveries`, and deliver it there."""
        order, given = self.get_object(), self.validated(s.NewDeliverySerializer)
        file = given.pop("file")
        delivery = deliveries.receive(order, attachments.content_of(file), file.name, by=self.user, **given)
        return Response(s.DeliverySerializer(delivery).data, status=201)


class WorkOrderViewSet(EitherSideViewSet):
    """A municipality's orders."""

    serializer_class = s.WorkOrderSerializer
    filterset_class = OrderFilters

    @extend_schema(request=s.NewWorkOrderSerializer, responses={201: s.WorkOrderSerializer})
    def create(self, request: Request) -> Response:
        return self.answer(orders.place_order(by=self.user, **self.validated(s.NewWorkOrderSerializer)), 201)

    @extend_schema(parameters=[s.WorkNeedSerializer], responses=s.WorkOfferSerializer(many=True), filters=False)
    @action(detail=False, pagination_class=None)
    def offers(self, request: Request) -> Response:
        """Each running contract, with why this measurement cannot be ordered under it on that day."""
        asked = s.WorkNeedSerializer(data=request.query_params)
        asked.is_valid(raise_exception=True)
        need = asked.validated_data
        found = guards.offers(self.user.organisation, need["work"], need["kinds"], need["planned_on"])
        return Response(s.WorkOfferSerializer(found, many=True).data)

    @extend_schema(request=s.WorkReasonSerializer)
    @action(detail=True, methods=["post"])
    def cancel(self, request: Request, pk: str) -> Response:
        order, given = self.get_object(), self.validated(s.WorkReasonSerializer)
        return self.answer(orders.cancel_order(order, by=self.user, **given))


class ContractorOrderViewSet(EitherSideViewSet):
    """A contractor's own orders."""

    serializer_class = s.ContractorOrderSerializer
    filterset_class = OwnOrderFilters
    read_permission = Permission.VIEW_ORDERS
    write_permission = Permission.DELIVER_RESULTS

    @extend_schema(request=s.OrderPanelTestSerializer, responses={201: PanelTestSerializer})
    @action(detail=True, methods=["post"], url_path="panel-tests")
    def start_test(self, request: Request, pk: str) -> Response:
        """Starts a test, which then runs under `panel-tests`."""
        order, given = self.get_object(), self.validated(s.OrderPanelTestSerializer)
        return Response(PanelTestSerializer(panel_tests.start_test(order, by=self.user, **given)).data, status=201)

    @extend_schema(request=s.DeliveredTestsSerializer, responses=RECEIVED)
    @action(detail=True, methods=["post"], url_path="upload-tests")
    def upload_tests(self, request: Request, pk: str) -> Response:
        """As `upload`, with the answers of finished tests for the sheet."""
        order, given = self.get_object(), self.validated(s.DeliveredTestsSerializer)
        return Response(s.DeliverySerializer(panel_tests.receive_tests(order, by=self.user, **given)).data, status=201)


class DeliveryViewSet(RecordViewSet[Delivery]):
    """Either side reads and delivers. Only the municipality accepts or returns."""

    queryset = Delivery.objects.select_related("file")
    serializer_class = s.DeliverySerializer
    filterset_fields = ["state"]
    read_permission = Permission.VIEW_LAB_WORK

    @extend_schema(responses=s.DeliveryCheckSerializer)
    @action(detail=True)
    def check(self, request: Request, pk: str) -> Response:
        """What was read, and what stands in the way. Empty once it is accepted."""
        delivery = self.get_object()
        plan = Plan() if delivery.state == Delivery.State.ACCEPTED else check(delivery).plan
        rows = [line.result.as_json() | {"cell": line.place} for sample in plan.samples for line in sample.lines]
        told = {name: [each.as_json() for each in getattr(plan, name)] for name in ("problems", "warnings", "notes")}
        return Response({"rows": rows, **told})

    @extend_schema(responses={(200, attachments.UNKNOWN_TYPE): OpenApiTypes.BINARY})
    @action(detail=True)
    def original(self, request: Request, pk: str) -> FileResponse:
        return attachments.serve(self.get_object().file)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"], write_permission=Permission.DO_LAB_WORK)
    def deliver(self, request: Request, pk: str) -> Response:
        return self.answer(deliveries.deliver(self.get_object(), by=self.user))

    @extend_schema(request=s.DeliveryAcceptanceSerializer)
    @action(detail=True, methods=["post"])
    def accept(self, request: Request, pk: str) -> Response:
        delivery, given = self.get_object(), self.validated(s.DeliveryAcceptanceSerializer)
        return self.answer(deliveries.accept(delivery, by=self.user, **given))

    @extend_schema(request=s.WorkReasonSerializer)
    @action(detail=True, methods=["post"], url_path="return")
    def send_back(self, request: Request, pk: str) -> Response:
        delivery, given = self.get_object(), self.validated(s.WorkReasonSerializer)
        return self.answer(deliveries.send_back(delivery, by=self.user, **given))


class ContractorDemandViewSet(RecordViewSet[Paper]):
    """The demands for a report that are addressed to a contractor."""

    queryset = Paper.objects.none()
    serializer_class = s.ContractorDemandSerializer
    parser_classes = WITH_FILES
    read_permission = Permission.VIEW_ORDERS
    write_permission = Permission.DELIVER_RESULTS

    def get_queryset(self) -> QuerySet[Paper]:
        return Paper.objects.none() if getattr(self, "swagger_fake_view", False) else selectors.demands_on(self.user)

    @extend_schema(request=ContractorAnswerSerializer)
    @action(detail=True, methods=["post"], url_path="answer", url_name="answer")
    def send_answer(self, request: Request, pk: str) -> Response:
        paper, given = self.get_object(), self.validated(ContractorAnswerSerializer)
        return self.answer(papers.record_answer(paper, by=self.user, **given))


class MonitoringPointViewSet(mixins.CreateModelMixin, mixins.UpdateModelMixin, RecordViewSet[MonitoringPoint]):
    queryset = MonitoringPoint.objects.all()
    serializer_class = s.MonitoringPointSerializer

    def perform_create(self, serializer: Any) -> None:
        serializer.instance = save_point(serializer.instance, by=self.user, **serializer.validated_data)

    perform_update = perform_create

    @extend_schema(parameters=[s.MonitoringYearSerializer], responses=s.MonitoringSummarySerializer(many=True))
    @action(detail=False, pagination_class=None)
    def summary(self, request: Request) -> Response:
        """What was planned, done and found in a fiscal year: by default, this one."""
        asked = s.MonitoringYearSerializer(data=request.query_params)
        asked.is_valid(raise_exception=True)
        year = asked.validated_data.get("year", fiscal_year(timezone.localdate()))
        return Response(s.MonitoringSummarySerializer(plan_for(self.user.organisation, year), many=True).data)


class FlagViewSet(RecordViewSet[Flag]):
    queryset = Flag.objects.all()
    serializer_class = s.QualificationAlertSerializer
    filterset_class = FlagFilters

    @action(detail=True, methods=["post"])
    def settle(self, request: Request, pk: str) -> Response:
        flag, given = self.get_object(), self.validated(s.QualificationAlertSerializer)
        return self.answer(review.settle(flag, by=self.user, settlement=given.get("settlement", "")))
