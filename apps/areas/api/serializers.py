from functools import cached_property
from typing import Any

from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from apps.areas.models import Address, AreaRequest, Designation, District, LocalRule, MapUpload, Opinion, Zone
from apps.areas.selectors.address_files import extra_headings
from apps.core.models import Organisation
from apps.core.rest import RecordSerializer, VisibleRelatedField
from apps.core.text import local
from apps.sheets.reported import by_heading
from odorcalc import Standards
from odorcalc.refusal import Refusal


@extend_schema_field(OpenApiTypes.OBJECT)
class StandardsField(serializers.Field[Standards, Any, dict[str, Any], Any]):
    """odorcalc's `Standards`, such as {"regime": "index", "boundary_index": 12}."""

    def __init__(self, *, is_local: bool = False, **options: Any) -> None:
        super().__init__(**options)
        self.is_local = is_local

    def to_representation(self, value: Standards) -> dict[str, Any]:
        return value.to_json()

    def to_internal_value(self, data: Any) -> Standards:
        try:
            return Standards.parse(
                data | {"local_ordinance": "local"} if self.is_local and isinstance(data, dict) else data
            )
        except Refusal as refusal:
            raise serializers.ValidationError({refusal.field or "non_field_errors": [local(refusal.message)]}) from None


class ZoneSerializer(RecordSerializer[Zone]):
    designation = VisibleRelatedField(queryset=Designation.objects.all())
    standards = StandardsField()

    class Meta:
        model = Zone
        fields = ["id", "designation", "name", "description", "standards", "covers_rest", "area_ha"]


class DesignationSerializer(RecordSerializer[Designation]):
    towns = serializers.PrimaryKeyRelatedField(queryset=Organisation.objects.all(), many=True, required=False)
    zones = ZoneSerializer(many=True, read_only=True)

    class Meta:
        model = Designation
        fields = [
            "id", "organisation", "kind", "state", "title", "is_transcript", "reason", "notice_number", "notice_on",
            "in_force_on", "towns", "based_on", "corrects", "withdrawal_reason", "zones",
        ]  # fmt: skip
        read_only_fields = ["kind", "state", "is_transcript", "corrects", "withdrawal_reason"]
        extra_kwargs = {"title": {"required": False}}
        validators: list[Any] = []


class NewDesignationSerializer(DesignationSerializer):
    is_transcript = serializers.BooleanField(default=False)
    lifting = serializers.BooleanField(default=False, write_only=True)

    class Meta(DesignationSerializer.Meta):
        fields = [*DesignationSerializer.Meta.fields, "lifting"]


class AnnouncementSerializer(serializers.Serializer[Any]):
    notice_number = serializers.CharField(required=False, max_length=100)
    notice_on = serializers.DateField(required=False)
    in_force_on = serializers.DateField(required=False)


class DesignationWithdrawalSerializer(serializers.Serializer[Any]):
    reason = serializers.CharField(max_length=2000)


class MapFilesSerializer(serializers.Serializer[Any]):
    files = serializers.ListField(child=serializers.FileField(), min_length=1, max_length=10)
    purpose = serializers.ChoiceField(MapUpload.Purpose.choices, default=MapUpload.Purpose.DISTRICTS)
    crs = serializers.CharField(default="", max_length=40, help_text="For files that state none, such as EPSG:6677.")


class MapUploadSerializer(RecordSerializer[MapUpload]):
    class Meta:
        model = MapUpload
        fields = ["id", "name", "purpose", "crs", "problems"]


class DistrictSerializer(RecordSerializer[District]):
    class Meta:
        model = District
        fields = ["id", "zone", "layer", "properties", "area_ha", "geometry"]
        read_only_fields = ["layer", "properties", "area_ha"]


class DistrictAssignmentSerializer(serializers.Serializer[Any]):
    districts = serializers.ListField(child=serializers.IntegerField())
    zone = serializers.IntegerField(allow_null=True)


class CoverageSerializer(serializers.Serializer[Any]):
    kind = serializers.CharField()
    sentence = serializers.CharField()
    area_ha = serializers.FloatField()


class OpinionSerializer(RecordSerializer[Opinion]):
    class Meta:
        model = Opinion
        fields = ["id", "designation", "mayor", "town", "has_jurisdiction", "asked_on", "answered_on", "answer"]


class OpinionQuestionSerializer(serializers.Serializer[Any]):
    on = serializers.DateField()
    mayor = serializers.CharField(required=False, max_length=100)
    has_jurisdiction = serializers.BooleanField(default=False)


class OpinionAnswerSerializer(serializers.Serializer[Any]):
    on = serializers.DateField()
    answer = serializers.CharField(max_length=4000)


class AreaRequestAnswerSerializer(OpinionAnswerSerializer):
    designation = VisibleRelatedField(queryset=Designation.objects.all(), required=False, allow_null=True)


class AreaRequestSerializer(RecordSerializer[AreaRequest]):
    class Meta:
        model = AreaRequest
        fields = [
            "id", "organisation", "requester", "addressee", "asks", "content", "requested_on", "answered_on", "answer",
            "designation",
        ]  # fmt: skip
        read_only_fields = ["answered_on", "answer", "designation"]


class LocalRuleSerializer(RecordSerializer[LocalRule]):
    standards = StandardsField(is_local=True)
    zones = VisibleRelatedField(
        queryset=Zone.objects.exclude(geometry_digest=""),
        many=True,
        write_only=True,
        required=False,
        help_text="The zones whose land it covers. With none, it covers the whole municipality.",
    )

    class Meta:
        model = LocalRule
        fields = ["id", "name", "kind", "standards", "first_day", "last_day", "land_name", "zones"]
        read_only_fields = ["land_name"]


class PlaceQuestionSerializer(serializers.Serializer[Any]):
    lat = serializers.FloatField(min_value=-90, max_value=90)
    lon = serializers.FloatField(min_value=-180, max_value=180)
    on = serializers.DateField(required=False, help_text="Today, if left out.")


class AppliedSerializer(serializers.Serializer[Any]):
    is_regulated = serializers.BooleanField()
    zone = ZoneSerializer(allow_null=True)
    designation = serializers.IntegerField(source="designation.pk", allow_null=True, default=None)
    local_rules = LocalRuleSerializer(many=True)


class AddressSerializer(RecordSerializer[Address]):
    extras = serializers.SerializerMethodField(help_text="Its file's other columns, by heading.")

    class Meta:
        model = Address
        fields = ["id", "prefecture", "city", "town", "block", "lat", "lon", "file", "extras"]

    @cached_property
    def headings(self) -> dict[int, list[str]]:
        return extra_headings(self.context["request"].user)

    def get_extras(self, address: Address) -> dict[str, str]:
        return by_heading(self.headings.get(address.file_id or 0, ()), address.extra_cells)


class AddressQuestionSerializer(serializers.Serializer[Any]):
    q = serializers.CharField(max_length=200)


class AddressMatchSerializer(serializers.Serializer[Any]):
    address = AddressSerializer()
    is_certain = serializers.BooleanField()
