"""Inspectors' identity cards: Act 20(3)."""

from datetime import date

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from apps.core import numbering
from apps.core.models import User
from apps.core.roles import Permission
from apps.core.selectors import signer_on
from apps.core.text import display
from apps.enforcement.models import InspectorCard


@transaction.atomic
def issue_card(holder: User, *, by: User, valid_until: date, issued_on: date | None = None) -> InspectorCard:
    by.require(Permission.SET_UP_CASEWORK)
    organisation, day = by.organisation, issued_on or timezone.localdate()
    if holder.organisation_id != organisation.pk or not holder.can(Permission.HANDLE_CASES):
        raise ValidationError({"holder": _("Choose someone in post who has the officer's role.")})
    signer = signer_on(organisation, day)
    if signer is None:
        message = _("No mayor is recorded for %(day)s. Ask an administrator to enter who signs on that day.")
        raise ValidationError({"issued_on": message % {"day": display(day)}})
    card = InspectorCard(
        organisation=organisation,
        holder=holder,
        number=numbering.next_number(organisation, "inspector-card", day),
        name=holder.name,
        post=holder.title,
        signer="　".join([*signer.title_lines, signer.name]),
    )
    return card.save_by(by, issued_on=day, valid_until=valid_until)


@transaction.atomic
def hand_in_card(card: InspectorCard, *, by: User, returned_on: date | None = None) -> InspectorCard:
    """Also for one that was lost. It covers no inspection after that day."""
    by.require(Permission.SET_UP_CASEWORK)
    card = InspectorCard.objects.visible_to(by).select_for_update().get(pk=card.pk)
    return card.save_by(by, returned_on=returned_on or timezone.localdate())
