from typing import Any

from rest_framework import serializers

from apps.complaints.models import Complaint
from apps.core.rest import RecordSerializer, VisibleRelatedField
from apps.dispersion.layout import LONGEST_MARK, MOST_MARKS, SPEED_UNITS
from apps.dispersion.models import Alert, Computation, Run, RunSource, Search, Sensor, SensorFile, Station, WeatherFile
from apps.dispersion.sensor_reader import LARGEST_VALUE
from apps.dispersion.services.runs import SETTINGS
from apps.facilities.models import Facility
from apps.measurements.wording import item_choices
from odorcalc import ODOR_INDEX

Body = serializers.Serializer[Any]
INSTRUMENT = ["id", "name", "lat", "lon", "is_active"]
FILE = ["id", "instrument", "name", "created_at", "state", "first_at", "last_at", "counts", "problems", "notes"]
FILE += ["preview", "layout", "rows_done", "rows_in_all", "row_counts", "error"]
COMPUTATION = ["id", "name", "case", "created_at", "state", "progress_pct", "error", "counts", "trace"]


class StationSerializer(RecordSerializer[Station]):
    class Meta:
        model = Station
        fields = [*INSTRUMENT, "anemometer_height_m", "credit"]


class SensorSerializer(RecordSerializer[Sensor]):
    class Meta:
        model = Sensor
        fields = [*INSTRUMENT, "facility", "unit", "alert_level", "sustained_minutes", "officer"]


class DataFileSerializer(RecordSerializer[Any]):
    name = serializers.CharField(source="attachment.name", read_only=True)
    error = serializers.JSONField(source="job.error", read_only=True, allow_null=True)


class WeatherFileSerializer(DataFileSerializer):
    class Meta:
        model = WeatherFile
        fields = FILE


class SensorFileSerializer(DataFileSerializer):
    class Meta:
        model = SensorFile
        fields = FILE


class DataFileUploadSerializer(Body):
    file = serializers.FileField()
    preview = serializers.BooleanField(default=False, help_text="Store nothing until `confirm/` or `good-rows/`.")


class DataFileUnitsSerializer(Body):
    speed = serializers.ChoiceField(SPEED_UNITS, required=False)
    direction = serializers.ChoiceField(["°", "16-point"], required=False)
    at = serializers.ChoiceField(["UTC"], required=False)
    time = serializers.ChoiceField(["UTC"], required=False)


def _marks(help_text: str) -> serializers.ListField:
    mark = serializers.CharField(max_length=LONGEST_MARK)
    return serializers.ListField(child=mark, max_length=MOST_MARKS, required=False, help_text=help_text)


class DataFileAnswersSerializer(Body):
    columns = serializers.DictField(
        child=serializers.CharField(allow_blank=True), required=False, help_text="A heading, and its field."
    )
    units = DataFileUnitsSerializer(required=False, help_text="For the headings that state none.")
    dates = serializers.ChoiceField(["day-first", "month-first"], required=False, allow_null=True)
    stamps_start = serializers.BooleanField(required=False, help_text="Whether a row's time starts its hour.")
    missing_marks = _marks("What the file writes for a missing value.")
    calm_marks = _marks("What the file writes for a calm.")


class DaysSerializer(Body):
    first_day = serializers.DateField()
    last_day = serializers.DateField()


class WeatherHourSerializer(Body):
    at = serializers.DateTimeField(help_text="The end of the hour.")
    from_deg = serializers.FloatField(allow_null=True, help_text="Null when calm or missing.")
    speed_m_s = serializers.FloatField(allow_null=True, help_text="Null when missing.")
    extras = serializers.DictField(child=serializers.CharField(), help_text="The files' other columns, by heading.")


class SensorReadingSerializer(Body):
    at = serializers.DateTimeField(help_text="Without an offset, Japan time.")
    value = serializers.FloatField(min_value=-LARGEST_VALUE, max_value=LARGEST_VALUE)


class StoredReadingSerializer(SensorReadingSerializer):
    extras = serializers.DictField(child=serializers.CharField(), help_text="Its file's other columns, by heading.")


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
