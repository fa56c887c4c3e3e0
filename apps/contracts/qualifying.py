"""What a contractor held on some days, as a Measurer. Whether that is enough is the Measurer's own rule."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date, timedelta

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.contracts.models import Contractor, Credential, Work
from apps.core.text import both
from apps.licensing.selectors.standing import has_register, standing
from apps.measurements.measurers import Measurer, Qualification
from odorcalc import ODOR_INDEX
from odorcalc.text import Text

ONE_DAY = timedelta(days=1)
# An interpretation of Ordinance 8: the registration is for the field of the sample.
FIELD_OF = {"boundary": Credential.Kind.AIR, "outlet": Credential.Kind.AIR, "effluent": Credential.Kind.WATER}
# The rule is the same for all 22, so one stands for them.
ITEM_FOR = {Work.ODOR_INDEX.value: ODOR_INDEX, Work.SUBSTANCES.value: "ammonia"}
ABILITIES = [
    (_("Odor index"), Work.ODOR_INDEX, "boundary"),
    (_("Substances in air"), Work.SUBSTANCES, "boundary"),
    (_("Substances in effluent"), Work.SUBSTANCES, "effluent"),
]


@dataclass(frozen=True)
class Term:
    first_day: date
    # None for a registration with no end.
    last_day: date | None
    from_register: bool
    was_revoked: bool

    def holds(self, first_day: date, last_day: date) -> bool:
        return self.first_day <= first_day and last_day <= (self.last_day or date.max)


@dataclass(frozen=True)
class Finding:
    measurer: Measurer
    why_not: Text | None
    judge: Credential | None = None


def term_of(credential: Credential, on: date) -> Term | None:
    """The unbroken term around the day, or the nearest. None where nothing shows that there ever was one."""
    ends = [credential.ended_on - ONE_DAY] if credential.ended_on else []
    if not (credential.is_licence and has_register()):
        ends += filter(None, [credential.valid_until])
        first_day = credential.valid_from
        return Term(first_day, min(ends, default=None), False, credential.was_revoked) if first_day else None
    if not (found := standing(credential.number, credential.judge, on)):
        return None
    last = found
    while last.last_day < last.expires_on:
        renewed = standing(credential.number, credential.judge, last.last_day + ONE_DAY)
        if not renewed or not renewed.is_licensed:
            break
        last = renewed
    ends += [last.last_day, *([found.ended_on - ONE_DAY] if found.ended_on else [])]
    return Term(found.first_day, min(ends), True, credential.was_revoked or found.revoked_on is not None)


def assess(
    contractor: Contractor,
    work: str,
    kinds: Collection[str],
    first_day: date,
    last_day: date,
    judge: Credential | None = None,
) -> Finding:
    """For work from a sampling to its test. With no judge named, the first who qualifies is taken."""
    days = first_day, last_day
    if contractor.is_public or (contractor.kind == Contractor.Kind.AGENCY and work == Work.SUBSTANCES):
        return _judged(Measurer(contractor.name, Qualification.PUBLIC_BODY), work, *days)
    if work == Work.SUBSTANCES:
        return _by_registration(contractor, kinds, *days)
    findings = [_by_licence(contractor, each, *days) for each in ([judge] if judge else contractor.judges)]
    if not findings:
        return _lacking(contractor, both(_("No odor judge is recorded for %(name)s."), name=contractor.name))
    return next((finding for finding in findings if not finding.why_not), findings[-1])


def abilities(contractor: Contractor, on: date) -> list[tuple[StrOrPromise, Finding]]:
    """Each measurement that needs a qualification of its own."""
    return [(label, assess(contractor, work, [kind], on, on)) for label, work, kind in ABILITIES]


def qualified_judges(contractor: Contractor, on: date) -> list[Credential]:
    return [judge for judge in contractor.judges if not _by_licence(contractor, judge, on, on).why_not]


def _judged(measurer: Measurer, work: str, first_day: date, last_day: date, judge: Credential | None = None) -> Finding:
    return Finding(measurer, measurer.why_unqualified(ITEM_FOR[work], first_day, last_day), judge)


def _lacking(contractor: Contractor, why: Text, judge: Credential | None = None) -> Finding:
    named = (judge.number, judge.judge) if judge else ()
    return Finding(Measurer(contractor.name, Qualification.NONE, *named), why, judge)


def _by_licence(contractor: Contractor, judge: Credential, first_day: date, last_day: date) -> Finding:
    term = term_of(judge, first_day)
    if term is None or (term.last_day and term.last_day < term.first_day):
        return _lacking(contractor, both(_("No licence is on record for %(judge)s."), judge=str(judge)), judge)
    alone = contractor.kind == Contractor.Kind.JUDGE
    qualification = Qualification.JUDGE if alone else Qualification.COMPANY_WITH_JUDGE
    measurer = Measurer(contractor.name, qualification, judge.number, judge.judge, term.first_day, term.last_day)
    return _judged(measurer, Work.ODOR_INDEX, first_day, last_day, judge)


def _by_registration(contractor: Contractor, kinds: Collection[str], first_day: date, last_day: date) -> Finding:
    used = []
    for field in sorted({FIELD_OF[kind] for kind in kinds}):
        of_field = (each for each in contractor.credentials.all() if each.kind == field)
        held = [(each, term) for each in of_field if (term := term_of(each, first_day))]
        if not held:
            told = _("%(name)s has none of this on record: %(field)s.")
            return _lacking(contractor, both(told, name=contractor.name, field=field.label))
        used.append(next((pair for pair in held if pair[1].holds(first_day, last_day)), held[-1]))
    begins = max(term.first_day for _credential, term in used)
    ends = min((term.last_day for _credential, term in used if term.last_day), default=None)
    if ends and ends < begins:
        return _lacking(contractor, both(_("No qualification is recorded for %(name)s."), name=contractor.name))
    numbers = ", ".join(dict.fromkeys(credential.number for credential, _term in used))
    measurer = Measurer(contractor.name, Qualification.REGISTERED_BUSINESS, numbers, "", begins, ends)
    return _judged(measurer, Work.SUBSTANCES, first_day, last_day)
