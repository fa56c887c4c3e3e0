from collections.abc import Sequence
from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.core.models import User
from apps.core.roles import Permission
from apps.panels.models import Panelist, Screening
from odorcalc.olfactory.screening import STANDARD_ODORS, YOUNGEST, birthday, retest_allowed, screening_valid_until

EARLIEST_BIRTH = date(1900, 1, 1)


@transaction.atomic
def save_panelist(panelist: Panelist | None = None, *, by: User, **fields: Any) -> Panelist:
    by.require(Permission.DO_LAB_WORK)
    panelist = _locked(panelist.pk, by) if panelist else Panelist(organisation=by.organisation)
    born_on, today = fields.get("born_on", panelist.born_on), timezone.localdate()
    if born_on and not (EARLIEST_BIRTH <= born_on <= today and birthday(born_on, YOUNGEST) <= today):
        raise ValidationError({"born_on": _("A panelist is 18 or older. Check the date of birth.")})
    panelist.save_by(by, **fields)
    return _renew_term(panelist, by)


@transaction.atomic
def record_screening(
    panelist: Panelist,
    *,
    by: User,
    screened_on: date,
    missed: Sequence[str] = (),
    retests: Sequence[bool] = (),
    examiner: str = "",
) -> Screening:
    by.require(Permission.DO_LAB_WORK)
    panelist = _locked(panelist.pk, by)
    if screened_on > timezone.localdate():
        raise ValidationError({"screened_on": _("Enter today or an earlier day.")})
    if screened_on < birthday(panelist.born_on, YOUNGEST):
        raise ValidationError({"screened_on": _("The panelist was under 18 on that day. Check both dates.")})
    if not set(missed) <= set(STANDARD_ODORS):
        raise ValidationError({"missed": _("Choose among the five standard odors.")})
    missed = [odor for odor in STANDARD_ODORS if odor in missed]
    if retests and (len(retests) > 2 or not retest_allowed(len(missed), screened_on)):
        raise ValidationError(
            {"retests": _("Two retests are allowed only after exactly one miss, and only from 19 August 2016.")}
        )
    screening = Screening(organisation=by.organisation, panelist=panelist).save_by(
        by, screened_on=screened_on, missed=missed, retests=list(retests), examiner=examiner
    )
    _renew_term(panelist, by)
    return screening


@transaction.atomic
def strike_out_screening(screening: Screening, *, by: User) -> None:
    """For an entry made by mistake. It stays in the register, and no longer counts."""
    by.require(Permission.DO_LAB_WORK)
    panelist = _locked(screening.panelist_id, by)
    screening.save_by(by, is_struck_out=True)
    _renew_term(panelist, by)


def _locked(pk: int, by: User) -> Panelist:
    return Panelist.objects.visible_to(by).select_for_update().get(pk=pk)


def _renew_term(panelist: Panelist, by: User) -> Panelist:
    screened_on = panelist.screened_on(date.max)
    until = screening_valid_until(panelist.born_on, screened_on) if screened_on else None
    return panelist if until == panelist.valid_until else panelist.save_by(by, valid_until=until)
