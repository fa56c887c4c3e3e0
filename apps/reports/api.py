from typing import Any, cast

from drf_spectacular.utils import extend_schema
from rest_framework import viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from apps.complaints.grid import GRID_250_M
from apps.core.models import User
from apps.core.rest_policy import Pagination
from apps.core.roles import Permission
from apps.reports import serializers, services, tables
from apps.reports.selectors.dashboard import Dashboard
from apps.reports.selectors.records import named
from apps.reports.selectors.returns import Returns, municipalities_of
from apps.reports.selectors.search import first_hits
from apps.reports.years import this_year


class Reading(viewsets.GenericViewSet[Any]):
    read_permission = Permission.VIEW_RECORDS
    write_permission = Permission.HANDLE_CASES
    filter_backends = ()
    pagination_class = None

    @property
    def user(self) -> User:
        return cast(User, self.request.user)

    def asked(self, serializer_class: type[serializers.Plain]) -> dict[str, Any]:
        given = self.request.data if self.request.method == "POST" else self.request.query_params
        serializer = serializer_class(data=given)
        serializer.is_valid(raise_exception=True)
        return serializer.validated_data


class ReturnsViewSet(Reading):
    """The yearly returns. Without a `year`, those of the last fiscal year."""

    def of_year(self, serializer_class: type[serializers.Plain]) -> tuple[Returns, dict[str, Any]]:
        asked = self.asked(serializer_class)
        return Returns(self.user.organisation, asked.pop("year", this_year() - 1)), asked

    def answer(self, year: int) -> Response:
        return Response(serializers.ReturnsSerializer(Returns(self.user.organisation, year)).data)

    @extend_schema(parameters=[serializers.YearSerializer], responses=serializers.ReturnsSerializer)
    @action(detail=False)
    def figures(self, request: Request) -> Response:
        return self.answer(self.of_year(serializers.YearSerializer)[0].year)

    @extend_schema(parameters=[serializers.FigureSerializer], responses=serializers.CountedSerializer(many=True))
    @action(detail=False, pagination_class=Pagination)
    def records(self, request: Request) -> Response:
        """Those behind a figure, or behind one of the `lacks`."""
        returns, asked = self.of_year(serializers.FigureSerializer)
        tally = returns.now.lacks if asked["figure"].startswith(tables.LACKS.key) else returns.tally
        page = self.paginate_queryset(tally.behind(asked["figure"])) or []
        return self.get_paginated_response(serializers.CountedSerializer(named(self.user, page), many=True).data)

    @extend_schema(parameters=[serializers.YearSerializer], responses=serializers.TotalsSerializer(many=True))
    @action(detail=False)
    def municipalities(self, request: Request) -> Response:
        """For a prefecture."""
        year = self.of_year(serializers.YearSerializer)[0].year
        everyone = [Returns(each, year) for each in municipalities_of(self.user)]
        return Response(serializers.TotalsSerializer(everyone, many=True).data)

    @extend_schema(request=serializers.CloseYearSerializer, responses=serializers.ReturnsSerializer)
    @action(detail=False, methods=["post"])
    def close(self, request: Request) -> Response:
        returns, asked = self.of_year(serializers.CloseYearSerializer)
        return self.answer(services.close_year(returns.year, by=self.user, **asked).fiscal_year)

    @extend_schema(request=serializers.ReopenYearSerializer, responses=serializers.ReturnsSerializer)
    @action(detail=False, methods=["post"])
    def reopen(self, request: Request) -> Response:
        returns, asked = self.of_year(serializers.ReopenYearSerializer)
        return self.answer(services.reopen_year(returns.year, by=self.user, **asked).fiscal_year)


class DashboardViewSet(Reading):
    @extend_schema(parameters=[serializers.YearSerializer], responses=serializers.DashboardSerializer)
    @action(detail=False)
    def figures(self, request: Request) -> Response:
        """Without a `year`, of the running fiscal year."""
        board = Dashboard(self.user.organisation, self.asked(serializers.YearSerializer).get("year", this_year()))
        middles = ((GRID_250_M.position(y + 0.5, x + 0.5), count) for (y, x), count in board.hot_spots.most_common())
        answer = {
            "year": board.year,
            "figures": board.tally.figures,
            "median_days": {
                f"{what}.{column}": board.median_days(what, column)
                for what in ("visit", "closing")
                for column in board.periods
            },
            "returning": board.returning,
            "overdue_cases": board.overdue_cases(),
            "hot_spots": [{"lat": lat, "lon": lon, "complaints": count} for (lat, lon), count in middles],
        }
        return Response(serializers.DashboardSerializer(answer).data)


class SearchViewSet(Reading):
    read_permission = Permission.SIGNED_IN

    @extend_schema(parameters=[serializers.QuerySerializer], responses=serializers.HitsSerializer(many=True))
    def list(self, request: Request) -> Response:
        asked = self.asked(serializers.QuerySerializer)
        found = first_hits(request, asked["q"], asked["limit"])  # type: ignore[arg-type]
        return Response(serializers.HitsSerializer(found, many=True).data)


router = SimpleRouter()
router.register("returns", ReturnsViewSet, "returns")
router.register("dashboard", DashboardViewSet, "dashboard")
router.register("search", SearchViewSet, "search")
