"""The operator's private link."""

import secrets
from collections.abc import Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.cases import services as cases
from apps.cases.models import Case
from apps.core import mail
from apps.core.access import public_url, staff_url
from apps.core.models import User
from apps.core.roles import Permission
from apps.core.services.tokens import digest
from apps.core.text import both
from apps.enforcement import portal
from apps.enforcement.docket import Docket
from apps.enforcement.kinds import Sent
from apps.enforcement.models import Measure, OperatorLink, Submission
from apps.enforcement.services.common import open_docket
from apps.enforcement.services.records import store
from apps.facilities.selectors import operator_on
from odorcalc.periods import last_day

MOST_A_DAY = 20


@transaction.atomic
def make_link(case: Case, *, by: User) -> tuple[OperatorLink, str]:
    """For whoever runs the site today, in place of their earlier link. The address cannot be shown again."""
    case, today = open_docket(case, by).case, timezone.localdate()
    operator = operator_on(case.facility, today) if case.facility else None
    if operator is None:
        raise ValidationError(_("No operator is recorded for the site."))
    case.operator_links.filter(operator=operator, revoked_at=None).update(revoked_at=timezone.now())
    secret = secrets.token_urlsafe(24)
    link = case.operator_links.create(
        organisation=by.organisation,
        operator=operator,
        sha256=digest(secret),
        made_by=by,
        expires_on=last_day(today, 1, "years"),
    )
    cases.write(case, both(_("A private link was made for %(name)s"), name=operator), by=by)
    return link, public_url("enforcement:portal", secret)


@transaction.atomic
def revoke_link(link: OperatorLink, *, by: User) -> OperatorLink:
    by.require(Permission.HANDLE_CASES)
    if OperatorLink.objects.visible_to(by).filter(pk=link.pk, revoked_at=None).update(revoked_at=timezone.now()):
        cases.write(link.case.current, both(_("The private link of %(name)s was revoked"), name=link.operator), by=by)
    link.refresh_from_db()
    return link


@transaction.atomic
def send(
    link: OperatorLink,
    kind: str,
    *,
    sender: str,
    measure: Measure | None = None,
    files: Sequence[UploadedFile] = (),
    **fields: Any,
) -> Submission:
    docket, today = Docket(Case.objects.select_for_update().get(pk=link.case.current.pk)), timezone.localdate()
    link.refresh_from_db()
    if not link.is_valid or kind not in portal.may_send(docket, link, docket.own(measure) if measure else None):
        raise ValidationError(_("This can no longer be sent here. Call the office."))
    if link.submissions.filter(received_on=today).count() >= MOST_A_DAY:
        raise ValidationError(_("Too much has been sent today, and this was not saved. Call the office."))
    if kind == Sent.ACCIDENT:
        fields["reported"] = Submission.Reported.DIRECTLY
    submission = Submission(kind=kind, measure=measure, received_on=today, sender=sender, link=link)
    store(docket, submission, fields, files)
    _tell_staff(docket.case, submission)
    return submission


def _tell_staff(case: Case, submission: Submission) -> None:
    """An accident cannot wait for one officer to come back, so all of them hear of it."""
    officers = list(User.objects.filter(organisation=case.organisation).who_can(Permission.HANDLE_CASES))
    is_for_all = submission.kind == Sent.ACCIDENT or case.assignee not in officers
    subject = both(
        _("Case %(number)s: the operator sent: %(kind)s"), number=case.number, kind=Sent(submission.kind).label
    )
    for officer in officers:
        if is_for_all or officer == case.assignee:
            said = subject["en" if officer.language == "en" else "ja"]
            mail.send(
                case.organisation,
                officer.email,
                said,
                f"{said}\n{staff_url('enforcement:submission', submission.pk)}\n",
            )
