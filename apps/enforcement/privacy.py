"""An operator may name whom it suspects of complaining. Its words are evidence, and are kept until an erasure."""

from collections.abc import Iterable, Sequence

from apps.cases.models import Case
from apps.complaints.privacy import Complainants
from apps.complaints.selectors import complaints_of
from apps.core.models import User
from apps.core.roles import Permission
from apps.enforcement.models import Submission

TEXTS = ("body", "response")


def _masked(submission: Submission, complainants: Complainants) -> dict[str, str]:
    """Those of its texts that name a complainant, without the names."""
    texts = {name: complainants.masked(submission.masked.get(name, getattr(submission, name))) for name in TEXTS}
    return {name: words for name, words in texts.items() if words != getattr(submission, name)}


def hide_from(user: User, submissions: Iterable[Submission]) -> None:
    """This masks the copies in hand, never the rows."""
    if not user.can(Permission.SEE_COMPLAINANTS):
        for submission in submissions:
            vars(submission).update(_masked(submission, Complainants(submission.case)))


def note_names(case: Case, submissions: Sequence[Submission]) -> None:
    """Once a complainant is erased, nothing says what to look for. So the masked text is kept ready."""
    if submissions:
        complainants = Complainants(case)
        for submission in submissions:
            if (masked := _masked(submission, complainants)) != submission.masked:
                Submission.objects.filter(pk=submission.pk).update(masked=masked)


def follow_erasures() -> None:
    for submission in Submission.objects.exclude(masked={}).select_related("case"):
        if complaints_of(submission.case.current).filter(anonymised_at__gte=submission.created_at).exists():
            Submission.objects.filter(pk=submission.pk).update(**submission.masked, masked={})
