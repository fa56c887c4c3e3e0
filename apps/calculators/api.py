"""The calculations of `odorcase calc`, with the same JSON in and out."""

from typing import Any

from django.utils import translation
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiExample, OpenApiParameter, extend_schema
from rest_framework import viewsets
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from apps.core.text import local
from odorcalc.calculations import CALCULATIONS, answer, error_of, find_calculation, read_json
from odorcalc.refusal import Refusal
from odorcalc.text import text

LARGEST_BODY_BYTES = 2 * 2**20
MOST_INPUTS = 1000
TOO_MANY = text(
    "一度に計算できるのは 1,000 件までです。分けてください。", "At most 1,000 inputs go in one request. Split them."
)
NAME = OpenApiParameter("name", str, "path", enum=list(CALCULATIONS))
EXAMPLE = OpenApiExample(
    "effluent-limit", {"substance": "hydrogen-sulfide", "boundary_ppm": 0.02, "flow_m3_s": 0.004}, request_only=True
)


class CalculationViewSet(viewsets.ViewSet):
    lookup_field = "name"

    @extend_schema(operation_id="calculations_list", responses=OpenApiTypes.OBJECT)
    def list(self, request: Request) -> Response:
        """The name and title of each calculation."""
        listed = [{"name": name, "title": local(each.title)} for name, each in CALCULATIONS.items()]
        return Response({"count": len(listed), "results": listed})

    @extend_schema(parameters=[NAME], responses=OpenApiTypes.OBJECT)
    def retrieve(self, request: Request, name: str) -> Response:
        """The JSON Schema of a calculation's input."""
        try:
            calculation = find_calculation(name)
        except Refusal as refusal:
            return _refused(refusal, 404)
        return Response(
            {"name": name, "title": local(calculation.title), "input": calculation.input.model_json_schema()}
        )

    @extend_schema(
        parameters=[NAME],
        request={"application/json": OpenApiTypes.OBJECT},
        responses={200: OpenApiTypes.OBJECT, 400: OpenApiTypes.OBJECT},
        examples=[EXAMPLE],
    )
    def run(self, request: Request, name: str) -> Response:
        """Runs a calculation on an object, or on each of an array. Nothing is stored."""
        try:
            calculation = find_calculation(name)
            data = read_json(request.stream.read(LARGEST_BODY_BYTES + 1) if request.stream else b"", LARGEST_BODY_BYTES)
            if isinstance(data, list) and len(data) > MOST_INPUTS:
                raise Refusal("", TOO_MANY)
            return Response(answer(calculation, data, translation.get_language() or "ja"))
        except Refusal as refusal:
            return _refused(refusal, 400 if name in CALCULATIONS else 404)

    # A router sends POST to a detail route only for an extra action, which would add a segment to the path.
    @classmethod
    def as_view(cls, actions: Any = None, **options: Any) -> Any:
        return super().as_view(actions | {"post": "run"} if options.get("detail") else actions, **options)


def _refused(refusal: Refusal, status: int) -> Response:
    return Response(error_of(refusal, translation.get_language() or "ja"), status=status)


router = SimpleRouter()
router.register("calculations", CalculationViewSet, basename="calculation")
