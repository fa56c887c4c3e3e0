from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import mixins
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import BaseSerializer

from apps.areas.api import serializers
from apps.areas.filters import AddressFilters, LocalRuleFilters, OpinionFilters, RequestFilters
from apps.areas.models import Address, AreaRequest, LocalRule, Opinion
from apps.areas.selectors import addresses
from apps.areas.services import consultation
from apps.areas.services.local_rules import save_local_rule
from apps.core.rest import RecordViewSet
from apps.core.roles import Permission


class OpinionViewSet(RecordViewSet[Opinion]):
    queryset = Opinion.objects.all()
    serializer_class = serializers.OpinionSerializer
    filterset_class = OpinionFilters
    write_permission = Permission.MANAGE_AREAS

    @extend_schema(request=serializers.OpinionAnswerSerializer)
    @action(detail=True, methods=["post"], url_path="answer", url_name="answer")
    def record_answer(self, request: Request, pk: str) -> Response:
        opinion, given = self.get_object(), self.validated(serializers.OpinionAnswerSerializer)
        return self.answer(consultation.answer_opinion(opinion, by=self.user, **given))


class AreaRequestViewSet(mixins.CreateModelMixin, RecordViewSet[AreaRequest]):
    """Requests under Act 9."""

    queryset = AreaRequest.objects.all()
    serializer_class = serializers.AreaRequestSerializer
    filterset_class = RequestFilters
    write_permission = Permission.MANAGE_AREAS

    def perform_create(self, serializer: BaseSerializer[Any]) -> None:
        serializer.instance = consultation.record_request(by=self.user, **serializer.validated_data)

    @extend_schema(request=serializers.AreaRequestAnswerSerializer)
    @action(detail=True, methods=["post"], url_path="answer", url_name="answer")
    def record_answer(self, request: Request, pk: str) -> Response:
        record, given = self.get_object(), self.validated(serializers.AreaRequestAnswerSerializer)
        return self.answer(consultation.answer_request(record, by=self.user, **given))


class LocalRuleViewSet(mixins.CreateModelMixin, mixins.UpdateModelMixin, RecordViewSet[LocalRule]):
    """A local ordinance's limits or guideline values: Act 23."""

    queryset = LocalRule.objects.all()
    serializer_class = serializers.LocalRuleSerializer
    filterset_class = LocalRuleFilters
    write_permission = Permission.MANAGE_AREAS

    def perform_create(self, serializer: BaseSerializer[Any]) -> None:
        serializer.instance = save_local_rule(LocalRule(), by=self.user, **serializer.validated_data)

    def perform_update(self, serializer: BaseSerializer[Any]) -> None:
        serializer.instance = save_local_rule(self.get_object(), by=self.user, **serializer.validated_data)


class AddressViewSet(RecordViewSet[Address]):
    queryset = Address.objects.order_by("pk")
    serializer_class = serializers.AddressSerializer
    filterset_class = AddressFilters

    @extend_schema(
        parameters=[serializers.AddressQuestionSerializer],
        responses=serializers.AddressMatchSerializer(many=True),
        filters=False,
    )
    @action(detail=False, pagination_class=None)
    def find(self, request: Request) -> Response:
        """The places that a typed address may mean, the best first."""
        question = serializers.AddressQuestionSerializer(data=request.query_params)
        question.is_valid(raise_exception=True)
        matches = addresses.look_up(self.user.organisation, question.validated_data["q"])
        return Response(serializers.AddressMatchSerializer(matches, many=True, context={"request": request}).data)
