import hashlib
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import OpenApiParameter, extend_schema, extend_schema_field
from rest_framework import exceptions, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from apps.cases.models import Case
from apps.complaints import services
from apps.complaints.filters import ComplaintFilters
from apps.complaints.models import Addition, Complainant, Complaint, HealthEffect
from apps.complaints.services import residents
from apps.complaints.services.locks import lock
from apps.core.rest import RecordSerializer, RecordViewSet, VisibleRelatedField
from apps.core.roles import Permission
from apps.facilities.models import Facility

SHARED_FIELDS = ["channel", "received_at", "noticed_at", "smell", "intensity", "frequency", "source_kind"]
TYPED_FIELDS = [*Complaint.PRIVATE_TEXTS, "lat", "lon", "complainant"]


class ConflictError(exceptions.APIException):
    status_code = 409
    default_detail = _("Someone else has saved this complaint since you read it. Read it again.")


class ComplainantSerializer(RecordSerializer[Complainant]):
    class Meta:
        model = Complainant
        fields = list(Complainant.DETAILS)


class AdditionSerializer(RecordSerializer[Addition]):
    class Meta:
        model = Addition
        fields = ["id", "kind", "at", "intensity", "smell", "body", "read_at"]


class ComplaintSerializer(RecordSerializer[Complaint]):
    """What every role may read."""

    case = serializers.IntegerField(source="current_case.pk", read_only=True, allow_null=True, default=None)
    standing = serializers.ChoiceField(Complaint.Standing.choices, read_only=True)
    health_effects = serializers.ListField(child=serializers.ChoiceField(HealthEffect.choices), required=False)
    rough_point = serializers.ListField(
        child=serializers.FloatField(),
        read_only=True,
        allow_null=True,
        help_text="Latitude and longitude of the middle of its 250 m square.",
    )
    suggested_substances = serializers.SerializerMethodField()

    class Meta:
        model = Complaint
        fields = [
            *("id", "number", "case", "standing", "settlement", *SHARED_FIELDS, "health_effects", "district"),
            *("rough_point", "suggested_substances", "anonymised_at", "updated_at"),
        ]

    @extend_schema_field(serializers.ListField(child=serializers.CharField()))
    def get_suggested_substances(self, complaint: Complaint) -> list[str]:
        return [substance.key for substance in complaint.substances]


class FullComplaintSerializer(ComplaintSerializer):
    """The further fields reach only roles that may see complainants, and each such answer is logged."""

    complainant = ComplainantSerializer(required=False, allow_null=True)
    additions = AdditionSerializer(many=True, required=False)

    class Meta:
        model = Complaint
        fields = [*ComplaintSerializer.Meta.fields, *TYPED_FIELDS, "resident_message", "additions"]


class ComplaintFieldsSerializer(RecordSerializer[Complaint]):
    health_effects = serializers.ListField(child=serializers.ChoiceField(HealthEffect.choices), required=False)
    complainant = ComplainantSerializer(source="contact", required=False)

    class Meta:
        model = Complaint
        fields = [*SHARED_FIELDS, "health_effects", *TYPED_FIELDS]
        extra_kwargs = {"received_at": {"required": False}}


class ComplaintChangeSerializer(ComplaintFieldsSerializer):
    seen = serializers.DateTimeField(required=False, help_text="The `updated_at` that you read. A newer one gives 409.")

    class Meta(ComplaintFieldsSerializer.Meta):
        fields = [*ComplaintFieldsSerializer.Meta.fields, "seen"]


class FilingSerializer(serializers.Serializer[Any]):
    case = VisibleRelatedField(queryset=Case.objects.all(), required=False, allow_null=True)
    facility = VisibleRelatedField(
        queryset=Facility.objects.all(), required=False, allow_null=True, help_text="Its open case, or else a new one."
    )
    new_case = serializers.BooleanField(required=False)


class NewComplaintSerializer(ComplaintFieldsSerializer, FilingSerializer):
    send_mail = serializers.BooleanField(default=True)

    class Meta(ComplaintFieldsSerializer.Meta):
        fields = [*ComplaintFieldsSerializer.Meta.fields, "case", "facility", "new_case", "send_mail"]


class SettlementSerializer(RecordSerializer[Complaint]):
    class Meta:
        model = Complaint
        fields = ["settlement", "resident_message"]
        extra_kwargs = {"settlement": {"required": True}}


