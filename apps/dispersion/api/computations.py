from dataclasses import asdict
from typing import Any

from django.utils.translation import gettext_lazy as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, extend_schema_serializer
from rest_framework import exceptions, mixins, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import BaseSerializer

from apps.complaints.models import Complaint
from apps.complaints.selectors import complaints_of
from apps.core.rest import RecordViewSet
from apps.core.roles import Permission
from apps.dispersion.api import serializers
from apps.dispersion.filters import RunFilters, SearchFilters
from apps.dispersion.models import Run, RunSource, Search
from apps.dispersion.selectors import maps
from apps.dispersion.selectors.candidates import places_of
from apps.dispersion.selectors.emissions import known_sources
from apps.dispersion.selectors.sampling import habits_around, where_to_sample
from apps.dispersion.services import progress, runs, searches
from odorcalc import ODOR_INDEX

NO_MAP = _("There is no map: see the state and the finding.")


class ComputationViewSet(mixins.CreateModelMixin, RecordViewSet[Any]):
    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def cancel(self, request: Request, pk: str) -> Response:
        computation = self.get_object()
        progress.cancel(computation, by=self.user)
        return self.answer(computation)


class RunViewSet(ComputationViewSet):
    """A worker draws each. Follow its `state` and `progress_pct`."""

    queryset = Run.objects.select_related("job").prefetch_related("sources")
    serializer_class = serializers.OdorMapSerializer
    filterset_class = RunFilters

    def perform_create(self, serializer: BaseSerializer[Any]) -> None:
        settings = dict(serializer.validated_data)
        facility, given = settings.pop("facility").current, settings.pop("sources", None)
        if given is None:
            sources = [each for each in known_sources(facility, settings.get("item", ODOR_INDEX)) if each.rate]
        else:
            sources = [RunSource(**each) for each in given]
        serializer.instance = runs.start_run(facility, sources, by=self.user, **settings)

    @extend_schema(request=serializers.WhatIfSerializer, responses={201: serializers.OdorMapSerializer})
    @action(detail=True, methods=["post"], url_path="what-if")
    def what_if(self, request: Request, pk: str) -> Response:
        base, given = self.get_object(), self.validated(serializers.WhatIfSerializer)
        sources = [RunSource(**each) for each in given["sources"]]
        return self.answer(runs.start_what_if(base.base or base, sources, by=self.user, name=given["name"]), 201)

    @extend_schema(responses=OpenApiTypes.OBJECT)
    @action(detail=True)
    def geojson(self, request: Request, pk: str) -> Response:
        if not (run := self.get_object()).finished_at:
            raise exceptions.NotFound(NO_MAP)
        return Response(maps.as_geojson(run))

    @extend_schema(responses=OpenApiTypes.OBJECT)
    @action(detail=True)
    def inputs(self, request: Request, pk: str) -> Response:
        """As the calculation `plume` takes them."""
        return Response(runs.plume_input(self.get_object()))


class SearchViewSet(ComputationViewSet):
    """A worker ranks the facilities. Follow its `state` and `progress_pct`."""

    queryset = Search.objects.select_related("job")
    serializer_class = serializers.SourceSearchSerializer
    filterset_class = SearchFilters

    def perform_create(self, serializer: BaseSerializer[Any]) -> None:
        settings = dict(serializer.validated_data)
        named, case = settings.pop("complaints", None), settings.get("case")
        if named:
            complaints = Complaint.objects.filter(pk__in=[each.pk for each in named])
        elif case:
            complaints = complaints_of(case)
        else:
            raise exceptions.ValidationError({"complaints": [_("Give a case, or a list of complaints.")]})
        serializer.instance = searches.start_search(complaints, by=self.user, **settings)

    @extend_schema(responses=OpenApiTypes.OBJECT)
    @action(detail=True, read_permission=Permission.SEE_COMPLAINANTS)
    def geojson(self, request: Request, pk: str) -> Response:
        """The map of likely places."""
        search = self.get_object()
        if not (places := places_of(search)):
            raise exceptions.NotFound(NO_MAP)
        return Response(maps.places_as_geojson(str(search), places))


class SamplingViewSet(viewsets.ViewSet):
    read_permission = Permission.VIEW_RECORDS

    @extend_schema(
        parameters=[serializers.SamplingQuestionSerializer],
        responses=extend_schema_serializer(many=False)(serializers.SamplingAdviceSerializer),
    )
    def list(self, request: Request) -> Response:
        """The points of a site's boundary with the highest expected concentration, in a given wind."""
        asked = serializers.SamplingQuestionSerializer(data=request.query_params, context={"request": request})
        asked.is_valid(raise_exception=True)
        facility = asked.validated_data.pop("facility").current
        advice = asdict(where_to_sample(facility, **asked.validated_data))
        by_hour = habits_around(facility).by_hour
        return Response(serializers.SamplingAdviceSerializer(advice | {"complaints_by_hour": by_hour}).data)
