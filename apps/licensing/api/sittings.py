from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from apps.core.rest import RecordSerializer
from apps.core.roles import Permission
from apps.licensing.api.base import Gazette, OfficeViewSet, Reason, documents, fields_of, step, words
from apps.licensing.filters import SittingFilters
from apps.licensing.models import Sitting, Venue
from apps.licensing.selectors.sittings import tally
from apps.licensing.services import applications, results, sittings


def percent() -> serializers.DecimalField:
    return serializers.DecimalField(4, 1, min_value=0, max_value=100)


PassMarks = fields_of(
    "PassMarks",
    maxima=serializers.ListField(child=serializers.IntegerField(min_value=1, max_value=9999)),
    overall_percent=percent(),
    subject_percent=percent(),
)
Approval = fields_of("Approval", version=words(help_text="That of the sitting whose results the approver has read."))
Admitted = fields_of("Admitted", count=serializers.IntegerField(help_text="At most 200 at a time. Post until it is 0."))
Tally = fields_of(
    "Tally",
    **{name: serializers.IntegerField() for name in ("admitted", "marked", "sat", "absent", "passed")},
    passing_seats=serializers.ListField(child=serializers.CharField()),
)


class LicensingSittingSerializer(RecordSerializer[Sitting]):
    version = serializers.CharField(read_only=True)

    class Meta:
        model = Sitting
        read_only_fields = ["state", "announced_on", "gazette", "maxima", "overall_percent", "subject_percent"]
        read_only_fields += ["marked_by", "approved_by", "published_on", "remark", "venues"]
        fields = ["id", "kind", "title", "held_on", "closes_on", "apply_to", "guidance", "version", *read_only_fields]


class LicensingVenueSerializer(RecordSerializer[Venue]):
    class Meta:
        model = Venue
        fields = ["id", "sitting", "name", "address", "starts_at", "seats", "taken"]

    def validate_sitting(self, sitting: Sitting) -> Sitting:
        if isinstance(self.instance, Venue) and sitting != self.instance.sitting:
            self.fields["sitting"].fail("does_not_exist", pk_value=sitting.pk)
        return sitting


class SittingViewSet(OfficeViewSet[Sitting], mixins.CreateModelMixin, mixins.UpdateModelMixin):
    queryset = Sitting.objects.prefetch_related("venues")
    serializer_class = LicensingSittingSerializer
    filterset_class = SittingFilters
    adds, changes = sittings.add_sitting, sittings.change_sitting

    announce = step("announce", sittings.announce, Gazette)
    cancel = step("cancel", sittings.cancel, Reason)
    admit = step("admit", lambda sitting, by: {"count": applications.admit_ready(sitting, by=by)}, makes=Admitted)
    pass_marks = step("pass-marks", results.set_pass_marks, PassMarks)
    submit = step("submit", results.submit)
    send_back = step("send-back", results.send_back, Reason, permission=Permission.PUBLISH_RESULTS)
    publish = step("publish", results.publish, Approval, permission=Permission.PUBLISH_RESULTS)
    pdf = documents("notice", "passing")

    @extend_schema(responses=Tally)
    @action(detail=True)
    def tally(self, request: Request, pk: str) -> Response:
        return Response(Tally(tally(self.get_object())).data)


class VenueViewSet(OfficeViewSet[Venue], mixins.CreateModelMixin, mixins.UpdateModelMixin, mixins.DestroyModelMixin):
    queryset = Venue.objects.all()
    serializer_class = LicensingVenueSerializer
    filterset_fields = ["sitting"]
    adds, changes = sittings.add_venue, sittings.change_venue

    pdf = documents("attendance")

    def perform_destroy(self, instance: Any) -> None:
        sittings.remove_venue(instance, by=self.user)
