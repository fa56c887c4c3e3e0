from typing import Any

from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import mixins, serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.routers import SimpleRouter

from apps.core.rest import RecordSerializer, RecordViewSet, VisibleRelatedField
from apps.core.roles import Permission
from apps.measurements.measurers import Measurer, Qualification
from apps.measurements.models import Sample
from apps.panels import services
from apps.panels.filters import PanelistFilters, PanelTestFilters
from apps.panels.models import Panelist, PanelTest, Screening, Seat
from odorcalc.olfactory.screening import STANDARD_ODORS


class PanelScreeningSerializer(RecordSerializer[Screening]):
    missed = serializers.ListField(child=serializers.ChoiceField(list(STANDARD_ODORS)), max_length=5)
    retests = serializers.ListField(child=serializers.BooleanField(), max_length=2, required=False)
    passed = serializers.BooleanField(read_only=True)

    class Meta:
        model = Screening
        fields = ["id", "screened_on", "missed", "retests", "examiner", "passed", "is_struck_out"]
        read_only_fields = ["is_struck_out"]


class PanelistSerializer(RecordSerializer[Panelist]):
    screenings = PanelScreeningSerializer(many=True, read_only=True)

    class Meta:
        model = Panelist
        fields = ["id", "name", "born_on", "affiliation", "is_active", "valid_until", "screenings"]


class PanelistViewSet(mixins.CreateModelMixin, mixins.UpdateModelMixin, RecordViewSet[Panelist]):
    queryset = Panelist.objects.prefetch_related("screenings")
    serializer_class = PanelistSerializer
    read_permission = Permission.VIEW_LAB_WORK
    write_permission = Permission.DO_LAB_WORK
    filterset_class = PanelistFilters

    def perform_create(self, serializer: Any) -> None:
        serializer.instance = services.save_panelist(serializer.instance, by=self.user, **serializer.validated_data)

    perform_update = perform_create

    @extend_schema(request=PanelScreeningSerializer, responses={201: PanelistSerializer})
    @action(detail=True, methods=["post"])
    def screenings(self, request: Request, pk: str) -> Response:
        panelist = self.get_object()
        services.record_screening(panelist, by=self.user, **self.validated(PanelScreeningSerializer))
        return self.answer(panelist, 201)


class SeatSerializer(RecordSerializer[Seat]):
    class Meta:
        model = Seat
        fields = ["number", "panelist", "name", "screened_on"]


class TrialSerializer(serializers.Serializer[Any]):
    set_number = serializers.IntegerField()
    seat = serializers.IntegerField()
    dilution = serializers.IntegerField()
    odor_bag = serializers.IntegerField(allow_null=True, help_text="Null while it is kept from the panel.")
    chosen_bag = serializers.IntegerField(allow_null=True, help_text="0 is “unsure”.")
    answered_at = serializers.DateTimeField(allow_null=True)


class PanelTestSerializer(RecordSerializer[PanelTest]):
    seats = SeatSerializer(many=True, read_only=True)
    trials = serializers.SerializerMethodField()

    class Meta:
        model = PanelTest
        fields = [
            "id",
            "sample",
            "outside_sample",
            "method",
            "tested_on",
            "measurer",
            "state",
            "why_stopped",
            "measurement",
            "seats",
            "trials",
        ]

    @extend_schema_field(TrialSerializer(many=True))
    def get_trials(self, test: PanelTest) -> Any:
        trials = list(test.trials.all())
        secret = test.state in (PanelTest.State.BETWEEN, PanelTest.State.ANSWERING)
        hidden_set = trials[-1].set_number if secret else None
        rows = [
            vars(trial) | {"seat": trial.seat.number} | ({"odor_bag": None} if trial.set_number == hidden_set else {})
            for trial in trials
        ]
        return TrialSerializer(rows, many=True).data


class PanelOperatorSerializer(serializers.Serializer[Any]):
    name = serializers.CharField(max_length=200)
    qualification = serializers.ChoiceField(Qualification.choices)
    number = serializers.CharField(max_length=100, required=False, allow_blank=True)
    judge = serializers.CharField(max_length=100, required=False, allow_blank=True)
    valid_from = serializers.DateField(required=False, allow_null=True)
    valid_until = serializers.DateField(required=False, allow_null=True)


class StartPanelTestSerializer(serializers.Serializer[Any]):
    sample = VisibleRelatedField(queryset=Sample.objects.all())
    panelists = VisibleRelatedField(queryset=Panelist.objects.all(), many=True)
    measurer = PanelOperatorSerializer()
    tested_on = serializers.DateField()
    first_dilution = serializers.IntegerField()


class PanelSetSerializer(serializers.Serializer[Any]):
    set_number = serializers.IntegerField()


class PanelAnswerSerializer(PanelSetSerializer):
    seat = serializers.IntegerField()
    bag = serializers.IntegerField()


class StopPanelTestSerializer(serializers.Serializer[Any]):
    reason = serializers.CharField(max_length=1000)


class PanelTestViewSet(RecordViewSet[PanelTest]):
    queryset = PanelTest.objects.prefetch_related("seats", "trials__seat")
    serializer_class = PanelTestSerializer
    read_permission = Permission.VIEW_LAB_WORK
    write_permission = Permission.DO_LAB_WORK
    filterset_class = PanelTestFilters

    @extend_schema(request=StartPanelTestSerializer, responses={201: PanelTestSerializer})
    def create(self, request: Request) -> Response:
        given = self.validated(StartPanelTestSerializer)
        given["measurer"] = Measurer(**given["measurer"])
        return self.answer(services.start_test(by=self.user, **given), 201)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def draw(self, request: Request, pk: str) -> Response:
        """Draws the bags of the set, and shows them."""
        return self.answer(services.draw_bags(self.get_object(), by=self.user))

    @extend_schema(request=PanelSetSerializer)
    @action(detail=True, methods=["post"])
    def begin(self, request: Request, pk: str) -> Response:
        """Hides the draw, and opens the set for answers."""
        return self.answer(
            services.begin_answers(self.get_object(), by=self.user, **self.validated(PanelSetSerializer))
        )

    @extend_schema(request=PanelAnswerSerializer)
    @action(detail=True, methods=["post"])
    def answers(self, request: Request, pk: str) -> Response:
        test, given = self.get_object(), self.validated(PanelAnswerSerializer)
        chosen = {given["seat"]: given["bag"]}
        return self.answer(services.record_answers(test, chosen, by=self.user, set_number=given["set_number"]))

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def finish(self, request: Request, pk: str) -> Response:
        """Ends a test in which one panelist is left."""
        return self.answer(services.finish_early(self.get_object(), by=self.user))

    @extend_schema(request=StopPanelTestSerializer)
    @action(detail=True, methods=["post"])
    def stop(self, request: Request, pk: str) -> Response:
        return self.answer(
            services.stop_test(self.get_object(), by=self.user, **self.validated(StopPanelTestSerializer))
        )


router = SimpleRouter()
router.register("panelists", PanelistViewSet)
router.register("panel-tests", PanelTestViewSet)
