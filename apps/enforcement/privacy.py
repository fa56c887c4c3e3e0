from collections.abc import Iterable

from apps.complaints.privacy import Complainants
from apps.core.models import User
from apps.core.roles import Permission
from apps.enforcement.models import Submission


def hide_from(user: User, submissions: Iterable[Submission]) -> None:
    """An operator may name whom it suspects of complaining. This masks the copies in hand, never the rows."""
    if not user.can(Permission.SEE_COMPLAINANTS):
        for submission in submissions:
            complainants = Complainants(submission.case)
            submission.body, submission.response = map(complainants.masked, (submission.body, submission.response))