class ComplainantMessageSerializer(RecordSerializer[Addition]):
    class Meta:
        model = Addition
        fields = ["body"]
        extra_kwargs = {"body": {"required": True, "allow_blank": False}}


class SplitSerializer(serializers.Serializer[Any]):
    case = VisibleRelatedField(queryset=Case.objects.all())
    complaints = VisibleRelatedField(queryset=Complaint.objects.all(), many=True, allow_empty=False)
    facility = VisibleRelatedField(queryset=Facility.objects.all(), required=False, allow_null=True)
    source_kind = serializers.ChoiceField(Case.Source.choices, required=False)
    title = serializers.CharField(max_length=200, required=False)


class ComplaintViewSet(RecordViewSet[Complaint]):
    queryset = Complaint.objects.all()
    serializer_class = ComplaintSerializer
    filterset_class = ComplaintFilters
    write_permission = Permission.LOG_COMPLAINTS

    def get_queryset(self) -> QuerySet[Complaint]:
        return super().get_queryset().select_related("case__merged_into")

    def in_full(self, complaint: Complaint, status: int = 200) -> Response:
        if not self.user.can(Permission.SEE_COMPLAINANTS):
            return self.answer(complaint, status)
        services.note_viewing(complaint, by=self.user)
        return Response(FullComplaintSerializer(self.get_queryset().get(pk=complaint.pk)).data, status=status)

    @extend_schema(responses=FullComplaintSerializer)
    def retrieve(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        return self.in_full(self.get_object())

    @extend_schema(
        request=NewComplaintSerializer,
        responses={201: FullComplaintSerializer},
        parameters=[OpenApiParameter("Idempotency-Key", location="header", description="Sent again, it adds nothing.")],
    )
    def create(self, request: Request) -> Response:
        sent = request.headers.get("Idempotency-Key", "")
        key = hashlib.sha256(f"api {self.user.pk} {sent}".encode()).hexdigest() if sent else ""
        fields = self.validated(NewComplaintSerializer)
        return self.in_full(services.log_complaint(by=self.user, submission_key=key, **fields), 201)

    @extend_schema(request=ComplaintChangeSerializer, responses=FullComplaintSerializer)
    def partial_update(self, request: Request, pk: str) -> Response:
        complaint = lock(self.get_object(), by=self.user)
        sent = ComplaintChangeSerializer(data=request.data, partial=True)
        sent.is_valid(raise_exception=True)
        changes = dict(sent.validated_data)
        if changes.pop("seen", complaint.updated_at) != complaint.updated_at:
            raise ConflictError
        return self.in_full(services.change_complaint(complaint, by=self.user, **changes))

    @extend_schema(request=FilingSerializer)
    @action(detail=True, methods=["post"])
    def file(self, request: Request, pk: str) -> Response:
        """Puts it in the case, or in the facility's open case, or in a new case."""
        complaint = self.get_object()
        services.file_complaint(complaint, by=self.user, **self.validated(FilingSerializer))
        return self.answer(complaint)

    @extend_schema(request=SettlementSerializer)
    @action(detail=True, methods=["post"])
    def settle(self, request: Request, pk: str) -> Response:
        """Finishes it with no case."""
        return self.answer(services.settle(self.get_object(), by=self.user, **self.validated(SettlementSerializer)))

    @extend_schema(request=ComplainantMessageSerializer, responses={201: AdditionSerializer})
    @action(detail=True, methods=["post"])
    def message(self, request: Request, pk: str) -> Response:
        """Puts a message on the complainant's private page."""
        sent = residents.send_message(self.get_object(), by=self.user, **self.validated(ComplainantMessageSerializer))
        return Response(AdditionSerializer(sent).data, status=201)

    @extend_schema(request=SplitSerializer, responses=ComplaintSerializer(many=True), filters=False)
    @action(detail=False, methods=["post"], pagination_class=None)
    def split(self, request: Request) -> Response:
        """Moves complaints out of a case, into a new one about a second source."""
        new = services.split_case(by=self.user, **self.validated(SplitSerializer))
        return Response(self.get_serializer(self.get_queryset().filter(case=new), many=True).data)


router = SimpleRouter()
router.register("complaints", ComplaintViewSet, "complaint")
