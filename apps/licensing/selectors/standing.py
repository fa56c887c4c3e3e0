"""Whether a person was licensed on a day. This is all of the register that another organisation learns."""

from dataclasses import dataclass
from datetime import date

from apps.core.search import search_key
from apps.licensing.keys import licence_key
from apps.licensing.models import Licence, LicenceCopy
from apps.licensing.models.licences import Status


@dataclass(frozen=True)
class Standing:
    number: str
    is_licensed: bool
    # The term that holds the day; or else the last one before it, or the first of all.
    first_day: date
    last_day: date
    # The end of the newest term.
    expires_on: date
    # The first day on which it no longer held, after a revocation, a death or a surrender.
    ended_on: date | None
    revoked_on: date | None


def has_register() -> bool:
    return Licence.objects.exists()


def standing(number: str, name: str, on: date) -> Standing | None:
    """None unless the register has that number under that name, or under one that the licence bore before."""
    for licence in Licence.objects.filter(number_key=licence_key(number)).select_related("person"):
        names = [licence.person.name, *licence.copies.values_list("name", flat=True)]
        if search_key(name) in map(search_key, names):
            return standing_of(licence, on)
    return None


def standing_of(licence: Licence, on: date) -> Standing:
    terms = list(licence.terms.all())
    term = next((each for each in reversed(terms) if each.first_day <= on), terms[0])
    has_ended = licence.ended_on is not None and licence.ended_on <= on
    return Standing(
        number=licence.number,
        is_licensed=term.first_day <= on <= term.last_day and not has_ended,
        first_day=term.first_day,
        last_day=term.last_day,
        expires_on=licence.expires_on,
        ended_on=licence.ended_on,
        revoked_on=licence.ended_on if licence.ending == Status.REVOKED else None,
    )


def copy_is_valid(check_key: str, on: date) -> bool:
    """For the QR code. A copy that was replaced is not valid, even while its licence is."""
    copy = LicenceCopy.objects.filter(check_key=check_key, replaced_on=None).select_related("licence").first()
    return copy is not None and standing_of(copy.licence, on).is_licensed
