from decimal import Decimal
from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from apps.core.conditions import ConditionSerializer
from apps.core.rest import RecordSerializer
from apps.measurements.measurers import Measurer, Qualification
from apps.measurements.models import Handover, Measurement, Sample, SampleFile, Verdict
from apps.measurements.services.measurements import INSTRUMENTAL_FACTS
from apps.measurements.wording import item_choices


class ExactNumber(serializers.DecimalField):
    """A string in answers, with every digit as it was given."""

    def __init__(self, **options: Any) -> None:
        super().__init__(max_digits=None, decimal_places=None, **options)

    def to_representation(self, value: Decimal) -> str:
        return f"{value:f}"


class HandoverSerializer(RecordSerializer[Handover]):
    class Meta:
        model = Handover
        fields = ["id", "received_at", "holder", "storage", "is_struck_out"]
        read_only_fields = ["is_struck_out"]


class SampleFileSerializer(RecordSerializer[SampleFile]):
    name = serializers.CharField(source="attachment.name", read_only=True)
    sha256 = serializers.CharField(source="attachment.sha256", read_only=True)
    file = serializers.FileField(write_only=True)

    class Meta:
        model = SampleFile
        fields = ["id", "name", "sha256", "caption", "file", "is_struck_out"]
        read_only_fields = ["is_struck_out"]


class SampleSerializer(RecordSerializer[Sample]):
    effluent_flow_m3_s = ExactNumber(required=False, allow_null=True)
    source_sha256 = serializers.CharField(source="source_file.sha256", read_only=True, default=None, allow_null=True)
    handovers = HandoverSerializer(many=True, read_only=True)
    files = SampleFileSerializer(many=True, read_only=True)

    class Meta:
        model = Sample
        fields = [
            *("id", "facility", "case", "kind", "point_name", "sampled_at", "has_time", "lat", "lon"),
            *("outlet", "outlet_conditions", "drain", "effluent_flow_m3_s"),
            *("taken_by", "witness", "duration_s", "operating_state", "notes"),
            *("weather", "air_temperature_c", "humidity_pct", "wind_from", "wind_speed_m_s"),
            *("source_sha256", "handovers", "files", "created_at", "updated_at"),
        ]


class VerdictSummarySerializer(RecordSerializer[Verdict]):
    value = ExactNumber(read_only=True)
    limit = ExactNumber(read_only=True, allow_null=True)
    ordinance = serializers.CharField(read_only=True)

    class Meta:
        model = Verdict
        fields = ["id", "result", "value", "limit", "unit", "mark", "ordinance", "is_valid", "is_qualified", "version"]


class VerdictSerializer(VerdictSummarySerializer):
    is_current = serializers.BooleanField(read_only=True)

    class Meta(VerdictSummarySerializer.Meta):
        fields = [
            *VerdictSummarySerializer.Meta.fields,
            *("measurement", "article", "trace", "checks", "inputs", "designation", "local_rule"),
            *("is_current", "replaces", "reasons", "is_changed", "seen_at", "created_at", "ended_at"),
        ]


class GroundsSerializer(serializers.Serializer[Any]):
    can_ground_recommendation = serializers.BooleanField()
    conditions = ConditionSerializer(many=True)


class MeasurerSerializer(serializers.Serializer[Measurer]):
    name = serializers.CharField(max_length=200)
    qualification = serializers.ChoiceField(Qualification.choices)
    number = serializers.CharField(max_length=100, allow_blank=True, required=False)
    judge = serializers.CharField(max_length=100, allow_blank=True, required=False)
    valid_from = serializers.DateField(allow_null=True, required=False)
    valid_until = serializers.DateField(allow_null=True, required=False)

    def validate(self, attrs: dict[str, Any]) -> Measurer:
        return Measurer(**attrs)


FACTS = ("tested_on", "panel_size", *INSTRUMENTAL_FACTS)


class MeasurementSerializer(RecordSerializer[Measurement]):
    value = ExactNumber(required=False, allow_null=True, help_text="Leave it out to have it worked out from `raw`.")
    measurer = MeasurerSerializer()
    panel = serializers.JSONField(write_only=True, required=False, help_text="[{name, age or born_on, screened_on}]")
    verdicts = serializers.SerializerMethodField()

    class Meta:
        model = Measurement
        read_only_fields = [
            *("is_reported", "worked", "discrepancy", "state", "version", "replaces"),
            *("correction_reason", "voided_at", "void_reason", "source_place", "created_at"),
        ]
        fields = [
            *("id", "sample", "item", "value", "less_than", "unit", "measurer", "calculation", "raw", "panel", *FACTS),
            *("verdicts", *read_only_fields),
        ]
        validators: list[Any] = []

    @extend_schema_field(VerdictSummarySerializer(many=True))
    def get_verdicts(self, measurement: Measurement) -> Any:
        """The current ones, with that under the Act first."""
        current = [verdict for verdict in measurement.verdicts.all() if verdict.is_current]
        return VerdictSummarySerializer(sorted(current, key=lambda each: each.local_rule_id or 0), many=True).data


class ReasonSerializer(serializers.Serializer[Any]):
    reason = serializers.CharField(max_length=1000)


class CorrectionSerializer(ReasonSerializer, MeasurementSerializer):
    """Only what changes."""

    item = serializers.ChoiceField(item_choices(), required=False)
    measurer = MeasurerSerializer(required=False)

    class Meta(MeasurementSerializer.Meta):
        fields = ["reason", "item", "value", "less_than", "unit", "measurer", "calculation", "raw", "panel", *FACTS]
