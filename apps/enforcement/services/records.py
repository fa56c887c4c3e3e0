"""Recording what the operator sent, and what an officer found."""

from collections.abc import Sequence
from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.cases import services as cases
from apps.cases.models import Case
from apps.complaints.privacy import Complainants
from apps.core import attachments
from apps.core.models import User
from apps.core.text import both, display
from apps.enforcement import kinds
from apps.enforcement.docket import Docket
from apps.enforcement.kinds import Found, Result, Sent
from apps.enforcement.models import Finding, Measure, Submission
from apps.enforcement.services import common
from apps.enforcement.services.steps import strike
from apps.enforcement.services.upkeep import settle
from apps.facilities.selectors import operator_on
from apps.measurements.models import Verdict


@transaction.atomic
def receive(
    case: Case,
    kind: str,
    *,
    by: User,
    measure: Measure | None = None,
    received_on: date | None = None,
    sender: str = "",
    files: Sequence[UploadedFile] = (),
    **fields: Any,
) -> Submission:
    docket = common.open_docket(case, by)
    day = received_on or timezone.localdate()
    return store(
        docket, Submission(kind=kind, measure=measure, received_on=day, sender=sender, recorded_by=by), fields, files
    )


def store(docket: Docket, submission: Submission, fields: dict[str, Any], files: Sequence[UploadedFile]) -> Submission:
    """For staff and for the operator's own link alike. The caller holds the case's lock."""
    case, shape, by = docket.case, kinds.SUBMISSIONS[submission.kind], submission.recorded_by
    common.check_in_case(docket, measure=submission.measure)
    measure = docket.own(submission.measure) if submission.measure else None
    common.check_follows(shape, "measure", measure)
    common.check_fields(shape, fields)
    for name, value in {**fields, "case": case, "organisation": docket.organisation}.items():
        setattr(submission, name, value)
    common.check_filled(submission, shape.required)
    submission.full_clean()
    if measure:
        _check_after_service(measure, "received_on", submission.received_on)
        submission.operator = measure.operator
    else:
        _place_accident(case, submission)
    if submission.finish_on and submission.finish_on < submission.received_on:
        raise ValidationError({"finish_on": _("This is before the plan was received. Check both dates.")})
    submission.save()
    submission.attachments.add(
        *(attachments.store_upload(each, organisation=case.organisation, by=by) for each in files)
    )
    sentence = _("Received: %(kind)s") if by else _("Received through the operator's link: %(kind)s")
    summary = both(sentence, kind=Sent(submission.kind).label)
    cases.write(case, summary, by=by, at=submission.received_on, url=submission.get_absolute_url())
    settle(case, by)
    return submission


def _place_accident(case: Case, accident: Submission) -> None:
    if case.site is None:
        raise ValidationError(_("Act 10 is about accidents at business sites. Name the case's site first."))
    assert accident.occurred_at
    day = timezone.localdate(accident.occurred_at)
    if day > accident.received_on:
        raise ValidationError({"occurred_at": _("This is after the day it was received. Check both dates.")})
    accident.operator = operator_on(case.site, day)


def _check_after_service(measure: Measure, name: str, day: date) -> None:
    # What the operator answers may come in before the post office's proof of delivery does.
    first_day = measure.served_on or (measure.issued_on if name == "received_on" else None)
    if first_day is None:
        message = _("%(measure)s is “%(state)s”, so this step cannot follow it now.")
        raise ValidationError({"measure": message % {"measure": measure, "state": measure.state_label}})
    _check_not_before(name, day, first_day, measure)


def _check_not_before(name: str, day: date, first_day: date, earlier: object) -> None:
    if day < first_day:
        message = _("This cannot be before %(day)s, the day of: %(earlier)s.")
        raise ValidationError({name: message % {"day": display(first_day), "earlier": earlier}})


def check_subject(kind: str, measure: Measure | None, submission: Submission | None) -> None:
    """Each kind of finding is about one kind of thing."""
    if kind == Found.COMPLIANCE:
        fits = submission is None and measure is not None and measure.kind in kinds.CHECKED
    elif kind == Found.HARM:
        fits = measure is None and (submission is None or submission.kind == Sent.ACCIDENT)
    else:
        fits = measure is None and submission is not None and kinds.AWAITS.get(submission.kind) == kind
    if not fits:
        raise ValidationError({"kind": _("This kind of finding cannot be made about that.")})


@transaction.atomic
def find(
    case: Case,
    kind: str,
    *,
    by: User,
    result: str,
    grounds: str,
    found_on: date | None = None,
    measure: Measure | None = None,
    submission: Submission | None = None,
    verdicts: Sequence[Verdict] = (),
) -> Finding:
    """It replaces any earlier finding on the same question. A review that revokes an order withdraws its letter."""
    docket = common.open_docket(case, by)
    common.check_in_case(docket, measure=measure, submission=submission)
    check_subject(kind, measure, submission)
    if result not in kinds.results_for(kind, measure):
        raise ValidationError({"result": _("Choose one of the results that this kind of finding can have.")})
    day = found_on or timezone.localdate()
    about = {"case": docket.case, "kind": kind, "measure": measure, "submission": submission}
    finding = Finding(
        organisation=by.organisation, **about, result=result, grounds=grounds.strip(), found_on=day, found_by=by
    )
    finding.full_clean()
    Complainants(docket.case).refuse_in(grounds=grounds)
    common.check_verdicts(docket.case, verdicts)
    if measure:
        _check_compliance(docket, docket.own(measure), finding, verdicts)
    if submission:
        _check_not_before("found_on", day, submission.received_on, submission)
    finding.save()
    finding.verdicts.set(verdicts)
    summary = both(_("%(kind)s: %(result)s"), kind=Found(kind).label, result=Result(result).label)
    cases.write(docket.case, summary, by=by, at=day, url=finding.get_absolute_url())
    if result == Result.REVOKED and submission and submission.measure:
        order = docket.own(submission.measure)
        if not order.is_withdrawn:
            strike(docket, order, by=by, on=max(day, order.served_on or day), reason=f"{summary['ja']}\n{grounds}")
    settle(docket.case, by)
    return finding


def _check_compliance(docket: Docket, measure: Measure, finding: Finding, verdicts: Sequence[Verdict]) -> None:
    _check_after_service(measure, "found_on", finding.found_on)
    if (order := docket.order_on(measure)) and order.issued_on:
        raise ValidationError(
            {"measure": _("%(order)s has taken its place. Check the order instead.") % {"order": order}}
        )
    if finding.result == Result.FALSE_REPORT and not docket.sent(measure, Sent.REPORT):
        raise ValidationError({"result": _("No report is recorded. Record the report first.")})
    assert measure.served_on
    if any(not measure.served_on <= each.measurement.sample.sampled_on <= finding.found_on for each in verdicts):
        raise ValidationError(
            {"verdicts": _("Choose samples taken between the day of service and the day of the finding.")}
        )
