"""Conditions that several steps share."""

from collections.abc import Iterator
from datetime import date

from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.core.conditions import Condition
from apps.core.models import Organisation
from apps.core.text import display, local
from apps.enforcement import links
from apps.enforcement.docket import Docket
from apps.enforcement.models import Finding, Measure
from apps.facilities.selectors import operator_on
from odorcalc.articles import NO_ARTICLE, act
from odorcalc.text import Text


def line(key: str, label: str, article: Text, missing: str, mend_url: str = "", *, found: str = "") -> Condition:
    """It is met when nothing is `missing`, and then shows what was `found`."""
    return Condition(key, label, not missing, local(article), missing or found, mend_url if missing else "")


def told(finding: Finding | None) -> str:
    if finding is None:
        return ""
    names = {"name": finding.found_by.name, "day": display(finding.found_on), "result": finding.get_result_display()}
    return _("%(name)s found on %(day)s: %(result)s") % names


def unless_found(finding: Finding | None, results: set[Finding.Result], on: date, absent: str) -> str:
    """What is missing, unless one of the results had been found by that day."""
    if finding is None:
        return absent
    return "" if finding.result in results and finding.found_on <= on else told(finding)


def site_conditions(docket: Docket, measure: Measure, on: date, article: Text) -> Iterator[Condition]:
    """Whether the Act gives this office any power over this source."""
    case, site = docket.case, docket.case.site
    if docket.organisation.kind != Organisation.Kind.MUNICIPALITY:
        yield municipality(docket, article)
    missing = ""
    if site is None:
        missing = _("The case names no business site. Any other source can be given guidance only.")
    elif measure.facility and measure.facility.current != site:
        missing = _("The case is now about another site.")
    label = _("The source is a business site")
    yield line("business-site", label, article, missing, reverse("cases:edit", args=[case.pk]), found=str(site))
    if site is None:
        return
    applied = docket.atlas.at(site.point, on)
    mend_url = site.get_absolute_url()
    if site.point is None:
        missing, mend_url = (
            _("The site's place is not known. Put it on the map."),
            reverse("facilities:edit", args=[site.pk]),
        )
    else:
        missing = (
            "" if applied.is_regulated else _("It lies outside every regulated area on %(day)s.") % {"day": display(on)}
        )
    yield line(
        "regulated-area", _("It lies in a regulated area"), article, missing, mend_url, found=local(applied.sentence)
    )


def municipality(docket: Docket, article: Text) -> Condition:
    is_one = docket.organisation.kind == Organisation.Kind.MUNICIPALITY
    missing = "" if is_one else _("The Act gives this power to mayors, not to a prefecture.")
    return line("authority", _("This office has the power"), article, missing)


def addressed(docket: Docket, measure: Measure, on: date, article: Text) -> Iterator[Condition]:
    """The site's conditions, and that the paper goes to whoever runs it."""
    yield from site_conditions(docket, measure, on, article)
    site = docket.case.site
    if site is None:
        return
    operator = operator_on(site, on)
    missing, mend_url = "", ""
    if operator is None:
        missing, mend_url = (
            _("No operator is recorded for the site."),
            reverse("facilities:change_operator", args=[site.pk]),
        )
    elif operator != measure.operator and (measure.basis or measure.accident):
        missing = _("%(name)s runs the site now. Steps against an earlier operator do not carry over.") % {
            "name": operator
        }
    elif operator != measure.operator:
        missing = _("%(name)s runs the site now. Save the draft again to address it to them.") % {"name": operator}
        mend_url = links.edit(measure)
    label = _("It is addressed to whoever runs the site")
    yield line("operator", label, article, missing, mend_url, found=str(operator))


def deadline_ahead(measure: Measure, on: date, article: Text = NO_ARTICLE, *, today_will_do: bool = False) -> Condition:
    day = max(on, timezone.localdate())
    missing = ""
    if measure.due_on is None:
        missing = _("No deadline is set.")
    elif measure.due_on < day or (measure.due_on == day and not today_will_do):
        missing = _("%(day)s leaves no time. Set a later day.") % {"day": display(measure.due_on)}
    label = _("It sets a deadline that is still ahead")
    return line("deadline", label, article, missing, links.edit(measure, "due_on"), found=display(measure.due_on))


def small_operator(measure: Measure) -> Iterator[Condition]:
    if measure.operator is None:
        return
    is_small = measure.operator.is_small
    missing = _("Write down how you weighed the effect.") if is_small and not measure.consideration.strip() else ""
    yield line(
        "small-operator",
        _("For a small operator, the effect on its business was weighed"),
        act(8, 5),
        missing,
        links.edit(measure, "consideration"),
        found="" if is_small else _("The register does not mark this operator as small."),
    )


def served(key: str, label: str, article: Text, earlier: Measure, on: date) -> Condition:
    missing = ""
    if earlier.is_withdrawn:
        missing = _("It was withdrawn.")
    elif not earlier.served_on or earlier.served_on > on:
        missing = _("It had not been served by %(day)s.") % {"day": display(on)}
    found = _("%(measure)s, served on %(day)s") % {"measure": earlier, "day": display(earlier.served_on)}
    return line(key, label, article, missing, earlier.get_absolute_url(), found=found)
