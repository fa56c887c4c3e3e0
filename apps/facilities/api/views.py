from collections.abc import Callable
from typing import Any

from django.utils import timezone
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, parsers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.core import attachments
from apps.core.rest import RecordViewSet, Row
from apps.facilities import services
from apps.facilities.api import serializers
from apps.facilities.duplicates import likely_duplicates
from apps.facilities.filters import FacilityFilters, OperatorFilters
from apps.facilities.limits import every_limit
from apps.facilities.models import Building, Drain, Equipment, Estimate, Facility, Operation, Operator, Outlet
from apps.facilities.models.parts import AnyPart
from apps.facilities.screening import screening_for
from odorcalc.emissions.processes import PROCESSES


class FacilityFilter(FacilityFilters):
    merged = filters.BooleanFilter("merged_into", lookup_expr="isnull", exclude=True)


class OnSiteFilter(filters.FilterSet):
    facility = filters.NumberFilter("facility_id")


class SavingViewSet(mixins.CreateModelMixin, mixins.UpdateModelMixin, RecordViewSet[Row]):
    save: Callable[..., Any]

    def perform_create(self, serializer: Any) -> None:
        data = dict(serializer.validated_data)
        site = {"facility": data.pop("facility")} if "facility" in data else {}
        serializer.instance = self.save(serializer.Meta.model(**site), by=self.user, **data)

    def perform_update(self, serializer: Any) -> None:
        self.save(serializer.instance, by=self.user, **serializer.validated_data)


class OnSiteViewSet(mixins.DestroyModelMixin, SavingViewSet[Row]):
    filterset_class = OnSiteFilter
    remove: Callable[..., None]

    def perform_destroy(self, instance: Any) -> None:
        self.remove(instance, by=self.user)


class PartViewSet(OnSiteViewSet[AnyPart]):
    save = staticmethod(services.save_part)
    remove = staticmethod(services.delete_part)

    @action(detail=True, methods=["post"])
    def alter(self, request: Request, pk: str) -> Response:
        """A real change from `started_on`, with the fields that changed. Earlier days keep the old figures."""
        part = self.get_object()
        given = self.get_serializer(part, data=request.data, partial=True)
        given.is_valid(raise_exception=True)
        day = given.validated_data.get("started_on") or part.first_day
        return self.answer(services.alter_part(part, on=day, by=self.user, **given.validated_data), status=201)


class FacilityViewSet(SavingViewSet[Facility]):
    queryset = Facility.objects.select_related("merged_into").prefetch_related("operations")
    serializer_class = serializers.FacilitySerializer
    filterset_class = FacilityFilter
    save = staticmethod(services.save_facility)

    @extend_schema(request=serializers.NewFacilitySerializer)
    def create(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        fields = self.validated(serializers.NewFacilitySerializer)
        return self.answer(services.register_facility(by=self.user, **fields), status=201)

    @extend_schema(parameters=[serializers.DaySerializer], responses=serializers.LimitSerializer(many=True))
    @action(detail=True, pagination_class=None, filter_backends=[])
    def limits(self, request: Request, pk: str) -> Response:
        """Every limit at the boundary, the outlets and the drains on a day."""
        day = serializers.DaySerializer(data=request.query_params)
        day.is_valid(raise_exception=True)
        return Response(every_limit(self.get_object(), day.validated_data["on"]))

    @extend_schema(request=serializers.ChangeOfOperatorSerializer)
    @action(detail=True, methods=["post"], url_path="change-operator")
    def change_operator(self, request: Request, pk: str) -> Response:
        facility, given = self.get_object(), self.validated(serializers.ChangeOfOperatorSerializer)
        services.change_operator(facility, given["operator"], on=given["started_on"], note=given["note"], by=self.user)
        return self.answer(facility)

    @extend_schema(request=serializers.FacilityMergeSerializer)
    @action(detail=True, methods=["post"])
    def merge(self, request: Request, pk: str) -> Response:
        return self.answer(
            services.merge(self.get_object(), by=self.user, **self.validated(serializers.FacilityMergeSerializer))
        )

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def unmerge(self, request: Request, pk: str) -> Response:
        return self.answer(services.unmerge(self.get_object(), by=self.user))

    @extend_schema(responses=serializers.DuplicateSerializer(many=True))
    @action(detail=False, pagination_class=None, filter_backends=[])
    def duplicates(self, request: Request) -> Response:
        return Response(serializers.DuplicateSerializer(likely_duplicates(self.user), many=True).data)


class OperatorViewSet(SavingViewSet[Operator]):
    queryset = Operator.objects.all()
    serializer_class = serializers.OperatorSerializer
    filterset_class = OperatorFilters
    save = staticmethod(services.save_operator)


class OperationViewSet(OnSiteViewSet[Operation]):
    queryset = Operation.objects.all()
    serializer_class = serializers.OperationSerializer
    save = staticmethod(services.save_operation)
    remove = staticmethod(services.delete_operation)


class BuildingViewSet(PartViewSet[Building]):
    queryset = Building.objects.all()
    serializer_class = serializers.BuildingSerializer


class OutletViewSet(PartViewSet[Outlet]):
    queryset = Outlet.objects.all()

    def get_serializer_class(self) -> type[serializers.OutletSerializer]:
        return serializers.OutletSerializer if self.action == "list" else serializers.OutletInUseSerializer

    @extend_schema(request=serializers.FMaxSerializer)
    @action(detail=True, methods=["post"], url_path="f-max", parser_classes=[parsers.MultiPartParser])
    def f_max(self, request: Request, pk: str) -> Response:
        """Fmax from the Ministry's simulator, with its printout."""
        outlet, given = self.get_object(), self.validated(serializers.FMaxSerializer)
        printout = attachments.store_upload(given["printout"], organisation=outlet.organisation, by=self.user)
        return self.answer(services.enter_f_max(outlet, given["f_max"], printout, by=self.user))


class DrainViewSet(PartViewSet[Drain]):
    queryset = Drain.objects.all()
    serializer_class = serializers.DrainSerializer


class EquipmentViewSet(PartViewSet[Equipment]):
    queryset = Equipment.objects.all()
    serializer_class = serializers.EquipmentSerializer


class EstimateViewSet(OnSiteViewSet[Estimate]):
    queryset = Estimate.objects.all()
    serializer_class = serializers.EstimateSerializer
    save = staticmethod(services.save_estimate)
    remove = staticmethod(services.delete_estimate)

    @extend_schema(responses=serializers.ProcessSerializer(many=True))
    @action(detail=False, pagination_class=None, filter_backends=[])
    def processes(self, request: Request) -> Response:
        """The keys that an estimate's `activity` takes."""
        return Response(serializers.ProcessSerializer(list(PROCESSES.values()), many=True).data)

    @extend_schema(responses=serializers.EmissionScreeningSerializer(many=True))
    @action(detail=False, pagination_class=None, filter_backends=[])
    def screening(self, request: Request) -> Response:
        """Where to measure first. Never a verdict."""
        screened = screening_for(self.user, timezone.localdate())
        return Response(serializers.EmissionScreeningSerializer(screened, many=True).data)
