from django.http import HttpResponseBase
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import BaseSerializer

from apps.core.rest import RecordViewSet
from apps.core.roles import Permission
from apps.enforcement.api import serializers as s
from apps.enforcement.api.steps import asked
from apps.enforcement.filters import CardFilters
from apps.enforcement.models import Bundle, InspectorCard, OperatorLink
from apps.enforcement.services import bundles, cards, operators


class CardViewSet(mixins.CreateModelMixin, RecordViewSet[InspectorCard]):
    queryset = InspectorCard.objects.all()
    serializer_class = s.InspectorCardSerializer
    filterset_class = CardFilters
    write_permission = Permission.SET_UP_CASEWORK

    def perform_create(self, serializer: BaseSerializer[InspectorCard]) -> None:
        serializer.instance = cards.issue_card(by=self.user, **serializer.validated_data)

    @extend_schema(request=s.MeasureDaySerializer)
    @action(detail=True, methods=["post"], url_path="hand-in")
    def hand_in(self, request: Request, pk: str) -> Response:
        card, day = self.get_object(), self.validated(s.MeasureDaySerializer).get("on")
        return self.answer(cards.hand_in_card(card, by=self.user, returned_on=day))


class OperatorLinkViewSet(mixins.CreateModelMixin, RecordViewSet[OperatorLink]):
    queryset = OperatorLink.objects.all()
    serializer_class = s.OperatorLinkSerializer
    filterset_fields = ["case"]
    read_permission = Permission.HANDLE_CASES

    def perform_create(self, serializer: BaseSerializer[OperatorLink]) -> None:
        link, address = operators.make_link(by=self.user, **serializer.validated_data)
        vars(link)["address"], serializer.instance = address, link

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def revoke(self, request: Request, pk: str) -> Response:
        return self.answer(operators.revoke_link(self.get_object(), by=self.user))


class BundleViewSet(mixins.CreateModelMixin, RecordViewSet[Bundle]):
    queryset = Bundle.objects.select_related("job", "file")
    serializer_class = s.BundleSerializer
    filterset_fields = ["case"]
    read_permission = Permission.HANDLE_CASES

    def perform_create(self, serializer: BaseSerializer[Bundle]) -> None:
        serializer.instance = bundles.order_bundle(by=self.user, **serializer.validated_data)

    @extend_schema(parameters=[s.MeasureCaseSerializer], responses=s.BundlePartSerializer(many=True), filters=False)
    @action(detail=False, pagination_class=None)
    def parts(self, request: Request) -> Response:
        """The texts and files that have to be decided on before a case is disclosed."""
        case = asked(request, s.MeasureCaseSerializer)["case"]
        bundles.note_complaints(case, self.user)
        return Response(s.BundlePartSerializer(bundles.parts_to_confirm(case), many=True).data)

    @extend_schema(responses={(200, "application/zip"): OpenApiTypes.BINARY})
    @action(detail=True)
    def file(self, request: Request, pk: str) -> HttpResponseBase:
        """404 until the worker has made it, and once it has been removed."""
        return bundles.download(self.get_object(), by=self.user)
