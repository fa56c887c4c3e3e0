from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.core import attachments, audit
from apps.core.models import User
from apps.core.text import both
from apps.letters.content import Content, compose, paragraph
from apps.letters.models import Event, Letter, StandingWording
from apps.letters.services.common import digest_of, lock, log
from apps.letters.workflow import LETTER_WORKFLOW
from odorcalc.text import text

LONGEST_SUBJECT = 300


@transaction.atomic
def draft(
    kind: str,
    content: Content,
    *,
    by: User,
    subject: str = "",
    page_url: str = "",
    evidence_url: str = "",
    is_confidential: bool = False,
) -> Letter:
    """`subject` is shown in lists, to every colleague: keep a complainant's name out of it."""
    letter = Letter(
        organisation=by.organisation,
        kind=Letter.Kind(kind),
        subject=subject[:LONGEST_SUBJECT],
        drafted_by=by,
        page_url=page_url,
        evidence_url=evidence_url,
        is_confidential=is_confidential,
    )
    wording = StandingWording.objects.filter(organisation=by.organisation, kind=kind).exclude(japanese="").first()
    if wording:
        letter.standing_wording = text(wording.japanese, wording.english or wording.japanese)
    letter.content = _with_standing_wording(letter, content)
    letter.digest = digest_of(letter.content)
    letter.save()
    log(letter, Event.Action.DRAFTED, by)
    return letter


def link(letter: Letter, *, page_url: str, evidence_url: str = "") -> Letter:
    """For a record whose addresses are known only after its letter was drafted."""
    letter.page_url, letter.evidence_url = page_url, evidence_url
    Letter.objects.filter(pk=letter.pk).update(page_url=page_url, evidence_url=evidence_url)
    return letter


def says(letter: Letter, content: Content) -> bool:
    """Whether revising the letter to this content would leave it as it is."""
    return digest_of(_with_standing_wording(letter, content)) == letter.digest


@transaction.atomic
def revise(letter: Letter, content: Content, *, by: User) -> Letter:
    """Any change of the text voids the approvals given so far."""
    lock(letter, by)
    if not letter.is_editable:
        raise ValidationError(
            _("The text of an issued or withdrawn letter cannot change. Draft a new letter."), code="frozen"
        )
    if says(letter, content):
        return letter
    letter.content = _with_standing_wording(letter, content)
    letter.digest = digest_of(letter.content)
    log(letter, Event.Action.REVISED, by)
    if letter.state in (Letter.State.SUBMITTED, Letter.State.APPROVED):
        if letter.approvals.exclude(given_at=None).exists():
            log(letter, Event.Action.VOIDED, by)
        letter.approvals.all().delete()
        LETTER_WORKFLOW.move(letter, Letter.State.DRAFT, by=by)
    else:
        letter.save()
    return letter


@transaction.atomic
def erase(letter: Letter, *, by: User | None) -> Letter:
    """For retention and erasure only. The number, the dates and the hashes of the text and the PDF stay."""
    lock(letter, by)
    if letter.erased_at:
        return letter
    if letter.is_editable:
        letter.approvals.all().delete()
        LETTER_WORKFLOW.move(letter, Letter.State.WITHDRAWN, by=by, withdrawn_on=timezone.localdate())
    if letter.pdf:
        attachments.remove(letter.pdf, by=by)
    letter.content = compose(both(Letter.Kind(letter.kind).label))
    letter.subject = letter.service_recipient = letter.service_reference = letter.withdrawal_reason = ""
    letter.erased_at = timezone.now()
    letter.save()
    letter.events.update(comment="")
    audit.record(audit.Action.ERASED, letter, both(_("The text of a letter")), by=by)
    return letter


def _with_standing_wording(letter: Letter, content: Content) -> Content:
    standing = [paragraph(letter.standing_wording)] if letter.standing_wording else []
    return {**content, "closing": [*standing, *content["closing"]]}
