from rest_framework.routers import SimpleRouter

from apps.core.filters import AuditFilters
from apps.core.models import AuditEntry, Job, User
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


class AuditEntrySerializer(RecordSerializer[AuditEntry]):
    class Meta:
        model = AuditEntry
        fields = [
            "id",
            "created_at",
            "actor",
            "action",
            "subject_type",
            "subject_id",
            "summary",
            "address",
            "token_name",
        ]


class AuditEntryViewSet(RecordViewSet[AuditEntry]):
    queryset = AuditEntry.objects.all()
    serializer_class = AuditEntrySerializer
    read_permission = write_permission = Permission.AUDIT
    filterset_class = AuditFilters


router = SimpleRouter()
router.register("staff", StaffViewSet, "staff")
router.register("jobs", JobViewSet, "job")
router.register("audit-entries", AuditEntryViewSet, "audit-entry")
