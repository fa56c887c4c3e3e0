from django.core.exceptions import PermissionDenied

from apps.core.models import Owned, User
from apps.core.roles import Permission
from apps.measurements.models import Sample


def require_own(by: User, *records: Owned | None) -> None:
    by.require(Permission.HANDLE_CASES)
    if any(record and record.organisation_id != by.organisation_id for record in records):
        raise PermissionDenied


def locked(sample_id: int) -> Sample:
    """Whatever changes a sample, its measurements or its verdicts holds this lock, so they take turns."""
    return Sample.objects.select_for_update().get(pk=sample_id)
