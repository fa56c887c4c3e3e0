from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from apps.cases.models import Case
from apps.contracts.api.contract_serializers import ContractLineSerializer, PriceSerializer
from apps.contracts.models import Contract, Credential, Delivery, Flag, MonitoringPoint, Paper, Work, WorkOrder
from apps.contracts.models.contract import FIRST_YEAR, LAST_YEAR
from apps.contracts.services.orders import MOST_QUANTITY
from apps.core.rest import RecordSerializer, VisibleRelatedField
from apps.measurements.wording import kind_choices
from apps.panels.models import Panelist, PanelTest


def kinds_field() -> serializers.ListField:
    return serializers.ListField(child=serializers.ChoiceField(kind_choices()), min_length=1, max_length=3)


class QuantitiesField(serializers.DictField):
    """By the number of the contract's line."""

    child = serializers.IntegerField(min_value=0, max_value=MOST_QUANTITY)

    def to_internal_value(self, data: Any) -> dict[Any, int]:
        number = serializers.IntegerField(min_value=1, max_value=1000)
        return {number.run_validation(key): quantity for key, quantity in super().to_internal_value(data).items()}


@extend_schema_field(int)
class OrderJudgeField(serializers.PrimaryKeyRelatedField[Credential]):
    """One of the judges of the contractor whose order it is."""

    def __init__(self) -> None:
        super().__init__(required=False, allow_null=True, help_text="The `id` of one of the order's `judges`.")

    def get_queryset(self) -> Any:
        return self.context["view"].get_object().contract.contractor.credentials.all()


class OrderJudgeSerializer(RecordSerializer[Credential]):
    name = serializers.CharField(source="judge")

    class Meta:
        model = Credential
        fields = ["id", "name", "number"]


class ContractorOrderSerializer(RecordSerializer[WorkOrder]):
    """All that a contractor learns of an order."""

    ordered_by = serializers.CharField(source="organisation.name")
    contract_number = serializers.CharField(source="contract.number")
    site_name = serializers.CharField(source="facility.current.name")
    site_address = serializers.CharField(source="facility.current.address")
    kinds = kinds_field()
    lines = ContractLineSerializer(many=True)
    price = PriceSerializer()
    judges = OrderJudgeSerializer(source="contract.contractor.judges", many=True)

    class Meta:
        model = WorkOrder
        fields = [
            *("id", "number", "state", "ordered_by", "contract_number", "site_name", "site_address", "work", "kinds"),
            *("lines", "price", "judge", "judges", "instructions", "ordered_on", "planned_on", "planned_time"),
            *("due_on", "accepted_on", "why_cancelled"),
        ]


class WorkOrderSerializer(ContractorOrderSerializer):
    class Meta:
        model = WorkOrder
        fields = [*ContractorOrderSerializer.Meta.fields, "contract", "facility", "case", "point", "invoice"]


class WorkNeedSerializer(serializers.Serializer[Any]):
    work = serializers.ChoiceField(Work.choices)
    kinds = kinds_field()
    planned_on = serializers.DateField()


class WorkOfferSerializer(serializers.Serializer[Any]):
    contract = serializers.IntegerField(source="contract.pk")
    contractor = serializers.CharField(source="contract.contractor.name")
    why_not = serializers.ListField(child=serializers.CharField(), help_text="Empty if it may be ordered.")
    left_yen = serializers.IntegerField()


class NewWorkOrderSerializer(WorkNeedSerializer):
    contract = VisibleRelatedField(queryset=Contract.objects.all())
    case = VisibleRelatedField(queryset=Case.objects.all(), required=False, allow_null=True)
    point = VisibleRelatedField(queryset=MonitoringPoint.objects.all(), required=False, allow_null=True)
    judge = VisibleRelatedField(queryset=Credential.objects.all(), required=False, allow_null=True)
    quantities = QuantitiesField()
    due_on = serializers.DateField()
    instructions = serializers.CharField(max_length=4000, required=False, allow_blank=True)


