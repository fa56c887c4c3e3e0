from datetime import date
from typing import Any

from django.core.files.uploadedfile import UploadedFile
from django.http import Http404, HttpResponseBase
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.core import attachments
from apps.core.conditions import ConditionSerializer
from apps.core.models import User
from apps.core.rest import RecordSerializer, VisibleRelatedField
from apps.licensing.api.base import FILE, Day, OfficeViewSet, Reason, documents, fields_of, step, words
from apps.licensing.filters import ApplicationFilters, PersonFilters
from apps.licensing.models import Application, Certificate, Paper, Person, Result
from apps.licensing.selectors import completion
from apps.licensing.services import accounts, applications, papers, people, results

DETAILS = ["venue", *(name for names in applications.DETAILS.values() for name in names)]
Namesake = fields_of("Namesake", other=VisibleRelatedField(queryset=Person.objects.all()))
Remark = fields_of("Remark", remark=words(300))
NewPaper = fields_of(
    "NewPaper",
    kind=serializers.ChoiceField(Paper.Kind.choices),
    file=serializers.FileField(required=False, help_text="Left out for an original that the office holds."),
    taken_on=serializers.DateField(required=False),
)


class LicensingPersonSerializer(RecordSerializer[Person]):
    class Meta:
        model = Person
        read_only_fields = ["died_on", "extras", "merged_into"]
        fields = ["id", *people.IDENTITY, *people.CONTACT, "email", "sentence_ended_on", *read_only_fields]


class LicensingResultSerializer(RecordSerializer[Result]):
    marks = serializers.ListField(child=serializers.IntegerField(), required=False)
    odors = serializers.ListField(child=serializers.BooleanField(), required=False)
    retests = serializers.ListField(child=serializers.BooleanField(), required=False)

    class Meta:
        model = Result
        read_only_fields = ["extras"]
        fields = ["is_absent", "marks", "odors", "retests", *read_only_fields]


class LicensingDetailsSerializer(RecordSerializer[Application]):
    class Meta:
        model = Application
        fields = DETAILS


class LicensingApplicationSerializer(RecordSerializer[Application]):
    record_refusal = serializers.BooleanField(write_only=True, required=False)
    result = LicensingResultSerializer(read_only=True, allow_null=True)

    class Meta:
        model = Application
        read_only_fields = ["state", "is_on_paper", "decided_on", "reason", "sitting", "seat", "licence", "bill"]
        fields = ["id", "number", "person", "kind", "applied_on", *DETAILS, "record_refusal", "result"]
        fields += read_only_fields
        extra_kwargs = {"applied_on": {"required": False}}
        validators: list[Any] = []


class LicensingPaperSerializer(RecordSerializer[Paper]):
    class Meta:
        model = Paper
        fields = ["id", "application", "kind", "taken_on", "state", "remark"]


class LicensingCertificateSerializer(RecordSerializer[Certificate]):
    class Meta:
        model = Certificate
        read_only_fields = ["application", "issued_on", "issuer", "is_struck_out"]
        fields = ["id", "person", "kind", "number", "held_on", *read_only_fields]


def add_paper(
    application: Application, *, by: User, kind: str, file: UploadedFile | None = None, taken_on: date | None = None
) -> Paper:
    return papers.add_papers(application, by=by, papers={kind: file}, taken_on=taken_on)[0]


class PersonViewSet(OfficeViewSet[Person], mixins.CreateModelMixin, mixins.UpdateModelMixin):
    queryset = Person.objects.all()
    serializer_class = LicensingPersonSerializer
    filterset_class = PersonFilters
    adds, changes = people.add_person, people.change_person

    death = step("death", people.record_death, Day)
    retract_death = step("retract-death", people.retract_death, Reason)
    invite = step("invite", accounts.invite)
    join = step("join", people.join, Namesake)
    keep_apart = step("keep-apart", people.keep_apart, Namesake)


class ApplicationViewSet(OfficeViewSet[Application], mixins.CreateModelMixin):
    queryset = Application.objects.select_related("bill", "result")
    serializer_class = LicensingApplicationSerializer
    filterset_class = ApplicationFilters
    adds = applications.apply

    amend = step("amend", applications.amend, LicensingDetailsSerializer)
    papers = step("papers", add_paper, NewPaper, makes=LicensingPaperSerializer)
    complete = step("complete", applications.complete)
    refuse = step("refuse", applications.refuse, Reason)
    withdraw = step("withdraw", applications.withdraw)
    result = step("result", results.record_result, LicensingResultSerializer)
    pdf = documents("form", "ticket", "refusal")

    @extend_schema(responses=ConditionSerializer(many=True), filters=False)
    @action(detail=True, pagination_class=None)
    def conditions(self, request: Request, pk: str) -> Response:
        """Empty once the application is decided."""
        application = self.get_object()
        found: Any = completion.conditions(application) if application.is_open else []
        return Response(ConditionSerializer(found, many=True).data)


class PaperViewSet(OfficeViewSet[Paper]):
    queryset = Paper.objects.all()
    serializer_class = LicensingPaperSerializer
    filterset_fields = ["application", "state"]

    accept = step("accept", papers.accept)
    send_back = step("send-back", papers.send_back, Remark)

    @extend_schema(responses=FILE)
    @action(detail=True)
    def file(self, request: Request, pk: str) -> HttpResponseBase:
        if not (file := self.get_object().file):
            raise Http404
        return attachments.serve(file)


class CertificateViewSet(OfficeViewSet[Certificate], mixins.CreateModelMixin):
    """Publishing results makes certificates. One that is posted here was issued before these records began."""

    queryset = Certificate.objects.all()
    serializer_class = LicensingCertificateSerializer
    filterset_fields = ["person", "kind"]
    adds = people.add_certificate

    strike_out = step("strike-out", people.strike_out_certificate)
    pdf = documents("certificate")
