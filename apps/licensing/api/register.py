from django.http import HttpResponseBase
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.core import attachments
from apps.core.rest import RecordSerializer
from apps.core.roles import Permission
from apps.licensing.api.base import (
    FILE,
    MINISTER,
    Day,
    OfficeViewSet,
    Reason,
    Reasons,
    documents,
    fields_of,
    step,
    words,
)
from apps.licensing.filters import LicenceFilters, OfLicenceFilters
from apps.licensing.models import Licence, LicenceCopy, MisconductReport, RenewalReminder, Revocation, Term
from apps.licensing.models.licences import Status
from apps.licensing.selectors.standing import standing_of
from apps.licensing.services import licences, misconduct, revocations

Dates = fields_of("Dates", issued_on=serializers.DateField(), expires_on=serializers.DateField())
Standing = fields_of(
    "Standing",
    is_licensed=serializers.BooleanField(),
    first_day=serializers.DateField(),
    last_day=serializers.DateField(),
    ended_on=serializers.DateField(allow_null=True),
)
Hearing = fields_of(
    "Hearing",
    served_on=serializers.DateField(),
    heard_on=serializers.DateField(),
    presided_by=words(100),
    hearing_record=words(),
)
Conclusion = fields_of("Conclusion", conclusion=words())


class LicensingTermSerializer(RecordSerializer[Term]):
    class Meta:
        model = Term
        fields = ["first_day", "last_day"]


class LicensingLicenceSerializer(RecordSerializer[Licence]):
    name = serializers.CharField(source="person.name")
    status = serializers.ChoiceField(Status.choices)
    terms = LicensingTermSerializer(many=True)

    class Meta:
        model = Licence
        fields = ["id", "number", "person", "name", "status", "issued_on", "expires_on", "ended_on", "terms"]


class LicensingCopySerializer(RecordSerializer[LicenceCopy]):
    class Meta:
        model = LicenceCopy
        fields = ["id", "licence", "application", "issued_on", "expires_on", "name", "issuer", "replaced_on"]
        fields += ["is_lost", "return_due_on", "returned_on"]


class LicensingReminderSerializer(RecordSerializer[RenewalReminder]):
    class Meta:
        model = RenewalReminder
        fields = ["id", "licence", "expires_on", "stage", "created_at", "is_mailed", "printed_on"]


class LicensingRevocationSerializer(RecordSerializer[Revocation]):
    class Meta:
        model = Revocation
        read_only_fields = ["state", "notified_on", "served_on", "heard_on", "presided_by", "hearing_record"]
        read_only_fields += ["decided_on", "reasons"]
        fields = ["id", "licence", "report", "ground", "facts", "hearing_at", "hearing_place", "hearing_office"]
        fields += read_only_fields


class LicensingMisconductSerializer(RecordSerializer[MisconductReport]):
    contract = serializers.FileField(write_only=True)

    class Meta:
        model = MisconductReport
        read_only_fields = ["closed_on", "conclusion"]
        fields = ["id", "sender", "trustee", "judge_name", "licence_number", "cancelled_on", "reason", "contract"]
        fields += read_only_fields


class LicenceViewSet(OfficeViewSet[Licence]):
    queryset = Licence.objects.select_related("person").prefetch_related("terms")
    serializer_class = LicensingLicenceSerializer
    filterset_class = LicenceFilters

    give_up = step("give-up", licences.give_up, Day)
    correct = step("correct", licences.correct_import, Dates)
    # The service asks for the clerk, or for the Minister after a revocation.
    reinstate = step("reinstate", licences.reinstate, Reason, permission=Permission.VIEW_LICENSING)

    @extend_schema(parameters=[Day], responses=Standing)
    @action(detail=True)
    def standing(self, request: Request, pk: str) -> Response:
        """Whether the licence held on a day."""
        return Response(Standing(standing_of(self.get_object(), self.asked(Day)["on"])).data)


class CopyViewSet(OfficeViewSet[LicenceCopy]):
    queryset = LicenceCopy.objects.all()
    serializer_class = LicensingCopySerializer
    filterset_fields = {"licence": ["exact"], "return_due_on": ["isnull"], "returned_on": ["isnull"]}

    found = step("found", licences.record_found, Day)
    returned = step("returned", licences.record_return, Day)
    pdf = documents("licence")


class ReminderViewSet(OfficeViewSet[RenewalReminder]):
    queryset = RenewalReminder.objects.all()
    serializer_class = LicensingReminderSerializer
    filterset_fields = ["licence", "stage", "is_mailed"]

    pdf = documents("reminder")


class RevocationViewSet(OfficeViewSet[Revocation], mixins.CreateModelMixin):
    """Posting one calls its hearing."""

    queryset = Revocation.objects.all()
    serializer_class = LicensingRevocationSerializer
    filterset_class = OfLicenceFilters
    write_permission = MINISTER
    adds = revocations.call_hearing

    hearing = step("hearing", revocations.record_hearing, Hearing)
    revoke = step("revoke", revocations.revoke, Reasons)
    drop = step("drop", revocations.drop, Reasons)
    pdf = documents("hearing", "revocation")


class MisconductViewSet(OfficeViewSet[MisconductReport], mixins.CreateModelMixin):
    queryset = MisconductReport.objects.all()
    serializer_class = LicensingMisconductSerializer
    filterset_fields = {"closed_on": ["isnull"]}
    read_permission = write_permission = MINISTER
    adds = misconduct.enter_report

    close = step("close", misconduct.close_report, Conclusion)

    @extend_schema(responses=FILE)
    @action(detail=True)
    def contract(self, request: Request, pk: str) -> HttpResponseBase:
        return attachments.serve(self.get_object().contract)
