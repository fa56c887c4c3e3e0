from typing import Any

from django.core.files.uploadedfile import UploadedFile
from rest_framework import mixins, serializers

from apps.core.forms import not_in_future
from apps.core.models import User
from apps.core.rest import RecordSerializer, VisibleRelatedField
from apps.core.roles import Permission
from apps.licensing.api.base import MINISTER, RUN, Gazette, OfficeViewSet, Reasons, documents, fields_of, step, words
from apps.licensing.filters import BodyFilters
from apps.licensing.models import Body, BodyPaper, InspectorCard, Oversight, Sitting
from apps.licensing.models.kinds import TEST_CHOICES
from apps.licensing.services import bodies

FINDINGS = ["plan_is_sound", "has_means", "accounts_are_apart", "findings"]
TERMS = ["first_day", "last_day", "keeps_licences", "conditions"]


def measure(**more: Any) -> dict[str, Any]:
    ground = serializers.ChoiceField(Oversight.Ground.choices)
    return {"on": serializers.DateField(), "ground": ground, "details": words(), **more}


NewPaper = fields_of("BodyPaper", kind=serializers.ChoiceField(BodyPaper.Kind.choices), file=serializers.FileField())
Report = fields_of("Report", sitting=VisibleRelatedField(queryset=Sitting.objects.all()))
Demand = fields_of("Demand", details=words(), until=serializers.DateField())
Answer = fields_of("Answer", answer=words())
Inspection = fields_of(
    "Inspection",
    on=serializers.DateField(validators=[not_in_future]),
    card=VisibleRelatedField(queryset=InspectorCard.objects.all()),
    details=words(),
)
Suspension = fields_of(
    "Suspension",
    **measure(heard_on=serializers.DateField(), until=serializers.DateField()),
    work=serializers.ChoiceField(TEST_CHOICES, required=False),
)
Ending = fields_of("BodyRevocation", **measure(heard_on=serializers.DateField(required=False)))


class LicensingBodySerializer(RecordSerializer[Body]):
    class Meta:
        model = Body
        read_only_fields = ["state", *FINDINGS, *TERMS, "announced_on", "gazette", "revoked_on", "reasons"]
        fields = ["id", "name", "legal_form", "address", "representative", "applied_on", "pay_to", *read_only_fields]


class LicensingReviewSerializer(RecordSerializer[Body]):
    class Meta:
        model = Body
        fields = FINDINGS


class LicensingDesignationSerializer(RecordSerializer[Body]):
    class Meta:
        model = Body
        fields = TERMS
        extra_kwargs = {"first_day": {"required": True, "allow_null": False}}


class LicensingOversightSerializer(RecordSerializer[Oversight]):
    class Meta:
        model = Oversight
        fields = ["id", "body", "kind", "on", "until", "work", "ground", "heard_on", "inspector", "details"]
        fields += ["answer", "answered_on", "sitting"]


class LicensingCardSerializer(RecordSerializer[InspectorCard]):
    class Meta:
        model = InspectorCard
        fields = ["id", "number", "name", "post", "born_on", "issued_on", "valid_until", "returned_on"]
        read_only_fields = ["returned_on"]


def add_paper(body: Body, *, by: User, kind: str, file: UploadedFile) -> Body:
    return bodies.add_papers(body, by=by, papers={kind: [file]})


class BodyViewSet(OfficeViewSet[Body], mixins.CreateModelMixin, mixins.UpdateModelMixin):
    queryset = Body.objects.all()
    serializer_class = LicensingBodySerializer
    filterset_class = BodyFilters
    write_permission = MINISTER
    adds, changes = bodies.enter_application, bodies.change_body

    papers = step("papers", add_paper, NewPaper)
    review = step("review", bodies.review, LicensingReviewSerializer)
    designate = step("designate", bodies.designate, LicensingDesignationSerializer)
    refuse = step("refuse", bodies.refuse, Reasons)
    announce = step("announce", bodies.announce, Gazette)
    results = step("results", bodies.report_results, Report, makes=LicensingOversightSerializer, permission=RUN)
    demands = step("demands", bodies.demand_report, Demand, makes=LicensingOversightSerializer)
    inspections = step("inspections", bodies.record_inspection, Inspection, makes=LicensingOversightSerializer)
    suspend = step("suspend", bodies.suspend, Suspension, makes=LicensingOversightSerializer)
    revoke = step("revoke", bodies.revoke, Ending, makes=LicensingOversightSerializer)
    pdf = documents("body-form", "designation", "body-refusal")


class OversightViewSet(OfficeViewSet[Oversight]):
    queryset = Oversight.objects.all()
    serializer_class = LicensingOversightSerializer
    filterset_fields = ["body", "kind"]

    # The service asks for the clerk or the Minister.
    record_answer = step("record-answer", bodies.answer, Answer, permission=Permission.VIEW_LICENSING)
    pdf = documents("oversight")


class CardViewSet(OfficeViewSet[InspectorCard], mixins.CreateModelMixin):
    queryset = InspectorCard.objects.all()
    serializer_class = LicensingCardSerializer
    read_permission = write_permission = MINISTER
    adds = bodies.issue_card

    hand_in = step("hand-in", bodies.hand_in_card)
    pdf = documents("card")
