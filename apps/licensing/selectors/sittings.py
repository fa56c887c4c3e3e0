from dataclasses import dataclass

from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.core.conditions import Condition, unmet
from apps.core.models import Organisation, User
from apps.licensing import marking
from apps.licensing.models import Application, Result, Sitting
from apps.licensing.selectors.completion import issuer_is_named
from apps.licensing.selectors.eligibility import may_sit
from apps.licensing.selectors.fees import rate_on
from apps.licensing.wording import ordinance
from odorcalc.olfactory.screening import passes_screening

MOST_NAMED = 10


@dataclass(frozen=True)
class Tally:
    admitted: int
    marked: int
    sat: int
    passing_seats: list[str]

    @property
    def passed(self) -> int:
        return len(self.passing_seats)

    @property
    def absent(self) -> int:
        return self.marked - self.sat


def open_sittings(organisation: Organisation) -> QuerySet[Sitting]:
    today = timezone.localdate()
    announced = Sitting.objects.filter(organisation=organisation, state=Sitting.State.ANNOUNCED)
    return announced.filter(announced_on__lte=today, closes_on__gte=today).order_by("held_on")


def candidates(sitting: Sitting) -> QuerySet[Application]:
    admitted = sitting.applications.filter(state=Application.State.COMPLETED)
    return admitted.select_related("person", "result", "venue").order_by("seat")


def has_passed(result: Result, sitting: Sitting) -> bool:
    if result.is_absent:
        return False
    if sitting.is_examination:
        return marking.passes_examination(
            result.marks, sitting.maxima, sitting.overall_percent, sitting.subject_percent
        )
    return passes_screening(result.odors.count(False), result.retests, sitting.held_on)


def outcome(application: Application) -> tuple[str, str]:
    """A label and a tone. Until the results are published, it is for the office's eyes only."""
    if not (application.sitting and application.is_admitted and hasattr(application, "result")):
        return "", ""
    if application.result.is_absent:
        return _("Absent"), "plain"
    return (_("Passed"), "good") if has_passed(application.result, application.sitting) else (_("Did not pass"), "bad")


def tally(sitting: Sitting) -> Tally:
    admitted = list(candidates(sitting).select_related(None).select_related("result"))
    marked = [each for each in admitted if hasattr(each, "result")]
    return Tally(
        admitted=len(admitted),
        marked=len(marked),
        sat=sum(not each.result.is_absent for each in marked),
        passing_seats=[each.seat_number for each in marked if has_passed(each.result, sitting)],
    )


def passing_seats(sitting: Sitting) -> list[str]:
    """As published."""
    passed = sitting.applications.filter(certificate__isnull=False).order_by("seat")
    return [each.seat_number for each in passed.only("seat", "sitting")]


def announcing_conditions(sitting: Sitting) -> list[Condition]:
    return [
        Condition(
            "venue",
            _("It has a venue"),
            sitting.venues.exists(),
            ordinance("18(1)", "第18条第1項"),
            mend_url=reverse("licensing:add_venue", args=[sitting.pk]),
        ),
        Condition(
            "fee",
            _("The schedule has its fee"),
            rate_on(sitting.organisation, sitting.kind, timezone.localdate()) is not None,
            mend_url=reverse("licensing:schedule"),
        ),
    ]


def marking_conditions(sitting: Sitting) -> list[Condition]:
    admitted = list(candidates(sitting).prefetch_related("person__licences"))
    undecided = list(sitting.applications.filter(state=Application.State.RECEIVED).values_list("number", flat=True))
    unmarked = [each.seat_number for each in admitted if not hasattr(each, "result")]
    barred = [each.seat_number for each in admitted if unmet(may_sit(each.person, sitting))]
    applications = f"{reverse('licensing:applications')}?sitting={sitting.pk}&state=received"
    listed = reverse("licensing:candidates", args=[sitting.pk])
    return [
        Condition("held", _("The sitting has been held"), sitting.held_on <= timezone.localdate()),
        _none("decided", _("Every application is admitted, refused or withdrawn"), undecided, applications),
        _none("marked", _("Every candidate has a result, or is marked absent"), unmarked, listed),
        _none("eligible", _("No candidate was barred on the day"), barred, listed),
        *issuer_is_named(sitting),
    ]


def _none(key: str, label: str, numbers: list[str], url: str) -> Condition:
    named = ", ".join(numbers[:MOST_NAMED]) + (" …" if len(numbers) > MOST_NAMED else "")
    detail = _("Not so for %(count)s: %(numbers)s") % {"count": len(numbers), "numbers": named} if numbers else ""
    return Condition(key, label, not numbers, detail=detail, mend_url=url)


def publishing_conditions(sitting: Sitting, by: User) -> list[Condition]:
    entered = Result.history.filter(application__sitting=sitting, history_user=by).exists()
    label = _("The approver neither entered these results nor sent them for approval")
    return [*marking_conditions(sitting), Condition("second-person", label, not entered and sitting.marked_by != by)]
