"""The written reply to a complainant. It is a confidential letter, and goes through approval as any other."""

from datetime import date

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.cases import services as cases
from apps.cases.services.retention import masking
from apps.complaints.models import Complaint, Reply
from apps.complaints.selectors import contact_of
from apps.complaints.selectors.people import identifying_words, spellings
from apps.complaints.services.locks import lock_personal
from apps.core.dates import era_date
from apps.core.models import User
from apps.core.roles import Permission
from apps.core.text import both
from apps.letters import content
from apps.letters import services as letters
from apps.letters.models import Letter
from odorcalc.text import text

NEEDS_A_NAME = _("A letter needs the complainant's name. Add it to the complaint first.")


def check_neighbours(complaint: Complaint, texts: dict[str, str]) -> None:
    """One complainant is not told who the others are."""
    case = complaint.current_case
    if case is None:
        return
    mask = masking(identifying_words(case) - spellings([contact_of(complaint)]))
    message = _("This names another complainant in the case. Take their details out.")
    if errors := {name: message for name, typed in texts.items() if mask(typed) != typed}:
        raise ValidationError(errors)


def compose(complaint: Complaint, findings: str, outlook: str) -> content.Content:
    contact = contact_of(complaint)
    if not contact or not contact.name:
        raise ValidationError(NEEDS_A_NAME)
    check_neighbours(complaint, {"findings": findings, "outlook": outlook})
    day = timezone.localdate(complaint.received_at)
    opening = text(
        f"{era_date(day)}にお申出のありました悪臭について（受付番号 {complaint.number}）、下記のとおり回答します。",
        f"This is our reply to your complaint about an odor, received on {day:%-d %B %Y} (number {complaint.number}).",
    )
    items = [content.section(text("調査の結果及び対応", "What we found and did"), findings)]
    if outlook:
        items.append(content.section(text("今後の対応", "What happens next"), outlook))
    return content.compose(
        text("悪臭に関するお申出について（回答）", "Reply to your complaint about an odor"),
        addressee=[contact.home_address, contact.name],
        body=[opening],
        items=items,
    )


@transaction.atomic
def draft_reply(complaint: Complaint, *, by: User, findings: str, outlook: str = "") -> Reply:
    by.require(Permission.HANDLE_CASES)
    written = compose(lock_personal(complaint, by=by), findings, outlook)
    subject = both(_("Complaint %(number)s"), number=complaint.number)["ja"]
    letter = letters.draft(Letter.Kind.REPLY, written, by=by, subject=subject, is_confidential=True)
    reply = Reply(organisation=by.organisation, complaint=complaint, letter=letter)
    reply.save_by(by, findings=findings, outlook=outlook)
    letters.link(letter, page_url=reply.get_absolute_url())
    return reply


@transaction.atomic
def revise_reply(reply: Reply, *, by: User, findings: str, outlook: str = "") -> Reply:
    by.require(Permission.HANDLE_CASES)
    letters.revise(reply.letter, compose(lock_personal(reply.complaint, by=by), findings, outlook), by=by)
    return reply.save_by(by, findings=findings, outlook=outlook)


def require_current(reply: Reply, by: User) -> None:
    by.require(Permission.HANDLE_CASES)
    complaint = lock_personal(reply.complaint, by=by)
    if not letters.says(reply.letter, compose(complaint, reply.findings, reply.outlook)):
        raise ValidationError(_("The complaint has changed since this was drafted. Edit the reply and save it again."))


@transaction.atomic
def submit_reply(reply: Reply, *, by: User) -> Letter:
    require_current(reply, by)
    return letters.submit(reply.letter, by=by)


@transaction.atomic
def issue_reply(reply: Reply, *, by: User, on: date) -> Letter:
    require_current(reply, by)
    letter = letters.issue(reply.letter, by=by, on=on)
    if case := reply.complaint.current_case:
        summary = both(
            _("A written reply to complaint %(number)s was issued (%(letter)s)"),
            number=reply.complaint.number,
            letter=letter.number,
        )
        cases.write(case, summary, by=by, at=on, url=reply.get_absolute_url())
    return letter
