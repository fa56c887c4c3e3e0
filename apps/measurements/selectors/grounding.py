"""Whether a verdict may ground a recommendation under Act 8(1), line by line."""

from django.urls import reverse
from django.utils.translation import gettext as _

from apps.core.conditions import Condition, unmet
from apps.core.text import local
from apps.measurements.models import Measurement, Verdict
from apps.measurements.selectors.freshness import is_up_to_date
from odorcalc.articles import DISPERSION_METHOD, NO_ARTICLE, act
from odorcalc.text import Text


def grounding_conditions(verdict: Verdict) -> list[Condition]:
    """In the active language. The inputs are gathered afresh, so a stale verdict fails before the worker sees it."""
    measurement, sample = verdict.measurement, verdict.measurement.sample
    correction = reverse("measurements:correct", args=[measurement.latest.pk])
    unqualified, outlet = measurement.why_unqualified, sample.outlet_then
    return [
        _condition(
            "current",
            _("The verdict is the current one, made from today's records"),
            _why_outdated(verdict),
            NO_ARTICLE,
            sample.get_absolute_url(),
        ),
        _condition("exceeds", _("The value exceeds a standard of the Act"), _why_no_exceedance(verdict), act(8, 1)),
        _condition(
            "valid",
            _("The measurement is valid"),
            why_invalid(verdict),
            next((check["article"] for check in verdict.failed_checks or verdict.checks), NO_ARTICLE),
            sample.get_absolute_url(),
        ),
        _condition(
            "firm",
            _("The limit is not provisional"),
            _("The limit is provisional. Enter Fmax from the Ministry's simulator on the outlet.")
            if verdict.is_provisional
            else "",
            DISPERSION_METHOD if verdict.is_provisional else NO_ARTICLE,
            reverse("facilities:f_max", args=[outlet.pk]) if verdict.is_provisional and outlet else "",
        ),
        _condition(
            "qualified",
            _("Whoever measured was qualified"),
            local(unqualified) if unqualified else "",
            act(12),
            correction,
        ),
    ]


def can_ground(verdict: Verdict) -> bool:
    return not unmet(grounding_conditions(verdict))


def _condition(key: str, label: str, why_not: str, article: Text, mend_url: str = "") -> Condition:
    return Condition(key, label, not why_not, local(article), why_not, mend_url)


def why_invalid(verdict: Verdict) -> str:
    told = []
    for check in verdict.failed_checks:
        words = {"rule": local(check["rule"]), "finding": local(check["finding"])}
        told.append((_("Not met: %(rule)s (%(finding)s).") if words["finding"] else _("Not met: %(rule)s.")) % words)
    return " ".join([*told, _("Measure again, unless it is the record that is wrong.")]) if told else ""


def _why_outdated(verdict: Verdict) -> str:
    if is_up_to_date(verdict):
        return ""
    stored = Verdict.objects.select_related("measurement").get(pk=verdict.pk)
    if stored.measurement.state == Measurement.State.VOID:
        return _("The measurement was voided: %(reason)s") % {"reason": stored.measurement.void_reason}
    if stored.latest != stored:
        return _("Version %(version)s has replaced this verdict.") % {"version": stored.latest.version}
    if stored.measurement.is_current and not stored.is_current:
        return _("This rule no longer applies to the sample.")
    return _("A record that it was made from has changed, so it is being judged again.")


def _why_no_exceedance(verdict: Verdict) -> str:
    if verdict.ordinance:
        return _("This is a verdict under %(name)s, which grounds guidance only.") % {"name": verdict.ordinance}
    return "" if verdict.exceeds else _("The verdict is “%(verdict)s”.") % {"verdict": verdict.get_result_display()}
