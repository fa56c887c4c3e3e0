from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import Prefetch
from django.utils import timezone
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import BaseSerializer

from apps.areas.api import serializers
from apps.areas.filters import DesignationFilters, ZoneFilters
from apps.areas.models import Designation, District, Zone
from apps.areas.selectors import applied_at
from apps.areas.selectors.conditions import announcement_conditions
from apps.areas.selectors.coverage import coverage_of
from apps.areas.selectors.features import zone_features
from apps.areas.services import consultation, designations, uploads, zones
from apps.core import attachments
from apps.core.conditions import ConditionSerializer
from apps.core.rest import RecordViewSet
from apps.core.roles import Permission

PLAIN_LIST: dict[str, Any] = {"pagination_class": None, "filter_backends": []}


class DesignationViewSet(mixins.UpdateModelMixin, RecordViewSet[Designation]):
    """A notice with all its zones. A new one starts as a copy of the latest."""

    queryset = Designation.objects.prefetch_related("towns", Prefetch("zones", Zone.objects.defer("geometry")))
    serializer_class = serializers.DesignationSerializer
    filterset_class = DesignationFilters
    write_permission = Permission.MANAGE_AREAS

    @extend_schema(request=serializers.NewDesignationSerializer, responses={201: serializers.DesignationSerializer})
    def create(self, request: Request) -> Response:
        given = self.validated(serializers.NewDesignationSerializer)
        start = {name: given.pop(name) for name in ("is_transcript", "lifting")}
        draft = designations.start_designation(by=self.user, **start)
        return self.answer(designations.update_designation(draft, by=self.user, **given), 201)

    def perform_update(self, serializer: BaseSerializer[Any]) -> None:
        serializer.instance = designations.update_designation(
            self.get_object(), by=self.user, **serializer.validated_data
        )

    @extend_schema(responses=OpenApiTypes.OBJECT)
    @action(detail=True)
    def geojson(self, request: Request, pk: str) -> Response:
        return Response(zone_features(self.get_object()))

    @extend_schema(responses=ConditionSerializer(many=True))
    @action(detail=True, **PLAIN_LIST)
    def conditions(self, request: Request, pk: str) -> Response:
        """What a draft needs before it is announced."""
        designation = self.get_object()
        is_own_draft = designation.is_open and designation.organisation_id == self.user.organisation_id
        found = announcement_conditions(designation) if is_own_draft else []
        return Response(ConditionSerializer(found, many=True).data)  # type: ignore[arg-type]

    @extend_schema(responses=serializers.CoverageSerializer(many=True))
    @action(detail=True, **PLAIN_LIST)
    def coverage(self, request: Request, pk: str) -> Response:
        """Overlaps and gaps."""
        return Response(serializers.CoverageSerializer(coverage_of(self.get_object()), many=True).data)

    @extend_schema(responses=serializers.DistrictSerializer(many=True))
    @action(detail=True, **PLAIN_LIST)
    def districts(self, request: Request, pk: str) -> Response:
        return Response(serializers.DistrictSerializer(self.get_object().districts.all(), many=True).data)

    @extend_schema(request=serializers.MapFilesSerializer, responses={201: serializers.MapUploadSerializer})
    @action(detail=True, methods=["post"], parser_classes=[MultiPartParser])
    def maps(self, request: Request, pk: str) -> Response:
        designation, given = self.get_object(), self.validated(serializers.MapFilesSerializer)
        files = {file.name: attachments.content_of(file) for file in given.pop("files")}
        upload = uploads.add_map(designation, files, by=self.user, may_ask=False, **given)
        return Response(serializers.MapUploadSerializer(upload).data, status=201)

    @extend_schema(request=serializers.DistrictSerializer, responses={201: serializers.DistrictSerializer})
    @action(detail=True, methods=["post"])
    def draw(self, request: Request, pk: str) -> Response:
        district, given = District(designation=self.get_object()), self.validated(serializers.DistrictSerializer)
        zones.save_district(district, by=self.user, outline=given["geometry"], zone=given.get("zone"))
        return Response(serializers.DistrictSerializer(district).data, status=201)

    @extend_schema(request=serializers.DistrictAssignmentSerializer)
    @action(detail=True, methods=["post"])
    def assign(self, request: Request, pk: str) -> Response:
        """Puts districts into a zone, or into none."""
        designation, given = self.get_object(), self.validated(serializers.DistrictAssignmentSerializer)
        zones.assign_districts(designation, dict.fromkeys(given["districts"], given["zone"]), by=self.user)
        return self.answer(designation)

    @extend_schema(
        request=serializers.OpinionQuestionSerializer, responses={201: serializers.OpinionSerializer(many=True)}
    )
    @action(detail=True, methods=["post"], **PLAIN_LIST)
    def ask(self, request: Request, pk: str) -> Response:
        asked = consultation.ask_opinions(
            self.get_object(), by=self.user, **self.validated(serializers.OpinionQuestionSerializer)
        )
        return Response(serializers.OpinionSerializer(asked, many=True).data, status=201)

    @extend_schema(request=serializers.AnnouncementSerializer)
    @action(detail=True, methods=["post"])
    def announce(self, request: Request, pk: str) -> Response:
        designation = self.get_object()
        return self.answer(
            designations.announce(designation, by=self.user, **self.validated(serializers.AnnouncementSerializer))
        )

    @extend_schema(request=None, responses={201: serializers.DesignationSerializer})
    @action(detail=True, methods=["post"])
    def correct(self, request: Request, pk: str) -> Response:
        """Starts a draft that replaces this entry once it is announced."""
        return self.answer(designations.start_correction(self.get_object(), by=self.user), 201)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def discard(self, request: Request, pk: str) -> Response:
        return self.answer(designations.discard(self.get_object(), by=self.user))

    @extend_schema(request=serializers.DesignationWithdrawalSerializer)
    @action(detail=True, methods=["post"])
    def withdraw(self, request: Request, pk: str) -> Response:
        designation, given = self.get_object(), self.validated(serializers.DesignationWithdrawalSerializer)
        return self.answer(designations.withdraw(designation, by=self.user, **given))


