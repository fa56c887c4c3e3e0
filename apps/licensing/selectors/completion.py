"""What an application still needs: its papers, its tests and its fee."""

from collections.abc import Iterator
from datetime import date

from django.db.models import Exists, OuterRef
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.core.conditions import Condition
from apps.core.text import yen
from apps.licensing import rules
from apps.licensing.models import Application, Certificate, Kind, Paper, Sitting
from apps.licensing.selectors.authority import authority
from apps.licensing.selectors.bodies import minister_is_named
from apps.licensing.selectors.eligibility import eligibility, last_day_to_renew, last_revocation
from apps.licensing.selectors.people import namesakes
from apps.licensing.wording import act, dated, ordinance
from odorcalc.periods import ONE_DAY

PAPERS = {
    Kind.EXAMINATION: [Paper.Kind.PHOTO, Paper.Kind.PROOF_OF_AGE],
    Kind.SMELL_TEST: [Paper.Kind.PHOTO, Paper.Kind.PROOF_OF_AGE],
    Kind.FIRST_LICENCE: [Paper.Kind.REGISTER_RECORD],
    Kind.RENEWAL: [Paper.Kind.OLD_LICENCE],
    Kind.REISSUE: [Paper.Kind.OLD_LICENCE],
    Kind.REWRITING: [Paper.Kind.REGISTER_RECORD, Paper.Kind.OLD_LICENCE],
}
ARTICLES = {
    Kind.EXAMINATION: ("19", "第19条"),
    Kind.SMELL_TEST: ("21", "第21条"),
    Kind.FIRST_LICENCE: ("13", "第13条"),
    Kind.RENEWAL: ("14", "第14条"),
    Kind.REISSUE: ("15", "第15条"),
    Kind.REWRITING: ("16", "第16条"),
}


def needed_papers(application: Application) -> list[Paper.Kind]:
    if application.loss == Application.Loss.LOST:
        return []
    return [*PAPERS[Kind(application.kind)], *([Paper.Kind.PROOF_OF_HARDSHIP] if application.hardship else [])]


def takes_papers(application: Application, *, in_portal: bool) -> list[Paper.Kind]:
    """The licence itself cannot be uploaded. A certificate from before these records can."""
    earlier = [Paper.Kind.CERTIFICATE] if application.kind in {Kind.FIRST_LICENCE, Kind.RENEWAL} else []
    kinds = [*needed_papers(application), *earlier]
    return [kind for kind in kinds if not (in_portal and kind == Paper.Kind.OLD_LICENCE)]


def newest_papers(application: Application) -> dict[str, Paper]:
    return {paper.kind: paper for paper in application.papers.all()}


def has_unchecked_paper() -> Exists:
    """A filter for applications. A paper that a newer one has replaced needs no check."""
    newer = Paper.objects.filter(application=OuterRef("application"), kind=OuterRef("kind"), pk__gt=OuterRef("pk"))
    return Exists(Paper.objects.filter(~Exists(newer), application=OuterRef("pk"), state=Paper.State.SENT))


def applicants_conditions(application: Application) -> list[Condition]:
    return [*eligibility(application), *_papers(application), *tests_passed(application), _fee(application)]


def conditions(application: Application) -> list[Condition]:
    """The applicant is not shown the office's own, as one of them tells that another record exists."""
    return [*applicants_conditions(application), *_offices_own(application)]


def _papers(application: Application) -> Iterator[Condition]:
    sent, article = newest_papers(application), ordinance(*ARTICLES[Kind(application.kind)])
    for kind in needed_papers(application):
        paper, detail = sent.get(kind), ""
        if paper is None:
            by_post = kind == Paper.Kind.OLD_LICENCE
            detail = _("The original must be posted or brought to the office.") if by_post else _("Not sent yet.")
        elif paper.state == Paper.State.SENT:
            detail = _("Sent. The office has yet to check it.")
        elif paper.state == Paper.State.REJECTED:
            detail = _("Sent back: %(remark)s") % {"remark": paper.remark}
        url = (
            "" if paper and paper.state == Paper.State.SENT else reverse("licensing:add_papers", args=[application.pk])
        )
        yield Condition(kind.replace("_", "-"), str(kind.label), not detail, article, detail, url)


def certificate_within(application: Application, kind: Kind, first: date, last: date) -> Certificate | None:
    held = application.person.certificates.filter(kind=kind, is_struck_out=False, held_on__range=(first, last))
    return held.order_by("held_on").first()


def tests_passed(application: Application) -> Iterator[Condition]:
    applied_on, licence = application.applied_on, application.licence
    if application.kind == Kind.FIRST_LICENCE:
        # Otherwise the year's bar on sitting would bar nothing (an interpretation).
        revoked_on = last_revocation(application.person, date.max)
        first = revoked_on + ONE_DAY if revoked_on else date.min
        missing = _("None passed since the revocation.") if revoked_on else _("No certificate is on record.")
        label, article = _("Passed the examination"), ordinance("13(ii)", "第13条第2号")
        yield _test(application, Kind.EXAMINATION, (first, applied_on), label, article, missing)
        label, article = _("Passed a smell test within a year before applying"), ordinance("13(iii)", "第13条第3号")
        yield _test(application, Kind.SMELL_TEST, (rules.oldest_smell_test(applied_on), applied_on), label, article)
    elif application.kind == Kind.RENEWAL and licence:
        days = (licence.renewal_opens_on, last_day_to_renew(application, licence))
        label, article = _("Passed a smell test within the time for renewal"), ordinance("14(1)", "第14条第1項")
        yield _test(application, Kind.SMELL_TEST, days, label, article)


def _test(
    application: Application, kind: Kind, days: tuple[date, date], label: str, article: str, missing: str = ""
) -> Condition:
    if certificate := certificate_within(application, kind, *days):
        detail = dated(_("Sat on %(day)s."), day=certificate.held_on)
    else:
        detail = missing or dated(_("None passed from %(first)s to %(last)s."), first=days[0], last=days[1])
    url = reverse("licensing:add_certificate", args=[application.person_id])
    return Condition(kind.replace("_", "-"), label, certificate is not None, article, detail, url)


def _fee(application: Application) -> Condition:
    bill = application.bill
    article = act("13(5)", "第13条第5項") if application.is_for_test else ordinance("25", "第25条")
    detail = _("%(amount)s is still to be paid.") % {"amount": yen(bill.balance_yen)} if bill.balance_yen > 0 else ""
    return Condition("fee", _("The fee is paid"), not detail, article, detail, bill.get_absolute_url())


def _offices_own(application: Application) -> Iterator[Condition]:
    if namesakes(application.person).exists():
        yield Condition(
            "namesake",
            _("The applicant has only one record"),
            False,
            detail=_("Another record has the same name and birthday. Join the two, or say that they differ."),
            mend_url=application.person.get_absolute_url(),
        )
    if not application.is_for_test:
        yield from issuer_is_named(application)


def issuer_is_named(record: Application | Sitting) -> Iterator[Condition]:
    if not authority(record.organisation, record.kind, timezone.localdate()).body:
        named = minister_is_named(record)
        yield from () if named.met else [named]
