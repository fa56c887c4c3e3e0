"""What a resident is told about the handling. It names no source, and no measure against one."""

from dataclasses import dataclass
from datetime import date

from django.utils import timezone
from django.utils.translation import gettext as _

from apps.cases.models import Case, Visit
from apps.cases.selectors import family_ids
from apps.cases.services.retention import masking
from apps.complaints.models import Addition, Complaint
from apps.complaints.selectors.people import contact_of, identifying_words, masked, spellings


@dataclass(frozen=True)
class Milestone:
    day: date
    sentence: str


def status_sentence(complaint: Complaint) -> str:
    case = complaint.current_case
    if case and case.state == Case.State.TRANSFERRED:
        return _("We have passed the matter on to %(office)s.") % {"office": case.transferred_to}
    if complaint.ended_at:
        return _("We have finished handling your report.")
    return _("We are looking into it.") if case else _("We have received your report.")


def for_the_resident(typed: str, complaint: Complaint) -> str:
    """A case's message goes to all its complainants, and a link can be passed on, so no complainant is named."""
    if not typed:
        return ""
    case = complaint.current_case
    return masking(identifying_words(case) if case else spellings([contact_of(complaint)]))(typed)


def words_of(addition: Addition) -> str:
    """Only their own details are masked in a resident's own words, or typing names would reveal who else complained."""
    if addition.kind == Addition.Kind.MESSAGE:
        return for_the_resident(addition.body, addition.complaint)
    return masked(addition.body, addition.complaint)


def closing_message(complaint: Complaint) -> str:
    case = complaint.current_case
    return for_the_resident(case.resident_message if case else complaint.resident_message, complaint)


def milestones(complaint: Complaint) -> list[Milestone]:
    """Oldest first."""
    found = [Milestone(timezone.localdate(complaint.received_at), _("We have received your report."))]
    if case := complaint.current_case:
        visits = Visit.objects.filter(case__in=family_ids(case), visited_at__gte=complaint.received_at)
        days = sorted({timezone.localdate(moment) for moment in visits.values_list("visited_at", flat=True)})
        found += [Milestone(day, _("Our staff visited the area.")) for day in days]
    if complaint.ended_at:
        day = (case.ended_on if case else None) or timezone.localdate(complaint.ended_at)
        found.append(Milestone(day, status_sentence(complaint)))
    return found
