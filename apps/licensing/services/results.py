"""Marks and smell tests, their approval by a second person, and the certificates."""

from collections.abc import Sequence
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.core import numbering
from apps.core.conditions import require
from apps.core.models import User
from apps.core.roles import Permission
from apps.core.text import local
from apps.licensing.marking import SUBJECTS, mark_fault
from apps.licensing.models import Application, Certificate, Result, Sitting
from apps.licensing.selectors import sittings
from apps.licensing.selectors.authority import authority
from apps.licensing.services.access import locked
from apps.licensing.services.sittings import require_unmarked
from apps.licensing.services.telling import tell
from apps.licensing.workflow import SITTING
from odorcalc.olfactory.screening import STANDARD_ODORS, retest_allowed

RETESTS = 2


def require_marking(sitting: Sitting | None) -> Sitting:
    if not (sitting and sitting.takes_results):
        raise ValidationError(_("Results are entered from the day of the sitting, until they are sent for approval."))
    return sitting


@transaction.atomic
def set_pass_marks(
    sitting: Sitting, *, by: User, maxima: Sequence[int], overall_percent: Decimal, subject_percent: Decimal
) -> Sitting:
    sitting = locked(sitting, by)
    require_unmarked(sitting)
    if len(maxima) != len(SUBJECTS) or min(maxima) < 1:
        raise ValidationError(_("Give each of the five subjects a whole number."))
    for marks in Result.objects.filter(application__sitting=sitting).values_list("marks", flat=True):
        for subject, mark, most in zip(SUBJECTS, marks, maxima, strict=False):
            if mark > most:
                raise ValidationError({subject: _("A candidate has %(mark)s in this subject.") % {"mark": mark}})
    return sitting.save_by(by, maxima=list(maxima), overall_percent=overall_percent, subject_percent=subject_percent)


@transaction.atomic
def record_result(
    application: Application,
    *,
    by: User,
    is_absent: bool = False,
    marks: Sequence[int] = (),
    odors: Sequence[bool] = (),
    retests: Sequence[bool] = (),
) -> Result:
    application = locked(application, by)
    sitting = require_marking(application.sitting)
    if not application.is_admitted:
        raise ValidationError(_("This applicant is not admitted to the sitting."))
    if is_absent and (marks or odors or retests):
        raise ValidationError({"is_absent": _("An absent candidate has no result. Clear one or the other.")})
    if not is_absent and sitting.is_examination:
        _check_marks(marks, sitting)
    elif not is_absent:
        _check_odors(odors, retests, sitting)
    own = {"marks": list(marks)} if sitting.is_examination else {"odors": list(odors), "retests": list(retests)}
    return result_of(application).save_by(by, is_absent=is_absent, **own)


def result_of(application: Application) -> Result:
    if hasattr(application, "result"):
        return application.result
    # By id: given the application itself, Django would leave this unsaved result on it.
    return Result(organisation_id=application.organisation_id, application_id=application.pk)


def _check_marks(marks: Sequence[int], sitting: Sitting) -> None:
    if len(marks) != len(SUBJECTS):
        raise ValidationError(_("Give each of the five subjects a whole number."))
    faults = zip(SUBJECTS, map(mark_fault, marks, sitting.maxima), strict=True)
    if wrong := {subject: local(fault) for subject, fault in faults if fault}:
        raise ValidationError(wrong)


def _check_odors(odors: Sequence[bool], retests: Sequence[bool], sitting: Sitting) -> None:
    if len(odors) != len(STANDARD_ODORS):
        raise ValidationError(_("Record each of the five standard odors."))
    if not retest_allowed(list(odors).count(False), sitting.held_on):
        if retests:
            raise ValidationError(_("Only a single missed odor is tested again. Clear the retests."))
    elif len(retests) > RETESTS or (len(retests) < RETESTS and all(retests)):
        raise ValidationError(_("One odor was missed, so it is tested twice more. Record the retests."))


@transaction.atomic
def submit(sitting: Sitting, *, by: User) -> Sitting:
    sitting = locked(sitting, by)
    require(sittings.marking_conditions(sitting))
    SITTING.move(sitting, Sitting.State.MARKED, by=by, marked_by=by, remark="")
    return sitting


@transaction.atomic
def send_back(sitting: Sitting, *, by: User, reason: str) -> Sitting:
    sitting = locked(sitting, by, Permission.PUBLISH_RESULTS)
    if sitting.state != Sitting.State.MARKED:
        raise ValidationError(_("These results are not waiting for approval."))
    SITTING.move(sitting, Sitting.State.ANNOUNCED, by=by, remark=reason)
    return sitting


@transaction.atomic
def publish(sitting: Sitting, *, by: User, version: str) -> Sitting:
    """`version` is that of the sitting which the approver looked at."""
    sitting, today = locked(sitting, by, Permission.PUBLISH_RESULTS), timezone.localdate()
    if version != sitting.version:
        raise ValidationError(_("The results have changed since you opened them. Look at them again."))
    require(sittings.publishing_conditions(sitting, by))
    SITTING.move(sitting, Sitting.State.PUBLISHED, by=by, approved_by=by, published_on=today)
    issuer = authority(by.organisation, sitting.kind, today).signature
    for application in sittings.candidates(sitting).select_related("person__account", "person__organisation"):
        person = application.person
        if has_passed := sittings.has_passed(application.result, sitting):
            number = numbering.next_number(by.organisation, f"certificate-{sitting.kind}", sitting.held_on)
            Certificate(organisation=by.organisation, person=person, application=application).save_by(
                by,
                kind=sitting.kind,
                number=number,
                held_on=sitting.held_on,
                issued_on=today,
                name=person.name,
                issuer=issuer,
            )
        if not application.result.is_absent:
            message = _("You have passed %(sitting)s.") if has_passed else _("You have not passed %(sitting)s.")
            tell(person, _("Your result"), message, sitting=sitting)
    return sitting
