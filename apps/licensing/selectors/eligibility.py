"""Who may apply. Each rule is asked about its own day: the sitting's, or the application's."""

from collections.abc import Iterator
from datetime import date

from django.utils import timezone
from django.utils.translation import gettext as _

from apps.core.conditions import Condition
from apps.licensing import rules
from apps.licensing.models import Application, Kind, Licence, Person, Sitting
from apps.licensing.models.licences import Status
from apps.licensing.wording import dated, ordinance


def eligibility(application: Application) -> list[Condition]:
    """What no paper or payment can mend. The application need not be saved."""
    person, sitting = application.person, application.sitting
    found = [Condition("alive", _("No death or disappearance is recorded"), False)] if person.died_on else []
    if sitting:
        return [*found, _in_time(sitting, application.applied_on), *may_sit(person, sitting)]
    if application.kind == Kind.FIRST_LICENCE:
        return [*found, _holds_none(person)]
    if application.kind == Kind.RENEWAL:
        return [*found, *_may_renew(application)]
    is_current = application.licence is not None and application.licence.is_current
    return [*found, Condition("holder", _("The applicant holds a valid licence"), is_current)]


def _in_time(sitting: Sitting, applied_on: date) -> Condition:
    label = _("The sitting takes applications on the day of applying")
    article = ordinance("18(1)", "第18条第1項")
    if sitting.state != Sitting.State.ANNOUNCED or not sitting.announced_on:
        return Condition("in-time", label, False, article, sitting.get_state_display())
    detail = dated(_("From %(first)s to %(last)s."), first=sitting.announced_on, last=sitting.closes_on)
    return Condition("in-time", label, sitting.announced_on <= applied_on <= sitting.closes_on, article, detail)


def may_sit(person: Person, sitting: Sitting) -> Iterator[Condition]:
    """Ordinance 21 carries only the age over to the smell test."""
    day, of_age_from = sitting.held_on, rules.of_age_from(person.born_on)
    yield Condition(
        "age",
        _("Aged 18 or over on the day of the sitting"),
        day >= of_age_from,
        ordinance("18(3)(i)", "第18条第3項第1号"),
        dated(_("The 18th birthday is %(day)s."), day=of_age_from) if day < of_age_from else "",
    )
    if not sitting.is_examination:
        return
    revoked_on, sentence_ended_on = last_revocation(person, day), person.sentence_ended_on
    yield _bar(
        "revocation-bar",
        _("No licence revoked within a year before the sitting"),
        ordinance("18(3)(ii)", "第18条第3項第2号"),
        rules.revocation_bar_ends(revoked_on) if revoked_on else None,
        day,
    )
    yield _bar(
        "sentence-bar",
        _("No sentence under the Act within two years before the sitting"),
        ordinance("18(3)(iii)", "第18条第3項第3号"),
        rules.sentence_bar_ends(sentence_ended_on) if sentence_ended_on else None,
        day,
    )


def _bar(key: str, label: str, article: str, ends_on: date | None, day: date) -> Condition:
    if ends_on is None or day > ends_on:
        return Condition(key, label, True, article)
    return Condition(key, label, False, article, dated(_("The bar runs through %(day)s."), day=ends_on))


def last_revocation(person: Person, until: date) -> date | None:
    days = (each.ended_on for each in person.licences.all() if each.ending == Status.REVOKED)
    return max((day for day in days if day and day <= until), default=None)


def _holds_none(person: Person) -> Condition:
    held = next((each for each in person.licences.all() if each.is_current), None)
    detail = _("Licence %(number)s is valid. Renew it instead.") % {"number": held.number} if held else ""
    return Condition("no-licence", _("The applicant holds no valid licence yet"), held is None, detail=detail)


def last_day_to_renew(application: Application, licence: Licence) -> date:
    """A hardship extends the window only if it had begun by the day of expiry."""
    began_on, ended_on = application.hardship_began_on, application.hardship_ended_on
    if began_on and ended_on and began_on <= licence.expires_on:
        return max(licence.expires_on, rules.late_renewal_closes(ended_on))
    return licence.expires_on


def _may_renew(application: Application) -> Iterator[Condition]:
    licence = application.licence
    stands = licence is not None and not licence.ending and timezone.localdate() <= rules.term_ends(licence.expires_on)
    is_only = not any(each.is_current and each != licence for each in application.person.licences.all())
    yield Condition("holder", _("The applicant has a licence that can be renewed"), stands and is_only)
    if licence is None:
        return
    first, last = licence.renewal_opens_on, last_day_to_renew(application, licence)
    detail = dated(_("From %(first)s to %(last)s."), first=first, last=last)
    if application.applied_on > last:
        detail += " " + _("After that, only a hardship such as a disaster or an illness allows a renewal.")
    yield Condition(
        "window",
        _("Applied within the time for renewal"),
        first <= application.applied_on <= last,
        ordinance("14(1)", "第14条第1項"),
        detail,
    )
