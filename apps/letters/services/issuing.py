from datetime import date

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.core import jobs
from apps.core.dates import fiscal_year
from apps.core.models import User
from apps.core.numbering import next_serial
from apps.core.selectors import signer_on
from apps.core.text import display
from apps.letters import selectors
from apps.letters.models import Event, Letter
from apps.letters.services.common import digest_of, lock, lock_own, log
from apps.letters.sheet import frame_on
from apps.letters.tasks import render_letter
from apps.letters.workflow import LETTER_WORKFLOW

NUMBER_SERIES = "letters"


@transaction.atomic
def issue(letter: Letter, *, by: User, on: date) -> Letter:
    """Freezes the letter and takes its number. A worker then makes its PDF."""
    organisation = lock(letter, by).organisation
    _require_day(on, _approved_on(letter), _("It was approved on %(day)s, and cannot be issued before that."))
    if not letter.content["signed_by"] and signer_on(organisation, on) is None:
        message = _("No mayor is recorded for %(day)s. Ask an administrator to enter who signs on that day.")
        raise ValidationError({"on": ValidationError(message, code="no-signer", params={"day": display(on)})})
    serial = next_serial(organisation, NUMBER_SERIES, on)
    LETTER_WORKFLOW.move(
        letter,
        Letter.State.ISSUED,
        by=by,
        issued_on=on,
        fiscal_year=fiscal_year(on),
        serial=serial,
        number=organisation.document_number(serial, fiscal_year(on)),
        frame=frame_on(letter, on),
        seal=None if letter.content["signed_by"] else selectors.stationery_of(organisation).seal,
        job=jobs.start(render_letter, letter, by=by),
    )
    log(letter, Event.Action.ISSUED, by)
    return letter


@transaction.atomic
def render_again(letter: Letter, *, by: User) -> Letter:
    """After a failed job. The number and the text stay as they were issued."""
    lock_own(letter, by)
    if letter.job:
        jobs.retry(letter.job)
    return letter


@transaction.atomic
def serve(letter: Letter, *, by: User, on: date, method: str, recipient: str = "", reference: str = "") -> Letter:
    """`on` is the day it reached its addressee, not the day it was posted."""
    lock(letter, by)
    if letter.issued_on is None:
        raise ValidationError(_("Issue the letter before you record its service."), code="not-issued")
    if letter.pdf_id is None:
        raise ValidationError(_("The letter cannot be served until its PDF has been made."), code="no-pdf")
    _require_day(on, letter.issued_on, _("It was issued on %(day)s, and cannot have been served before that."))
    if method not in Letter.ServiceMethod.values:
        raise ValidationError({"method": _("Choose how it was served.")})
    LETTER_WORKFLOW.move(
        letter,
        Letter.State.SERVED,
        by=by,
        served_on=on,
        service_method=method,
        service_recipient=recipient,
        service_reference=reference,
    )
    log(letter, Event.Action.SERVED, by)
    return letter


@transaction.atomic
def withdraw(letter: Letter, *, by: User, on: date, reason: str) -> Letter:
    """An issued letter keeps its number and its PDF. A draft never gets either."""
    lock(letter, by)
    if not reason.strip():
        raise ValidationError({"reason": _("Say why it is withdrawn.")})
    last_step = letter.served_on or letter.issued_on or timezone.localdate(letter.created_at)
    _require_day(on, last_step, _("It cannot be withdrawn before its last step, on %(day)s."))
    LETTER_WORKFLOW.move(letter, Letter.State.WITHDRAWN, by=by, withdrawn_on=on, withdrawal_reason=reason.strip())
    letter.approvals.filter(given_at=None).delete()
    log(letter, Event.Action.WITHDRAWN, by, reason)
    return letter


def _approved_on(letter: Letter) -> date:
    if letter.is_issued:
        raise ValidationError(_("This letter has already been issued."), code="issued")
    approvals = list(letter.approvals.all())
    covered = {approval.digest for approval in approvals} == {digest_of(letter.content)}
    if letter.state != Letter.State.APPROVED or not covered:
        raise ValidationError(_("The letter must be approved, as it now reads, before it is issued."), code="approval")
    return timezone.localdate(approvals[-1].given_at)


def _require_day(day: date, earliest: date, too_early: StrOrPromise) -> None:
    if day < earliest:
        error = ValidationError(too_early, code="too-early", params={"day": display(earliest)})
    elif day > timezone.localdate():
        error = ValidationError(_("That day has not come yet. Enter today or an earlier day."), code="future")
    else:
        return
    raise ValidationError({"on": error})
