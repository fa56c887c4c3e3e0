"""What an operator's private link shows, and what may be sent through it."""

from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.enforcement import kinds
from apps.enforcement.docket import Docket
from apps.enforcement.kinds import Kind, Sent
from apps.enforcement.models import Measure, OperatorLink, Submission
from apps.facilities.selectors import operator_on

ACTIONS: dict[str, StrOrPromise] = {
    Sent.ANSWER: _("Send your explanation"),
    Sent.PLAN: _("Send an improvement plan"),
    Sent.REPORT: _("Send a report"),
    Sent.STOP_REQUEST: _("Ask that this be stopped"),
    Sent.ACCIDENT: _("Report an accident"),
}


def served_through(docket: Docket, link: OperatorLink) -> list[Measure]:
    """A typed addressee means that the paper went to someone else, such as the police."""
    own = (each for each in docket.measures if each.operator_id == link.operator_id and not each.addressee)
    return [each for each in own if each.letter and each.letter.served_on and not each.letter.erased_at]


def sent_through(link: OperatorLink) -> list[Submission]:
    """Never what staff recorded, which may hold their own words."""
    return list(Submission.objects.filter(link__case=link.case_id, link__operator=link.operator_id))


def may_send(docket: Docket, link: OperatorLink, measure: Measure | None) -> list[str]:
    """The kinds of submission that may follow a served paper, or stand alone."""
    if not docket.case.is_open:
        return []
    if measure is None:
        site = docket.case.site
        return [Sent.ACCIDENT] if site and operator_on(site, timezone.localdate()) == link.operator else []
    is_live = docket.is_open(measure) or (measure.kind == Kind.GUIDANCE and not measure.is_withdrawn)
    if measure not in served_through(docket, link) or not is_live:
        return []
    return [kind for kind in ACTIONS if measure.kind in kinds.SUBMISSIONS[kind].follows]
