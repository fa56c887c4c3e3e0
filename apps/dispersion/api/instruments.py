from typing import Any, cast

from django.contrib.auth.models import AnonymousUser
from django.http import HttpResponse
from django.utils.translation import gettext_lazy as _
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema, inline_serializer
from rest_framework import authentication, exceptions, mixins, permissions, viewsets
from rest_framework.decorators import action
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import BaseSerializer, CharField

from apps.core import attachments
from apps.core.rest import RecordViewSet
from apps.core.rest_policy import JsonParser
from apps.core.text import local
from apps.dispersion.api import serializers
from apps.dispersion.filters import InstrumentFilters
from apps.dispersion.forms.instruments import PeriodForm
from apps.dispersion.hours import Wind, end_of, hours_in
from apps.dispersion.models import Alert, Sensor, SensorFile, Station, WeatherFile
from apps.dispersion.selectors.readings import readings_in, with_extras
from apps.dispersion.selectors.weather import extras_in, winds_in
from apps.dispersion.sensor_reader import Logged
from apps.dispersion.services import alerts, files, sensors

LONGEST_DAYS = 366
MOST_READINGS = 10_000


class InstrumentViewSet(mixins.CreateModelMixin, mixins.UpdateModelMixin, RecordViewSet[Any]):
    filterset_class = InstrumentFilters

    def perform_create(self, serializer: BaseSerializer[Any]) -> None:
        new = self.get_queryset().model()
        serializer.instance = files.save_instrument(new, by=self.user, **serializer.validated_data)

    def perform_update(self, serializer: BaseSerializer[Any]) -> None:
        serializer.instance = files.save_instrument(self.get_object(), by=self.user, **serializer.validated_data)

    def receive(self, answer: type[BaseSerializer[Any]]) -> Response:
        instrument, sent = self.get_object(), self.validated(serializers.DataFileUploadSerializer)
        content, name = attachments.content_of(sent["file"]), sent["file"].name
        file = files.receive(instrument, content, name, by=self.user, wants_preview=sent["preview"])
        return Response(answer(file).data, status=202)

    def hours_asked(self) -> range:
        form = PeriodForm(self.request.query_params, longest_days=LONGEST_DAYS)
        if not form.is_valid():
            raise exceptions.ValidationError({name: list(map(str, told)) for name, told in form.errors.items()})
        return hours_in(**form.cleaned_data)


class StationViewSet(InstrumentViewSet):
    queryset = Station.objects.all()
    serializer_class = serializers.StationSerializer

    @extend_schema(request=serializers.DataFileUploadSerializer, responses={202: serializers.WeatherFileSerializer})
    @action(detail=True, methods=["post"], url_path="files", parser_classes=[MultiPartParser])
    def upload(self, request: Request, pk: str) -> Response:
        """A worker reads the file. Follow it under `weather-files`."""
        return self.receive(serializers.WeatherFileSerializer)

    @extend_schema(
        parameters=[serializers.DaysSerializer], responses=serializers.WeatherHourSerializer(many=True), filters=False
    )
    @action(detail=True, pagination_class=None)
    def hours(self, request: Request, pk: str) -> Response:
        """Every hour of up to a year, missing ones too."""
        station, hours = self.get_object(), self.hours_asked()
        winds, extras = winds_in(station, hours), extras_in(station, hours)
        missing = dict.fromkeys(Wind._fields)
        rows = [
            {"at": end_of(hour), "extras": extras.get(hour, {})} | (winds[hour]._asdict() if hour in winds else missing)
            for hour in hours
        ]
        return Response(serializers.WeatherHourSerializer(rows, many=True).data)


class SensorViewSet(InstrumentViewSet):
    queryset = Sensor.objects.all()
    serializer_class = serializers.SensorSerializer

    @extend_schema(request=serializers.DataFileUploadSerializer, responses={202: serializers.SensorFileSerializer})
    @action(detail=True, methods=["post"], url_path="files", parser_classes=[MultiPartParser])
    def upload(self, request: Request, pk: str) -> Response:
        """A worker reads the file. Follow it under `sensor-files`."""
        return self.receive(serializers.SensorFileSerializer)

    @extend_schema(
        parameters=[serializers.DaysSerializer], responses=serializers.StoredReadingSerializer(many=True), filters=False
    )
    @action(detail=True)
    def readings(self, request: Request, pk: str) -> Response:
        sensor, hours = self.get_object(), self.hours_asked()
        page = with_extras(sensor, self.paginate_queryset(readings_in(sensor, hours)))
        return self.get_paginated_response(serializers.StoredReadingSerializer(page, many=True).data)

    @extend_schema(request=None, responses={201: inline_serializer("SensorToken", {"token": CharField()})})
    @action(detail=True, methods=["post"])
    def token(self, request: Request, pk: str) -> Response:
        """It is shown once. The sensor's earlier token stops working."""
        return Response({"token": sensors.make_token(self.get_object(), by=self.user)}, status=201)


