from collections.abc import Iterable

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.complaints.models import Complainant, Complaint
from apps.core import audit
from apps.core.models import User
from apps.core.roles import Permission
from apps.core.text import both

ON_A_PAGE = _("The complainant's details in complaint %(number)s")
IN_A_SEARCH = _("The complainant of complaint %(number)s, in a search")
ON_PAPER = _("The printed record of complaint %(number)s, with the complainant's details")
IN_A_FILE = _("A file of complaint %(number)s")


def log_viewing(complaint: Complaint, by: User, how: StrOrPromise) -> None:
    if not complaint.anonymised_at:
        audit.record(audit.Action.VIEWED, complaint, both(how, number=complaint.number), by=by)


def note_viewing(complaint: Complaint, *, by: User, how: StrOrPromise = ON_A_PAGE) -> None:
    """Call it before showing a complainant, or a complaint's private fields."""
    by.require(Permission.SEE_COMPLAINANTS)
    log_viewing(complaint, by, how)


def note_search(people: Iterable[Complainant], *, by: User) -> None:
    for person in people:
        note_viewing(person.complaint, by=by, how=IN_A_SEARCH)
