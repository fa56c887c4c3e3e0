from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from apps.contracts import selectors
from apps.contracts.models import (
    Budget,
    Contract,
    Contractor,
    Credential,
    Invoice,
    Line,
    Paper,
    Quotation,
    Work,
    WorkOrder,
)
from apps.contracts.money import MOST_YEN
from apps.contracts.services.orders import MOST_QUANTITY
from apps.core.models import Organisation, User
from apps.core.rest import RecordSerializer, VisibleRelatedField
from apps.letters.models import Letter


def paper_file() -> serializers.FileField:
    return serializers.FileField(write_only=True, required=False)


class QualificationSerializer(RecordSerializer[Credential]):
    contractor = VisibleRelatedField(queryset=Contractor.objects.all())
    file = paper_file()

    class Meta:
        model = Credential
        fields = [
            *("id", "contractor", "kind", "judge", "number", "valid_from", "valid_until", "ended_on", "was_revoked"),
            "file",
        ]


class ContractorSerializer(RecordSerializer[Contractor]):
    qualifications = QualificationSerializer(source="credentials", many=True, read_only=True)

    class Meta:
        model = Contractor
        fields = ["id", "kind", "name", "representative", "address", "phone", "email", "laboratory", "qualifications"]


class ContractorSignInSerializer(serializers.Serializer[Any]):
    laboratory = serializers.PrimaryKeyRelatedField(
        queryset=Organisation.objects.filter(kind=Organisation.Kind.LABORATORY), allow_null=True
    )


class ContractLineSerializer(serializers.Serializer[Line]):
    number = serializers.IntegerField(min_value=1, max_value=1000)
    description = serializers.CharField(max_length=100)
    work = serializers.ChoiceField(Work.choices, allow_blank=True, help_text="Empty for a cost that is no measurement.")
    quantity = serializers.IntegerField(min_value=1, max_value=MOST_QUANTITY)
    unit_yen = serializers.IntegerField(min_value=0, max_value=MOST_YEN, allow_null=True, required=False)

    def validate(self, attrs: dict[str, Any]) -> Line:
        # A PATCH makes every field optional, but a line is always sent whole.
        if missing := [name for name in ("number", "description", "work", "quantity") if name not in attrs]:
            raise serializers.ValidationError(dict.fromkeys(missing, self.error_messages["required"]))
        return Line(**attrs)


class PriceSerializer(serializers.Serializer[Any]):
    net = serializers.IntegerField()
    percent = serializers.IntegerField()
    tax = serializers.IntegerField()
    total = serializers.IntegerField()


class ContractBalanceSerializer(serializers.Serializer[Any]):
    paid = serializers.IntegerField()
    unpaid = serializers.IntegerField()
    ordered = serializers.IntegerField()
    left = serializers.IntegerField()
    total = serializers.IntegerField()


class QuotationSerializer(RecordSerializer[Quotation]):
    file = paper_file()

    class Meta:
        model = Quotation
        fields = ["id", "contractor", "quoted_on", "net_yen", "file"]
        validators: list[Any] = []


class ContractSerializer(RecordSerializer[Contract]):
    lines = ContractLineSerializer(many=True)
    renews = VisibleRelatedField(queryset=Contract.objects.all(), required=False, allow_null=True)
    price = PriceSerializer(read_only=True)
    balance = serializers.SerializerMethodField()
    needs_statutory_clauses = serializers.BooleanField(read_only=True)
    quotations = QuotationSerializer(many=True, read_only=True)

    class Meta:
        model = Contract
        read_only_fields = ["concluded_on", "cancelled_on", "papers"]
        fields = [
            *("id", "number", "title", "contractor", "officer", "fiscal_year", "first_day", "last_day", "pricing"),
            *("lines", "net_yen", "price", "balance", "special_terms", "reason_for_choice", "state", "renews"),
            *("needs_statutory_clauses", "quotations", *read_only_fields),
        ]
        extra_kwargs = {"officer": {"required": False}, "net_yen": {"required": False}}

    @extend_schema_field(ContractBalanceSerializer)
    def get_balance(self, contract: Contract) -> Any:
        return ContractBalanceSerializer(selectors.balance_of(contract)).data


class ContractRecordsSerializer(serializers.Serializer[Any]):
    officer = VisibleRelatedField(queryset=User.objects.all(), required=False)
    file = serializers.FileField(required=False, help_text="The signed contract.")


class ContractAmendmentSerializer(serializers.Serializer[Any]):
    body = serializers.CharField(max_length=4000)
    last_day = serializers.DateField(required=False)
    net_yen = serializers.IntegerField(min_value=1, max_value=MOST_YEN, required=False)
    lines = ContractLineSerializer(many=True, required=False)


class ContractDemandSerializer(serializers.Serializer[Any]):
    body = serializers.CharField(max_length=4000)
    due_on = serializers.DateField()


class ContractCancellationSerializer(serializers.Serializer[Any]):
    ground = serializers.ChoiceField(Paper.Ground.choices)
    body = serializers.CharField(max_length=4000)
    judge = VisibleRelatedField(queryset=Credential.objects.all(), required=False, allow_null=True)


class ContractPaperSerializer(RecordSerializer[Paper]):
    state = serializers.CharField(source="letter.state", read_only=True)

    class Meta:
        model = Paper
        fields = [
            *("id", "contract", "kind", "letter", "state", "body", "terms", "due_on", "ground", "judge"),
            *("answer", "answered_on", "reached_licensing"),
        ]


class ContractPaperIssueSerializer(serializers.Serializer[Any]):
    on = serializers.DateField()


class ContractPaperServiceSerializer(ContractPaperIssueSerializer):
    method = serializers.ChoiceField(Letter.ServiceMethod.choices)
    recipient = serializers.CharField(max_length=100, required=False, allow_blank=True)
    reference = serializers.CharField(max_length=100, required=False, allow_blank=True)


class ContractPaperWithdrawalSerializer(ContractPaperIssueSerializer):
    reason = serializers.CharField(max_length=2000)


class ContractorAnswerSerializer(serializers.Serializer[Any]):
    answer = serializers.CharField(max_length=10_000, required=False, allow_blank=True)
    answered_on = serializers.DateField(required=False, help_text="Only staff give it. Otherwise it is today.")
    file = serializers.FileField(required=False)


class ContractInvoiceSerializer(RecordSerializer[Invoice]):
    contract = VisibleRelatedField(queryset=Contract.objects.all())
    orders = VisibleRelatedField(queryset=WorkOrder.objects.all(), many=True, required=False)

    class Meta:
        model = Invoice
        read_only_fields = ["paid_on", "is_struck_out"]
        fields = ["id", "contract", "orders", "number", "received_on", "total_yen", "tax_yen", *read_only_fields]


class ContractPaymentSerializer(serializers.Serializer[Any]):
    paid_on = serializers.DateField()


class ContractBudgetSerializer(RecordSerializer[Budget]):
    left_yen = serializers.SerializerMethodField()

    class Meta:
        model = Budget
        fields = ["id", "fiscal_year", "total_yen", "left_yen"]

    def get_left_yen(self, budget: Budget) -> int | None:
        return selectors.year_budget(budget.organisation, budget.fiscal_year).left
