"""Taking a complaint in, and correcting it."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from apps.areas.selectors.addresses import locate
from apps.cases.models import Case
from apps.complaints.models import Complainant, Complaint, Enclosure
from apps.complaints.selectors import contact_of
from apps.complaints.selectors.places import district_at
from apps.complaints.services import mailing
from apps.complaints.services.filing import file_complaint, settle
from apps.complaints.services.locks import lock_desk, lock_personal
from apps.core import attachments, audit, numbering
from apps.core.models import Organisation, User
from apps.core.roles import Permission
from apps.core.text import both
from apps.facilities.models import Facility

Details = Mapping[str, str]


def missing_essentials(values: Mapping[str, Any]) -> dict[str, Any]:
    """Only the place and the smell are required, and each can be given in two ways."""
    errors = {}
    if (values.get("lat") is None) != (values.get("lon") is None):
        errors["lat"] = _("Enter both the latitude and the longitude, or choose the place on the map.")
    elif values.get("lat") is None and not values.get("address"):
        errors["address"] = _("Say where it smells: type an address or a landmark, or put the pin on the map.")
    if not values.get("smell") and not values.get("description"):
        errors["smell"] = _("Choose what it smells like, or describe it in words.")
    return errors


def save(complaint: Complaint, by: User | None, changes: dict[str, Any]) -> None:
    for name, value in changes.items():
        setattr(complaint, name, value)
    if errors := missing_essentials(vars(complaint)):
        raise ValidationError(errors)
    organisation = complaint.organisation
    if complaint.point is None and (point := locate(organisation, complaint.address)):
        complaint.lat, complaint.lon = point
    complaint.save_by(by, district=district_at(organisation, complaint.address, complaint.point))


def save_contact(complaint: Complaint, details: Details) -> bool:
    """Says whether anything changed. With every detail empty, the complaint is anonymous."""
    contact = contact_of(complaint) or Complainant(organisation_id=complaint.organisation_id, complaint=complaint)
    changes = {name: details[name] for name in Complainant.DETAILS if name in details}
    has_changed = any(getattr(contact, name) != value for name, value in changes.items())
    for name, value in changes.items():
        setattr(contact, name, value)
    if any(getattr(contact, name) for name in Complainant.DETAILS):
        contact.clean_fields(exclude=["organisation", "complaint"])
        contact.save()
    else:
        Complainant.objects.filter(complaint=complaint).delete()
        complaint.refresh_from_db()
    return has_changed


def already_received(organisation: Organisation, submission_key: str) -> Complaint | None:
    earlier = Complaint.objects.filter(organisation=organisation).exclude(submission_key="")
    return earlier.filter(submission_key=submission_key).first() if submission_key else None


@transaction.atomic
def receive(
    organisation: Organisation,
    *,
    by: User | None,
    contact: Details | None = None,
    submission_key: str = "",
    **fields: Any,
) -> tuple[Complaint, bool]:
    """Stores a complaint from any channel, and sends no mail. The flag is False for one that was already here."""
    lock_desk(organisation)
    if earlier := already_received(organisation, submission_key):
        return earlier, False
    received_at = fields.pop("received_at", None) or timezone.now()
    complaint = Complaint(
        organisation=organisation,
        number=numbering.next_number(organisation, "complaint", timezone.localdate(received_at)),
        received_at=received_at,
        received_by=by,
        submission_key=submission_key,
    )
    save(complaint, by, fields)
    save_contact(complaint, contact or {})
    return complaint, True


@transaction.atomic
def log_complaint(
    *,
    by: User,
    case: Case | None = None,
    facility: Facility | None = None,
    new_case: bool = False,
    settlement: str = "",
    send_mail: bool = True,
    **fields: Any,
) -> Complaint:
    """`case`, `facility` and `new_case` are those of `file_complaint`. With none of them, it waits for a case."""
    by.require(Permission.LOG_COMPLAINTS)
    complaint, is_new = receive(by.organisation, by=by, **fields)
    if not is_new:
        return complaint
    if send_mail:
        mailing.send_receipt(complaint)
    if settlement:
        settle(complaint, by=by, settlement=settlement)
    elif case or facility or new_case:
        file_complaint(complaint, by=by, case=case, facility=facility, new_case=new_case)
    return complaint


@transaction.atomic
def change_complaint(
    complaint: Complaint,
    *,
    by: User,
    contact: Details | None = None,
    files: Sequence[UploadedFile] = (),
    **changes: Any,
) -> Complaint:
    by.require(Permission.LOG_COMPLAINTS)
    lock_personal(complaint, by=by)
    if changes.get("noticed_at", complaint.noticed_at) != complaint.noticed_at:
        changes["has_time"] = True
    save(complaint, by, changes)
    earlier = contact_of(complaint)
    earlier_email = earlier.email if earlier else ""
    if save_contact(complaint, contact or {}):
        summary = both(_("The complainant's details in complaint %(number)s"), number=complaint.number)
        audit.record(audit.Action.CHANGED, complaint, summary, by=by)
    if contact and contact.get("email", earlier_email).casefold() != earlier_email.casefold():
        mailing.readdress(complaint, earlier_email)
    for upload in files:
        attachment = attachments.store_upload(upload, organisation=by.organisation, by=by)
        Enclosure.objects.create(organisation=by.organisation, complaint=complaint, attachment=attachment)
    return complaint
