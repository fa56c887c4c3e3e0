"""What the case's timeline and its officer are told."""

from collections import Counter, defaultdict

from django.template.loader import render_to_string
from django.utils import translation
from django.utils.functional import lazy
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from apps.cases import services as cases
from apps.cases.models import Case
from apps.core import mail
from apps.core.access import staff_url
from apps.core.models import User
from apps.core.text import both, local
from apps.measurements.models import Measurement, Sample, Verdict
from odorcalc.text import Text


def _words(record: object, attribute: str = "") -> str:
    return str(getattr(record, attribute) if attribute else record)


# A record's words, put off until the language is known.
_of = lazy(_words, str)


def _write(
    about: Sample | Measurement | Verdict, sample: Sample, summary: Text, by: User | None, body: str = ""
) -> None:
    if sample.case:
        cases.write(sample.case, summary, by=by, url=about.get_absolute_url(), body=body)


def verdicts_made(sample: Sample, made: list[Verdict], *, by: User | None) -> None:
    first = [verdict for verdict in made if not verdict.replaces]
    if first:
        told = both(
            _("Judged the sample of %(sample)s: %(outcome)s"), sample=_of(sample), outcome=lazy(_outcome, str)(first)
        )
        _write(sample, sample, told, by)
    for verdict in made:
        if verdict.replaces and verdict.is_changed:
            told = both(
                _("The verdict on %(measurement)s changed from %(before)s to %(after)s. %(why)s"),
                measurement=lazy(_subject, str)(verdict),
                before=_of(verdict.replaces, "summary"),
                after=_of(verdict, "summary"),
                why=lazy(lambda reasons: " ".join(map(local, reasons)), str)(verdict.reasons),
            )
            _write(verdict, sample, told, by)


def _subject(verdict: Verdict) -> str:
    """With the value that was judged, where the limit has another unit than the measurement."""
    named = str(verdict.measurement)
    if verdict.unit != verdict.measurement.unit and verdict.limit is not None:
        named = f"{named} ({verdict.value_display})"
    return f"{named} [{verdict.ordinance}]" if verdict.ordinance else named


def _outcome(verdicts: list[Verdict]) -> str:
    """Of many results, only the exceedances are named."""
    named = verdicts if len(verdicts) <= 2 else [verdict for verdict in verdicts if verdict.exceeds]
    parts = [f"{_subject(verdict)} → {verdict.summary}" for verdict in named]
    others = Counter(verdict.get_result_display() for verdict in verdicts if verdict not in named)
    parts += [gettext("%(verdict)s: %(count)s") % {"verdict": name, "count": count} for name, count in others.items()]
    return gettext("; ").join(parts)


def local_verdict_lapsed(verdict: Verdict, *, by: User | None) -> None:
    told = both(
        _("The verdict on %(measurement)s has ended, as that rule no longer applies to the sample."),
        measurement=lazy(_subject, str)(verdict),
    )
    _write(verdict, verdict.measurement.sample, told, by)


def measurement_corrected(old: Measurement, new: Measurement, *, by: User) -> None:
    told = both(_("Corrected the measurement %(old)s. It is now %(new)s."), old=_of(old), new=_of(new))
    _write(new, new.sample, told, by, new.correction_reason)


def measurer_corrected(new: Measurement) -> None:
    told = both(_("The measurer's qualification was corrected on %(measurement)s."), measurement=_of(new))
    _write(new, new.sample, told, None, new.correction_reason)


def measurement_voided(measurement: Measurement, *, by: User) -> None:
    told = both(_("Voided the measurement %(measurement)s."), measurement=_of(measurement))
    _write(measurement, measurement.sample, told, by, measurement.void_reason)


def sample_taken(sample: Sample, *, by: User) -> None:
    """One that comes from a sheet is judged at once, and that entry is enough."""
    if sample.case and not sample.source_file:
        told = both(_("A sample was taken: %(where)s"), where=_of(sample, "where"))
        cases.write(sample.case, told, by=by, at=sample.moment, url=sample.get_absolute_url())


def sample_moved(sample: Sample, from_case: Case | None, *, by: User) -> None:
    if from_case:
        told = both(_("The sample of %(sample)s was taken off this case."), sample=_of(sample))
        cases.write(from_case, told, by=by, url=sample.get_absolute_url())
    _write(sample, sample, both(_("The sample of %(sample)s was added to this case."), sample=_of(sample)), by)


def mail_changes(made: list[Verdict]) -> None:
    """One mail to each officer in charge, for changes that they did not make themselves."""
    by_officer: dict[User, list[Verdict]] = defaultdict(list)
    for verdict in made:
        case = verdict.measurement.sample.case
        officer = case.current.assignee if case else None
        if verdict.is_changed and officer and officer.is_active:
            by_officer[officer].append(verdict)
    for officer, verdicts in by_officer.items():
        changes = [(verdict, staff_url("measurements:verdict", verdict.pk)) for verdict in verdicts]
        with translation.override(officer.language):
            body = render_to_string("measurements/changes.txt", {"officer": officer, "changes": changes})
            mail.send(officer.organisation, officer.email, gettext("Verdicts in your cases have changed"), body)
