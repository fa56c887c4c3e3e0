"""A merge is one pointer. Nothing moves, so it can be undone."""

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from apps.core.models import User
from apps.facilities.models import Facility
from apps.facilities.services.checks import authorise, lock


@transaction.atomic
def merge(duplicate: Facility, *, into: Facility, by: User) -> Facility:
    authorise(by, duplicate, into)
    lock(duplicate, into)
    duplicate.refresh_from_db()
    into.refresh_from_db()
    if duplicate == into:
        raise ValidationError(_("Choose two different facilities."))
    if duplicate.merged_into or into.merged_into:
        raise ValidationError(
            _("One of these has already been merged. Undo that first, or choose the record that was kept.")
        )
    if duplicate.operations.exists() and not into.operations.exists():
        raise ValidationError(_("The record to keep has no operator. Keep the other one, or enter its operator first."))
    return duplicate.save_by(by, merged_into=into)


def unmerge(duplicate: Facility, *, by: User) -> Facility:
    authorise(by, duplicate)
    return duplicate.save_by(by, merged_into=None) if duplicate.merged_into else duplicate


def mark_distinct(one: Facility, other: Facility, *, by: User) -> None:
    """They only look alike, and are not suggested again."""
    authorise(by, one, other)
    one.distinct_from.add(other)
