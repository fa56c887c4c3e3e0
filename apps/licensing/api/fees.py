from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.core.rest import RecordSerializer
from apps.core.roles import Permission
from apps.licensing.api.base import OfficeViewSet, documents, fields_of, step, words
from apps.licensing.filters import BankLineFilters, BillFilters, EntryFilters
from apps.licensing.models import BankLine, Bill, FeeRate, LedgerEntry
from apps.licensing.selectors import fees
from apps.licensing.services import ledger, office

Money = fields_of(
    "Money",
    yen=serializers.IntegerField(),
    on=serializers.DateField(),
    method=serializers.ChoiceField(LedgerEntry.Method.choices),
    remark=words(200, required=False),
)
Reversal = fields_of("Reversal", remark=words(200))
Match = fields_of("Match", reference=words(12), yen=serializers.IntegerField())
SetAside = fields_of("SetAside", reason=words(200, allow_blank=True, help_text="Empty takes the line up again."))
Period = fields_of("Period", first=serializers.DateField(), last=serializers.DateField())
Sums = fields_of("Sums", **{name: serializers.IntegerField() for name in ("charge", "payment", "refund", "net")})
Totals = fields_of(
    "Totals",
    whole=Sums(),
    **{name: serializers.DictField(child=Sums()) for name in ("by_fee", "by_payee", "by_method")},
    **{name: serializers.IntegerField() for name in ("owed_before", "owed_after", "unmatched")},
)


class LicensingRateSerializer(RecordSerializer[FeeRate]):
    class Meta:
        model = FeeRate
        fields = ["id", "kind", "yen", "first_day"]


class LicensingBillSerializer(RecordSerializer[Bill]):
    class Meta:
        model = Bill
        fields = ["id", "application", "reference", "yen", "payee", "pay_to", "balance_yen"]


class LicensingEntrySerializer(RecordSerializer[LedgerEntry]):
    class Meta:
        model = LedgerEntry
        fields = ["id", "bill", "kind", "yen", "on", "method", "receipt_number", "bank_line", "reverses", "remark"]


class LicensingBankLineSerializer(RecordSerializer[BankLine]):
    class Meta:
        model = BankLine
        fields = ["id", "paid_on", "yen", "payer", "memo", "unmatched_yen", "set_aside", "extras"]


class RateViewSet(OfficeViewSet[FeeRate], mixins.CreateModelMixin):
    queryset = FeeRate.objects.all()
    serializer_class = LicensingRateSerializer
    filterset_fields = ["kind"]
    write_permission = Permission.SET_UP_LICENSING
    adds = office.set_rate


class BillViewSet(OfficeViewSet[Bill]):
    queryset = Bill.objects.all()
    serializer_class = LicensingBillSerializer
    filterset_class = BillFilters

    payments = step("payments", ledger.record_payment, Money, makes=LicensingEntrySerializer)
    refunds = step("refunds", ledger.refund, Money, makes=LicensingEntrySerializer)
    pdf = documents("bill")


class EntryViewSet(OfficeViewSet[LedgerEntry]):
    queryset = LedgerEntry.objects.all()
    serializer_class = LicensingEntrySerializer
    filterset_class = EntryFilters

    reverse = step("reverse", ledger.reverse, Reversal, makes=LicensingEntrySerializer)
    pdf = documents("receipt")

    @extend_schema(parameters=[Period], responses=Totals)
    @action(detail=False)
    def totals(self, request: Request) -> Response:
        return Response(Totals(fees.totals(self.user.organisation, **self.asked(Period))).data)


class BankLineViewSet(OfficeViewSet[BankLine]):
    queryset = BankLine.objects.all()
    serializer_class = LicensingBankLineSerializer
    filterset_class = BankLineFilters

    match = step("match", ledger.match, Match, makes=LicensingEntrySerializer)
    set_aside = step("set-aside", ledger.set_aside, SetAside)
