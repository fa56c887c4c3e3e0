"""Mail to a complainant. It repeats nothing that they sent, as the address may be mistyped or someone else's."""

from django.db import transaction
from django.db.models import F, Q
from django.template.loader import render_to_string
from django.utils import translation
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from apps.cases.models import Case
from apps.complaints.models import Complaint, PrivateLink
from apps.complaints.models.resident import new_token
from apps.complaints.selectors import contact_of, progress
from apps.complaints.selectors.desk import address_of
from apps.core import mail


def link_of(complaint: Complaint, language: str = "ja") -> PrivateLink:
    defaults = {"organisation_id": complaint.organisation_id, "language": language}
    return PrivateLink.objects.get_or_create(complaint=complaint, defaults=defaults)[0]


def write_to(complaint: Complaint, subject: StrOrPromise, template: str) -> None:
    contact = contact_of(complaint)
    if not contact or not contact.email:
        return
    link, organisation = link_of(complaint), complaint.organisation
    with translation.override(link.language):
        context = {
            "complaint": complaint,
            "organisation": organisation,
            "url": address_of(link),
            "status": progress.status_sentence(complaint),
            "message": progress.closing_message(complaint),
        }
        body = render_to_string(f"complaints/mail/{template}.txt", context)
        mail.send(organisation, contact.email, f"[{organisation}] {subject} ({complaint.number})", body)


def send_receipt(complaint: Complaint) -> None:
    write_to(complaint, _("We have received your report of an odor"), "receipt")


def readdress(complaint: Complaint, earlier_email: str) -> None:
    """After the email address was corrected. Whoever holds the wrong one loses the link that went there."""
    if earlier_email:
        PrivateLink.objects.filter(complaint=complaint).update(token=new_token())
    if not complaint.ended_at:
        send_receipt(complaint)


def send_news(complaint: Complaint) -> None:
    write_to(complaint, _("There is news of your report of an odor"), "news")


def send_endings() -> None:
    """Tells each complainant once of each ending. A case that is reopened may end again."""
    ended = Q(complaint__settled_at__gt=F("told_until")) | Q(complaint__case__ended_at__gt=F("told_until"))
    links = PrivateLink.objects.filter(ended | Q(complaint__case__state=Case.State.MERGED))
    for link in links.select_related("complaint__case__merged_into"):
        ended_at = link.complaint.ended_at
        if ended_at is None or ended_at <= link.told_until:
            continue
        with transaction.atomic():
            is_ours = PrivateLink.objects.filter(pk=link.pk, told_until=link.told_until).update(told_until=ended_at)
            if is_ours and link.complaint.settlement not in Complaint.UNCOUNTED:
                write_to(link.complaint, _("The outcome of your report of an odor"), "ending")