class ZoneViewSet(mixins.CreateModelMixin, mixins.UpdateModelMixin, mixins.DestroyModelMixin, RecordViewSet[Zone]):
    """Only a draft's zones can be changed."""

    queryset = Zone.objects.order_by("designation_id", "position")
    serializer_class = serializers.ZoneSerializer
    filterset_class = ZoneFilters
    write_permission = Permission.MANAGE_AREAS

    def perform_create(self, serializer: BaseSerializer[Any]) -> None:
        given = dict(serializer.validated_data)
        serializer.instance = zones.save_zone(Zone(designation=given.pop("designation")), by=self.user, **given)

    def perform_update(self, serializer: BaseSerializer[Any]) -> None:
        zone, given = self.get_object(), dict(serializer.validated_data)
        if given.pop("designation", zone.designation) != zone.designation:
            raise ValidationError({"designation": _("A zone stays in its designation.")})
        serializer.instance = zones.save_zone(zone, by=self.user, **given)

    def perform_destroy(self, instance: Zone) -> None:
        zones.remove_zone(instance, by=self.user)

    @extend_schema(parameters=[serializers.PlaceQuestionSerializer], responses=serializers.AppliedSerializer)
    @action(detail=False)
    def at(self, request: Request) -> Response:
        """What applied at a place on a day."""
        question = serializers.PlaceQuestionSerializer(data=request.query_params)
        question.is_valid(raise_exception=True)
        asked = question.validated_data
        applied = applied_at(
            self.user.organisation, (asked["lat"], asked["lon"]), asked.get("on") or timezone.localdate()
        )
        return Response(serializers.AppliedSerializer(applied).data)