class FileViewSet(RecordViewSet[Any]):
    filterset_fields = ["state"]

    @extend_schema(request=serializers.DataFileAnswersSerializer)
    @action(detail=True, methods=["post"])
    def answers(self, request: Request, pk: str) -> Response:
        """Changes its `layout`, and brings it back to the preview. Its instrument's next files are read alike."""
        file = self.get_object()
        files.answer(file, by=self.user, **self.validated(serializers.DataFileAnswersSerializer))
        return self.answer(file)

    @extend_schema(responses={(200, "text/csv"): OpenApiTypes.STR})
    @action(detail=True)
    def report(self, request: Request, pk: str) -> HttpResponse:
        """What becomes of each row."""
        file = self.get_object()
        return file.download_report(file.counts.get("problems", 0), "csv")

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def confirm(self, request: Request, pk: str) -> Response:
        """Stores a file that is in preview, unless it has a bad row."""
        file = self.get_object()
        files.confirm(file, by=self.user)
        return self.answer(file)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"], url_path="good-rows")
    def good_rows(self, request: Request, pk: str) -> Response:
        """Stores the good rows of a file that is in preview, or was refused for its bad ones."""
        file = self.get_object()
        files.take_good_rows(file, by=self.user)
        return self.answer(file)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def withdraw(self, request: Request, pk: str) -> Response:
        file = self.get_object()
        files.withdraw(file, by=self.user)
        return self.answer(file)


class WeatherFileViewSet(FileViewSet):
    queryset = WeatherFile.objects.select_related("attachment", "job").defer("report")
    serializer_class = serializers.WeatherFileSerializer


class SensorFileViewSet(FileViewSet):
    queryset = SensorFile.objects.select_related("attachment", "job").defer("report")
    serializer_class = serializers.SensorFileSerializer


class AlertViewSet(RecordViewSet[Alert]):
    queryset = Alert.objects.all()
    serializer_class = serializers.SensorAlertSerializer
    filterset_fields = {"sensor": ["exact"], "seen_at": ["isnull"]}

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def seen(self, request: Request, pk: str) -> Response:
        alert = self.get_object()
        alerts.mark_seen(alert, by=self.user)
        return self.answer(alert)


class SensorAuthentication(authentication.BaseAuthentication):
    """Signs no user in: `request.auth` is the sensor."""

    def authenticate(self, request: Request) -> tuple[AnonymousUser, Sensor]:
        scheme, _space, secret = request.headers.get("Authorization", "").partition(" ")
        if scheme.lower() not in {"bearer", "token"} or not (sensor := sensors.sensor_of(secret.strip())):
            raise exceptions.AuthenticationFailed(_("Send the token of a sensor that is in use. Its page makes one."))
        return AnonymousUser(), sensor

    def authenticate_header(self, request: Request) -> str:
        return "Bearer"


class SensorScheme(OpenApiAuthenticationExtension):
    target_class = SensorAuthentication
    name = "sensorToken"

    def get_security_definition(self, auto_schema: object) -> dict[str, str]:
        return {"type": "http", "scheme": "bearer"}


class SensorReadingViewSet(viewsets.ViewSet):
    authentication_classes = [SensorAuthentication]
    permission_classes = [permissions.AllowAny]
    parser_classes = [JsonParser]

    @extend_schema(
        request=serializers.SensorReadingSerializer(many=True), responses=serializers.SensorReceiptSerializer
    )
    def create(self, request: Request) -> Response:
        """One reading, or up to 10,000 in any order. Sending them again is safe. A bad one does not stop the rest."""
        sent = request.data if isinstance(request.data, list) else [request.data]
        if not 1 <= len(sent) <= MOST_READINGS:
            raise exceptions.ValidationError({"non_field_errors": [_("Send from 1 to 10,000 readings at a time.")]})
        rows, problems, checker = [], [], serializers.SensorReadingSerializer()
        for index, reading in enumerate(sent):
            try:
                rows.append(Logged(**checker.run_validation({} if reading is None else reading)))
            except exceptions.ValidationError as error:
                faults: Any = error.detail
                problems += [f"{index}.{name}: {told[0]}" for name, told in faults.items()]
        receipt = sensors.record(cast(Sensor, request.auth), rows)
        problems += [local(problem.message) for problem in receipt.problems]
        answer = {"stored": receipt.stored, "repeated": receipt.repeated, "problems": problems}
        return Response(answer, status=200 if receipt.stored or receipt.repeated else 400)
