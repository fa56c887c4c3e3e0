"""What residents send, with no account, and what the office tells them on their private page."""

from collections.abc import Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.cases import services as cases
from apps.complaints.models import Addition, Complaint, Enclosure, Open311Key, Open311Request, PrivateLink
from apps.complaints.models.resident import new_token
from apps.complaints.selectors import contact_of, masked
from apps.complaints.services import limits, mailing
from apps.complaints.services.intake import receive
from apps.complaints.services.locks import lock, lock_personal
from apps.core import attachments, audit
from apps.core.models import Organisation, User
from apps.core.roles import Permission
from apps.core.text import both

MOST_PHOTOS_OF_A_COMPLAINT = 50


def enclose(complaint: Complaint, photos: Sequence[UploadedFile], addition: Addition | None = None) -> None:
    if photos and complaint.enclosures.count() + len(photos) > MOST_PHOTOS_OF_A_COMPLAINT:
        message = _("A report can hold %(limit)s photos. Send this without photos, or call the office.")
        raise ValidationError({"photos": message % {"limit": MOST_PHOTOS_OF_A_COMPLAINT}})
    organisation = complaint.organisation
    for photo in photos:
        cleaned = attachments.store_cleaned_photo(photo, organisation=organisation, by=None)
        Enclosure.objects.create(organisation=organisation, complaint=complaint, addition=addition, attachment=cleaned)


def acknowledge(complaint: Complaint, language: str) -> PrivateLink:
    contact = contact_of(complaint)
    if contact and contact.email:
        limits.REPORTS_FOR_A_MAILBOX.use(contact.email.casefold())
    link = mailing.link_of(complaint, language)
    mailing.send_receipt(complaint)
    return link


@transaction.atomic
def report(
    organisation: Organisation, *, sender: str, language: str = "ja", photos: Sequence[UploadedFile] = (), **fields: Any
) -> PrivateLink:
    """From the residents' form. `sender` is the network address, for the rate limit."""
    complaint, is_new = receive(organisation, by=None, channel=Complaint.Channel.WEB, **fields)
    if not is_new:
        return mailing.link_of(complaint)
    limits.REPORTS_FROM_AN_ADDRESS.use(sender)
    limits.REPORTS_TO_AN_OFFICE.use(organisation.pk)
    link = acknowledge(complaint, language)
    enclose(complaint, photos)
    return link


@transaction.atomic
def report_through_app(key: Open311Key, *, service_code: str, language: str = "ja", **fields: Any) -> Open311Request:
    complaint, is_new = receive(key.organisation, by=None, channel=Complaint.Channel.OPEN311, **fields)
    if not is_new:
        return complaint.open311_request
    limits.REQUESTS_WITH_A_KEY.use(key.pk)
    acknowledge(complaint, language)
    sent = {name: masked(fields.get(name, ""), complaint) for name in ("description", "address")}
    return Open311Request.objects.create(
        organisation=key.organisation,
        key=key,
        complaint=complaint,
        service_code=service_code,
        sent={**sent, "lat": fields.get("lat"), "long": fields.get("lon")},
    )


@transaction.atomic
def add_to_report(
    link: PrivateLink, *, kind: str, photos: Sequence[UploadedFile] = (), submission_key: str = "", **fields: Any
) -> Addition:
    complaint = lock_personal(link.complaint, by=None)
    if submission_key and (earlier := complaint.additions.filter(submission_key=submission_key).first()):
        return earlier
    limits.ADDITIONS_TO_A_COMPLAINT.use(complaint.pk)
    addition = Addition(
        organisation=complaint.organisation, complaint=complaint, kind=kind, submission_key=submission_key, **fields
    )
    addition.full_clean()
    addition.save()
    enclose(complaint, photos, addition)
    # A diary would flood the timeline. The case's panel shows it.
    if kind == Addition.Kind.NOTE and (case := complaint.current_case):
        summary = both(_("The resident added to complaint %(number)s"), number=complaint.number)
        cases.write(case, summary, by=None, url=complaint.get_absolute_url())
    return addition


@transaction.atomic
def mark_read(complaint: Complaint, *, by: User, up_to: int) -> None:
    """`up_to` is the id of the newest addition that the reader had on the page."""
    by.require(Permission.LOG_COMPLAINTS)
    lock(complaint, by=by).additions.filter(read_at=None, pk__lte=up_to).update(read_at=timezone.now())


@transaction.atomic
def send_message(complaint: Complaint, *, by: User, body: str) -> Addition:
    by.require(Permission.LOG_COMPLAINTS)
    if not hasattr(lock_personal(complaint, by=by), "link"):
        raise ValidationError(_("This complainant has no private page yet. Make the link first, and give it to them."))
    fields = {"kind": Addition.Kind.MESSAGE, "body": body, "by": by, "read_at": timezone.now()}
    message = Addition.objects.create(organisation=by.organisation, complaint=complaint, **fields)
    mailing.send_news(complaint)
    if case := complaint.current_case:
        summary = both(_("A message went to the complainant of %(number)s"), number=complaint.number)
        cases.write(case, summary, by=by, url=complaint.get_absolute_url())
    return message


@transaction.atomic
def renew_link(complaint: Complaint, *, by: User) -> PrivateLink:
    """Makes the private link, or replaces one that was lost or passed on."""
    by.require(Permission.SEE_COMPLAINANTS)
    link = mailing.link_of(lock_personal(complaint, by=by))
    link.token = new_token()
    link.save()
    summary = both(_("Made a new private link for complaint %(number)s"), number=complaint.number)
    audit.record(audit.Action.CHANGED, complaint, summary, by=by)
    mailing.send_news(complaint)
    return link
