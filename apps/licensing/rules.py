"""The Ordinance's periods for odor judges, counted by Civil Code 140 to 143. No Django."""

import calendar
from datetime import date

from odorcalc.olfactory.screening import birthday
from odorcalc.periods import last_day

YOUNGEST = 18
TERM_YEARS = 5
RENEWAL_MONTHS = 6
PHOTO_MONTHS = 6
RETURN_DAYS = 5


def months_before(day: date, months: int) -> date:
    """The matching day, or the month's last day where there is none."""
    year, month = divmod(day.year * 12 + day.month - 1 - months, 12)
    return date(year, month + 1, min(day.day, calendar.monthrange(year, month + 1)[1]))


def of_age_from(born_on: date) -> date:
    """Ordinance 18(3)(i)."""
    return birthday(born_on, YOUNGEST)


def revocation_bar_ends(revoked_on: date) -> date:
    """Ordinance 18(3)(ii). The last day on which the examination may not be sat."""
    return last_day(revoked_on, 1, "years")


def sentence_bar_ends(sentence_ended_on: date) -> date:
    """Ordinance 18(3)(iii), which counts the day itself."""
    return last_day(sentence_ended_on, 2, "years", count_first_day=True)


def oldest_photo(applied_on: date) -> date:
    """Ordinance 19."""
    return months_before(applied_on, PHOTO_MONTHS)


def oldest_smell_test(applied_on: date) -> date:
    """Ordinance 13(iii), for a first licence."""
    return months_before(applied_on, 12)


def term_ends(after: date) -> date:
    """Ordinance 12(2). Counted from the day after the first issue, or after the last term's end."""
    return last_day(after, TERM_YEARS, "years")


def renewal_opens(expires_on: date) -> date:
    """Ordinance 14(1)."""
    return months_before(expires_on, RENEWAL_MONTHS)


def late_renewal_closes(hardship_ended_on: date) -> date:
    """The proviso of Ordinance 14(1), which counts the day itself."""
    return last_day(hardship_ended_on, 1, "months", count_first_day=True)


def return_due(event_on: date) -> date:
    """After a revocation, or after a lost licence is found: Ordinance 17(2) and 15(4)."""
    return last_day(event_on, RETURN_DAYS, "days")


def return_due_after_death(died_on: date) -> date:
    """Ordinance 17(3)."""
    return last_day(died_on, 1, "months")
