from typing import Any

from rest_framework import serializers

from apps.complaints.models import Complaint
from apps.core.rest import RecordSerializer, VisibleRelatedField
from apps.dispersion.models import Alert, Computation, Run, RunSource, Search, Sensor, SensorFile, Station, WeatherFile
from apps.dispersion.sensor_reader import LARGEST_VALUE
from apps.dispersion.services.runs import SETTINGS
from apps.facilities.models import Facility
from apps.measurements.wording import item_choices
from odorcalc import ODOR_INDEX

Body = serializers.Serializer[Any]
INSTRUMENT = ["id", "name", "lat", "lon", "is_active"]
FILE = ["id", "instrument", "name", "created_at", "state", "first_at", "last_at", "counts", "problems", "notes"]
COMPUTATION = ["id", "name", "case", "created_at", "state", "progress_pct", "error", "counts", "trace"]


class StationSerializer(RecordSerializer[Station]):
    class Meta:
        model = Station
        fields = [*INSTRUMENT, "anemometer_height_m", "credit"]


class SensorSerializer(RecordSerializer[Sensor]):
    class Meta:
        model = Sensor
        fields = [*INSTRUMENT, "facility", "unit", "alert_level", "sustained_minutes", "officer"]


class WeatherFileSerializer(RecordSerializer[WeatherFile]):
    name = serializers.CharField(source="attachment.name", read_only=True)

    class Meta:
        model = WeatherFile
        fields = [*FILE, "preview"]


class SensorFileSerializer(RecordSerializer[SensorFile]):
    name = serializers.CharField(source="attachment.name", read_only=True)

    class Meta:
        model = SensorFile
        fields = [*FILE, "preview"]


class DataFileUploadSerializer(Body):
    file = serializers.FileField()
    preview = serializers.BooleanField(default=False, help_text="Store nothing until `confirm/` or `good-rows/`.")


class DaysSerializer(Body):
    first_day = serializers.DateField()
    last_day = serializers.DateField()


class WeatherHourSerializer(Body):
    at = serializers.DateTimeField(help_text="The end of the hour.")
    from_deg = serializers.FloatField(allow_null=True, help_text="Null when calm or missing.")
    speed_m_s = serializers.FloatField(allow_null=True, help_text="Null when missing.")


class SensorReadingSerializer(Body):
    at = serializers.DateTimeField(help_text="Without an offset, Japan time.")
    value = serializers.FloatField(min_value=-LARGEST_VALUE, max_value=LARGEST_VALUE)


class SensorReceiptSerializer(Body):
    stored = serializers.IntegerField()
    repeated = serializers.IntegerField()
    problems = serializers.ListField(child=serializers.CharField())


class SensorAlertSerializer(RecordSerializer[Alert]):
    class Meta:
        model = Alert
        fields = ["id", "sensor", "first_at", "last_at", "level", "peak", "is_told", "seen_at", "seen_by"]


class ComputationSerializer(RecordSerializer[Any]):
    state = serializers.ChoiceField(Computation.State.choices, read_only=True)
    error = serializers.JSONField(source="job.error", read_only=True, allow_null=True)


class RunSourceSerializer(RecordSerializer[RunSource]):
    class Meta:
        model = RunSource
        exclude = ["id", "run"]


class OdorMapSerializer(ComputationSerializer):
    sources = RunSourceSerializer(many=True, required=False, help_text="Left out: those whose rates are on record.")

    class Meta:
        model = Run
        fields = [*COMPUTATION, "facility", "base", *SETTINGS, "sources"]


class WhatIfSerializer(Body):
    name = serializers.CharField(max_length=200)
    sources = RunSourceSerializer(many=True)


class SourceSearchSerializer(ComputationSerializer):
    complaints = VisibleRelatedField(
        many=True, queryset=Complaint.objects.all(), required=False, write_only=True, help_text="Left out: the case's."
    )

    class Meta:
        model = Search
        fields = [*COMPUTATION, "complaints", "station", "radius_m", "finding", "ranking"]


class SamplingQuestionSerializer(Body):
    facility = VisibleRelatedField(queryset=Facility.objects.all())
    item = serializers.ChoiceField(item_choices(), default=ODOR_INDEX)
    from_deg = serializers.FloatField(min_value=0, max_value=360)
    speed_m_s = serializers.FloatField(min_value=0, max_value=50, default=2)
    sky = serializers.ChoiceField(Run.Sky.choices, default=Run.Sky.DULL)


class SamplingSpotSerializer(Body):
    lat = serializers.FloatField()
    lon = serializers.FloatField()
    bearing_deg = serializers.FloatField()
    share_pct = serializers.IntegerField()
    expected = serializers.FloatField(allow_null=True, help_text="An odor concentration, or ppm.")


class SamplingAdviceSerializer(Body):
    spots = SamplingSpotSerializer(many=True)
    without_rate = serializers.ListField(child=serializers.CharField())
    lands_at_m = serializers.IntegerField(allow_null=True)
    complaints_by_hour = serializers.ListField(child=serializers.IntegerField())
