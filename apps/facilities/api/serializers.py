from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _
from rest_framework import serializers

from apps.core.rest import RecordSerializer, Row, VisibleRelatedField
from apps.facilities.models import Building, Drain, Equipment, Estimate, Facility, Operation, Operator, Outlet
from apps.facilities.selectors import outlet_data
from odorcalc.emissions.processes.base import Process

PART_FIELDS = ["id", "facility", "name", "started_on", "ended_on", "replaces"]


class OperatorSerializer(RecordSerializer[Operator]):
    class Meta:
        model = Operator
        fields = ["id", "name", "representative", "address", "phone", "is_small"]


class FacilitySerializer(RecordSerializer[Facility]):
    operator = serializers.SerializerMethodField(help_text="Who operates it today.")

    class Meta:
        model = Facility
        fields = [
            "id",
            "name",
            "address",
            "lat",
            "lon",
            "industry",
            "jsic",
            "outline",
            "notes",
            "operator",
            "merged_into",
        ]
        read_only_fields = ["merged_into"]

    def get_operator(self, facility: Facility) -> int | None:
        today = timezone.localdate()
        return next((each.operator_id for each in facility.current.operations.all() if each.covers(today)), None)


class NewFacilitySerializer(FacilitySerializer):
    operator: Any = VisibleRelatedField(queryset=Operator.objects.all(), required=False, allow_null=True)
    since = serializers.DateField(required=False, allow_null=True, help_text="The operator's first day.")

    class Meta(FacilitySerializer.Meta):
        fields = [*FacilitySerializer.Meta.fields, "since"]


class OnSiteSerializer(RecordSerializer[Row]):
    def validate_facility(self, facility: Facility) -> Facility:
        if self.instance and facility != getattr(self.instance, "facility", None):
            raise serializers.ValidationError(_("This cannot be moved to another facility."))
        return facility


class OperationSerializer(OnSiteSerializer[Operation]):
    class Meta:
        model = Operation
        fields = ["id", "facility", "operator", "started_on", "ended_on", "note"]


class BuildingSerializer(OnSiteSerializer[Building]):
    class Meta:
        model = Building
        fields = [*PART_FIELDS, "height_m", "footprint"]


class OutletSerializer(OnSiteSerializer[Outlet]):
    class Meta:
        model = Outlet
        fields = [
            *PART_FIELDS, "lat", "lon", "height_m", "diameter_m", "area_m2", "capped", "velocity_m_s", "temperature_c",
            "flow_m3n_h", "dry_flow_m3n_h", "building_height_m", "outlet_to_boundary_m", "building_to_boundary_m",
            "f_max",
        ]  # fmt: skip
        read_only_fields = ["f_max"]


class OutletInUseSerializer(OutletSerializer):
    used = serializers.SerializerMethodField(help_text="What the formulas are given, with the map's figures.")

    class Meta(OutletSerializer.Meta):
        fields = [*OutletSerializer.Meta.fields, "used"]

    def get_used(self, outlet: Outlet) -> dict[str, Any]:
        return outlet_data(outlet)


class DrainSerializer(OnSiteSerializer[Drain]):
    class Meta:
        model = Drain
        fields = [*PART_FIELDS, "lat", "lon", "flow_m3_s", "discharges_to"]


class EquipmentSerializer(OnSiteSerializer[Equipment]):
    class Meta:
        model = Equipment
        fields = [*PART_FIELDS, "lat", "lon", "kind", "outlet", "drain", "removal_pct", "note"]


class EstimateSerializer(OnSiteSerializer[Estimate]):
    class Meta:
        model = Estimate
        fields = [
            "id",
            "facility",
            "name",
            "fiscal_year",
            "outlet",
            "operating_hours",
            "basis",
            "activity",
            "substance",
            "result",
        ]


class ChangeOfOperatorSerializer(serializers.Serializer[Any]):
    operator = VisibleRelatedField(queryset=Operator.objects.all())
    started_on = serializers.DateField(allow_null=True, default=None)
    note = serializers.CharField(allow_blank=True, default="", max_length=300)


class FacilityMergeSerializer(serializers.Serializer[Any]):
    into = VisibleRelatedField(queryset=Facility.objects.all())


class FMaxSerializer(serializers.Serializer[Any]):
    f_max = serializers.FloatField()
    printout = serializers.FileField()


class LimitSerializer(serializers.Serializer[Any]):
    kind = serializers.ChoiceField(["boundary", "outlet", "effluent"])
    part = serializers.IntegerField(allow_null=True, help_text="The outlet or the drain.")
    local_rule = serializers.CharField(help_text="Empty for the Act's own standards.")
    item = serializers.CharField()
    limit = serializers.CharField(allow_null=True, help_text="Null where the outlet's or drain's data is lacking.")
    unit = serializers.CharField()
    reason = serializers.JSONField(allow_null=True)
    trace = serializers.JSONField()


class DaySerializer(serializers.Serializer[Any]):
    on = serializers.DateField(default=timezone.localdate)


class DuplicateSerializer(serializers.Serializer[Any]):
    one = serializers.IntegerField(source="one.pk")
    other = serializers.IntegerField(source="other.pk")
    reason = serializers.CharField()


class ProcessSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    title = serializers.JSONField()
    limits_of_use = serializers.JSONField(source="table.limits")
    variants = serializers.JSONField()
    rows = serializers.SerializerMethodField()

    def get_rows(self, process: Process) -> list[dict[str, Any]]:
        return [
            {
                "key": row.key,
                "label": row.label,
                "substances": row.odorants,
                "quantities": process.asks(row),
                "own_factors": {column.key: column.unit for column in process.factors(row)},
            }
            for row in process.rows
        ]


class EmissionScreeningSerializer(serializers.Serializer[Any]):
    facility = serializers.IntegerField(source="first.facility.current.pk")
    outlet = serializers.IntegerField(source="first.outlet_id", allow_null=True)
    substance = serializers.CharField(source="first.substance")
    fiscal_year = serializers.IntegerField(source="first.fiscal_year")
    flow_m3n_h = serializers.JSONField(source="screening.flow_m3n_h")
    limit_m3n_h = serializers.FloatField(source="screening.limit_m3n_h", allow_null=True)
    priority = serializers.CharField(source="screening.priority")
    reason = serializers.JSONField(source="screening.reason", allow_null=True)
