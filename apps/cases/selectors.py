import math
from dataclasses import dataclass
from datetime import date

from django.db import models
from django.db.models import F, OuterRef, Q, QuerySet, Subquery, When
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from apps.cases.models import Case, CaseQuerySet, Deadline, Entry
from apps.core.calendar import OfficeCalendar
from apps.core.conditions import Condition
from apps.core.models import Organisation, User
from apps.core.text import local
from apps.facilities import selectors as facilities
from apps.facilities.models import Facility

METRES_PER_DEGREE = 111_195
NEARBY_M = 1000
SOON_WORKING_DAYS = 3


def family_ids(case: Case) -> list[int]:
    """The case and all that were merged into it. Filter a case's records by these."""
    ids, latest = [], [case.pk]
    while latest:
        ids += latest
        latest = list(Case.objects.filter(merged_into__in=latest).values_list("pk", flat=True))
    return ids


def timeline(case: Case) -> QuerySet[Entry]:
    entries = Entry.objects.filter(case__in=family_ids(case))
    return entries.select_related("by", "visit", "case").prefetch_related("attachments")


def cases_about(facility: Facility) -> CaseQuerySet:
    return Case.objects.filter(facility__in=facilities.family_ids(facility.current))


def open_case_about(facility: Facility) -> Case | None:
    return cases_about(facility).open().first()


def open_cases_near(user: User, point: tuple[float, float], within_m: float = NEARBY_M) -> list[tuple[Case, int]]:
    """Each with its distance in metres, nearest first."""
    lat, lon = point
    shrink = math.cos(math.radians(lat))
    band = (lat - within_m / METRES_PER_DEGREE, lat + within_m / METRES_PER_DEGREE)
    in_band = Case.objects.visible_to(user).open().filter(Q(lat__range=band) | Q(facility__lat__range=band))
    measured = [
        (case, round(METRES_PER_DEGREE * math.hypot(place[0] - lat, (place[1] - lon) * shrink)))
        for case in in_band.select_related("facility", "assignee")
        if (place := case.place)
    ]
    return sorted((pair for pair in measured if pair[1] <= within_m), key=lambda pair: pair[1])


def with_next_deadline(cases: CaseQuerySet) -> CaseQuerySet:
    """A subquery, which runs for a page's rows alone. A join would group all of the office's cases first."""
    pending = Deadline.objects.filter(case=OuterRef("pk"), met_on=None).order_by("due_on").values("due_on")[:1]
    return cases.annotate(next_due_on=models.Case(When(state=Case.State.OPEN, then=Subquery(pending))))


def queue(user: User) -> CaseQuerySet:
    """Overdue work first, then by deadline, then the oldest."""
    mine = with_next_deadline(Case.objects.visible_to(user).open().filter(assignee=user))
    return mine.order_by(F("next_due_on").asc(nulls_last=True), "opened_on", "pk")


def pending_deadlines(organisation: Organisation) -> QuerySet[Deadline]:
    pending = Deadline.objects.filter(organisation=organisation, met_on=None, case__state=Case.State.OPEN)
    return pending.select_related("case__assignee")


@dataclass(frozen=True)
class Countdown:
    """How near a day is, in working days."""

    due_on: date
    today: date
    working_days: int

    @property
    def is_overdue(self) -> bool:
        return self.due_on < self.today

    @property
    def tone(self) -> str:
        return "bad" if self.is_overdue else "warn" if self.working_days <= SOON_WORKING_DAYS else "plain"

    def __str__(self) -> str:
        count = abs(self.working_days)
        if self.due_on == self.today:
            return _("Due today")
        if not count:
            return _("Overdue") if self.is_overdue else _("Last working day")
        if self.is_overdue:
            return ngettext("%(count)s working day late", "%(count)s working days late", count) % {"count": count}
        return ngettext("%(count)s working day left", "%(count)s working days left", count) % {"count": count}


def countdown(due_on: date, calendar: OfficeCalendar) -> Countdown:
    today = timezone.localdate()
    return Countdown(due_on, today, calendar.working_days_between(today, due_on))


def counted_down(deadlines: QuerySet[Deadline], organisation: Organisation) -> list[tuple[Deadline, Countdown]]:
    calendar = OfficeCalendar(organisation)
    return [(deadline, countdown(deadline.due_on, calendar)) for deadline in deadlines]


def hold_conditions(case: Case) -> list[Condition]:
    label = _("Nothing in this case is left unfinished")
    return [
        Condition(hold.key, label, False, detail=local(hold.reason), mend_url=hold.url) for hold in case.holds.all()
    ]
