from rest_framework.routers import SimpleRouter

from apps.core.models import Job, User
from apps.core.rest import RecordSerializer, RecordViewSet
from apps.core.roles import Permission


class StaffSerializer(RecordSerializer[User]):
    class Meta:
        model = User
        fields = ["id", "name", "title", "email", "roles", "is_active"]


class StaffViewSet(RecordViewSet[User]):
    queryset = User.objects.all()
    serializer_class = StaffSerializer
    read_permission = Permission.SIGNED_IN


class JobSerializer(RecordSerializer[Job]):
    class Meta:
        model = Job
        fields = ["id", "created_at", "subject_type", "subject_id", "state", "error"]


class JobViewSet(RecordViewSet[Job]):
    queryset = Job.objects.order_by("-pk")
    serializer_class = JobSerializer
    read_permission = Permission.SIGNED_IN
    filterset_fields = ["state"]


router = SimpleRouter()
router.register("staff", StaffViewSet, "staff")
router.register("jobs", JobViewSet, "job")
