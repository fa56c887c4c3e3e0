from django.core.exceptions import PermissionDenied

from apps.core.models import Owned, User
from apps.core.roles import Permission


def require_own(by: User, *records: Owned | User | None) -> None:
    """For a service: `by` is an officer, and each record that is given is their organisation's."""
    by.require(Permission.HANDLE_CASES)
    if any(record and record.organisation_id != by.organisation_id for record in records):
        raise PermissionDenied
