from typing import Any

from rest_framework import serializers

from apps.cases.models import Case, Deadline, Entry, Visit
from apps.cases.services.fieldwork import NOTE_SUMMARIES
from apps.core.forms import not_in_future
from apps.core.models import Organisation, User
from apps.core.rest import RecordSerializer, VisibleRelatedField

Body = serializers.Serializer[Any]


class CaseSerializer(RecordSerializer[Case]):
    next_due_on = serializers.DateField(read_only=True, allow_null=True, default=None)

    class Meta:
        model = Case
        read_only_fields = ["opened_on", "ended_on", "outcome", "resident_message", "transferred_to"]
        fields = [
            *("id", "number", "title", "source_kind", "facility", "address", "lat", "lon", "assignee", "state"),
            *("next_due_on", "merged_into", *read_only_fields),
        ]


class EntrySerializer(RecordSerializer[Entry]):
    class Meta:
        model = Entry
        fields = ["id", "case", "kind", "at", "has_time", "by", "summary", "body", "url", "visit"]


class VisitSerializer(RecordSerializer[Visit]):
    class Meta:
        model = Visit
        fields = [
            *("id", "case", "visited_at", "lat", "lon", "intensity", "smell", "wind", "wind_from_deg"),
            *("spoke_to", "advice", "findings"),
        ]


class DeadlineSerializer(RecordSerializer[Deadline]):
    class Meta:
        model = Deadline
        fields = ["id", "case", "title", "due_on", "met_on", "url"]


class ReminderSerializer(Body):
    case = VisibleRelatedField(queryset=Case.objects.all())
    title = serializers.CharField(max_length=200)
    due_on = serializers.DateField()


class NoteSerializer(Body):
    about = serializers.ChoiceField(list(NOTE_SUMMARIES), default="note")
    body = serializers.CharField(max_length=10_000)
    at = serializers.DateTimeField(required=False, validators=[not_in_future])


class EndingSerializer(Body):
    ended_on = serializers.DateField(required=False)
    resident_message = serializers.CharField(required=False, allow_blank=True, max_length=4000)


class CloseSerializer(EndingSerializer):
    outcome = serializers.ChoiceField(Case.Outcome.choices)
    note = serializers.CharField(required=False, allow_blank=True, max_length=4000)


class TransferSerializer(EndingSerializer):
    recipient = serializers.SlugRelatedField("code", queryset=Organisation.objects.all(), required=False)
    office = serializers.CharField(required=False, max_length=200)
    note = serializers.CharField(max_length=4000)


class ReopenSerializer(Body):
    reason = serializers.CharField(max_length=4000)


class MergeSerializer(Body):
    into = VisibleRelatedField(queryset=Case.objects.all())


class AssignSerializer(Body):
    assignee = VisibleRelatedField(queryset=User.objects.all(), allow_null=True)
    note = serializers.CharField(required=False, allow_blank=True, max_length=4000)


class HandOverSerializer(AssignSerializer):
    leaving = VisibleRelatedField(queryset=User.objects.all())
    assignee = VisibleRelatedField(queryset=User.objects.all())
