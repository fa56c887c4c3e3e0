from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from apps.complaints.models import Complaint, Desk
from apps.core.models import Organisation, User


def lock_desk(organisation: Organisation) -> Desk:
    """Makes an organisation's complaints arrive one at a time, so that two cannot both open a source's case."""
    return Desk.objects.select_for_update().get_or_create(organisation=organisation)[0]


def lock(complaint: Complaint, *, by: User | None) -> Complaint:
    """Brings the complaint up to date, and holds it until the transaction ends."""
    rows = Complaint.objects.visible_to(by) if by else Complaint.objects.all()
    complaint.refresh_from_db(from_queryset=rows.select_for_update())
    return complaint


def lock_personal(complaint: Complaint, *, by: User | None) -> Complaint:
    """For a write that could put a person's details into it."""
    if lock(complaint, by=by).anonymised_at:
        raise ValidationError(_("This complaint has been anonymised, and can no longer be changed."))
    return complaint