class WorkScheduleSerializer(serializers.Serializer[Any]):
    planned_on = serializers.DateField()
    planned_time = serializers.TimeField(required=False, allow_null=True)
    due_on = serializers.DateField(required=False, help_text="Only the municipality may change it.")
    judge = OrderJudgeField()


class WorkReasonSerializer(serializers.Serializer[Any]):
    reason = serializers.CharField(max_length=1000)


class NewDeliverySerializer(serializers.Serializer[Any]):
    file = serializers.FileField()
    certificate = serializers.FileField(required=False)
    judge = OrderJudgeField()


class OrderPanelTestSerializer(serializers.Serializer[Any]):
    kind = serializers.ChoiceField(kind_choices())
    point_name = serializers.CharField(max_length=200)
    sampled_at = serializers.DateTimeField()
    duration_s = serializers.IntegerField(min_value=1, max_value=86_400, required=False)
    tested_on = serializers.DateField()
    first_dilution = serializers.IntegerField()
    panelists = VisibleRelatedField(queryset=Panelist.objects.all(), many=True)
    judge = OrderJudgeField()


class DeliveredTestsSerializer(serializers.Serializer[Any]):
    tests = VisibleRelatedField(queryset=PanelTest.objects.all(), many=True)


class DeliverySerializer(RecordSerializer[Delivery]):
    file_name = serializers.CharField(source="file.name")
    sha256 = serializers.CharField(source="file.sha256")

    class Meta:
        model = Delivery
        fields = ["id", "order", "state", "file_name", "sha256", "judge", "created_at", "sent_at", "why_returned"]


class DeliveryCheckSerializer(serializers.Serializer[Any]):
    rows = serializers.ListField(child=serializers.DictField(), help_text="As `odorcase read`, with `cell`.")
    problems = serializers.ListField(child=serializers.DictField())
    warnings = serializers.ListField(child=serializers.DictField())
    notes = serializers.ListField(child=serializers.DictField())


class DeliveryAcceptanceSerializer(serializers.Serializer[Any]):
    quantities = QuantitiesField(required=False)
    despite_qualification = serializers.BooleanField(required=False)


class ContractorDemandSerializer(RecordSerializer[Paper]):
    demanded_by = serializers.CharField(source="organisation.name")
    number = serializers.CharField(source="letter.number")
    contract_number = serializers.CharField(source="contract.number")

    class Meta:
        model = Paper
        fields = ["id", "demanded_by", "number", "contract_number", "body", "due_on", "answer", "answered_on"]


class MonitoringPointSerializer(RecordSerializer[MonitoringPoint]):
    class Meta:
        model = MonitoringPoint
        fields = ["id", "facility", "name", "work", "times_a_year", "first_day", "last_day"]


class MonitoringYearSerializer(serializers.Serializer[Any]):
    year = serializers.IntegerField(min_value=FIRST_YEAR, max_value=LAST_YEAR, required=False)


class MonitoringPeriodSerializer(serializers.Serializer[Any]):
    first_day = serializers.DateField()
    last_day = serializers.DateField()
    status = serializers.CharField()


class MonitoringSummarySerializer(serializers.Serializer[Any]):
    point = MonitoringPointSerializer()
    periods = MonitoringPeriodSerializer(many=True)
    done = serializers.IntegerField()
    measurements = serializers.SerializerMethodField()
    exceedances = serializers.IntegerField()
    highest_index = serializers.CharField()

    @extend_schema_field(serializers.ListField(child=serializers.IntegerField()))
    def get_measurements(self, year: Any) -> list[int]:
        return sorted(each.pk for each in year.measurements)


class QualificationAlertSerializer(RecordSerializer[Flag]):
    class Meta:
        model = Flag
        read_only_fields = ["created_at", "officer", "contract", "order", "measurement", "summary", "settled_on"]
        fields = ["id", *read_only_fields, "settlement"]
