from datetime import date
from typing import Any

from rest_framework import serializers

from apps.cases.models import Case
from apps.core.rest import RecordSerializer, VisibleRelatedField
from apps.enforcement.models import Bundle, Finding, InspectorCard, Measure, OperatorLink, Submission
from apps.enforcement.privacy import hide_from
from apps.letters.models import Letter

TYPED = [
    *("verdicts", "addressee", "reason", "facts", "terms", "due_on", "consideration", "urgency", "item", "asks"),
    *("officer", "held_on", "witness", "card_shown", "conduct"),
]


class MeasureSerializer(RecordSerializer[Measure]):
    """`due_on` is the deadline as it was first set. An extension is a measure of its own, whose `basis` is this one."""

    letter_state = serializers.CharField(source="letter.state", read_only=True, allow_null=True)
    number = serializers.CharField(read_only=True)
    served_on = serializers.DateField(read_only=True, allow_null=True)

    class Meta:
        model = Measure
        fields = [
            *("id", "case", "kind", "standing", "basis", "accident", "facility", "operator"),
            *("letter", "letter_state", "number", "served_on", *TYPED, "created_at", "updated_at"),
        ]


class NewMeasureSerializer(RecordSerializer[Measure]):
    case = VisibleRelatedField(queryset=Case.objects.all())
    kind = serializers.ChoiceField(Measure.Kind.choices)
    basis = VisibleRelatedField(queryset=Measure.objects.all(), required=False, allow_null=True)
    accident = VisibleRelatedField(queryset=Submission.objects.all(), required=False, allow_null=True)

    class Meta:
        model = Measure
        fields = ["case", "kind", "basis", "accident", *TYPED]


class MeasureDaySerializer(serializers.Serializer[Any]):
    on = serializers.DateField(required=False, help_text="Today, unless it is given.")


class ServeMeasureSerializer(MeasureDaySerializer):
    method = serializers.ChoiceField(Letter.ServiceMethod.choices)
    recipient = serializers.CharField(required=False, allow_blank=True, max_length=100)
    reference = serializers.CharField(required=False, allow_blank=True, max_length=100)


class WithdrawMeasureSerializer(MeasureDaySerializer):
    reason = serializers.CharField(max_length=2000)


class MeasureCaseSerializer(serializers.Serializer[Any]):
    case = VisibleRelatedField(queryset=Case.objects.all())


class NextStepSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    title = serializers.CharField()
    reason = serializers.CharField()
    url = serializers.CharField()
    is_waiting = serializers.BooleanField()


class MeasurePeriodsSerializer(serializers.Serializer[dict[str, date | str | None]]):
    deadline = serializers.DateField(allow_null=True, help_text="With extensions, and moved off a closed day.")
    orders_from = serializers.DateField(allow_null=True, help_text="The day after grace, where any applies.")
    grace_reason = serializers.CharField(allow_null=True)
    review_until = serializers.DateField(allow_null=True)
    suit_until = serializers.DateField(allow_null=True, help_text="Null while a review is pending.")


class SubmissionSerializer(RecordSerializer[Submission]):
    received_on = serializers.DateField(required=False)
    files = serializers.ListField(child=serializers.FileField(), max_length=10, write_only=True, required=False)

    class Meta:
        model = Submission
        fields = [
            *("id", "case", "kind", "measure", "operator", "received_on", "sender", "body", "finish_on"),
            *("occurred_at", "response", "reported", "files", "attachments", "recorded_by", "link", "created_at"),
        ]
        read_only_fields = ["operator", "attachments", "recorded_by", "link"]

    def to_representation(self, instance: Submission) -> dict[str, Any]:
        hide_from(self.context["request"].user, [instance])
        return super().to_representation(instance)


class FindingSerializer(RecordSerializer[Finding]):
    found_on = serializers.DateField(required=False)

    class Meta:
        model = Finding
        fields = [
            *("id", "case", "kind", "measure", "submission", "result", "grounds"),
            *("found_on", "verdicts", "found_by", "created_at"),
        ]
        read_only_fields = ["found_by"]


class InspectorCardSerializer(RecordSerializer[InspectorCard]):
    issued_on = serializers.DateField(required=False)

    class Meta:
        model = InspectorCard
        fields = ["id", "holder", "number", "name", "post", "issued_on", "valid_until", "returned_on"]
        read_only_fields = ["returned_on"]


class OperatorLinkSerializer(RecordSerializer[OperatorLink]):
    address = serializers.CharField(read_only=True, allow_null=True, help_text="Only in the answer that makes it.")

    class Meta:
        model = OperatorLink
        fields = ["id", "case", "operator", "address", "expires_on", "revoked_at", "made_by", "created_at"]
        read_only_fields = ["operator", "expires_on", "revoked_at", "made_by"]


class BundleSerializer(RecordSerializer[Bundle]):
    decisions = serializers.DictField(
        child=serializers.CharField(allow_null=True, allow_blank=True),
        write_only=True,
        required=False,
        help_text="For disclosure, by each part's key: the text to print (any string for a file), or null to withhold.",
    )
    job_state = serializers.CharField(source="job.state", read_only=True, allow_null=True)
    sha256 = serializers.CharField(source="file.sha256", read_only=True, allow_null=True)

    class Meta:
        model = Bundle
        fields = ["id", "case", "form", "decisions", "job_state", "sha256", "made_by", "created_at"]
        read_only_fields = ["made_by"]


class BundlePartSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    where = serializers.JSONField(source="label")
    text = serializers.CharField()
    file_name = serializers.CharField(source="attachment.name", allow_null=True)
